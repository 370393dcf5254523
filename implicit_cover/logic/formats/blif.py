"""A cover as BLIF, with one `.names` table for each output."""

from implicit_cover.base.errors import require_kind
from implicit_cover.files.blif import joined_lines
from implicit_cover.files.text import Source
from implicit_cover.logic.formats.identifiers import identifiers_of
from implicit_cover.logic.formats.netlist import Sum, cover_of
from implicit_cover.logic.function import LogicFunction

_NAME = r"(?![.$])(?:(?![#\\])[!-~])+"
"""A first dot starts a keyword, and Yosys takes a first $ for a wire of its own."""


def render(problem: object) -> str:
    cover = require_kind(problem, LogicFunction, preface="this BLIF holds").as_cover()
    inputs, outputs = identifiers_of(cover, _NAME)
    lines = [".model minimized", " ".join([".inputs", *inputs]), " ".join([".outputs", *outputs])]
    for at, name in enumerate(outputs):
        cubes, value = cover.cubes(at), "10"[at in cover.inverted]
        used = [place for place in range(len(inputs)) if any(cube[place] != "-" for cube in cubes)]
        if cubes and inputs and not used:  # A table with no input is a constant, and not a term.
            used = [0]
        if not cubes and value == "0":  # A table with no row would be 0.
            cubes, value = [""], "1"
        lines.append(" ".join([".names", *(inputs[place] for place in used), name]))
        rows = ("".join(cube[place] for place in used) for cube in cubes)
        lines += (f"{row} {value}".strip() for row in dict.fromkeys(rows))
    return "\n".join([*lines, ".end", ""])


def read_answer(source: Source, function: LogicFunction) -> tuple[LogicFunction, int]:
    ports: dict[str, dict[str, int]] = {".inputs": {}, ".outputs": {}}
    sums: dict[str, Sum] = {}
    table: list[str] = []
    for line, (first, *rest) in joined_lines(source):
        if first in ports:
            ports[first] |= dict.fromkeys(rest, line)
        elif first == ".names" and rest:
            table = rest
            if table[-1] in sums or not ports[".inputs"].keys() >= set(table[:-1]):
                raise source.error(
                    line, "a two-level answer has one table of inputs for each output"
                )
            sums[table[-1]] = Sum([], is_inverted=False)
        elif first == ".end":
            break
        elif first.startswith(".") and first != ".model":
            raise source.error(line, f"{first!r:.40} has no place in a two-level answer")
        elif first != ".model":
            *cube, value = list("".join([first, *rest]))
            if len(cube) + 1 != len(table) or value not in "01" or set(cube) - set("01-"):
                raise source.error(line, "this is no row of the table above it")
            products, was_inverted = sums[table[-1]]
            if products and was_inverted != (value == "0"):
                raise source.error(line, "the rows of a table are all 1s or all 0s")
            tests = {(name, bit) for name, bit in zip(table, cube, strict=False) if bit != "-"}
            if len(dict(tests)) < len(tests):
                raise source.error(line, "this row gives one input both values")
            products.append(dict(tests))
            sums[table[-1]] = Sum(products, value == "0") if cube else Sum([], value == "1")
    for name, line in ports[".outputs"].items():
        if name not in sums:
            raise source.error(line, f"the output {name!r:.40} has no table")
    return cover_of(
        function, list(ports[".inputs"]), {name: sums[name] for name in ports[".outputs"]}
    )
