"""The searches for a closed cover, which machines and controllers share, and their schedules."""

from collections.abc import Callable, Sequence
from functools import partial
from typing import NamedTuple

from implicit_cover.base.options import Options
from implicit_cover.base.search import Search
from implicit_cover.engines.scheduler import Role
from implicit_cover.fsm import direct, folding, merging
from implicit_cover.fsm.behaviour import Behaviour
from implicit_cover.fsm.merging import ClosedCover

Merge = Callable[[Behaviour, list[int], Search[ClosedCover]], None]
"""A compiled search, given a clique."""

FIRST_TRY = 0.03
"""Work for each compiled search, before any solver is loaded."""
_PATIENCE = 0.3
"""Work after which a stalled search that learns nothing starts to give way to the others."""
REFINING = ("auto", "refinement", "clique", "input")
"""The engines that merge equivalent states first. Any other is given the machine as it is."""
_MOST_CLAUSES = 30_000_000


class Clique(NamedTuple):
    """States of which no two can be merged."""

    states: list[int]


class Case(NamedTuple):
    """States that are to be merged."""

    states: int
    clique: list[int]
    merge: Callable[[Merge, Search[ClosedCover]], None]
    """Runs a compiled search on their behaviour, and again whenever more of that is known."""
    formula: Callable[[int, int, Search[ClosedCover]], direct.Formula] | None = None
    """From a seed and a number of classes."""

    @property
    def fits_a_formula(self) -> bool:
        return self.formula is not None and len(self.clique) * self.states**2 < _MOST_CLAUSES


def bound_by(clique: Sequence[int], originals: Sequence[int], search: Search[ClosedCover]) -> None:
    with search.attempt("clique") as attempt:
        attempt.keep(Clique([originals[state] for state in clique]))
        attempt.prove(len(clique))
        if len(clique) == len(originals):
            attempt.offer(len(clique), [(state,) for state in clique])


def lifted(blocks: Sequence[Sequence[int]], cover: ClosedCover) -> ClosedCover:
    """From classes of blocks to classes of their states."""
    return [tuple(state for at in members for state in blocks[at]) for members in cover]


def offer_blocks(blocks: ClosedCover, is_complete: bool, search: Search[ClosedCover]) -> None:
    """Blocks of equivalent states are a cover, and the smallest if nothing is left open."""
    with search.attempt("refinement") as attempt:
        attempt.offer(len(blocks), blocks)
        if is_complete:
            attempt.keep(Clique([block[0] for block in blocks]))
            attempt.close()


def _merge(run: Merge, case: Case, _: Options, search: Search[ClosedCover]) -> None:
    case.merge(run, search)


def _walk(case: Case, options: Options, search: Search[ClosedCover]) -> None:
    case.merge(lambda behaviour, _, own: merging.local_search(behaviour, options.seed, own), search)


def _sat_from_below(case: Case, options: Options, search: Search[ClosedCover]) -> None:
    assert case.formula
    direct.from_below(partial(case.formula, options.seed), search)


def _sat_from_above(case: Case, options: Options, search: Search[ClosedCover]) -> None:
    assert case.formula
    direct.from_above(partial(case.formula, options.seed), case.states, search)


BY_SAT = [Role("sat", _sat_from_below), Role("sat", _sat_from_above, delay=0.2)]
CLASSES = [
    Role(
        "merging",
        partial(_merge, merging.from_above),
        1,
        0,
        _PATIENCE,
        FIRST_TRY,
        strategy="merging",
    ),
    Role("merging", partial(_merge, merging.from_below), 1, 0, _PATIENCE, FIRST_TRY),
    Role("local search", _walk, 1, 0, _PATIENCE, FIRST_TRY, when=["local_search"]),
    *(role._replace(when=["fits_a_formula"]) for role in BY_SAT),
]

_EVIDENCE = Role("evidence", folding.by_evidence, patience=_PATIENCE, opening=FIRST_TRY)
SMALL_TREE = [_EVIDENCE, Role("folding", folding.from_below, share=2, opening=FIRST_TRY)]
LARGE_TREE = [
    _EVIDENCE,
    Role("folding", folding.from_above, share=0.5, opening=FIRST_TRY),
    Role("folding", folding.from_below, share=0.2, opening=FIRST_TRY),
]
