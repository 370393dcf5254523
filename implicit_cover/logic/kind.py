"""What logic functions offer to the functions that take any problem."""

from implicit_cover.base.kind import Format, Kind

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

FUNCTIONS = Kind(
    "logic",
    {
        "LogicFunction": "pictures.functions.draw_function",
        "Minimized": "pictures.functions.draw_minimized",
    },
    formats=FORMATS,
    check="formats.answers.cost_of_answer",
    reduce=("function.LogicFunction", "reduction.FunctionReduction"),
    command="pla",
)
