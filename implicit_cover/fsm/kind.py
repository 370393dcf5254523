"""What machines offer to the functions that take any problem."""

from implicit_cover.base.kind import Evidence, Format, Kind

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

_MODELS = ("Machine", "MooreMachine", "Controller", "Sample")

MACHINES = Kind(
    "fsm",
    {
        **dict.fromkeys(_MODELS, "pictures.machines.draw_machine"),
        "Minimized": "pictures.machines.draw_minimized",
        "Compatibles": "pictures.compatibility.draw_compatibles",
    },
    formats=FORMATS,
    check="verdict.cost_of_answer",
    reduce=("machine.Machine", "compatibles.reduce_machine"),
    command="fsm",
)
