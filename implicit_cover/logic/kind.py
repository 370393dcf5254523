"""What logic functions offer to the functions that take any problem."""

from __future__ import annotations

from typing import TYPE_CHECKING

from implicit_cover.base.kind import Format, Kind

if TYPE_CHECKING:
    from implicit_cover.base.budget import Budget
    from implicit_cover.base.options import Options
    from implicit_cover.base.result import Result
    from implicit_cover.drawing.picture import Picture
    from implicit_cover.files.text import Source
    from implicit_cover.logic.function import LogicFunction
    from implicit_cover.tables.reduction import Reduction

_HERE = "implicit_cover.logic.formats"

_GAP_BETWEEN_CELLS = rb'[^\n]{0,9999}?([,;\t])[ "|]*\1[ "]*\w'
_ROW_OF_BITS = rb'[,;"]*([01]|true|false)[ "]*[,;\t]'
_TRUTH_TABLE = _GAP_BETWEEN_CELLS + b"|" + _ROW_OF_BITS

FORMATS = (
    Format("pla", f"{_HERE}.pla", (".pla",), rb"\.([io]|mv)\s"),
    Format("truth-table", f"{_HERE}.truth_table", (".csv", ".tsv"), _TRUTH_TABLE),
    Format("logisim", f"{_HERE}.logisim", (), rb"~{3}"),
    Format("cnf", f"{_HERE}.cnf", (".cnf", ".dimacs")),
    Format("lp", f"{_HERE}.lp", (".lp",)),
    Format("verilog", f"{_HERE}.verilog", (".v", ".sv")),
    Format("blif", f"{_HERE}.blif", (".blif",)),
)


def _draw(subject: object, result: Result | None) -> Picture | None:
    from implicit_cover.logic.api import Minimized
    from implicit_cover.logic.function import LogicFunction
    from implicit_cover.logic.pictures.functions import draw_function

    match subject:
        case LogicFunction():
            return draw_function(subject)
        case Minimized():
            return draw_function(subject.original, subject)
    return None


def _check(function: LogicFunction, source: Source, **_: object) -> int:
    from implicit_cover.logic.checker import check
    from implicit_cover.logic.formats.answers import read_answer

    answer, cost = read_answer(source, function)
    check(function, answer)
    return cost


def _reduce(problem: object, options: Options, budget: Budget) -> Reduction:
    from implicit_cover.base.errors import require_kind
    from implicit_cover.logic.function import LogicFunction
    from implicit_cover.logic.reduction import FunctionReduction

    return FunctionReduction(require_kind(problem, LogicFunction), options, budget)


FUNCTIONS = Kind(("implicit_cover.logic",), _draw, FORMATS, _check, _reduce, command="pla")
