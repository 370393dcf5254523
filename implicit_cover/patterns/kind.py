"""What netlists offer to the functions that take any problem."""

from __future__ import annotations

from typing import TYPE_CHECKING

from implicit_cover.base.kind import Format, Kind

if TYPE_CHECKING:
    from implicit_cover.base.result import Result
    from implicit_cover.circuits.netlist import Netlist
    from implicit_cover.drawing.picture import Picture
    from implicit_cover.files.text import Source

_HERE = "implicit_cover.circuits"

FORMATS = (
    Format("bench", f"{_HERE}.bench", (".bench",), rb"(in|out)put\s*\([^\s(),]+\)\s*(#|$)"),
    Format("blif", f"{_HERE}.blif", (".blif",), rb"\.(model|names|latch)\s"),
)


def _draw(subject: object, result: Result | None) -> Picture | None:
    from implicit_cover.circuits.netlist import Netlist
    from implicit_cover.patterns.coverage import Coverage
    from implicit_cover.patterns.pictures import draw_coverage, draw_netlist

    match subject:
        case Netlist():
            return draw_netlist(subject, result)
        case Coverage():
            return draw_coverage(subject)
    return None


def _check(netlist: Netlist, answer: Source, *, fault: str | None = None, **_: object) -> int:
    from implicit_cover.patterns.verdict import cost_of_answer

    return cost_of_answer(netlist, answer, fault)


NETLISTS = Kind(("implicit_cover.patterns", _HERE), _draw, FORMATS, _check, command="patterns")
