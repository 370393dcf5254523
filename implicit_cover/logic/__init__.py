"""Exact two-level minimization of functions with several outputs and don't cares."""

from typing import TYPE_CHECKING

from implicit_cover.base.lazy import lazy_names

if TYPE_CHECKING:
    from implicit_cover.logic.api import Minimized, minimize
    from implicit_cover.logic.checker import WrongCover, check
    from implicit_cover.logic.families import essential_primes, minimum_covers, prime_chart, primes
    from implicit_cover.logic.function import LogicFunction, Term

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

_HOMES = {
    "LogicFunction": "logic.function",
    "Minimized": "logic.api",
    "Term": "logic.function",
    "WrongCover": "logic.checker",
    "check": "logic.checker",
    "essential_primes": "logic.families",
    "minimize": "logic.api",
    "minimum_covers": "logic.families",
    "prime_chart": "logic.families",
    "primes": "logic.families",
}

__getattr__, __dir__ = lazy_names(__name__, _HOMES)
