"""The search for a cheapest encodeable selection.

GPIs with one next state each can always be encoded, and so give a first answer. The encoder's terms
give better ones. The plain optimum is a bound. A binate table closes the gap, and it takes no
column dominance, since a dominated GPI may be the one that can be encoded.
"""

from collections.abc import Collection, Sequence
from dataclasses import replace
from functools import partial
from itertools import compress
from random import Random

from implicit_cover._native.cubes import Diagrams
from implicit_cover.base.errors import TooLarge
from implicit_cover.base.fold import fold
from implicit_cover.base.options import Options
from implicit_cover.base.search import Found, Search
from implicit_cover.encoding.annealing import short_run
from implicit_cover.engines.lasting.search import search_lasting
from implicit_cover.engines.registry import Takes, takes
from implicit_cover.fsm.codes import fewest_bits
from implicit_cover.gpi.binate import AnyLength, FixedLength, Relaxation, shorter_codes
from implicit_cover.gpi.chart import rows_of, sole_arrivals
from implicit_cover.gpi.code_bits import code_bits_of, is_face
from implicit_cover.gpi.codes import greedy_codes
from implicit_cover.gpi.encoding import Coded, Codes
from implicit_cover.gpi.growth import Grower
from implicit_cover.gpi.problem import Problem
from implicit_cover.gpi.selections import Candidates, candidates_of
from implicit_cover.logic.chart import Chart
from implicit_cover.logic.core import CubeTable, listed, search_cubes

_OPENING_WORK = 10.0
_PRUNING_WORK = 1.0
_SHORTENING_WORK = 0.2
"""For each better selection on the way. The last one gets all that it needs."""
_SPARE_BITS = 2
_PRUNING_ORDERS = 8
_MOST_GPIS = 100_000


class EncodeableSearch:
    def __init__(
        self,
        problem: Problem,
        diagrams: Diagrams,
        engine: str,
        options: Options,
        search: Search[Coded],
    ) -> None:
        self._problem, self._bits, self._diagrams = problem, problem.bits, diagrams
        self._engine, self._options, self._search = engine, options, search
        self._states = len(problem.layout.machine.states)
        self._hint: Sequence[int] = ()
        """The code bits of the encoder's last answer."""

    def run(self, grower: Grower | None) -> None:
        """It goes on after the search is closed, to hand over ever shorter codes for the best."""
        problem, search = self._problem, self._search
        with search.running():
            if grower:
                self._start(grower)
        if takes(self._engine, Takes.TABLES):
            chart, table = problem.posed(self._diagrams, self._options, search)
            with search.running():
                if table is not None:
                    self._finish(chart, table)
        if (best := search.best) is not None and self._bits is None:
            for codes in shorter_codes(self._candidates(0, best.cubes), best.codes, Search()):
                search.keep(Coded(best.cubes, codes))

    def _candidates(self, rows: int, cubes: Sequence[str]) -> Candidates:
        """For GPIs that are known to cover the rows."""
        own = candidates_of(self._problem, self._diagrams, rows, cubes)
        assert own is not None
        return own

    def _start(self, grower: Grower) -> None:
        """Find selections that need no table of all GPIs."""
        machine, search, random = grower.machine, self._search, Random(self._options.seed)
        search.note(phase="encode")
        rows, spare = rows_of(self._problem.layout, self._diagrams), grower.one_hot_cover()
        fewest = fewest_bits(self._states)
        for length in (fewest, fewest + _SPARE_BITS) if self._bits is None else (self._bits,):
            encoded = short_run(machine, length, self._options.seed, search)
            if self._bits is not None:
                search.keep(encoded)
            self._hint = code_bits_of(encoded.codes)
            around = grower.around_encoded(encoded)
            if pool := candidates_of(self._problem, self._diagrams, rows, [*around, *spare]):
                with search.attempt(work=_PRUNING_WORK) as attempt:
                    self._prune(pool, set(around), random, attempt)

    def _finish(self, chart: Chart, table: CubeTable) -> None:
        """`table` is the problem's plain one."""
        search = self._search
        if search.best is None and self._bits is None and self._states > 1:
            self._try_one_hot(chart)
        search.note(phase="plain cover")
        # Finding codes takes long, so only the last of these covers is tried.
        offset = self._problem.cost_of(self._problem.forced)
        with search.relaxation(lambda _: True, offset, _OPENING_WORK) as plain:
            search_cubes(table, self._engine, self._options, plain)
        search.note(**{key: size for key, size in plain.stats.items() if key.startswith("core_")})
        self._try_best(plain, chart)
        if not search.closed:
            search.note(phase="encodeable cover")
            self._close(chart, table)

    def _prune(
        self, pool: Candidates, preferred: Collection[str], random: Random, search: Search[Coded]
    ) -> None:
        """With all its one-hot GPIs the pool is encodeable. Most of those can then go."""
        every = range(len(pool.cubes))
        for _ in range(_PRUNING_ORDERS if pool.demands(every).is_encodeable() else 0):
            order = sorted(
                random.sample(every, len(every)), key=lambda at: pool.cubes[at] in preferred
            )
            self._try(pool, pool.pruned(every, order, search.spend), "annealing", search)

    def _try_one_hot(self, chart: Chart) -> None:
        """Forbidden GPIs may have spoilt the first covers, so this one comes from the table."""
        self._search.note(phase="one-hot cover")
        alone = sole_arrivals(self._problem.layout, chart.diagrams)
        rows = fold(chart.diagrams.unite, [chart.rows, *alone], 0)
        if (strict := self._problem.table(replace(chart, rows=rows), self._options)) is not None:
            with self._search.aside(work=_OPENING_WORK) as apart:
                search_cubes(strict, self._engine, self._options, apart)
            self._try_best(apart, chart)

    def _try_best(self, unate: Search[Sequence[str]], chart: Chart) -> None:
        if unate.best is not None:
            own = self._candidates(chart.rows, unate.best)
            self._try(own, range(len(own.cubes)), unate.finder, self._search)

    def _close(self, chart: Chart, table: CubeTable) -> None:
        useful = chart.diagrams.around(table.columns, chart.rows)
        if chart.diagrams.count(useful) > _MOST_GPIS:
            raise TooLarge(f"the search for encodeable selections takes {_MOST_GPIS:,} GPIs")
        pool = self._candidates(chart.rows, listed(chart.diagrams, useful))
        relaxation = AnyLength(pool) if self._bits is None else FixedLength(pool, self._bits)
        source = partial(self._holds, relaxation)
        search_lasting(relaxation.lasting, self._engine, self._options, self._search, source)

    def _holds(self, relaxation: Relaxation, search: Search[Coded], found: Found) -> bool:
        """Offer the cover if it can be encoded, and else part the groups that prevent it."""
        pool = relaxation.candidates
        chosen = set(compress(range(len(pool.cubes)), found.answer))
        if isinstance(relaxation, FixedLength):
            code_bits = relaxation.code_bits_in(found.answer)
            used = {pool.groups[gpi] for gpi in chosen}
            broken = {group for group in used if not is_face(group, code_bits, self._states)}
            if not broken:
                self._offer(pool.only(chosen), Codes(code_bits), found.engine, search)
        else:
            broken = self._try(pool, chosen, found.engine, search)
        relaxation.part(broken)
        return not broken

    def _try(
        self, pool: Candidates, chosen: Collection[int], finder: str, search: Search[Coded]
    ) -> set[int]:
        """Offer a selection if it has codes. Gives the groups that no codes of any length part."""
        demands = pool.demands(chosen)
        inseparable = set(demands.inseparable_groups())
        if not inseparable and sum(pool.costs[gpi] for gpi in chosen) < search.upper:
            selection, apart = pool.only(chosen), Search[None]()
            codes = greedy_codes(demands, self._hint, apart)
            with apart.attempt(work=_SHORTENING_WORK) as attempt:
                for shorter in shorter_codes(selection, codes, attempt):
                    codes = shorter
            if self._bits is None or len(codes.bits) <= self._bits:
                self._offer(selection, codes, finder, search)
        return inseparable

    def _offer(self, pool: Candidates, codes: Codes, finder: str, search: Search[Coded]) -> None:
        search.accept(Found(sum(pool.costs), Coded(pool.cubes, codes), finder))
