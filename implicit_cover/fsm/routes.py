"""The way from a machine to a smallest closed cover, for each engine."""

from collections.abc import Sequence
from functools import partial

from implicit_cover.base.errors import InputError, TooLarge
from implicit_cover.base.options import Options
from implicit_cover.base.search import Search
from implicit_cover.engines.registry import Takes, takes
from implicit_cover.engines.scheduler import run_schedule
from implicit_cover.fsm import direct, folding, merging, schedules
from implicit_cover.fsm.behaviour import Behaviour, behaviour_of, incompatibility, successors_of
from implicit_cover.fsm.lazy_inputs import merge_lazily
from implicit_cover.fsm.machine import Machine
from implicit_cover.fsm.merging import ClosedCover
from implicit_cover.fsm.quotient import quotient
from implicit_cover.fsm.refinement import Refinement
from implicit_cover.fsm.schedules import Case, bound_by
from implicit_cover.runtime.memory import loading_libraries
from implicit_cover.runtime.supervisor import move_to_worker
from implicit_cover.subproblems.values import Divisible

_MANY_STATES = 2500
"""From here on, the steps that are quadratic in the states take too long to come first."""
_MOST_LISTED_INPUTS = 2000
"""Classes of inputs. More are found as they are needed."""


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
    incompatible = incompatibility(machine)
    bound_by(clique := merging.large_clique(incompatible), originals, search)
    if search.closed:
        return
    search.note(phase="search")
    try:
        successors = successors_of(machine, incompatible, _MOST_LISTED_INPUTS)
    except TooLarge:
        if engine != "sat":
            case = Case(
                len(originals), clique, partial(merge_lazily, machine, incompatible, clique, {})
            )
            run_schedule(schedules.CLASSES, case, engine, options, search)
            return
        successors = behaviour_of(machine).successors
    behaviour = Behaviour(len(incompatible), successors, incompatible)

    def divided() -> Divisible[ClosedCover]:
        from implicit_cover.fsm.splitting import DivisibleMachine

        return DivisibleMachine(behaviour, clique)

    formula = partial(direct.MachineFormula, behaviour, clique)
    case = Case(len(originals), clique, lambda run, own: run(behaviour, clique, own), formula)
    run_schedule(
        schedules.CLASSES,
        case,
        engine,
        options,
        search,
        divided=divided if engine == "auto" else None,
    )
