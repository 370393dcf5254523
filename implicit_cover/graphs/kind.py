"""What graphs offer to the functions that take any problem."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

from implicit_cover.base.errors import InputError
from implicit_cover.base.kind import Format, Kind

if TYPE_CHECKING:
    from implicit_cover.base.result import Result
    from implicit_cover.drawing.picture import Picture
    from implicit_cover.files.text import Source

PROBLEMS = (
    "colouring",
    "vertex-cover",
    "independent-set",
    "clique",
    "dominating-set",
    "edge-cover",
)

FORMATS = (
    Format(
        "graph",
        "implicit_cover.graphs.dimacs",
        (".col", ".clq", ".gr"),
        rb"p\s+(edges?|col|t[dw])\b",
    ),
    Format("edge-list", "implicit_cover.graphs.edge_list", (".edges", ".edgelist")),
)


def problem_named(name: str) -> str:
    return "colouring" if name == "coloring" else name


def reading_for(problem: str | None) -> dict[str, str]:
    """A loop changes neither a clique nor a dominating set, so there it raises no doubt."""
    return {"loops": "drop"} if problem in ("clique", "dominating-set") else {}


def _draw(graph: Any, result: Result | None) -> Picture:
    from implicit_cover.graphs.pictures import draw_graph

    return draw_graph(graph, result.selected if result else None)


def _check(graph: Any, answer: Source, *, problem: str | None = None, **_: object) -> object:
    from implicit_cover.graphs.verdict import cost_of_answer

    if problem is None:
        raise InputError("say with --problem what the answer for this graph is meant to be")
    return cost_of_answer(graph, answer, problem)


GRAPHS = Kind(("networkx.classes",), _draw, FORMATS, _check, command="graph")
