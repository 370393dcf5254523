"""Exact binate covering: choose the cheapest columns that satisfy every row.

>>> import implicit_cover as ic
>>> table = ic.Table.from_clauses([[1, 2], [-1, 3]], costs={1: 2, 2: 5, 3: 1})
>>> result = ic.solve(table)
>>> result.status, result.cost, result.selected
('optimal', 3, [1, 3])
"""

from typing import TYPE_CHECKING

from implicit_cover.base.display import Displayable
from implicit_cover.base.lazy import lazy_names

if TYPE_CHECKING:
    from implicit_cover import (
        bdd,
        egraphs,
        encoding,
        fsm,
        gpi,
        graphs,
        implicit,
        interop,
        logic,
        patterns,
        views,
    )
    from implicit_cover.base.errors import InputError, Stopped, WrongAnswer
    from implicit_cover.base.result import Progress, Result
    from implicit_cover.engines.api.conflict import conflict
    from implicit_cover.engines.api.implicants import cheapest_implicant, prime_implicants
    from implicit_cover.engines.api.optima import backbone, optimal_covers
    from implicit_cover.engines.api.solve import solve
    from implicit_cover.engines.api.solver import Solver
    from implicit_cover.implicit.table import ImplicitTable
    from implicit_cover.kinds.files import read, write
    from implicit_cover.kinds.reducing import reduce
    from implicit_cover.tables.rows import Row
    from implicit_cover.tables.table import Table

__version__ = "0.2.0"

__all__ = [
    "ImplicitTable",
    "InputError",
    "Progress",
    "Result",
    "Row",
    "Solver",
    "Stopped",
    "Table",
    "WrongAnswer",
    "backbone",
    "bdd",
    "cheapest_implicant",
    "conflict",
    "egraphs",
    "encoding",
    "fsm",
    "gpi",
    "graphs",
    "implicit",
    "interop",
    "logic",
    "optimal_covers",
    "patterns",
    "prime_implicants",
    "read",
    "reduce",
    "solve",
    "views",
    "write",
]

_HOMES = {
    "ImplicitTable": "implicit.table",
    "InputError": "base.errors",
    "Progress": "base.result",
    "Result": "base.result",
    "Row": "tables.rows",
    "Solver": "engines.api.solver",
    "Stopped": "base.errors",
    "Table": "tables.table",
    "WrongAnswer": "base.errors",
    "backbone": "engines.api.optima",
    "bdd": "bdd",
    "cheapest_implicant": "engines.api.implicants",
    "conflict": "engines.api.conflict",
    "egraphs": "egraphs",
    "encoding": "encoding",
    "fsm": "fsm",
    "gpi": "gpi",
    "graphs": "graphs",
    "implicit": "implicit",
    "interop": "interop",
    "logic": "logic",
    "optimal_covers": "engines.api.optima",
    "patterns": "patterns",
    "prime_implicants": "engines.api.implicants",
    "read": "kinds.files",
    "reduce": "kinds.reducing",
    "solve": "engines.api.solve",
    "views": "views",
    "write": "kinds.files",
}

__getattr__, __dir__ = lazy_names(__name__, _HOMES)


def _to_html(subject: object) -> str:
    from implicit_cover.drawing.web import inline_html
    from implicit_cover.views.drawing import draw

    return inline_html(draw(subject))


Displayable.to_html = _to_html
