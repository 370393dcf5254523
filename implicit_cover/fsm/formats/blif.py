"""A machine as a BLIF model: its ports, and its state table in KISS2."""

from implicit_cover.base.errors import require_kind
from implicit_cover.base.options import Options
from implicit_cover.files.text import Source
from implicit_cover.fsm.formats import kiss2
from implicit_cover.fsm.machine import Machine


def parse(source: Source, options: Options) -> Machine:
    return kiss2.parse(source, options)


def render(problem: object) -> str:
    machine = require_kind(problem, Machine, preface="BLIF holds")
    inputs, outputs = (
        signals.names or [f"{prefix}{at}" for at in range(signals.width)]
        for prefix, signals in (("in", machine.inputs), ("out", machine.outputs))
    )
    # Ports share one name space, and a backslash would join two lines.
    ports = kiss2.words_of([name.replace("\\", "_") for name in (*inputs, *outputs)])
    lines = [
        ".model machine",
        " ".join([".inputs", *ports[: len(inputs)]]),
        " ".join([".outputs", *ports[len(inputs) :]]),
        ".start_kiss",
        f".i {len(inputs)}",
        f".o {len(outputs)}",
        *kiss2.table_lines(machine),
        ".end_kiss",
        ".end",
    ]
    return "\n".join([*lines, ""])
