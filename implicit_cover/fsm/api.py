"""`minimize`: from a machine to a checked smallest one."""

from collections.abc import Hashable, Mapping
from dataclasses import dataclass, field
from functools import partial
from typing import Any, Unpack

from implicit_cover.base.budget import Budget, Settings, configure
from implicit_cover.base.errors import Stopped, require_kind
from implicit_cover.base.result import Result
from implicit_cover.base.search import Found, Proved, Search
from implicit_cover.engines.registry import require_engine
from implicit_cover.fsm.answer import checked_machine, is_small, mapping_of, seconds_to_build
from implicit_cover.fsm.checker import require_keep
from implicit_cover.fsm.machine import Machine
from implicit_cover.fsm.merging import ClosedCover
from implicit_cover.fsm.quotient import reachable_part
from implicit_cover.fsm.routes import Clique, search_machine
from implicit_cover.runtime.supervisor import supervise


@dataclass(frozen=True, kw_only=True)
class Minimized(Result):
    """`cost` is the number of states of `machine`, which is valid even if the run was stopped."""

    machine: Machine = field(repr=False)
    original: Machine = field(repr=False)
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
    machine: Machine, engine: str = "auto", *, keep: str = "all", **settings: Unpack[Settings]
) -> Minimized:
    """A machine with the fewest states that does all that `machine` specifies.

    `keep` is "all" for the behaviour from every state, or "reset" for that from the reset state.

    >>> rows = [("0", "a", "b", "0"), ("1", "b", "c", "1"), ("0", "c", "a", "1")]
    >>> result = minimize(Machine.from_rows(rows))
    >>> result.status, result.cost, result.incompatible
    ('optimal', 2, ('a', 'c'))
    """
    options, budget = configure(settings)
    require_engine(engine)
    require_keep(keep)
    require_kind(machine, Machine)
    kept = reachable_part(machine) if keep == "reset" else machine

    job = partial(search_machine, kept, engine, options)
    outcome = supervise(job, budget.sparing(seconds_to_build(kept)), engine, small=is_small(kept))
    search = outcome.search
    search.accept(Proved(1, search.closer))
    smaller, mapping = _best_machine(machine, kept, keep, search, budget)
    clique = search.kept(Clique)
    witness = tuple(kept.states[state] for state in clique.states) if clique else ()
    search.stats["states"] = len(machine.states)
    return outcome.result(
        Minimized,
        len(smaller.states),
        machine=smaller,
        original=machine,
        mapping=mapping,
        incompatible=witness,
    )


def _best_machine(
    machine: Machine, kept: Machine, keep: str, search: Search[ClosedCover], budget: Budget
) -> tuple[Machine, Mapping[Hashable, tuple[Hashable, ...]]]:
    """That of the search's cover, or the input itself if a limit comes before that is checked."""
    if search.upper > len(kept.states):
        search.accept(Found(len(kept.states), [(at,) for at in range(len(kept.states))], "input"))
        search.closer = search.engine
    cover = sorted(tuple(sorted(members)) for members in search.best or ())
    limits = budget.for_the_answer(search.stats.get("stopped"))
    try:
        smaller = checked_machine(machine, kept, keep, cover, limits)
    except Stopped as stop:
        search.stats.setdefault("stopped", str(stop))
        search.remark(f"a cover of {len(cover):,} states was found, but its machine was not built")
        search.upper, search.finder = len(machine.states), "input"
        return machine, {state: (state,) for state in machine.states}
    return smaller, mapping_of(kept, smaller, cover)
