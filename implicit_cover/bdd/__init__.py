"""Binary decision diagrams. This is the only package that imports dd."""

from implicit_cover.bdd.backend import manager

__all__ = ["manager"]
