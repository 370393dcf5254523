"""The way from a machine to a smallest closed cover, for each engine."""

from collections.abc import Sequence
from functools import partial

from implicit_cover.base.errors import InputError
from implicit_cover.base.options import Options
from implicit_cover.base.search import Search
from implicit_cover.engines.registry import Takes, takes
from implicit_cover.engines.scheduler import run_schedule
from implicit_cover.fsm import direct, folding, merging, schedules
from implicit_cover.fsm.behaviour import incompatibility
from implicit_cover.fsm.case import bound_by
from implicit_cover.fsm.machine import Machine
from implicit_cover.fsm.machine_case import MachineCase
from implicit_cover.fsm.merging import ClosedCover
from implicit_cover.fsm.quotient import quotient
from implicit_cover.fsm.refinement import Refinement
from implicit_cover.runtime.memory import loading_libraries
from implicit_cover.runtime.supervisor import move_to_worker
from implicit_cover.subproblems.values import Divisible

_MANY_STATES = 2500
"""From here on, the steps that are quadratic in the states take too long to come first."""


def search_machine(
    machine: Machine, engine: str, options: Options, search: Search[ClosedCover]
) -> None:
    """The states behind the bound are kept as a `Clique`."""
    if not takes(engine, Takes.MACHINES):
        move_to_worker()
        with loading_libraries():
            from implicit_cover.fsm.table import search_table_of

        search_table_of(machine, engine, options, search)
    elif engine in ("folding", "evidence"):
        if (tree := folding.tree_of(machine)) is None:
            raise InputError(
                f"the engine {engine} takes only a sample, or a machine that is a tree"
            )
        _search_tree(machine, tree, engine, options, search)
    elif engine in schedules.REFINING:
        _refine_and_search(machine, engine, options, search)
    else:
        _search_classes(machine, range(len(machine.states)), engine, options, search)


def _refine_and_search(
    machine: Machine, engine: str, options: Options, search: Search[ClosedCover]
) -> None:
    search.note(phase="refinement")
    refinement = Refinement(machine)
    complete = refinement.is_complete()
    if not complete and (tree := folding.tree_of(machine)):
        _search_tree(machine, tree, engine, options, search)
    elif not complete and len(machine.states) < _MANY_STATES and engine == "auto":
        _search_classes(machine, range(len(machine.states)), engine, options, search)
    else:
        schedules.offer_blocks(blocks := refinement.blocks(), complete, search)
        if not search.closed:
            with search.part(partial(schedules.lifted, blocks)) as part:
                originals = [block[0] for block in blocks]
                _search_classes(quotient(machine, blocks), originals, engine, options, part)


def _search_tree(
    machine: Machine, tree: folding.Tree, engine: str, options: Options, search: Search[ClosedCover]
) -> None:
    search.note(phase="search")
    search.prove(1)
    if is_small := len(machine.states) < _MANY_STATES:
        tree = tree._replace(clique=merging.large_clique(incompatibility(machine)))
        bound_by(tree.clique, range(len(machine.states)), search)
    schedule = schedules.SMALL_TREE if is_small else schedules.LARGE_TREE
    run_schedule(schedule, tree, engine, options, search)


def _search_classes(
    machine: Machine,
    originals: Sequence[int],
    engine: str,
    options: Options,
    search: Search[ClosedCover],
) -> None:
    search.note(phase="bounds")
    case = MachineCase(machine, originals)
    bound_by(case.clique, originals, search)
    if search.closed:
        return
    search.note(phase="search")
    case.list_inputs()

    def divided() -> Divisible[ClosedCover]:
        from implicit_cover.fsm.splitting import DivisibleMachine

        return DivisibleMachine(case.behaviour(search), case.clique)

    schedule, splits = schedules.by_all(direct.MachineFormula), case.is_listed and engine == "auto"
    run_schedule(schedule, case, engine, options, search, divided=divided if splits else None)
