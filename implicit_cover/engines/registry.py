"""The engines, and what each takes. The pipelines rewrite a problem into a form that it does take.

An engine's module has one function `(problem, options, search)` for each form:

| form | function |
|---|---|
| a `Table` with no negative cost and no offset | `search` |
| an `ImplicitTable` with no negative cost | `search_implicit` |
| `Constraints` with no negative cost | `search_constraints` |
"""

import sys
from collections.abc import Callable
from enum import Flag, auto
from importlib import import_module
from typing import Any, NamedTuple

from implicit_cover.base.errors import InputError
from implicit_cover.base.options import Options
from implicit_cover.base.search import Search
from implicit_cover.runtime.memory import loading_libraries
from implicit_cover.runtime.supervisor import move_to_worker


class Takes(Flag):
    ROWS = auto()
    INEQUALITIES = auto()
    IMPLICIT_TABLES = auto()
    CONSTRAINTS = auto()


class Engine(NamedTuple):
    module: str
    """Below this package."""
    takes: Takes
    interruptible: bool = False
    """It spends its work in small steps, so it may run in the caller's process."""
    splits: bool = False
    """It takes subproblems, on threads, on a cluster, and for a checkpoint."""


REGISTRY = {
    "auto": Engine("auto.search", ~Takes(0), interruptible=True),
    "path": Engine("path", Takes.ROWS | Takes.INEQUALITIES | Takes.CONSTRAINTS),
    "product": Engine("product", Takes.ROWS | Takes.INEQUALITIES | Takes.CONSTRAINTS),
    "eliminate": Engine("eliminate", Takes.ROWS, interruptible=True),
    "branch": Engine("branch", Takes.ROWS, interruptible=True, splits=True),
    "cdcl": Engine("cdcl.search", Takes.ROWS | Takes.INEQUALITIES, interruptible=True, splits=True),
    "sat": Engine("sat.search", Takes.ROWS, splits=True),
    "mip": Engine("mip", Takes.ROWS | Takes.INEQUALITIES),
    "implicit": Engine("implicit", Takes.IMPLICIT_TABLES),
    "labels": Engine("labels.search", Takes.IMPLICIT_TABLES),
    "price": Engine("price.search", Takes.IMPLICIT_TABLES),
}

ENGINES = tuple(REGISTRY)


def require_engine(name: str) -> None:
    if name not in ENGINES:
        raise InputError(f"there is no engine {name!r}; the engines are {', '.join(ENGINES)}")


def takes(name: str, form: Takes) -> bool:
    return form in REGISTRY[name].takes


def load_engine(name: str, function: str = "search") -> Callable[[Any, Options, Search[Any]], None]:
    engine = REGISTRY[name]
    if not engine.interruptible:
        move_to_worker()
    if (path := f"{__package__}.{engine.module}") in sys.modules:
        module = import_module(path)
    else:
        with loading_libraries():
            module = import_module(path)
    loaded: Callable[[Any, Options, Search[Any]], None] = getattr(module, function)
    return loaded
