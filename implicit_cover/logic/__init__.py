"""Exact two-level minimization of functions with several outputs and don't cares."""

from typing import TYPE_CHECKING

from implicit_cover.base.lazy import lazy_names

if TYPE_CHECKING:
    from implicit_cover.logic.api import Minimized as Minimized
    from implicit_cover.logic.api import minimize as minimize
    from implicit_cover.logic.checker import WrongCover as WrongCover
    from implicit_cover.logic.checker import check as check
    from implicit_cover.logic.families import essential_primes as essential_primes
    from implicit_cover.logic.families import minimum_covers as minimum_covers
    from implicit_cover.logic.families import prime_chart as prime_chart
    from implicit_cover.logic.families import primes as primes
    from implicit_cover.logic.function import LogicFunction as LogicFunction
    from implicit_cover.logic.function import Term as Term
else:
    _HOMES = {
        "logic.api": ["Minimized", "minimize"],
        "logic.checker": ["WrongCover", "check"],
        "logic.families": ["essential_primes", "minimum_covers", "prime_chart", "primes"],
        "logic.function": ["LogicFunction", "Term"],
    }
    __all__, __getattr__, __dir__ = lazy_names(__name__, _HOMES)
