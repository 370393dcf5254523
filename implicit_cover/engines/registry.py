"""The engine registry. An engine is a function `search(table, options, search)` in its module.

An engine for a `Table` gets one with no negative costs and no offset. Only those that the pipeline
names get inequalities.
"""

from collections.abc import Callable
from importlib import import_module
from typing import Any

from implicit_cover.base.errors import InputError
from implicit_cover.base.options import Options
from implicit_cover.base.search import Search

Engine = Callable[[Any, Options, Search[Any]], None]

FOR_IMPLICIT_TABLES = {
    "implicit": "implicit.branch_and_bound",
    "labels": "engines.labels.search",
}
FOR_TABLES = {
    "auto": "engines.auto.listed",
    "path": "engines.path",
    "product": "engines.product",
    "branch": "engines.branch",
    "cdcl": "engines.cdcl.search",
    "sat": "engines.sat.search",
    "mip": "engines.mip",
}
ENGINES = (*FOR_TABLES, *FOR_IMPLICIT_TABLES)


def require_engine(name: str) -> None:
    if name not in ENGINES:
        raise InputError(f"there is no engine {name!r}; the engines are {', '.join(ENGINES)}")


def load_engine(name: str) -> Engine:
    module = import_module(f"implicit_cover.{(FOR_IMPLICIT_TABLES | FOR_TABLES)[name]}")
    engine: Engine = module.search
    return engine
