"""Exact two-level minimization of functions with several outputs and don't cares."""

from implicit_cover.logic.api import Minimized, minimize
from implicit_cover.logic.families import essential_primes, minimum_covers, prime_chart, primes
from implicit_cover.model.function import LogicFunction, Term
from implicit_cover.model.function_check import WrongCover, check

__all__ = [
    "LogicFunction",
    "Minimized",
    "Term",
    "WrongCover",
    "check",
    "essential_primes",
    "minimize",
    "minimum_covers",
    "prime_chart",
    "primes",
]
