"""A machine's compatibles, in the user's own state names."""

from __future__ import annotations

from collections.abc import Hashable, Iterable, Iterator
from dataclasses import dataclass, field
from itertools import combinations
from typing import TYPE_CHECKING

from implicit_cover.fsm.behaviour import behaviour_of
from implicit_cover.model.display import Displayable
from implicit_cover.model.errors import InputError
from implicit_cover.model.machine import Machine
from implicit_cover.model.ternary import bits

if TYPE_CHECKING:
    from implicit_cover.fsm.compatibles import StateSets
    from implicit_cover.implicit.table import ImplicitTable


@dataclass(frozen=True)
class Family:
    """Sets of states. They are counted exactly, and listed only as you iterate."""

    _sets: StateSets = field(repr=False)
    _names: tuple[Hashable, ...] = field(repr=False)

    @property
    def count(self) -> int:
        return self._sets.count

    def __iter__(self) -> Iterator[tuple[Hashable, ...]]:
        return (tuple(self._names[state] for state in states) for states in self._sets)


class Compatibles(Displayable):
    """The sets of states that can be merged, and the table that chooses among them, as BDDs.

    >>> rows = [("0", "a", "b", "0"), ("0", "b", "c", "-"), ("0", "c", None, "1")]
    >>> found = Compatibles(Machine.from_rows(rows))
    >>> found.all.count, sorted(found.maximal), list(found.class_set(["a", "b"]))
    (5, [('a', 'b'), ('b', 'c')], [('b', 'c')])
    """

    def __init__(self, machine: Machine) -> None:
        from implicit_cover.fsm import compatibles

        self.machine = machine
        self._behaviour = behaviour_of(machine)
        self._numbered = compatibles.Compatibles(self._behaviour)

    @property
    def all(self) -> Family:
        """The sets of states that are not empty and hold no incompatible pair."""
        return Family(self._numbered.all, self.machine.states)

    @property
    def maximal(self) -> Family:
        """The compatibles that lie inside no other."""
        return Family(self._numbered.maximal, self.machine.states)

    @property
    def primes(self) -> Family:
        """The compatibles that no larger one replaces with as small a class set."""
        return Family(self._numbered.primes, self.machine.states)

    @property
    def table(self) -> ImplicitTable:
        """A column is a prime. Its variable `p3` says whether it holds `machine.states[3]`."""
        table, count = self._numbered.table, len(self.machine.states)

        def states(label: int) -> str:
            return "+".join(str(self.machine.states[state]) for state in bits(label))

        def demand(label: int) -> str:
            implied, chosen = divmod(label, 1 << count)
            return f"{states(chosen)} → {states(implied)}" if chosen else states(implied)

        table.row_name, table.column_name = demand, states
        return table

    def class_set(self, states: Iterable[Hashable]) -> Family:
        """The sets that a closed cover must hold too, if it has this compatible."""
        names, members = self.machine.states, list(map(self.machine.index, states))
        for one, other in combinations(members, 2):
            if self._behaviour.incompatible[one] >> other & 1:
                raise InputError(f"the states {names[one]} and {names[other]} are incompatible")
        return Family(self._numbered.class_set(members), names)
