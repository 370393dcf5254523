"""The way from a controller to a smallest deterministic one."""

import random
from dataclasses import replace
from functools import partial
from itertools import count

from implicit_cover.base.errors import InternalError
from implicit_cover.base.options import Options
from implicit_cover.base.search import Search
from implicit_cover.engines.registry import Takes, require_engine
from implicit_cover.engines.scheduler import Role, Schedule, run_schedule
from implicit_cover.fsm import merging, schedules
from implicit_cover.fsm.controllers.case import ControllerCase
from implicit_cover.fsm.controllers.classes import Quotient
from implicit_cover.fsm.controllers.controller import Controller
from implicit_cover.fsm.controllers.equivalence import equivalent_states, is_complete, merged
from implicit_cover.fsm.controllers.formula import ControllerFormula
from implicit_cover.fsm.controllers.sets import TRUE
from implicit_cover.fsm.merging import ClosedCover
from implicit_cover.fsm.quotient import class_names, led_to
from implicit_cover.fsm.schedules import FIRST_TRY
from implicit_cover.fsm.tasks import Classes, StateMapping, Task, mapping_of

_SMALL_EDGES, _SMALL_STATES, _SMALL_WIRES = 10_000, 500, 20
_SECONDS_PER_EDGE = 1e-5


def controller_task(controller: Controller, keep: str, engine: str) -> Task:
    require_engine(engine, Takes.CONTROLLERS)
    kept = controller
    if keep == "reset":
        kept = merged(controller, [[at] for at in led_to([controller.start], controller.leaving)])
    is_small = (
        len(kept.edges) <= _SMALL_EDGES
        and len(kept.states) <= _SMALL_STATES
        and len(kept.sets.wires) <= _SMALL_WIRES
    )
    search, seconds = partial(_search, kept, keep), _SECONDS_PER_EDGE * len(kept.edges)
    return Task(kept.states, search, partial(_built, kept, keep), is_small, seconds)


def _built(controller: Controller, keep: str, cover: Classes) -> tuple[Controller, StateMapping]:
    quotient, edges = Quotient(controller, cover), []
    for number in range(len(cover)):
        own, missed = quotient.edges_of(number)
        if missed:
            raise InternalError(f"the class {cover[number]} has no step for some input")
        edges += own
    names = class_names(controller.states, controller.start, cover)
    has_reset = keep == "reset" or controller.reset is not None
    reset = names[quotient.home_of(controller.start)] if has_reset else None
    smaller = replace(controller, states=names, edges=tuple(edges), reset=reset)
    return smaller, mapping_of(names, controller.states, cover)


def _search(
    controller: Controller, keep: str, engine: str, options: Options, search: Search[ClosedCover]
) -> None:
    refines = engine in schedules.REFINING
    complete = refines and is_complete(controller)
    is_small = engine == "auto" and len(controller.states) <= _SMALL_STATES
    if not refines or (is_small and not complete):
        _search_classes(ControllerCase(controller, keep), engine, options, search)
        return
    search.note(phase="refinement")
    blocks = equivalent_states(controller)
    if not controller.has_choices:
        schedules.offer_blocks(blocks, complete, search)
    if not search.closed:
        with search.part(partial(schedules.lifted, blocks)) as part:
            originals = [block[0] for block in blocks]
            case = ControllerCase(merged(controller, blocks), keep, originals)
            _search_classes(case, engine, options, part)


def _search_classes(
    case: ControllerCase, engine: str, options: Options, search: Search[ClosedCover]
) -> None:
    search.note(phase="bounds")
    case.tabulate(search)
    search.note(phase="search")
    schedule = _WITH_CHOICES if case.controller.has_choices else schedules.by_all(ControllerFormula)
    run_schedule(schedule, case, engine, options, search)


def _by_fixed_choices(case: ControllerCase, options: Options, search: Search[ClosedCover]) -> None:
    """Fix every choice and minimize what is left, again and again. It proves nothing."""
    controller, keep, draw = case.controller, case.keep, random.Random(options.seed)
    foes = [mask.bit_count() for mask in case.incompatible]
    for attempt in count():
        # A next state is good if it has few foes, or if it is needed anyway.
        needed = set(case.required).union(*(search.best or ()) if attempt % 2 else ())
        noise = len(foes) * min(attempt, 4) / 4
        costs = [
            own + noise * draw.random() + len(foes) * (state not in needed)
            for state, own in enumerate(foes)
        ]
        fixed = _with_fixed_choices(controller, [*costs, -1])
        roots = [fixed.start] if keep == "reset" else range(len(foes))
        kept: ClosedCover = [(state,) for state in led_to(roots, fixed.leaving)]
        search.offer(len(kept), kept)
        lift, work = partial(schedules.lifted, kept), FIRST_TRY + 20 * case.work
        with search.restriction(lift, work=work) as restricted:
            plain = ControllerCase(merged(fixed, kept), keep)
            schedules.merge(merging.from_above, plain, options, restricted)
        search.spend(3 * case.work + 1e-3)


def _with_fixed_choices(controller: Controller, costs: list[float]) -> Controller:
    """Each input takes the edge to the cheapest next state."""
    sets, edges = controller.sets, []
    for own in controller.leaving:
        left = TRUE
        for edge in sorted(own, key=lambda edge: costs[edge.target]):
            if guard := sets.meet(edge.guard, left):
                edges.append(edge._replace(guard=guard))
                left = sets.minus(left, guard)
    return replace(controller, edges=tuple(edges))


_WITH_CHOICES: Schedule[ControllerCase] = [
    Role("local search", _by_fixed_choices, patience=0.5, opening=FIRST_TRY),
    *schedules.by_sat(ControllerFormula),
]
