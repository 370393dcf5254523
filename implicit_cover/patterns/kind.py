"""What netlists offer to the functions that take any problem."""

from implicit_cover.base.kind import Format, Kind

_HERE = "implicit_cover.circuits"

FORMATS = (
    Format("bench", f"{_HERE}.bench", (".bench",), rb"(in|out)put\s*\([^\s(),]+\)\s*(#|$)"),
    Format("blif", f"{_HERE}.blif", (".blif",), rb"\.(model|names|latch)\s"),
)

NETLISTS = Kind(
    "patterns",
    {"Netlist": "pictures.draw_netlist", "Coverage": "pictures.draw_coverage"},
    answered="Netlist",
    formats=FORMATS,
    check="verdict.cost_of_answer",
    command="patterns",
    borrowed=_HERE,
)
