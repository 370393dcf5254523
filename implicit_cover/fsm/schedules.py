"""The searches for a closed cover, which machines and controllers share, and their schedules."""

from collections.abc import Callable, Sequence
from functools import partial
from typing import Any

from implicit_cover.base.options import Options
from implicit_cover.base.search import Found, Search
from implicit_cover.engines.scheduler import Role
from implicit_cover.fsm import direct, folding, merging
from implicit_cover.fsm.behaviour import Behaviour
from implicit_cover.fsm.case import Case, Clique
from implicit_cover.fsm.merging import ClosedCover

Merge = Callable[[Behaviour, list[int], Options, Search[ClosedCover]], None]
"""A compiled search, given a clique."""

FIRST_TRY = 0.03
"""Work for each compiled search, before any solver is loaded."""
_PATIENCE = 0.3
"""Work after which a stalled search that learns nothing starts to give way to the others."""
REFINING = ("auto", "refinement", "clique", "input")
"""The engines that merge equivalent states first. Any other is given the machine as it is."""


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


def merge(run: Merge, case: Case, options: Options, search: Search[ClosedCover]) -> None:
    """Run a compiled search, and start it again whenever a cover shows that it knew too little."""

    def holds(found: Found) -> bool:
        broken = list(case.offer(found.answer, search))
        for minterm in broken:
            case.learn(minterm, found.answer)
        return not broken

    def run_on_known_inputs(own: Search[ClosedCover]) -> None:
        behaviour = case.behaviour(search)
        own.spend(case.work)
        own.learn(best=search.best)
        run(behaviour, case.clique, options, own)

    if case.is_listed:
        run_on_known_inputs(search)
    else:
        search.in_rounds(run_on_known_inputs, holds)


def by_sat(formula: type[direct.Formula[Any]]) -> list[Role[Any]]:
    return [Role("sat", formula.from_below), Role("sat", formula.from_above, delay=0.2)]


def by_all(formula: type[direct.Formula[Any]]) -> list[Role[Any]]:
    def compiled(engine: str, run: Merge, **more: Any) -> Role[Any]:
        return Role(engine, partial(merge, run), patience=_PATIENCE, opening=FIRST_TRY, **more)

    return [
        compiled("merging", merging.from_above, strategy="merging"),
        compiled("merging", merging.from_below),
        compiled("local search", merging.local_search, when=["local_search"]),
        *(role._replace(when=["fits_a_formula"]) for role in by_sat(formula)),
    ]


_EVIDENCE = Role("evidence", folding.by_evidence, patience=_PATIENCE, opening=FIRST_TRY)
SMALL_TREE = [_EVIDENCE, Role("folding", folding.from_below, share=2, opening=FIRST_TRY)]
LARGE_TREE = [
    _EVIDENCE,
    Role("folding", folding.from_above, share=0.5, opening=FIRST_TRY),
    Role("folding", folding.from_below, share=0.2, opening=FIRST_TRY),
]
