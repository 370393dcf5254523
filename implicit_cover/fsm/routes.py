"""The way from a machine to a smallest closed cover, for each engine."""

from collections.abc import Sequence
from functools import partial
from typing import NamedTuple

from implicit_cover.base.errors import TooLarge
from implicit_cover.base.options import Options
from implicit_cover.base.search import Search
from implicit_cover.fsm import folding, merging
from implicit_cover.fsm.behaviour import Behaviour, behaviour_of, incompatibility, successors_of
from implicit_cover.fsm.lazy_inputs import search_with_lazy_inputs
from implicit_cover.fsm.machine import Machine
from implicit_cover.fsm.merging import ClosedCover
from implicit_cover.fsm.quotient import quotient
from implicit_cover.fsm.refinement import Refinement
from implicit_cover.runtime.memory import loading_libraries
from implicit_cover.runtime.race import Racer, race
from implicit_cover.runtime.supervisor import move_to_worker

_REFINE_FIRST_FROM = 2500
"""From this many states, merging equivalent ones pays before the quadratic steps."""
_MAX_LISTED_INPUTS = 2000
"""Classes of inputs. More are found as they are needed."""
FIRST_TRY = 0.03
"""Work for each compiled search, before any solver is loaded."""
_SUBPROBLEM_TURNS = (1.0,)
"""Each thread that takes subproblems has the share of one racer."""
_PATIENCE = 0.3
"""Work after which a stalled search that learns nothing starts to give way to the others."""
MAX_FORMULA = 30_000_000
"""Clauses, roughly."""


class Clique(NamedTuple):
    """States of which no two can be merged."""

    states: list[int]


def search_machine(
    machine: Machine, engine: str, options: Options, search: Search[ClosedCover]
) -> None:
    """Close the search. The states behind the bound are kept as a `Clique`."""
    if engine == "auto":
        _auto(machine, options, search)
    elif engine == "sat":
        behaviour = behaviour_of(machine)
        clique = merging.large_clique(behaviour.incompatible)
        bound_by(clique, search)
        race(_sat_racers(behaviour, clique, options), search, options.threads)
    else:
        move_to_worker()
        with loading_libraries():
            from implicit_cover.fsm.table import search_table_of

        search_table_of(behaviour_of(machine), engine, options, search)


def _auto(machine: Machine, options: Options, search: Search[ClosedCover]) -> None:
    search.note(phase="refinement")
    refinement = Refinement(machine)
    complete = refinement.is_complete()
    if not complete and (tree := folding.tree_of(machine)):
        _search_tree(machine, tree, options, search)
        return
    if not complete and len(machine.states) < _REFINE_FIRST_FROM:
        _search_incomplete(machine, range(len(machine.states)), options, search)
        return
    blocks = refinement.blocks()
    representatives = [block[0] for block in blocks]
    with search.attempt("refinement") as attempt:
        attempt.offer(len(blocks), blocks)
        if complete:
            bound_by(representatives, attempt)
    if not search.closed:
        with search.part(partial(lifted, blocks)) as part:
            _search_incomplete(quotient(machine, blocks), representatives, options, part)


def lifted(blocks: Sequence[Sequence[int]], cover: ClosedCover) -> ClosedCover:
    """From classes of blocks to classes of their states."""
    return [tuple(state for at in members for state in blocks[at]) for members in cover]


def _search_tree(
    machine: Machine, tree: folding.Tree, options: Options, search: Search[ClosedCover]
) -> None:
    search.note(phase="search")
    search.prove(1)
    racers = [Racer("evidence", partial(folding.by_evidence, tree), patience=_PATIENCE)]
    if len(machine.states) < _REFINE_FIRST_FROM:
        clique = merging.large_clique(incompatibility(machine))
        with search.attempt("clique") as attempt:
            bound_by(clique, attempt)
        racers.append(Racer("folding", partial(folding.from_below, tree, clique), share=2))
    else:
        racers.append(Racer("folding", partial(folding.from_above, tree), share=0.5))
        racers.append(Racer("folding", partial(folding.from_below, tree, ()), share=0.2))
    first_tries(racers, search)
    race(racers, search, options.threads)


def first_tries(racers: Sequence[Racer[ClosedCover]], search: Search[ClosedCover]) -> None:
    for racer in racers:
        if not search.closed:
            with search.attempt(racer.engine, FIRST_TRY) as attempt:
                racer.run(attempt)


def _search_incomplete(
    machine: Machine, originals: Sequence[int], options: Options, search: Search[ClosedCover]
) -> None:
    search.note(phase="bounds")
    incompatible = incompatibility(machine)
    clique = merging.large_clique(incompatible)
    with search.attempt("clique") as attempt:
        bound_by([originals[state] for state in clique], attempt)
        if len(clique) == len(incompatible):
            attempt.offer(len(clique), [(state,) for state in clique])
    if search.closed:
        return

    search.note(phase="search")
    try:
        successors = successors_of(machine, incompatible, _MAX_LISTED_INPUTS)
    except TooLarge:
        with search.attempt("merging") as attempt:
            search_with_lazy_inputs(machine, incompatible, clique, attempt)
    else:
        _race(Behaviour(len(incompatible), successors, incompatible), clique, options, search)


def _race(
    behaviour: Behaviour, clique: list[int], options: Options, search: Search[ClosedCover]
) -> None:
    racers = _merging_racers(behaviour, clique, options)
    first_tries(racers, search)
    if search.closed:
        return
    if len(clique) * behaviour.count**2 < MAX_FORMULA:
        racers += _sat_racers(behaviour, clique, options)
    if not options.shares_work:
        race(racers, search)
        return
    from implicit_cover.fsm.splitting import DivisibleMachine
    from implicit_cover.subproblems.sharing import is_split_here, race_with_subproblems

    if is_split_here(options):
        del racers[0]  # The subproblems are those of `from_above`.
    problem = DivisibleMachine(behaviour, clique)
    race_with_subproblems(racers, problem, _SUBPROBLEM_TURNS, options, search)


def bound_by(clique: list[int], search: Search[ClosedCover]) -> None:
    search.keep(Clique(clique))
    search.prove(len(clique))


def _merging_racers(
    behaviour: Behaviour, clique: list[int], options: Options
) -> list[Racer[ClosedCover]]:
    racers = [
        Racer("merging", partial(merging.from_above, behaviour, clique), patience=_PATIENCE),
        Racer("merging", partial(merging.from_below, behaviour, clique), patience=_PATIENCE),
    ]
    if options.local_search:
        walk = partial(merging.local_search, behaviour, options.seed)
        racers.append(Racer("local search", walk, patience=_PATIENCE))
    return racers


def _sat_racers(
    behaviour: Behaviour, clique: list[int], options: Options
) -> list[Racer[ClosedCover]]:
    move_to_worker()
    with loading_libraries():
        from implicit_cover.fsm import direct

    formula = partial(direct.MachineFormula, behaviour, clique, options.seed)
    return direct.racers(formula, behaviour.count)
