"""Every engine, and what each takes. Any name that a result gives as its engine is here.

An engine for tables has a module in this package, with a function `(problem, options, search)` for
each form. The pipelines rewrite a table into a form that the engine takes.

| form | function |
|---|---|
| a `Table` with no negative cost and no offset | `search` |
| an `ImplicitTable` with no negative cost | `search_implicit` |
| `Constraints` with no negative cost | `search_constraints` |

An application's own engines get their functions from its schedule. The options that an engine reads
are named where those are defined, in `base/options.py`.
"""

import sys
from collections.abc import Callable
from enum import Flag, auto
from functools import cache
from importlib import import_module
from typing import Any, NamedTuple

from implicit_cover.base.errors import InputError
from implicit_cover.base.options import Options, options_read_by
from implicit_cover.base.search import Search
from implicit_cover.runtime.memory import loading_libraries
from implicit_cover.runtime.supervisor import move_to_worker


class Takes(Flag):
    ROWS = auto()
    INEQUALITIES = auto()
    IMPLICIT_TABLES = auto()
    CONSTRAINTS = auto()
    TREES = auto()
    CONTROLLERS = auto()
    FUNCTIONS = auto()
    GPIS = auto()
    CODES = auto()
    COLOURINGS = auto()
    CLIQUES = auto()
    ALL_FAULTS = auto()
    PATTERN_SETS = auto()
    EGRAPHS = auto()

    PROGRAMS = ROWS | INEQUALITIES
    MACHINES = TREES | CONTROLLERS
    TABLES = ROWS | IMPLICIT_TABLES


class Engine(NamedTuple):
    takes: Takes
    module: str = ""
    """Below this package, if it takes tables."""
    interruptible: bool = True
    """It spends its work in small steps, so it may run in the caller's process."""
    proves: bool = True
    """Otherwise it would run for ever, so when a user names it, it ends once it has stalled."""
    splits: bool = False
    """It takes subproblems, on threads, on a cluster, and for a checkpoint."""


REGISTRY = {
    "auto": Engine(~Takes(0), "auto.search", splits=True),
    "path": Engine(Takes.PROGRAMS | Takes.CONSTRAINTS, "path", interruptible=False),
    "product": Engine(Takes.PROGRAMS | Takes.CONSTRAINTS, "product", interruptible=False),
    "eliminate": Engine(Takes.ROWS, "eliminate"),
    "branch": Engine(Takes.ROWS, "branch", splits=True),
    "cdcl": Engine(Takes.PROGRAMS, "cdcl", splits=True),
    "sat": Engine(
        Takes.ROWS | Takes.MACHINES | Takes.COLOURINGS,
        "sat",
        interruptible=False,
        splits=True,
    ),
    "mip": Engine(Takes.PROGRAMS, "mip", interruptible=False),
    "implicit": Engine(Takes.IMPLICIT_TABLES, "implicit", interruptible=False),
    "labels": Engine(Takes.IMPLICIT_TABLES, "labels.search", interruptible=False),
    "price": Engine(Takes.IMPLICIT_TABLES | Takes.COLOURINGS, "price.search", interruptible=False),
    "local search": Engine(
        Takes.PROGRAMS | Takes.MACHINES | Takes.COLOURINGS, "heuristics", proves=False
    ),
    "merging": Engine(Takes.MACHINES),
    "folding": Engine(Takes.TREES),
    "evidence": Engine(Takes.TREES, proves=False),
    "quick": Engine(Takes.FUNCTIONS | Takes.GPIS | Takes.CODES),
    "annealing": Engine(Takes.GPIS | Takes.CODES),
    "enumeration": Engine(Takes.CODES),
    # These are first steps, which each own engine of their application takes too.
    "input": Engine(Takes.MACHINES | Takes.FUNCTIONS | Takes.CODES),
    "refinement": Engine(Takes.MACHINES),
    "clique": Engine(Takes.MACHINES | Takes.COLOURINGS | Takes.CLIQUES),
    "greedy": Engine(Takes.EGRAPHS | Takes.GPIS | Takes.COLOURINGS | Takes.PATTERN_SETS),
    "mycielski": Engine(Takes.COLOURINGS),
    "dichotomies": Engine(Takes.CODES),
    "counting": Engine(Takes.CODES),
    "outputs": Engine(Takes.CODES),
    "simulation": Engine(Takes.ALL_FAULTS),
}


@cache
def takes(name: str, forms: Takes) -> bool:
    return bool(forms & REGISTRY[name].takes)


@cache
def engines_for(forms: Takes) -> list[str]:
    return [name for name in REGISTRY if takes(name, forms)]


def require_engine(name: str, forms: Takes = Takes.TABLES) -> None:
    if name not in (able := engines_for(forms)):
        which = " for this problem" if isinstance(name, str) and name in REGISTRY else ""
        raise InputError(f"there is no engine {name!r}{which}; the engines are {', '.join(able)}")


def start_engine(name: str, search: Search[Any]) -> None:
    """Place the job where the engine can be stopped."""
    if not REGISTRY[name].interruptible:
        move_to_worker()
    search.reads(options_read_by(name))


def engine_function(
    name: str, function: str = "search"
) -> Callable[[Any, Options, Search[Any]], None]:
    """A function of an engine for tables. Its module is loaded by the first call."""

    def run(problem: Any, options: Options, search: Search[Any]) -> None:
        start_engine(name, search)
        if (path := f"{__package__}.{REGISTRY[name].module}") not in sys.modules:
            with loading_libraries():
                import_module(path)
        getattr(import_module(path), function)(problem, options, search)

    return run
