"""`minimize`: from a machine to a checked smallest one."""

from collections.abc import Hashable, Mapping
from dataclasses import dataclass, field
from functools import partial
from typing import Any, Unpack

from implicit_cover.base.budget import Settings, configure
from implicit_cover.base.errors import require_kind
from implicit_cover.base.result import Result
from implicit_cover.base.search import Found, Proved
from implicit_cover.engines.registry import require_engine
from implicit_cover.fsm.checker import check, require_keep
from implicit_cover.fsm.machine import Machine
from implicit_cover.fsm.quotient import quotient, reachable_part
from implicit_cover.fsm.routes import search_machine
from implicit_cover.runtime.supervisor import blaming_the_engine, supervise

_TIDIED_BELOW = 10_000
"""States. If none merge in a larger machine, merging its input cubes is not worth the seconds."""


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

    outcome = supervise(partial(search_machine, kept, engine, options), budget, engine)
    search = outcome.search
    unmerged = search.upper > len(kept.states)
    if unmerged:  # stopped so early that the machine itself is the best answer
        search.accept(Found(len(kept.states), [(at,) for at in range(len(kept.states))], engine))
        search.finder = "input"
    search.accept(Proved(1, search.closer))
    cover = sorted(tuple(sorted(members)) for members in search.best or ())
    as_it_is = len(cover) >= _TIDIED_BELOW and cover == [(at,) for at in range(len(kept.states))]
    smaller = kept if unmerged or as_it_is else quotient(kept, cover)

    def named(states: tuple[int, ...]) -> tuple[Hashable, ...]:
        return tuple([kept.states[state] for state in states])

    mapping = dict(zip(smaller.states, map(named, cover), strict=True))
    if smaller is not machine:
        with blaming_the_engine():
            check(machine, smaller, keep, mapping)
    witness = named(search.findings.get("clique", ()))
    search.stats["states"] = len(machine.states)
    return outcome.result(
        Minimized,
        len(smaller.states),
        machine=smaller,
        original=machine,
        mapping=mapping,
        incompatible=witness,
    )
