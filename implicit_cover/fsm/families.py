"""A machine's compatibles, in the user's own state names."""

from __future__ import annotations

from collections.abc import Hashable, Iterable
from functools import partial
from itertools import combinations
from typing import TYPE_CHECKING

from implicit_cover.base.display import Displayable
from implicit_cover.base.errors import InputError, require_kind
from implicit_cover.base.family import Family
from implicit_cover.base.ternary import bits
from implicit_cover.fsm.behaviour import behaviour_of
from implicit_cover.fsm.machine import Machine

if TYPE_CHECKING:
    from implicit_cover.bdd.axis import Label
    from implicit_cover.implicit.table import ImplicitTable

States = tuple[Hashable, ...]


class Compatibles(Displayable):
    """The sets of states that can be merged, and the table that chooses among them, as BDDs.

    >>> rows = [("0", "a", "b", "0"), ("0", "b", "c", "-"), ("0", "c", None, "1")]
    >>> found = Compatibles(Machine.from_rows(rows))
    >>> found.all.count, sorted(found.maximal), list(found.class_set(["a", "b"]))
    (5, [('a', 'b'), ('b', 'c')], [('b', 'c')])
    """

    def __init__(self, machine: Machine) -> None:
        from implicit_cover.fsm.compatibles import NumberedCompatibles

        self.machine = require_kind(machine, Machine)
        self._behaviour = behaviour_of(machine)
        self._numbered = NumberedCompatibles(self._behaviour)

    @property
    def all(self) -> Family[States]:
        """The sets of states that are not empty and hold no incompatible pair."""
        return self._numbered.all.mapped(self._named)

    @property
    def maximal(self) -> Family[States]:
        """The compatibles that lie inside no other."""
        return self._numbered.maximal.mapped(self._named)

    @property
    def primes(self) -> Family[States]:
        """The compatibles that no larger one replaces with as small a class set."""
        return self._numbered.primes.mapped(self._named)

    @property
    def table(self) -> ImplicitTable:
        """A column is a prime. Its variable `p3` says whether it holds `machine.states[3]`."""
        table = self._numbered.table
        table.row_name = partial(row_name, self.machine)
        table.column_name = partial(column_name, self.machine)
        return table

    def class_set(self, states: Iterable[Hashable]) -> Family[States]:
        """The sets that a closed cover must hold too, if it has this compatible."""
        names, members = self.machine.states, list(map(self.machine.index, states))
        for one, other in combinations(members, 2):
            if self._behaviour.incompatible[one] >> other & 1:
                raise InputError(f"the states {names[one]} and {names[other]} are incompatible")
        return self._numbered.class_set(members).mapped(self._named)

    def _named(self, states: Iterable[int]) -> States:
        return tuple(self.machine.states[state] for state in states)


def table_of(machine: Machine) -> ImplicitTable:
    return Compatibles(machine).table


def column_name(machine: Machine, label: Label) -> str:
    return "+".join(str(machine.states[state]) for state in bits(label))


def row_name(machine: Machine, label: Label) -> str:
    implied, chosen = divmod(label, 1 << len(machine.states))
    demand = column_name(machine, implied)
    return f"{column_name(machine, chosen)} → {demand}" if chosen else demand
