"""The reductions of Villa §8. Each only finds its rows or columns; `reduction` removes them.

A primed label in the paper is a twin here.
"""
