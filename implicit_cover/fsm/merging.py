"""The compiled searches: a clique for the bound, branch and bound on classes, and local search."""

from collections.abc import Sequence

from implicit_cover._native import machines
from implicit_cover.base.options import Options
from implicit_cover.base.search import Search
from implicit_cover.engines import cliques
from implicit_cover.fsm.behaviour import Behaviour

ClosedCover = list[tuple[int, ...]]

_CLIQUE_STEPS = 30_000_000
_STEPS_PER_TURN = 5_000_000
SECONDS_PER_STEP = 1.5e-9


def large_clique(incompatible: Sequence[int]) -> list[int]:
    """Pairwise incompatible states: as many as a bounded search finds."""
    return sorted(cliques.large_clique(incompatible, _CLIQUE_STEPS))


def from_below(
    behaviour: Behaviour, clique: list[int], _: Options, search: Search[ClosedCover]
) -> None:
    """Raise the bound one class at a time. The last size is left to `from_above`."""
    merging = machines.Merging(compiled(behaviour))
    while search.lower + 1 < search.upper:
        size = int(search.lower)
        merging.start([[state] for state in clique])
        while search.lower == size and size + 1 < search.upper:
            _advance(merging, size, search)


def from_above(
    behaviour: Behaviour, clique: list[int], _: Options, search: Search[ClosedCover]
) -> None:
    """One branch and bound for ever smaller covers. Its first dive is greedy state merging."""
    merging = machines.Merging(compiled(behaviour))
    merging.start([[state] for state in clique])
    while not search.closed:
        _advance(merging, int(min(search.upper - 1, behaviour.count)), search)


def _advance(merging: machines.Merging, size: int, search: Search[ClosedCover]) -> None:
    if not resume(merging, size, _STEPS_PER_TURN, search):
        search.prove(size + 1)
        search.spend(0)


def resume(merging: machines.Merging, size: int, steps: int, search: Search[ClosedCover]) -> bool:
    """Look for a cover of at most this size for a while. Tells whether any branch is left."""
    before = merging.steps
    if cover := merging.resume(size, min(steps, _STEPS_PER_TURN)):
        search.offer(len(cover), list(map(tuple, cover)))
    search.spend((merging.steps - before) * SECONDS_PER_STEP)
    return cover is not None


def local_search(
    behaviour: Behaviour, _: list[int], options: Options, search: Search[ClosedCover]
) -> None:
    """Look for smaller covers near the best one, for as long as the search is open."""
    walker = machines.LocalSearch(compiled(behaviour), options.seed)
    cover: ClosedCover = [(state,) for state in range(behaviour.count)]
    while True:
        cover = min(cover, search.best or cover, key=len)
        cover = list(map(tuple, walker.walk(cover, _STEPS_PER_TURN)))
        search.offer(len(cover), cover)
        search.spend(_STEPS_PER_TURN * SECONDS_PER_STEP)


def compiled(behaviour: Behaviour) -> machines.Behaviour:
    by_state = list(zip(*behaviour.successors, strict=True)) or [()] * behaviour.count
    conflicts = list(map(cliques.as_bytes, behaviour.conflicts))
    return machines.Behaviour(cliques.as_bytes(behaviour.incompatible), by_state, conflicts)
