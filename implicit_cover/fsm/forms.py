"""One kind of machine as another, for formats that hold only rows or only controllers."""

import logging
from collections.abc import Sequence
from dataclasses import replace

from implicit_cover.base.errors import InputError, require_kind
from implicit_cover.base.options import Options
from implicit_cover.fsm.aalpy_objects import ours
from implicit_cover.fsm.controllers.controller import Controller, choices_of, controller_of
from implicit_cover.fsm.machine import UNSPECIFIED, Machine, Transition, conflict_of_transitions
from implicit_cover.fsm.moore import Dfa, MooreMachine, moore_of
from implicit_cover.fsm.regions import union_numbering
from implicit_cover.fsm.sample import Sample


def as_asked(
    machine: Machine, lines: Sequence[int], options: Options
) -> Machine | MooreMachine | Controller:
    """What the rows of a file mean under the user's options. `lines` has the line of each."""
    if options.rows == "choices":
        if options.moore:
            raise InputError("rows that are choices have their own outputs; leave out --moore")
        return choices_of(machine, lambda conflict: conflict.in_file(lines))
    if conflict := conflict_of_transitions(machine):
        raise conflict.in_file(lines)
    return moore_of(machine, lines) if options.moore else machine


def as_mealy(problem: object, preface: str = "this takes") -> Machine:
    """A Moore machine gives the output of its present state, and a sample is its prefix tree."""
    problem = problem.tree if isinstance(problem, Sample) else ours(problem)
    if isinstance(problem, MooreMachine):
        # Rows cannot say that a missing edge rejects.
        if isinstance(problem, Dfa) and problem.missing == "reject" and problem.is_partial:
            problem = problem.completed()
        return _with_outputs_on_rows(problem)
    if isinstance(problem, Controller):
        if not _fits_rows(problem):
            cause = "rows hold one next state and one output cube, so other choices are left out"
            logging.getLogger("implicit_cover").warning(cause)
        return problem.to_machine()
    return require_kind(problem, Machine, preface=preface)


def as_controller(problem: object, preface: str = "this takes") -> Controller:
    return problem if isinstance(problem, Controller) else controller_of(as_mealy(problem, preface))


def with_next_states(controller: Controller) -> Controller:
    """An edge with no next state stays in its state. For answers, which may use up that freedom."""
    edges = (
        at._replace(target=at.state) if at.target == UNSPECIFIED else at for at in controller.edges
    )
    return replace(controller, edges=tuple(edges))


def _fits_rows(controller: Controller) -> bool:
    """Whether `to_machine` surely keeps every choice."""
    outputs = {edge.outputs for edge in controller.edges}
    return not controller.has_choices and all(
        at not in controller.sets.tied and len(controller.sets.cubes(at, 1) or ()) == 1
        for at in outputs
    )


def _with_outputs_on_rows(machine: MooreMachine) -> Machine:
    anything, letters = "-" * machine.inputs.width, machine.inputs.legend
    union = union_numbering(machine.inputs.width)
    rows = []
    for state, (moves, label) in enumerate(
        zip(machine.skeleton.leaving, machine.labels, strict=True)
    ):
        rows += [move._replace(outputs=label) for move in moves]
        cubes = tuple(move.inputs for move in moves)
        if letters:
            unmet = sorted(letters.keys() - set(cubes))
        else:
            unmet = [anything] * (union(cubes) != union((anything,)))
        if label.strip("-"):
            rows += [Transition(cube, state, UNSPECIFIED, label) for cube in unmet]
    return replace(machine.skeleton, outputs=machine.outputs, transitions=tuple(rows))
