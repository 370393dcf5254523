"""A small set of patterns that detects every testable fault, and a true bound on its size."""

import random
from collections.abc import Iterator, Sequence
from functools import partial
from itertools import islice
from typing import NamedTuple

from implicit_cover.base.options import Options
from implicit_cover.base.search import Found, Search
from implicit_cover.circuits.netlist import Netlist
from implicit_cover.engines.pipeline import search_table
from implicit_cover.patterns.joint import JointDetection
from implicit_cover.patterns.simulation import Simulation, Vector, random_vectors
from implicit_cover.patterns.stuck_at import Fault, collapsed
from implicit_cover.tables.table import Cover, numbered_table

_RANDOM_VECTORS = 512
_CONFLICTS = 300
"""For a question that may stay open: whether one more fault can share a pattern."""
_FAILURES = 12
"""Faults in a row that may be tried in vain, before a pattern or the bound is left as it is."""
_COVERING_WORK = 2.0


class PatternSet(NamedTuple):
    vectors: list[Vector]
    detectors: dict[Fault, int]
    """For each testable fault, the index of a pattern that detects it."""


class Redundant(NamedTuple):
    faults: list[Fault]


class Apart(NamedTuple):
    faults: list[Fault]
    """No pattern detects two of them."""


def search_pattern_set(
    netlist: Netlist, engine: str, options: Options, search: Search[PatternSet]
) -> None:
    pool = _Candidates(netlist, collapsed(netlist), random.Random(options.seed), search)
    search.note(phase="detect", faults=len(pool.detecting))
    pool.add(random_vectors(netlist, _RANDOM_VECTORS, pool.chance))
    search.keep(Redundant(pool.detect_the_rest()))
    _choose(pool, engine, options, search)
    search.note(phase="merge")
    pool.add(list(_merged_patterns(pool)))
    _choose(pool, engine, options, search)
    search.note(phase="bound")
    _bound_by_faults_apart(pool, search)


class _Candidates:
    def __init__(
        self,
        netlist: Netlist,
        faults: Sequence[Fault],
        chance: random.Random,
        search: Search[PatternSet],
    ) -> None:
        self.netlist, self.chance, self.search = netlist, chance, search
        self.vectors: list[Vector] = []
        self.detecting = dict.fromkeys(faults, 0)
        """A bit for each candidate that detects the fault."""

    def add(self, vectors: Sequence[Vector]) -> None:
        simulation = Simulation(self.netlist, vectors)
        for fault in self.detecting:
            self.detecting[fault] |= simulation.detecting(fault) << len(self.vectors)
        self.vectors += vectors

    def hardest_first(self) -> list[Fault]:
        return sorted(self.detecting, key=lambda fault: self.detecting[fault].bit_count())

    def detect_the_rest(self) -> list[Fault]:
        """Give each fault a candidate. Those that can have none are dropped, and returned."""
        missed = [fault for fault, found in self.detecting.items() if not found]
        redundant, vectors = [], []
        while missed:
            joint, fault = JointDetection(self.netlist, self.search), missed.pop()
            if joint.is_possible([fault]):
                vectors.append(joint.vector(self.chance))
                missed = self.missed_by(vectors[-1], missed)
            else:
                redundant.append(fault)
                del self.detecting[fault]
        self.add(vectors)
        return redundant[::-1]

    def missed_by(self, vector: Vector, faults: Sequence[Fault]) -> list[Fault]:
        simulation = Simulation(self.netlist, [vector])
        return [fault for fault in faults if not simulation.detecting(fault)]


def _choose(pool: _Candidates, engine: str, options: Options, search: Search[PatternSet]) -> None:
    """Cover the faults with the fewest candidates."""
    count = len(pool.vectors)
    rows = (
        [at for at, bit in enumerate(reversed(f"{found:b}"), 1) if bit == "1"]
        for found in dict.fromkeys(pool.detecting.values())
    )
    table = numbered_table(rows, [1] * count)
    search.note(candidates=count, fewest_of_candidates=False)
    with search.restriction(partial(_pattern_set, pool), work=_COVERING_WORK) as among:
        if engine != "greedy":
            search_table(table, engine, options, among)
    search.note(fewest_of_candidates=among.closed)
    if among.best is None:  # The named engine may be slow on this table.
        greedy = _greedy_cover(pool)
        search.accept(Found(sum(greedy), _pattern_set(pool, greedy), "greedy"))


def _greedy_cover(pool: _Candidates) -> Cover:
    chosen = 0
    for found in map(pool.detecting.__getitem__, pool.hardest_first()):
        chosen |= 0 if found & chosen else found & -found
    return bytes(chosen >> at & 1 for at in range(len(pool.vectors)))


def _pattern_set(pool: _Candidates, cover: Cover) -> PatternSet:
    chosen = [at for at, is_chosen in enumerate(cover) if is_chosen]
    places, mask = {at: place for place, at in enumerate(chosen)}, sum(1 << at for at in chosen)
    detectors = {
        fault: places[(found & mask).bit_length() - 1] for fault, found in pool.detecting.items()
    }
    return PatternSet([pool.vectors[at] for at in chosen], detectors)


def _merged_patterns(pool: _Candidates) -> Iterator[Vector]:
    """Each is made for the hardest fault that is left, and for as many more as it can take."""
    left = pool.hardest_first()
    while left:
        joint, targets, failures = JointDetection(pool.netlist, pool.search), left[:1], 0
        joint.is_possible(targets)
        vector = joint.vector(pool.chance)
        simulation = Simulation(pool.netlist, [vector])
        for fault in islice(left, 1, None):
            if failures == _FAILURES:
                break
            if simulation.detecting(fault):
                continue
            failures += 1
            if joint.is_possible([*targets, fault], _CONFLICTS):
                targets.append(fault)
                vector, failures = joint.vector(pool.chance), 0
                simulation = Simulation(pool.netlist, [vector])
        yield vector
        left = pool.missed_by(vector, left)


def _bound_by_faults_apart(pool: _Candidates, search: Search[PatternSet]) -> None:
    """Faults that no pattern detects together need a pattern each."""
    joint, apart, taken, failures = JointDetection(pool.netlist, search), list[Fault](), 0, 0
    with search.attempt("sat") as attempt:
        for fault in pool.hardest_first():
            if failures == _FAILURES or attempt.closed:
                break
            if pool.detecting[fault] & taken:
                continue
            failures += 1
            if all(joint.is_possible([fault, other], _CONFLICTS) is False for other in apart):
                apart.append(fault)
                taken, failures = taken | pool.detecting[fault], 0
                attempt.keep(Apart(list(apart)))
                attempt.prove(len(apart))
