"""What graphs offer to the functions that take any problem."""

from implicit_cover.base.kind import Format, Kind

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


GRAPHS = Kind(
    "graphs",
    {"Graph": "pictures.draw_graph"},
    answered="Graph",
    formats=FORMATS,
    check="verdict.cost_of_answer",
    command="graph",
    borrowed="networkx.classes",
)
