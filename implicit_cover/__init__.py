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
    from implicit_cover import bdd as bdd
    from implicit_cover import egraphs as egraphs
    from implicit_cover import encoding as encoding
    from implicit_cover import fsm as fsm
    from implicit_cover import gpi as gpi
    from implicit_cover import graphs as graphs
    from implicit_cover import implicit as implicit
    from implicit_cover import interop as interop
    from implicit_cover import logic as logic
    from implicit_cover import patterns as patterns
    from implicit_cover import views as views
    from implicit_cover.base.errors import InputError as InputError
    from implicit_cover.base.errors import Stopped as Stopped
    from implicit_cover.base.errors import WrongAnswer as WrongAnswer
    from implicit_cover.base.result import Progress as Progress
    from implicit_cover.base.result import Result as Result
    from implicit_cover.engines.api.conflict import conflict as conflict
    from implicit_cover.engines.api.implicants import cheapest_implicant as cheapest_implicant
    from implicit_cover.engines.api.implicants import prime_implicants as prime_implicants
    from implicit_cover.engines.api.optima import backbone as backbone
    from implicit_cover.engines.api.optima import optimal_covers as optimal_covers
    from implicit_cover.engines.api.solve import solve as solve
    from implicit_cover.engines.api.solver import Solver as Solver
    from implicit_cover.implicit.table import ImplicitTable as ImplicitTable
    from implicit_cover.kinds.files import read as read
    from implicit_cover.kinds.files import write as write
    from implicit_cover.kinds.reducing import reduce as reduce
    from implicit_cover.tables.rows import Row as Row
    from implicit_cover.tables.table import Table as Table
else:
    _HOMES = {
        "base.errors": ["InputError", "Stopped", "WrongAnswer"],
        "base.result": ["Progress", "Result"],
        "engines.api.conflict": ["conflict"],
        "engines.api.implicants": ["cheapest_implicant", "prime_implicants"],
        "engines.api.optima": ["backbone", "optimal_covers"],
        "engines.api.solve": ["solve"],
        "engines.api.solver": ["Solver"],
        "implicit.table": ["ImplicitTable"],
        "kinds.files": ["read", "write"],
        "kinds.reducing": ["reduce"],
        "tables.rows": ["Row"],
        "tables.table": ["Table"],
    }
    _PACKAGES = [
        "bdd",
        "egraphs",
        "encoding",
        "fsm",
        "gpi",
        "graphs",
        "implicit",
        "interop",
        "logic",
        "patterns",
        "views",
    ]
    __all__, __getattr__, __dir__ = lazy_names(__name__, _HOMES, _PACKAGES)

__version__ = "0.2.0"


def _to_html(subject: object) -> str:
    from implicit_cover.drawing.web import inline_html
    from implicit_cover.views.drawing import draw

    return inline_html(draw(subject))


Displayable.to_html = _to_html
