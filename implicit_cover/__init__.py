"""Exact binate covering: choose the cheapest columns that satisfy every row.

>>> import implicit_cover as ic
>>> table = ic.Table.from_clauses([[1, 2], [-1, 3]], costs={1: 2, 2: 5, 3: 1})
>>> result = ic.solve(table)
>>> result.status, result.cost, result.selected
('optimal', 3, [1, 3])
"""

from typing import TYPE_CHECKING

from implicit_cover.model.lazy import lazy_names

if TYPE_CHECKING:
    from implicit_cover import bdd, fsm, gpi, graphs, implicit, logic, views
    from implicit_cover.formats import read, write
    from implicit_cover.implicit.table import ImplicitTable
    from implicit_cover.model.errors import InputError, Stopped, WrongAnswer
    from implicit_cover.model.result import Progress, Result
    from implicit_cover.model.table import Table
    from implicit_cover.reducing import reduce
    from implicit_cover.solving.api import solve
    from implicit_cover.solving.implicants import cheapest_implicant, prime_implicants
    from implicit_cover.solving.optima import backbone, optimal_covers

__version__ = "0.1.0"

__all__ = [
    "ImplicitTable",
    "InputError",
    "Progress",
    "Result",
    "Stopped",
    "Table",
    "WrongAnswer",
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

_HOMES = {
    "ImplicitTable": "implicit.table",
    "InputError": "model.errors",
    "Progress": "model.result",
    "Result": "model.result",
    "Stopped": "model.errors",
    "Table": "model.table",
    "WrongAnswer": "model.errors",
    "backbone": "solving.optima",
    "cheapest_implicant": "solving.implicants",
    "optimal_covers": "solving.optima",
    "prime_implicants": "solving.implicants",
    "read": "formats",
    "reduce": "reducing",
    "solve": "solving.api",
    "write": "formats",
} | {package: package for package in ("bdd", "fsm", "gpi", "graphs", "implicit", "logic", "views")}
__getattr__, __dir__ = lazy_names(__name__, _HOMES)
