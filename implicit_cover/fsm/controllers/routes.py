"""The way from a controller to a smallest deterministic one."""

import random
from collections.abc import Callable
from dataclasses import replace
from functools import partial
from itertools import count

from implicit_cover.base.errors import InputError, InternalError
from implicit_cover.base.options import Options
from implicit_cover.base.search import Found, Search
from implicit_cover.fsm import merging
from implicit_cover.fsm.behaviour import Behaviour
from implicit_cover.fsm.controllers.classes import Quotient, part_of
from implicit_cover.fsm.controllers.controller import Controller
from implicit_cover.fsm.controllers.equivalence import equivalent_states, is_complete, merged
from implicit_cover.fsm.controllers.relaxation import Relaxation
from implicit_cover.fsm.controllers.sets import TRUE
from implicit_cover.fsm.merging import ClosedCover
from implicit_cover.fsm.quotient import class_names, reached
from implicit_cover.fsm.routes import FIRST_TRY, MAX_FORMULA, bound_by, first_tries, lifted
from implicit_cover.fsm.tasks import Classes, StateMapping, Task, mapping_of
from implicit_cover.runtime.memory import loading_libraries
from implicit_cover.runtime.race import Racer, race
from implicit_cover.runtime.supervisor import move_to_worker

_ENGINES = ("auto", "sat")
_SMALL_EDGES, _SMALL_STATES, _SMALL_WIRES = 10_000, 500, 20
_SECONDS_PER_EDGE = 1e-5

_Merge = Callable[[Behaviour, list[int], Search[ClosedCover]], None]


def controller_task(controller: Controller, keep: str, engine: str) -> Task:
    if engine not in _ENGINES:
        raise InputError(f"a controller takes the engine auto or sat, not {engine}")
    kept = controller
    if keep == "reset":
        kept = part_of(controller, reached([controller.start], controller.leaving))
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
    complete = engine == "auto" and is_complete(controller)
    if not complete and (engine != "auto" or len(controller.states) <= _SMALL_STATES):
        _search_classes(Relaxation(controller, keep), keep, engine, options, search)
        return
    search.note(phase="refinement")
    blocks = equivalent_states(controller)
    representatives = [block[0] for block in blocks]
    with search.attempt("refinement") as attempt:
        if not controller.has_choices:
            attempt.offer(len(blocks), blocks)
        if complete:
            bound_by(representatives, attempt)
    if not search.closed:
        with search.part(partial(lifted, blocks)) as part:
            relaxation = Relaxation(merged(controller, blocks), keep, representatives)
            _search_classes(relaxation, keep, engine, options, part)


def _search_classes(
    relaxation: Relaxation, keep: str, engine: str, options: Options, search: Search[ClosedCover]
) -> None:
    search.note(phase="bounds")
    controller = relaxation.controller
    clique = relaxation.clique()
    with search.attempt("clique") as attempt:
        bound_by([relaxation.originals[at] for at in clique], attempt)
        if len(clique) == len(controller.states):
            attempt.offer(len(clique), [(state,) for state in clique])
    if search.closed:
        return

    search.note(phase="search")
    racers = _merging_racers(relaxation, keep, options) if engine == "auto" else []
    first_tries(racers, search)
    if search.closed:
        return
    fits = len(clique) * len(controller.states) ** 2 < MAX_FORMULA
    if fits or engine == "sat" or controller.has_choices:
        move_to_worker()
        with loading_libraries():
            from implicit_cover.fsm import direct
            from implicit_cover.fsm.controllers.formula import ControllerFormula

        formula = partial(ControllerFormula, relaxation, clique, options.seed)
        racers += direct.racers(formula, len(controller.states))
    race(racers, search, options.threads)


def _merging_racers(
    relaxation: Relaxation, keep: str, options: Options
) -> list[Racer[ClosedCover]]:
    if relaxation.controller.has_choices:
        return [
            Racer(
                "merging", partial(_by_fixed_choices, relaxation, keep, options.seed), patience=0.5
            )
        ]

    def walk(behaviour: Behaviour, _: list[int], search: Search[ClosedCover]) -> None:
        merging.local_search(behaviour, options.seed, search)

    racers = [
        Racer("merging", partial(_lazily, relaxation, merging.from_above)),
        Racer("merging", partial(_lazily, relaxation, merging.from_below)),
    ]
    if options.local_search:
        racers.append(Racer("local search", partial(_lazily, relaxation, walk), patience=1.0))
    return racers


def _lazily(relaxation: Relaxation, merge: _Merge, search: Search[ClosedCover]) -> None:
    """Run a search that knows only pairs and letters, and restart it when more is known."""

    def holds(found: Found) -> bool:
        broken = relaxation.offer(found.answer, search)
        for minterm, classes in broken.items():
            relaxation.learn(minterm, classes)
        return not broken

    while not search.closed:
        clique = relaxation.clique()
        if len(clique) > search.lower:
            bound_by([relaxation.originals[at] for at in clique], search)
        search.spend(relaxation.work)
        with search.relaxation(holds) as relaxed:
            relaxed.best = search.best
            merge(relaxation.behaviour(), clique, relaxed)
            return


def _by_fixed_choices(
    relaxation: Relaxation, keep: str, seed: int, search: Search[ClosedCover]
) -> None:
    """Fix every choice and minimize what is left, again and again. It proves nothing."""
    controller, draw = relaxation.controller, random.Random(seed)
    foes = [mask.bit_count() for mask in relaxation.incompatible]
    for attempt in count():
        # A next state is good if it has few foes, or if it is needed anyway.
        needed = set(relaxation.required).union(*(search.best or ()) if attempt % 2 else ())
        noise = len(foes) * min(attempt, 4) / 4
        costs = [
            own + noise * draw.random() + len(foes) * (state not in needed)
            for state, own in enumerate(foes)
        ]
        fixed = _with_fixed_choices(controller, [*costs, -1])
        kept = reached([fixed.start] if keep == "reset" else range(len(foes)), fixed.leaving)
        search.offer(len(kept), [(state,) for state in kept])

        def lift(cover: ClosedCover, kept: list[int] = kept) -> ClosedCover:
            return [tuple(kept[at] for at in members) for members in cover]

        with search.restriction(lift, work=FIRST_TRY + 20 * relaxation.work) as restricted:
            _lazily(Relaxation(part_of(fixed, kept), keep), merging.from_above, restricted)
        search.spend(3 * relaxation.work + 1e-3)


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
