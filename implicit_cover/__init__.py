"""Exact binate covering: choose the cheapest columns that satisfy every row.

>>> import implicit_cover as ic
>>> table = ic.Table.from_clauses([[1, 2], [-1, 3]], costs={1: 2, 2: 5, 3: 1})
>>> result = ic.solve(table)
>>> result.status, result.cost, result.selected
('optimal', 3, [1, 3])
"""

from importlib import import_module
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from implicit_cover import bdd, fsm, gpi, graphs, implicit, logic, views
    from implicit_cover.formats import read, write
    from implicit_cover.implicit.table import ImplicitTable
    from implicit_cover.model.errors import InputError, Stopped
    from implicit_cover.model.result import Progress, Result
    from implicit_cover.model.table import Table
    from implicit_cover.solving.api import solve
    from implicit_cover.solving.implicants import cheapest_implicant, prime_implicants
    from implicit_cover.solving.optima import backbone, optimal_covers
    from implicit_cover.solving.reduction import reduce

__version__ = "0.1.0"

__all__ = [
    "ImplicitTable",
    "InputError",
    "Progress",
    "Result",
    "Stopped",
    "Table",
    "backbone",
    "bdd",
    "cheapest_implicant",
    "fsm",
    "gpi",
    "graphs",
    "implicit",
    "logic",
    "optimal_covers",
    "prime_implicants",
    "read",
    "reduce",
    "solve",
    "views",
    "write",
]

# Importing dd or networkx takes longer than most small jobs, so each name loads on first use.
_HOMES = {
    "ImplicitTable": "implicit.table",
    "InputError": "model.errors",
    "Progress": "model.result",
    "Result": "model.result",
    "Stopped": "model.errors",
    "Table": "model.table",
    "backbone": "solving.optima",
    "cheapest_implicant": "solving.implicants",
    "optimal_covers": "solving.optima",
    "prime_implicants": "solving.implicants",
    "read": "formats",
    "reduce": "solving.reduction",
    "solve": "solving.api",
    "write": "formats",
}


def __getattr__(name: str) -> object:
    if name in _HOMES:
        return getattr(import_module(f"{__name__}.{_HOMES[name]}"), name)
    if name in __all__:
        return import_module(f"{__name__}.{name}")
    raise AttributeError(f"module {__name__!r} has no attribute {name!r}")


def __dir__() -> list[str]:
    return __all__
