"""What machines offer to the functions that take any problem."""

from __future__ import annotations

from typing import TYPE_CHECKING

from implicit_cover.base.kind import Evidence, Format, Kind

if TYPE_CHECKING:
    from implicit_cover.base.budget import Budget
    from implicit_cover.base.options import Options
    from implicit_cover.base.result import Result
    from implicit_cover.drawing.picture import Picture
    from implicit_cover.files.text import Source
    from implicit_cover.tables.reduction import Reduction

_HERE = "implicit_cover.fsm.formats"
_TWO_COUNTS = rb"\d+[ \t]+\d+[ \t]*$"

FORMATS = (
    Format("dot", f"{_HERE}.dot", (".dot", ".gv"), rb"(strict\s+)?digraph\b"),
    Format("kiss2", f"{_HERE}.kiss2", (".kiss2", ".kiss"), rb"\.(start_kiss|[iosr]\s)"),
    Format("blif", f"{_HERE}.blif", (".blif",), rb"\.(model|names|latch)\s", Evidence.HINT),
    Format("verilog", f"{_HERE}.verilog", (".v", ".sv")),
    Format("hoa", f"{_HERE}.hoa", (".hoa", ".ehoa"), rb"HOA:\s*v\d", Evidence.LAYOUT),
    Format("abbadingo", f"{_HERE}.abbadingo", (".abbadingo",), _TWO_COUNTS, Evidence.LAYOUT),
    Format("traces", f"{_HERE}.traces", (".traces", ".trace"), rb"[^\n/]{0,999}/", Evidence.HINT),
)


def _draw(subject: object, result: Result | None) -> Picture | None:
    from implicit_cover.drawing.picture import stacked
    from implicit_cover.fsm.api import Minimized
    from implicit_cover.fsm.controllers.controller import Controller
    from implicit_cover.fsm.families import Compatibles
    from implicit_cover.fsm.machine import Machine
    from implicit_cover.fsm.moore import MooreMachine
    from implicit_cover.fsm.pictures.compatibility import compatibility_graph, implication_chart
    from implicit_cover.fsm.pictures.machines import draw_machine, draw_minimized
    from implicit_cover.fsm.sample import Sample

    match subject:
        case Machine() | MooreMachine() | Controller() | Sample():
            return draw_machine(subject)
        case Compatibles(machine=machine):
            return stacked(compatibility_graph(machine), implication_chart(machine))
        case Minimized():
            return draw_minimized(subject)
    return None


def _check(machine: object, source: Source, *, keep: str | None, **_: object) -> int:
    from implicit_cover.base.options import Options
    from implicit_cover.files.reading import parse_source
    from implicit_cover.fsm.checker import check

    answer = parse_source(source, None, FORMATS, Options())
    check(machine, answer, keep)
    return len(answer.states)


def _reduce(problem: object, options: Options, budget: Budget) -> Reduction:
    from functools import partial

    from implicit_cover.base.errors import require_kind
    from implicit_cover.fsm.families import column_name, table_of
    from implicit_cover.fsm.machine import Machine
    from implicit_cover.implicit.reduced_table import ImplicitReduction

    machine = require_kind(problem, Machine)
    build, name_of = partial(table_of, machine), partial(column_name, machine)
    return ImplicitReduction(build, options, budget, name_of)


MACHINES = Kind(("implicit_cover.fsm",), _draw, FORMATS, _check, _reduce, command="fsm")
