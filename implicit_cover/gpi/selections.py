"""Some GPIs as a listed table, which tells which of them cover the machine and can be encoded."""

from collections.abc import Collection, Iterable, Sequence
from dataclasses import dataclass
from itertools import pairwise

from implicit_cover._native.cubes import Diagrams, incidence
from implicit_cover.gpi.chart import arrivals
from implicit_cover.gpi.codes import Demands
from implicit_cover.gpi.problem import Problem
from implicit_cover.logic.chart import Spend
from implicit_cover.logic.core import listed

_WORK_PER_STEP = 2e-7


@dataclass(frozen=True)
class Candidates:
    """The GPIs that a selection may use. Lists of them hold indices."""

    states: int
    cubes: Sequence[str]
    costs: Sequence[int]
    groups: Sequence[int]
    tags: Sequence[int]
    rows: Sequence[Sequence[int]]
    """A selection has one GPI of each."""
    arrivals: Sequence[tuple[int, Sequence[int]]]
    """The next state of a row, and the GPIs that contain the row."""

    @property
    def entries_per_bit(self) -> int:
        """About how many entries a table takes to say that a code bit is valid."""
        return sum(len(own) for _, own in self.arrivals) + sum(map(int.bit_count, self.tags))

    def demands(self, chosen: Collection[int]) -> Demands:
        rows = (
            (target, frozenset(self.tags[gpi] for gpi in own if gpi in chosen))
            for target, own in self.arrivals
        )
        return Demands(self.states, {self.groups[gpi] for gpi in chosen}, dict.fromkeys(rows))

    def only(self, chosen: Iterable[int]) -> "Candidates":
        """For a selection, which needs no rows to say that it covers."""
        place = {gpi: at for at, gpi in enumerate(chosen)}
        return Candidates(
            self.states,
            [self.cubes[gpi] for gpi in place],
            [self.costs[gpi] for gpi in place],
            [self.groups[gpi] for gpi in place],
            [self.tags[gpi] for gpi in place],
            (),
            [(to, [place[gpi] for gpi in own if gpi in place]) for to, own in self.arrivals],
        )

    def pruned(self, chosen: Iterable[int], order: Iterable[int], spend: Spend) -> set[int]:
        """An encodeable selection, less each GPI in turn that it can do without."""
        kept = set(chosen)
        for gpi in order:
            kept.remove(gpi)
            spend(_WORK_PER_STEP * len(self.rows))
            if not any(map(kept.isdisjoint, self.rows)):
                spend(_WORK_PER_STEP * len(self.arrivals) * (10 + self.states + len(kept)))
                if self.demands(kept).is_encodeable():
                    continue
            kept.add(gpi)
        return kept


def candidates_of(
    problem: Problem, diagrams: Diagrams, rows: int, others: Iterable[str]
) -> Candidates | None:
    """The forced GPIs, and those others that are allowed. None if they do not cover the rows."""
    layout, forced = problem.layout, problem.forced
    cubes = [cube for cube in dict.fromkeys([*forced, *others]) if cube not in problem.forbidden]
    columns = diagrams.family(cubes)
    if diagrams.outside(rows, columns):
        return None

    def containing(points: int) -> list[list[int]]:
        """The GPIs of each row, bar the rows that another implies."""
        signatures = listed(diagrams, diagrams.transpose_rows(points, columns))
        starts, numbers = incidence(signatures, cubes)
        return [[number - 1 for number in numbers[start:end]] for start, end in pairwise(starts)]

    into = enumerate(arrivals(layout, diagrams))
    return Candidates(
        states=len(layout.machine.states),
        cubes=cubes,
        costs=[problem.cost_of([cube]) for cube in cubes],
        groups=list(map(layout.group, cubes)),
        tags=list(map(layout.tag, cubes)),
        rows=[*([at] for at in range(len(forced))), *containing(rows)],
        arrivals=[(target, own) for target, points in into for own in containing(points)],
    )
