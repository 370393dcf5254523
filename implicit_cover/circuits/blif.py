"""One flat BLIF model of `.names` and `.latch` lines, and Yosys's flip-flops."""

import re
from collections.abc import Iterator

from implicit_cover.base.options import Options
from implicit_cover.circuits.module import Module, Register, wires_of
from implicit_cover.circuits.netlist import Gate, Netlist, NetlistBuilder
from implicit_cover.files.text import Source

_WITHOUT_LOGIC = re.compile(
    r"\.(area|attr|cname|param|clock_event|cycle|delay|wire(_load_slope)?"
    r"|(default_)?(input_(arrival|drive)|(max_)?input_load|output_(required|load)))"
)
_FLIP_FLOP = re.compile(r"\$_((AL|S)?DFF[A-Z]*_[NP01]+|FF)_")

_Line = tuple[int, list[str]]
"""The number of a line, and its words together with those of the lines that continue it."""


def parse(source: Source, options: Options) -> Netlist:
    return read_model(source).build()


def read_model(source: Source) -> NetlistBuilder:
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
    return builder


def recognizes(source: Source, options: Options) -> bool:
    """A state table may stand in BLIF too, and is then a machine."""
    return not re.search(rb"(?im)^[ \t]*\.(start_kiss|[iosr]\s)", source.data)


def _gate(source: Source, inputs: tuple[str, ...], rows: list[_Line]) -> Gate:
    cubes, value = [], rows[0][1][-1] if rows else "1"
    for number, words in rows:
        cube = "".join(words[:-1])
        if len(cube) != len(inputs) or cube.strip("01-") or words[-1] not in ("0", "1"):
            raise source.error(number, f"expected {len(inputs)} of 0, 1 and -, and then 0 or 1")
        if words[-1] != value:
            raise source.error(number, "the rows of a table are all 1s or all 0s, not both")
        cubes.append(cube)
    return Gate("ON" if value == "1" else "OFF", inputs, tuple(cubes))


def _statements(source: Source) -> list[tuple[_Line, list[_Line]]]:
    """Each line that starts with a dot, and the rows that follow it."""
    statements: list[tuple[_Line, list[_Line]]] = []
    for number, words in _joined_lines(source):
        if words[0].startswith("."):
            statements.append(((number, words), []))
        elif statements:
            statements[-1][1].append((number, words))
        else:
            raise source.error(number, "expected .model, .inputs or .outputs")
    return statements


def _joined_lines(source: Source) -> Iterator[_Line]:
    first, words = 0, list[str]()
    for number, line in source.lines():
        text = line.partition("#")[0].rstrip()
        first = first if words else number
        words += text.removesuffix("\\").split()
        if words and not text.endswith("\\"):
            yield first, words
            words = []
    if words:
        yield first, words


def blif_of(module: Module) -> str:
    lines = [
        f".model {module.name}",
        " ".join([".inputs", *wires_of(module.inputs)]),
        " ".join([".outputs", *wires_of(module.outputs)]),
        # A last backslash would join the next line to the comment.
        *(f"# {remark}".rstrip("\\ ") for remark in module.remarks),
        *(_latches(module.register) if module.register else ()),
        *(line for net, gate in module.gates.items() for line in _table(net, gate)),
    ]
    return "\n".join([*lines, ".end", ""])


def _table(net: str, gate: Gate) -> Iterator[str]:
    cubes, value = gate.cubes, "1" if gate.kind == "ON" else "0"
    if not cubes and value == "0":  # A table with no row would be the constant 0.
        cubes, value = ("-" * len(gate.inputs),), "1"
    yield " ".join([".names", *gate.inputs, net])
    yield from (f"{cube} {value}".strip() for cube in cubes)


def _latches(register: Register) -> Iterator[str]:
    """BLIF has no latch with a reset. A gate before a latch makes a synchronous one, and a gate
    after it lets that act at once."""

    def unless_reset(net: str, start: str, output: str) -> Iterator[str]:
        cube = "01"[register.is_active_low] + "10"[int(start)]
        kind = "ON" if start == "0" else "OFF"
        return _table(output, Gate(kind, (str(register.reset), net), (cube,)))

    state, following = register.state, register.following
    bits = zip(wires_of([state]), wires_of([following]), register.start, strict=True)
    for at, (now, then, start) in enumerate(bits):
        loaded = f"{following.name}{at}" if register.reset else then
        stored = f"{state.name}{at}" if register.is_asynchronous else now
        if register.reset:
            yield from unless_reset(then, start, loaded)
        yield f".latch {loaded} {stored} re {register.clock} {start}"
        if register.is_asynchronous:
            yield from unless_reset(stored, start, now)
