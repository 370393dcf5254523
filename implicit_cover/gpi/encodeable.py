"""The search for a cheapest encodeable selection.

GPIs with one next state each can always be encoded, one bit for each state, and give a first
answer. The plain optimum is a bound. A binate table closes the gap, and it takes no column
dominance, since a dominated GPI may be the one that can be encoded.
"""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import compress, pairwise

from implicit_cover._native.cubes import Diagrams, incidence
from implicit_cover.base.errors import TooLarge
from implicit_cover.base.fold import fold
from implicit_cover.base.options import Options
from implicit_cover.base.search import Found, Search
from implicit_cover.engines.pipeline import search_table
from implicit_cover.gpi.binate import Candidates, binate_table
from implicit_cover.gpi.chart import arrivals, sole_arrivals
from implicit_cover.gpi.codes import Codes, Demands, short_codes
from implicit_cover.gpi.problem import Problem
from implicit_cover.logic.chart import Chart
from implicit_cover.logic.core import CubeTable, listed, search_cubes

_OPENING_WORK = 10.0
_MOST_GPIS = 100_000
_MOST_ENTRIES = 20_000_000
_ENTRIES_FOR_ALL_GROUPS = 300_000
"""A table that is no larger with every group has them all from the start."""


@dataclass(frozen=True)
class Encoded:
    cubes: Sequence[str]
    codes: Codes


@dataclass
class EncodeableSearch:
    problem: Problem
    chart: Chart
    engine: str
    options: Options
    search: Search[Encoded]

    def run(self, table: CubeTable) -> None:
        """`table` is the problem's plain one."""
        diagrams, search = self.chart.diagrams, self.search
        alone = sole_arrivals(self.problem.layout, diagrams)
        rows = fold(diagrams.unite, [self.chart.rows, *alone], 0)
        if len(alone) > 1:
            search.note(phase="one-hot cover")
            strict = self.problem.table(replace(self.chart, rows=rows), self.options)
            if strict is not None:
                apart: Search[Sequence[str]] = Search(self.engine)
                with apart.attempt(work=_OPENING_WORK) as attempt:
                    search_cubes(strict, self.engine, self.options, attempt)
                self._try_best(apart)
        search.note(phase="plain cover")
        # Finding codes takes long, so only the last of these covers is tried.
        offset = self.problem.cost_of(self.problem.forced)
        with search.relaxation(lambda _: True, offset, _OPENING_WORK) as plain:
            search_cubes(table, self.engine, self.options, plain)
        search.note(**{key: size for key, size in plain.stats.items() if key.startswith("core_")})
        self._try_best(plain)
        if not search.closed:
            search.note(phase="encodeable cover")
            self._close(table)

    def _try_best(self, unate: Search[Sequence[str]]) -> None:
        if unate.best is not None:
            self._try(self.problem.with_forced(unate.best), unate.finder)

    def _close(self, table: CubeTable) -> None:
        cubes, candidates = self._candidates(table)
        everything = {group for group in candidates.groups if group.bit_count() > 1}
        small = candidates.entries_with(len(everything)) <= _ENTRIES_FOR_ALL_GROUPS
        groups = everything if small else set()
        while not self.search.closed:
            if candidates.entries_with(len(groups)) > _MOST_ENTRIES:
                raise TooLarge("the table of the encodeable selections is too large to list")
            groups |= self._round(cubes, candidates, groups)

    def _round(self, cubes: Sequence[str], candidates: Candidates, groups: set[int]) -> set[int]:
        """Search until the bounds meet, or a cover turns up groups that the table must have."""
        missing: set[int] = set()

        def is_encodeable(found: Found) -> bool:
            missing.update(self._try(list(compress(cubes, found.answer)), found.engine))
            return not missing

        with self.search.relaxation(is_encodeable) as relaxed:
            search_table(binate_table(candidates, groups), self.engine, self.options, relaxed)
        if not missing and not self.search.closed:
            raise TooLarge(f"the engine {self.engine} gave up on the encodeable selections")
        return missing

    def _try(self, cubes: Sequence[str], finder: str) -> set[int]:
        """Offer a selection if it is encodeable. Otherwise give the groups that prevent it."""
        layout, cost = self.problem.layout, self.problem.cost_of(cubes)
        tags = list(map(layout.tag, cubes))
        rows = [(at, frozenset(tags[gpi] for gpi in own)) for at, own in self._arrivals_in(cubes)]
        demands = Demands(len(self._arrivals), set(map(layout.group, cubes)), dict.fromkeys(rows))
        inseparable = demands.inseparable_groups()
        if not inseparable and cost < self.search.upper:
            codes = short_codes(demands, self.search)
            self.search.accept(Found(cost, Encoded(cubes, codes), finder))
        return inseparable

    def _candidates(self, table: CubeTable) -> tuple[list[str], Candidates]:
        diagrams, layout, forced = self.chart.diagrams, self.problem.layout, self.problem.forced
        useful = diagrams.around(table.columns, self.chart.rows)
        if diagrams.count(useful) > _MOST_GPIS:
            raise TooLarge(f"the search for encodeable selections takes {_MOST_GPIS:,} GPIs")
        cubes = [*forced, *listed(diagrams, useful)]
        return cubes, Candidates(
            states=len(self._arrivals),
            costs=[self.problem.cost_of([cube]) for cube in cubes],
            groups=list(map(layout.group, cubes)),
            tags=list(map(layout.tag, cubes)),
            rows=[*([at] for at in range(len(forced))), *_containing(diagrams, table.rows, cubes)],
            arrivals=self._arrivals_in(cubes),
        )

    @cached_property
    def _arrivals(self) -> list[int]:
        return arrivals(self.problem.layout, self.chart.diagrams)

    def _arrivals_in(self, cubes: Sequence[str]) -> list[tuple[int, list[int]]]:
        """The next state and the GPIs of each row, bar those that another of that state implies."""
        diagrams = self.chart.diagrams
        columns = diagrams.family(cubes)
        return [
            (target, own)
            for target, rows in enumerate(self._arrivals)
            for own in _containing(diagrams, diagrams.transpose_rows(rows, columns), cubes)
        ]


def _containing(diagrams: Diagrams, rows: int, cubes: Sequence[str]) -> list[list[int]]:
    starts, numbers = incidence(listed(diagrams, rows), cubes)
    return [[number - 1 for number in numbers[start:end]] for start, end in pairwise(starts)]
