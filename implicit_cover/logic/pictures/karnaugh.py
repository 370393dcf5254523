"""Karnaugh maps. With five or six inputs, the first ones choose among maps of the last four."""

from collections.abc import Iterator, Mapping
from dataclasses import replace
from itertools import product
from string import ascii_uppercase

from implicit_cover.base.errors import InputError, require_kind
from implicit_cover.base.ternary import clash
from implicit_cover.drawing.lettering import shortened, told_apart
from implicit_cover.drawing.marks import MUTED, PALETTE, Mark, Stroke, Text, box
from implicit_cover.drawing.picture import Picture, flowed, paragraph, stacked, titled
from implicit_cover.logic.api import Minimized
from implicit_cover.logic.function import LogicFunction, Term

MAX_INPUTS = 6

_MAX_OUTPUTS = 8
_GRAY_CODES = ([""], ["0", "1"], ["00", "01", "11", "10"])
_CELL, _OVERHANG = 46, 9
_TOP, _RIGHT, _BOTTOM, _LEFT = 1, 3, 5, 7
"""The places of the straight sides among a rounded box's strokes."""


def karnaugh_map(function: LogicFunction, result: Minimized | None = None) -> Picture:
    """A map for each output of a function of up to six inputs. A `result` adds its terms.

    >>> import implicit_cover as ic
    >>> majority = LogicFunction.from_minterms("abc", [3, 5, 6, 7])
    >>> karnaugh_map(majority, ic.logic.minimize(majority)).texts[-3:]
    ['A = a & b', 'B = a & c', 'C = b & c']
    """
    require_kind(function, LogicFunction)
    if function.inputs.width > MAX_INPUTS:
        raise InputError(f"a Karnaugh map takes {MAX_INPUTS} inputs, not {function.inputs.width}")
    if function.sizes:
        raise InputError("a Karnaugh map takes binary inputs only")
    function = result.in_its_phase(function) if result else function
    terms = list(enumerate(result.selected or () if result else ()))
    maps = [
        _output(function, output, {at: term for at, term in terms if term.outputs[output] == "1"})
        for output in range(min(function.outputs.width, _MAX_OUTPUTS))
    ]
    cut = f"Only {_MAX_OUTPUTS} outputs are drawn." if function.outputs.width > _MAX_OUTPUTS else ""
    return stacked(flowed(*maps, gap=30), paragraph(cut), gap=11)


def _output(function: LogicFunction, output: int, terms: Mapping[int, Term]) -> Picture:
    short = told_apart(function.input_names, 10)
    names = [short[name] for name in function.input_names]
    outer = max(len(names) - 4, 0)
    maps = []
    for prefix in map("".join, product("01", repeat=outer)):
        fixed = ", ".join(f"{name} = {bit}" for name, bit in zip(names, prefix, strict=False))
        marks = list(_map(function, output, names[outer:], prefix, terms))
        maps.append(Picture([*marks, Text(0, -50, fixed, bold=True)] if fixed else marks))
    body = stacked(*(flowed(*maps[at : at + 2], gap=20) for at in range(0, len(maps), 2)), gap=14)
    keys = [
        Picture(
            [
                box(0, -6, 12, 12, 3, colour=_colour(at), fill=0.2, width=1.5),
                Text(19, 0, f"{_letter(at)} = {shortened(function.product(term.inputs), 60)}"),
            ]
        )
        for at, term in terms.items()
    ]
    legend = stacked(*(flowed(*keys[at::8], gap=16) for at in range(8)), gap=4)
    negated = (output in function.complement) != (output in function.inverted)
    title = "Karnaugh map of " + "~" * negated + shortened(function.output_names[output])
    return titled(title, stacked(body, legend, gap=12))


def _map(
    function: LogicFunction, output: int, names: list[str], prefix: str, terms: Mapping[int, Term]
) -> Iterator[Mark]:
    split = len(names) // 2
    rows, columns = _GRAY_CODES[split], _GRAY_CODES[len(names) - split]
    yield Text(_CELL * len(columns) / 2, -31, " ".join(names[split:]), anchor="middle")
    yield Text(-36, _CELL * len(rows) / 2, " ".join(names[:split]), anchor="middle", upwards=True)
    for at, code in enumerate(columns):
        yield Text(_CELL * (at + 0.5), -14, code, 11, "middle", opacity=MUTED)
    for at, code in enumerate(rows):
        yield Text(-11, _CELL * (at + 0.5), code, 11, "end", opacity=MUTED)
    for (i, row), (j, column) in product(enumerate(rows), enumerate(columns)):
        point, x, y = prefix + row + column, _CELL * (j + 0.5), _CELL * (i + 0.5)
        on, off = (_holds(function, output, own, point) for own in function.characters(output))
        letters = [_letter(at) for at, term in terms.items() if not clash(term.inputs, point)]
        yield box(_CELL * j, _CELL * i, _CELL, _CELL, outline=0.22)
        value = "1" if on else "0" if off else "–"
        yield Text(x, y - 3, value, 14, "middle", opacity=0.4 if off else 1, bold=on)
        yield Text(x, y + 9, shortened("".join(letters), 4), 9, "middle", opacity=0.85)
    for at, term in terms.items():
        own = term.inputs[len(prefix) :]
        if not clash(term.inputs[: len(prefix)], prefix):
            for down, across in product(_runs(own[:split], rows), _runs(own[split:], columns)):
                yield from _loop(across, down, at)


def _runs(cube: str, codes: list[str]) -> list[tuple[float, float, bool, bool]]:
    """Where a cube lies along one side: start, end, and whether it wraps around at each."""
    inside = [at for at, code in enumerate(codes) if not clash(cube, code)]
    if inside == [0, 3]:
        return [(0, _CELL, True, False), (3 * _CELL, 4 * _CELL, False, True)]
    return [(_CELL * inside[0], _CELL * (inside[-1] + 1), False, False)]


def _loop(
    across: tuple[float, float, bool, bool], down: tuple[float, float, bool, bool], term: int
) -> Iterator[Mark]:
    """Loops are inset by different amounts, so that their outlines do not coincide."""
    inset = 2 + 2 * (term % 3)
    (left, right), (top, bottom) = (
        (start + (-_OVERHANG if before else inset), end - (-_OVERHANG if after else inset))
        for start, end, before, after in (across, down)
    )
    area = box(left, top, right - left, bottom - top, 6, colour=_colour(term), outline=0, fill=0.13)
    is_open = {_LEFT: across[2], _RIGHT: across[3], _TOP: down[2], _BOTTOM: down[3]}
    left_out = {(side + near) % 8 for side in is_open if is_open[side] for near in (-1, 0, 1)}
    strokes: tuple[Stroke, ...] = tuple(
        ("M", points[-1:]) if at % 8 in left_out else (command, points)
        for at, (command, points) in enumerate(area.strokes[:-1])
    )
    yield area
    yield replace(area, strokes=strokes, outline=1, fill=0, width=1.6)


def _holds(function: LogicFunction, output: int, characters: tuple[str, str], point: str) -> bool:
    both = (function.cubes(output, own) for own in characters)
    inside, outside = (any(not clash(cube, point) for cube in cubes) for cubes in both)
    return inside and not outside


def _letter(term: int) -> str:
    rounds, letter = divmod(term, len(ascii_uppercase))
    return ascii_uppercase[letter] + str(rounds or "")


def _colour(term: int) -> str:
    return PALETTE[term % len(PALETTE)]
