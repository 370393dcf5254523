"""`minimize`: from a machine to a checked smallest one."""

from collections.abc import Hashable, Mapping
from dataclasses import dataclass, field
from functools import partial
from typing import Any, Unpack

from implicit_cover.base.budget import Budget, Settings, configure
from implicit_cover.base.errors import Stopped, require_kind
from implicit_cover.base.result import Result
from implicit_cover.base.search import Found, Proved, Search
from implicit_cover.engines.registry import Takes, require_engine
from implicit_cover.engines.running import Spreading, run_search
from implicit_cover.files.text import PathLike
from implicit_cover.fsm.aalpy_objects import aalpy_class, ours, to_aalpy
from implicit_cover.fsm.case import Clique
from implicit_cover.fsm.checker import MODELS, Model, check, kept_states
from implicit_cover.fsm.machine import Machine
from implicit_cover.fsm.merging import ClosedCover
from implicit_cover.fsm.moore import Dfa, MooreMachine
from implicit_cover.fsm.sample import Sample
from implicit_cover.fsm.tasks import (
    Classes,
    StateMapping,
    Task,
    mealy_task,
    moore_task,
    sample_task,
)
from implicit_cover.runtime.supervisor import blaming_the_engine, run_within


@dataclass(frozen=True, kw_only=True)
class Minimized(Result):
    """`cost` is the number of states of `machine`, which is valid even if the run was stopped.

    >>> dict(minimize(Machine.from_rows([("1", "a", "b", "0"), ("1", "b", "a", "0")])).mapping)
    {'a': ('a', 'b')}
    """

    machine: Any = field(repr=False)
    """The minimized machine has the kind that was given, or that a sample asks for."""
    original: Any = field(repr=False)
    mapping: Mapping[Hashable, tuple[Hashable, ...]] = field(repr=False)
    """For each new state, the old ones that it stands for."""
    incompatible: tuple[Hashable, ...] = field(repr=False)
    """Old states of which no two can be merged. The search may prove a higher bound."""

    def to_dict(self) -> dict[str, Any]:
        """The object that `--json` prints."""
        mapping = {str(new): list(map(str, olds)) for new, olds in self.mapping.items()}
        witness = list(map(str, self.incompatible))
        return super().to_dict() | {"mapping": mapping, "incompatible": witness}


def minimize(
    machine: Any,
    engine: str = "auto",
    *,
    keep: str | None = None,
    cluster: object = None,
    checkpoint: PathLike | None = None,
    **settings: Unpack[Settings],
) -> Minimized:
    """A machine with the fewest states that does all that `machine` specifies.

    That is a `Machine`, `MooreMachine`, `Dfa`, `Controller` or `Sample`, or an automaton of AALpy.
    `keep` is "all" for the behaviour from every state, or "reset" for that from the reset state,
    which is the default for controllers, samples, and DFAs with a start.

    >>> rows = [("0", "a", "b", "0"), ("1", "b", "c", "1"), ("0", "c", "a", "1")]
    >>> result = minimize(Machine.from_rows(rows))
    >>> result.status, result.cost, result.incompatible
    ('optimal', 2, ('a', 'c'))
    """
    options, budget = configure(settings)
    require_engine(engine, Takes.TABLES | Takes.MACHINES)
    model: Model = require_kind(ours(machine), *MODELS)  # type: ignore[assignment]
    if isinstance(model, Dfa) and options.missing != "auto":
        model = model.with_missing(options.missing)
    keep = kept_states(model, keep)
    task = _task_of(model, keep, engine)

    if cluster is not None or checkpoint is not None:
        require_kind(model, Machine, MooreMachine, preface="a cluster or a checkpoint takes")
    outcome = run_search(
        task.search,
        engine,
        options,
        budget.sparing(task.seconds_to_build),
        small=task.is_small,
        spreading=Spreading(cluster, checkpoint, partial(_question, model, task)),
    )
    search = outcome.search
    search.accept(Proved(1, search.closer))
    smaller, mapping = _best_machine(model, task, keep, search, budget)
    clique = search.kept(Clique)
    search.stats.update(_facts(model))
    return outcome.result(
        Minimized,
        len(smaller.states),
        machine=to_aalpy(smaller) if aalpy_class(machine) else smaller,
        original=machine,
        mapping=mapping,
        incompatible=tuple(task.states[state] for state in clique.states) if clique else (),
    )


def _question(model: Any, task: Task) -> object:
    if isinstance(model, MooreMachine):
        return model.skeleton.transitions, model.labels, len(task.states)
    return model.transitions, len(task.states)


def _task_of(model: Model, keep: str, engine: str) -> Task:
    if isinstance(model, Machine):
        return mealy_task(model, keep)
    if isinstance(model, MooreMachine):
        return moore_task(model, keep)
    if isinstance(model, Sample):
        return sample_task(model)
    from implicit_cover.fsm.controllers.routes import controller_task

    return controller_task(model, keep, engine)


def _facts(model: Model) -> dict[str, object]:
    if isinstance(model, Sample):
        return {"states": len(model.tree.states), "words": len(model.runs)}
    reading = {"missing": model.missing} if isinstance(model, Dfa) and model.is_partial else {}
    return {"states": len(model.states), **reading}


def _best_machine(
    model: Model, task: Task, keep: str, search: Search[ClosedCover], budget: Budget
) -> tuple[Any, StateMapping]:
    """That of the search's cover, or the input itself if a limit comes before that is checked."""
    if search.upper > len(task.states):
        search.accept(Found(len(task.states), [(at,) for at in range(len(task.states))], "input"))
        search.closer = search.engine
    cover = sorted(tuple(sorted(members)) for members in search.best or ())
    if task.stays_as_it_is(cover):
        return model, {state: (state,) for state in task.states}
    limits = budget.for_the_answer(search.stats.get("stopped"))
    try:
        return run_within(partial(_checked, model, task, keep, cover), limits, small=task.is_small)
    except Stopped as stop:
        search.stats.setdefault("stopped", str(stop))
        search.remark(f"a cover of {len(cover):,} states was found, but its machine was not built")
        given = model.tree if isinstance(model, Sample) else model
        search.restate(search.lower, len(given.states), "input")
        return given, {state: (state,) for state in given.states}


def _checked(model: Model, task: Task, keep: str, cover: Classes) -> tuple[Any, StateMapping]:
    smaller, mapping = task.build(cover)
    with blaming_the_engine():
        check(model, smaller, keep, mapping)
    return smaller, mapping
