"""Which states of a machine may be merged: as a graph, and as Paull and Unger's chart."""

import math
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import combinations

from implicit_cover.base.errors import require_kind
from implicit_cover.base.ternary import clash
from implicit_cover.drawing.lettering import told_apart, width_of
from implicit_cover.drawing.marks import BLUE, INK, ORANGE, Mark, Text, box, ellipse, line
from implicit_cover.drawing.picture import Picture, counted, stacked, titled
from implicit_cover.fsm.api import Minimized
from implicit_cover.fsm.behaviour import incompatibility
from implicit_cover.fsm.compatibles import Compatibles
from implicit_cover.fsm.explanation import joint_steps
from implicit_cover.fsm.machine import UNSPECIFIED, Machine
from implicit_cover.fsm.pictures.machines import colours_of

_MAX_IN_GRAPH, _MAX_IN_CHART = 32, 14
_PAIRS_IN_A_CELL = 3


@dataclass(frozen=True)
class _Pair:
    compatible: bool
    outputs_clash: bool
    implied: list[tuple[int, int]]
    """The pairs of next states that must merge too. Incompatible ones come first."""


def draw_compatibles(compatibles: Compatibles) -> Picture:
    return stacked(compatibility_graph(compatibles.machine), implication_chart(compatibles.machine))


def compatibility_graph(machine: Machine, result: Minimized | None = None) -> Picture:
    """The states, joined where they are compatible. A result colours those that it merged.

    >>> compatibility_graph(Machine.from_rows([("0", "a", "b", "0"), ("0", "b", "a", "-")]))
    <Picture: Compatibility graph: 2 states, 1 compatible pair>
    """
    foes = incompatibility(require_kind(machine, Machine))
    count = len(foes)
    pairs = (count * (count - 1) - sum(mask.bit_count() for mask in foes)) // 2
    colours = colours_of(result.mapping) if result else {}
    names = sorted(machine.states[:_MAX_IN_GRAPH], key=lambda state: list(colours.get(state, ())))
    radius = max(60, 11 * min(len(names), 20))
    angles = [math.tau * at / len(names) - math.pi / 2 for at in range(len(names))]
    places = [(radius * math.cos(angle), radius * math.sin(angle)) for angle in angles]
    marks: list[Mark] = []
    for (one, start), (other, end) in combinations(zip(names, places, strict=True), 2):
        pair = _pair(machine, foes, machine.index(one), machine.index(other))
        if pair.compatible:
            shared = [colour for colour in colours.get(one, ()) if colour in colours.get(other, ())]
            colour, outline, width = (shared[-1], 1, 1.6) if shared else (INK, 0.4, 1)
            dashed = bool(pair.implied)
            marks.append(
                line(start, end, colour=colour, outline=outline, width=width, dashed=dashed)
            )
    short = told_apart(names, 16)
    for name, (x, y) in zip(names, places, strict=True):
        text = short[str(name)]
        marks.append(ellipse(x, y, 5, 5, fill=1))
        outwards = x + x / radius * (12 + width_of(text) / 2), y + y / radius * 17
        marks.append(Text(*outwards, text, anchor="middle", hint=str(name)))
    title = f"Compatibility graph: {counted(count, 'state')}, {counted(pairs, 'compatible pair')}"
    legend = "A dashed pair can merge only if other pairs do too."
    legend += " Each colour joins the states of one class." if colours else ""
    return titled(title, Picture(marks), legend, _left_out(len(names), count))


def implication_chart(machine: Machine) -> Picture:
    """For each pair of states, the pairs that it implies, and whether it is compatible.

    >>> implication_chart(Machine.from_rows([("0", "a", "b", "0"), ("0", "b", "a", "1")]))
    <Picture: Implication chart: 2 states>
    """
    foes = incompatibility(require_kind(machine, Machine))
    short = told_apart(machine.states, 12)
    every = [short[str(state)] for state in machine.states]
    names = every[:_MAX_IN_CHART]
    pairs = {at: _pair(machine, foes, *at) for at in combinations(range(len(names)), 2)}
    lines = {at: _cell_lines(every, pair) for at, pair in pairs.items()}
    wide = [
        max(26, width_of(name), *(width_of(t, 10) for at in lines if at[0] == j for t in lines[at]))
        + 10
        for j, name in enumerate(names)
    ]
    marks: list[Mark] = []
    top = 0.0
    for row in range(1, len(names)):
        high = max(26, *(12 * len(lines[column, row]) + 8 for column in range(row)))
        marks.append(
            Text(-8, top + high / 2, names[row], anchor="end", hint=str(machine.states[row]))
        )
        for column in range(row):
            cell = _cell(pairs[column, row], lines[column, row], wide[column], high)
            marks += (mark.moved(sum(wide[:column]), top) for mark in cell)
        top += high
    for column, name in enumerate(names[:-1]):
        marks.append(Text(sum(wide[:column]) + wide[column] / 2, top + 13, name, anchor="middle"))
    legend = (
        "Blue cells are compatible pairs. They can merge at once if ticked, and else if the pairs "
        "in the cell merge too. A cross means that outputs clash. A struck pair is incompatible, "
        "and so rules out its cell."
    )
    title = f"Implication chart: {counted(len(foes), 'state')}"
    return titled(title, Picture(marks), legend, _left_out(len(names), len(foes)))


def _pair(machine: Machine, foes: tuple[int, ...], one: int, other: int) -> _Pair:
    outputs_clash, implied = False, set()
    for mine, theirs in joint_steps(machine, one, other):
        outputs_clash |= clash(mine.outputs, theirs.outputs)
        targets = {mine.target, theirs.target}
        if len(targets) == 2 and UNSPECIFIED not in targets and targets != {one, other}:
            implied.add((min(targets), max(targets)))
    ordered = sorted(implied, key=lambda pair: (not foes[pair[0]] >> pair[1] & 1, pair))
    return _Pair(not foes[one] >> other & 1, outputs_clash, [] if outputs_clash else ordered)


def _cell_lines(names: list[str], pair: _Pair) -> list[str]:
    lines = [", ".join(names[at] for at in both) for both in pair.implied]
    if len(lines) > _PAIRS_IN_A_CELL:
        lines[_PAIRS_IN_A_CELL - 1 :] = [f"{len(lines) - _PAIRS_IN_A_CELL + 1} more"]
    return lines


def _cell(pair: _Pair, lines: list[str], wide: float, high: float) -> Iterator[Mark]:
    x, y = wide / 2, high / 2
    yield box(0, 0, wide, high, outline=0.3)
    if pair.compatible:
        yield box(0, 0, wide, high, colour=BLUE, outline=0, fill=0.15)
    if pair.outputs_clash:
        for slope in (-5, 5):
            yield line((x - 5, y - slope), (x + 5, y + slope), colour=ORANGE, width=1.6)
    elif not lines:
        yield line((x - 5, y), (x - 1.5, y + 4), (x + 5, y - 5), colour=BLUE, width=1.8)
    for at, text in enumerate(lines):
        middle, half = y + 12 * (at - (len(lines) - 1) / 2), width_of(text, 10) / 2
        yield Text(x, middle, text, 10, "middle")
        if at == 0 and not pair.compatible:
            yield line((x - half - 2, middle + 2), (x + half + 2, middle - 2), colour=ORANGE)


def _left_out(shown: int, count: int) -> str:
    return f"Only {shown} states are drawn." if shown < count else ""
