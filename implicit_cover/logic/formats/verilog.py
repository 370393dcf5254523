"""A cover as a Verilog module, with one `assign` for each output."""

from dataclasses import replace

from implicit_cover.base.errors import require_kind
from implicit_cover.files.text import Source
from implicit_cover.files.verilog import escaped
from implicit_cover.logic.formats.identifiers import identifiers_of
from implicit_cover.logic.formats.netlist import cover_of
from implicit_cover.logic.function import LogicFunction
from implicit_cover.logic.notation import Notation

_NAME = r"[\w\[\]<>.$#=-]+"
_CONSTANTS = ("1'b0", "1'b1")


def render(problem: object) -> str:
    cover = require_kind(problem, LogicFunction, preface="this Verilog holds").as_cover()
    inputs, outputs = (list(map(escaped, own)) for own in identifiers_of(cover, f"(?a){_NAME}"))
    lines = [f"module minimized({', '.join(inputs + outputs)});"]
    lines += (f"  input {name};" for name in inputs)
    lines += (f"  output {name};" for name in outputs)
    # The values of a multi-valued input are plain wires, and a term negates those that it lacks.
    notation = Notation(replace(cover, labels=()), inputs, _CONSTANTS)
    for at, name in enumerate(outputs):
        cubes = cover.cubes(at)
        formula = "\n    | ".join(map(notation.product, cubes)) or _CONSTANTS[0]
        if at in cover.inverted and cover.form == "pos" and cubes:
            formula = "\n    & ".join(f"({' | '.join(notation.clause(cube))})" for cube in cubes)
        elif at in cover.inverted:
            formula = f"~({formula})"
        lines.append(f"  assign {name} = {formula};")
    return "\n".join([*lines, "endmodule", ""])


def read_answer(source: Source, function: LogicFunction) -> tuple[LogicFunction, int]:
    from implicit_cover.logic.formats.verilog_syntax import read_module

    return cover_of(function, *read_module(source))
