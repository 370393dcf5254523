"""A small set of patterns that detects every testable fault, and a true bound on its size."""

from itertools import compress
from typing import Any, NamedTuple

import numpy as np

from implicit_cover.base.options import Options
from implicit_cover.base.search import Search
from implicit_cover.circuits.netlist import Netlist
from implicit_cover.engines.pipeline import search_table
from implicit_cover.engines.sampling import bound, covers
from implicit_cover.engines.sampling.space import Sample, counts
from implicit_cover.engines.scheduler import Role, Schedule, run_schedule
from implicit_cover.patterns.joint import Detection
from implicit_cover.patterns.simulation import Vector, random_vectors
from implicit_cover.patterns.stuck_at import Fault, collapsed
from implicit_cover.tables.table import Cover, numbered_table

_RANDOM_VECTORS = 512
_FAILURES = 12
"""Faults in a row that may be tried in vain, before a pattern is left as it is."""
_COVERING_WORK = 2.0
_CLOSING: Schedule[Any] = [
    Role("sat", bound.prove).trying(1.0),
    Role("sat", covers.shrink).trying(1.0),
]


class PatternSet(NamedTuple):
    vectors: list[Vector]
    detectors: dict[Fault, int]
    """For each testable fault, the index of a pattern that detects it."""


class Redundant(NamedTuple):
    faults: list[Fault]


def search_pattern_set(
    netlist: Netlist, engine: str, options: Options, search: Search[PatternSet]
) -> None:
    space = Detection(netlist, faults := collapsed(netlist), options.seed)
    search.note(phase="detect", faults=len(faults))
    space.known = random_vectors(netlist, _RANDOM_VECTORS, space.chance)
    detectors = counts(space, space.known, np.arange(len(faults)), search)
    more, redundant = covers.first_fit(space, np.flatnonzero(detectors == 0), 0, search)
    search.keep(Redundant([faults[at] for at in redundant]))
    space.known += more
    space.faults = [
        faults[at] for at in np.argsort(detectors, kind="stable") if at not in redundant
    ]
    every = np.arange(space.row_count)

    def pattern_set(vectors: Sample) -> PatternSet:
        first = space.met(vectors, every, Search()).argmax(axis=1).tolist() if vectors else []
        return PatternSet(vectors, dict(zip(space.faults, first, strict=True)))

    with search.part(pattern_set) as part:
        _choose(space, engine, options, part)
        search.note(phase="merge")
        space.known += covers.first_fit(space, every, _FAILURES, part)[0]
        _choose(space, engine, options, part)
        search.note(phase="bound")
        run_schedule(_CLOSING, space, "auto", options, part)


def _choose(space: Detection, engine: str, options: Options, search: Search[Sample]) -> None:
    """Cover the faults with the fewest of the known patterns."""
    met, chosen = space.met(space.known, np.arange(space.row_count), search), set[int]()
    rows = dict.fromkeys(tuple((np.flatnonzero(row) + 1).tolist()) for row in met)
    for row in rows:
        chosen.update(row[:1] if chosen.isdisjoint(row) else ())
    search.note(candidates=len(space.known), fewest_of_candidates=False)
    with search.attempt("greedy") as greedy:
        greedy.offer(len(chosen), [space.known[at - 1] for at in sorted(chosen)])
    among: Search[Cover]
    with search.restriction(lambda at: [*compress(space.known, at)], work=_COVERING_WORK) as among:
        if engine != "greedy":
            search_table(numbered_table(rows, [1] * len(space.known)), engine, options, among)
    search.note(fewest_of_candidates=among.closed)
