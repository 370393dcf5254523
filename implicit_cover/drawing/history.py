"""A result in a few lines, and how its two bounds moved over time."""

import math
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from decimal import Decimal
from itertools import pairwise
from typing import NamedTuple

from implicit_cover.base.result import Progress, Result
from implicit_cover.drawing.lettering import told_apart
from implicit_cover.drawing.marks import MUTED, PALETTE, Mark, Point, Text, ellipse, line
from implicit_cover.drawing.picture import Picture, number, paragraph, some, stacked, titled
from implicit_cover.drawing.terminal import braced, facts

_WIDE, _HIGH = 520, 220
_LONG_RUN_SECONDS = 0.5
_EARLIEST_SECONDS = 1e-4
"""Earlier moments are drawn here."""

Moment = tuple[float, int | Decimal]


class Course(NamedTuple):
    """A run, which need not be over."""

    caption: str
    history: Sequence[Progress]
    seconds: float
    is_proved: bool


def draw_result(result: Result) -> Picture:
    told, title = facts(result), result.status.capitalize()
    if result.cost is not None:
        title += f": cost {number(result.cost)}"
    title += "".join(f", {label} {text}" for label, text in told if label.endswith("bound"))
    selected = result.selected or []
    names = (braced(column) if isinstance(column, Mapping) else column for column in selected)
    chosen = f"Selected: {some(names, len(selected), 16)}" if selected else ""
    notes = (f"{label.capitalize()}: {text}" for label, text in told if not label.endswith("bound"))
    return titled(title, paragraph(chosen, opacity=1), *notes)


def above_outcome(answer: Picture, result: Result) -> Picture:
    """The picture of a result's answer, and below it the rest of the result."""
    return stacked(answer, draw_result(replace(result, selected=None)))


def draw_run(result: Result) -> Picture:
    """The result, and after a long run how its bounds moved."""
    if result.seconds >= _LONG_RUN_SECONDS and result.history:
        return stacked(draw_result(result), bounds(result))
    return draw_result(result)


def bounds(runs: Result | Mapping[str, Result]) -> Picture:
    """The best cost and the proved bound over time, of one result or of several by name.

    >>> import implicit_cover as ic
    >>> bounds(ic.solve(ic.Table.from_clauses([[1, 2], [2, 3], [1, 3]])))
    <Picture: Bounds over time>
    """
    results = {runs.engine: runs} if isinstance(runs, Result) else runs
    short = told_apart(results)
    courses = [
        Course(
            f"{short[str(name)]}: {run.status}", run.history, run.seconds, run.status == "optimal"
        )
        for name, run in results.items()
    ]
    return draw_courses(courses)


def draw_courses(courses: Sequence[Course]) -> Picture:
    series = [(_steps(run, "cost"), _steps(run, "lower_bound")) for run in courses]
    curves = [steps for both in series for steps in both if steps]
    if not curves:
        return titled("Bounds over time", paragraph("No bound was found."))
    frame = _Frame.around(curves)
    marks = list(frame.axes())
    for at, (run, (costs, lowers)) in enumerate(zip(courses, series, strict=True)):
        colour, y = PALETTE[at % len(PALETTE)], 8 + 19 * at
        nudge = 2 * at - len(series) + 1  # runs that agree must not hide each other
        for steps, dashed in ((costs, False), (lowers, True)):
            if steps:
                stairs = line(*frame.stairs(steps), colour=colour, width=1.8, dashed=dashed)
                marks.append(stairs.moved(0, nudge))
        if run.is_proved and costs:
            dot = ellipse(*frame.place(costs[-1]), 4, 4, colour=colour, fill=1)
            marks.append(dot.moved(0, nudge))
        marks.append(line((_WIDE + 20, y), (_WIDE + 38, y), colour=colour, width=3))
        marks.append(Text(_WIDE + 45, y, f"{run.caption}, {run.seconds:.2f} s"))
    legend = "Solid: the best cover so far. Dashed: the proved bound. They meet at a dot."
    return titled("Bounds over time", Picture(marks), legend)


def _steps(run: Course, bound: str) -> list[Moment]:
    steps: list[Moment] = []
    for moment in run.history:
        value = getattr(moment, bound)
        if value is not None and (not steps or value != steps[-1][1]):
            steps.append((moment.seconds, value))
    return [*steps, (max(run.seconds, steps[-1][0]), steps[-1][1])] if steps else []


@dataclass(frozen=True)
class _Frame:
    """Time runs on a logarithmic axis, since bounds move most at the start."""

    first: float
    last: float
    """Logarithms of seconds."""
    ticks: Sequence[Decimal]

    @staticmethod
    def around(curves: Sequence[Sequence[Moment]]) -> "_Frame":
        times = [
            math.log10(max(seconds, _EARLIEST_SECONDS)) for steps in curves for seconds, _ in steps
        ]
        values = [Decimal(value) for steps in curves for _, value in steps]
        finals = [Decimal(steps[-1][1]) for steps in curves]
        # A first cover or bound may be far off, and would squeeze all the rest into one line.
        margin = max(*(abs(final) / 4 for final in finals), Decimal(3))
        low, high = max(min(values), min(finals) - margin), min(max(values), max(finals) + margin)
        rough = (high - low) / 5 or Decimal(1)
        unit = Decimal(1).scaleb(rough.adjusted())
        step = next(unit * factor for factor in (1, 2, 5, 10) if unit * factor >= rough)
        if all(value == int(value) for value in values):
            step = max(step, Decimal(1))
        start, stop = math.floor(low / step), math.ceil(high / step)
        ticks = [step * at for at in range(start - (start == stop), stop + 1 + (start == stop))]
        return _Frame(min(times) - 0.1, max(*times, min(times) + 0.6) + 0.05, ticks)

    def place(self, moment: Moment) -> Point:
        seconds, value = moment
        across = (math.log10(max(seconds, _EARLIEST_SECONDS)) - self.first) / (
            self.last - self.first
        )
        up = float((value - self.ticks[0]) / (self.ticks[-1] - self.ticks[0]))
        return round(_WIDE * across), round(_HIGH * (1 - min(max(up, 0), 1)))

    def stairs(self, steps: Sequence[Moment]) -> list[Point]:
        """The curve enters the frame where it first comes within range."""
        points: list[Point] = []
        for step, later in pairwise(steps):
            (start, y), (end, next_y) = self.place(step), self.place(later)
            if self.ticks[0] <= step[1] <= self.ticks[-1]:
                points.append((start, y))
            if self.ticks[0] <= later[1] <= self.ticks[-1]:
                points += [(end, y), (end, next_y)]
        return list(dict.fromkeys(points))

    def axes(self) -> Iterator[Mark]:
        for tick in self.ticks:
            _, y = self.place((1, tick))
            yield line((0, y), (_WIDE, y), outline=0.12)
            yield Text(-8, y, number(tick.normalize()), 11, "end", opacity=MUTED)
        base = _HIGH * 1.04
        yield line((0, base), (_WIDE, base), outline=0.6)
        for power in range(math.floor(self.first), math.ceil(self.last)):
            for factor in (1, 2, 5) if self.last - self.first < 3 else (1,):
                x, _ = self.place((seconds := factor * 10.0**power, 0))
                if 0 <= x <= _WIDE and seconds > 0.9 * _EARLIEST_SECONDS:
                    yield line((x, base), (x, base + 4), outline=0.6)
                    yield Text(x, base + 14, f"{seconds:g} s", 11, "middle", opacity=MUTED)
