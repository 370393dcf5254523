"""What e-graphs offer to the functions that take any problem."""

from implicit_cover.base.kind import Format, Kind

EGRAPHS = Kind(
    "egraphs",
    {"EGraph": "pictures.draw_egraph"},
    answered="EGraph",
    formats=(Format("egraph", "implicit_cover.egraphs.serialized", (), rb'[{"].*?eclass"\s*:'),),
    check="checker.cost_of_answer",
    command="extract",
)
