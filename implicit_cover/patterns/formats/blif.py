"""One flat BLIF model of `.names` and `.latch` lines, and Yosys's flip-flops."""

import re

from implicit_cover.base.options import Options
from implicit_cover.files.blif import Line, joined_lines
from implicit_cover.files.text import Source
from implicit_cover.patterns.netlist import Gate, Netlist, NetlistBuilder

_WITHOUT_LOGIC = re.compile(
    r"\.(area|attr|cname|param|clock_event|cycle|delay|wire(_load_slope)?"
    r"|(default_)?(input_(arrival|drive)|(max_)?input_load|output_(required|load)))"
)
_FLIP_FLOP = re.compile(r"\$_((AL|S)?DFF[A-Z]*_[NP01]+|FF)_")


def parse(source: Source, options: Options) -> Netlist:
    builder, has_ended = NetlistBuilder(), False
    for index, ((number, (word, *names)), rows) in enumerate(_statements(source)):
        keyword = word.lower()
        if has_ended or (keyword == ".model" and index):
            raise source.error(number, "only one model is read; flatten the design first")
        if keyword == ".names" and names:
            builder.add_gate(names[-1], _gate(source, tuple(names[:-1]), rows), number)
        elif rows:
            raise source.error(rows[0][0], "this line belongs to no .names")
        elif keyword in (".inputs", ".clock", ".outputs"):
            for name in names:
                (builder.add_output if keyword == ".outputs" else builder.add_input)(name, number)
        elif keyword == ".latch" and 2 <= len(names) <= 5:
            builder.add_flip_flop(names[1], names[:1], number)
        elif keyword in (".subckt", ".gate") and names and _FLIP_FLOP.fullmatch(names[0]):
            pins = dict(pin.partition("=")[::2] for pin in names[1:])
            if not (pins.get("D") and pins.get("Q")):
                raise source.error(number, f"{names[0]} needs the pins D=NET and Q=NET")
            read = [net for pin, net in pins.items() if pin not in ("C", "Q")]
            builder.add_flip_flop(pins["Q"], read, number)
        elif keyword == ".conn" and len(names) == 2:
            builder.add_gate(names[1], Gate("BUF", (names[0],)), number)
        elif keyword == ".end":
            has_ended = True
        elif keyword != ".model" and not _WITHOUT_LOGIC.fullmatch(keyword):
            cause = (
                f"{word:.40} is not read like this; a netlist is flat, of .names and .latch lines"
            )
            raise source.error(number, cause)
    return builder.build()


def recognizes(source: Source, options: Options) -> bool:
    """A state table may stand in BLIF too, and is then a machine."""
    return not re.search(rb"(?im)^[ \t]*\.(start_kiss|[iosr]\s)", source.data)


def _gate(source: Source, inputs: tuple[str, ...], rows: list[Line]) -> Gate:
    cubes, value = [], rows[0][1][-1] if rows else "1"
    for number, words in rows:
        cube = "".join(words[:-1])
        if len(cube) != len(inputs) or cube.strip("01-") or words[-1] not in ("0", "1"):
            raise source.error(number, f"expected {len(inputs)} of 0, 1 and -, and then 0 or 1")
        if words[-1] != value:
            raise source.error(number, "a .names lists where it is 1 or where it is 0, not both")
        cubes.append(cube)
    return Gate("ON" if value == "1" else "OFF", inputs, tuple(cubes))


def _statements(source: Source) -> list[tuple[Line, list[Line]]]:
    """Each line that starts with a dot, and the rows that follow it."""
    statements: list[tuple[Line, list[Line]]] = []
    for number, words in joined_lines(source):
        if words[0].startswith("."):
            statements.append(((number, words), []))
        elif statements:
            statements[-1][1].append((number, words))
        else:
            raise source.error(number, "expected .model, .inputs or .outputs")
    return statements
