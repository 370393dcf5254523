"""The compatibles of a machine and their covering table, as BDDs (Villa §7.3, third form).

A set of states is a label with one variable for each state. A row is a pair (c, d): if the
compatible c is chosen, some chosen compatible must hold the states d. A column is a compatible p.
"""

import operator
from collections import defaultdict
from collections.abc import Callable, Hashable, Iterable, Sequence
from functools import cached_property, partial
from itertools import combinations

from implicit_cover.base.budget import Budget
from implicit_cover.base.display import Displayable
from implicit_cover.base.errors import InputError, require_kind
from implicit_cover.base.family import Family
from implicit_cover.base.fold import fold
from implicit_cover.base.options import Options
from implicit_cover.base.ternary import bits
from implicit_cover.bdd.axis import Axis, Label, declare_with_twins
from implicit_cover.bdd.backend import Set, manager, substitute
from implicit_cover.fsm.behaviour import behaviour_of
from implicit_cover.fsm.machine import UNSPECIFIED, Machine
from implicit_cover.implicit.reduced_table import ImplicitReduction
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
        self.machine = require_kind(machine, Machine)
        self.behaviour = behaviour = behaviour_of(machine)
        self._bdd = bdd = manager()
        states = range(behaviour.count)
        own = [f"{group}{state}" for state in states for group in "cpd"]
        declare_with_twins(bdd, own)
        self._c, self._p, self._d = (Axis(bdd, (f"{group}{s}" for s in states)) for group in "cpd")

    @property
    def all(self) -> Family[States]:
        """The sets of states that are not empty and hold no incompatible pair."""
        return self._state_sets(self._c, self._compatibles)

    @cached_property
    def maximal(self) -> Family[States]:
        """The compatibles that lie inside no other."""
        return self._state_sets(self._c, self._maximal(self._compatibles, self._c))

    @property
    def primes(self) -> Family[States]:
        """The compatibles that no larger one replaces with as small a class set."""
        return self._state_sets(self._c, self._primes)

    def class_set(self, states: Iterable[Hashable]) -> Family[States]:
        """The sets that a closed cover must hold too, if it has the compatible `states`."""
        names, members = self.machine.states, list(map(self.machine.index, states))
        for one, other in combinations(members, 2):
            if self.behaviour.incompatible[one] >> other & 1:
                raise InputError(f"the states {names[one]} and {names[other]} are incompatible")
        label = sum(1 << state for state in set(members))
        return self._state_sets(self._d, self._c.at(self._class_sets, label))

    @cached_property
    def table(self) -> ImplicitTable:
        """A column is a prime. Its variable `p3` says whether it holds `machine.states[3]`."""
        table = self._table(self._primes)
        table.row_name = partial(_row_name, self.machine)
        table.column_name = partial(column_name, self.machine)
        return table

    @cached_property
    def table_of_all(self) -> ImplicitTable:
        """Has the same optimum as `table`, and a column for every compatible."""
        return self._table(self._compatibles)

    def _table(self, compatibles: Set) -> ImplicitTable:
        c, p, d = self._c, self._p, self._d
        _, one = self._by_size(d)
        covering_rows = c.only(0) & one
        return ImplicitTable(
            self._bdd,
            c.names + d.names,
            p.names,
            rows=covering_rows | (compatibles & self._class_sets),
            columns=substitute(compatibles, dict(zip(c.names, p.names, strict=True))),
            ones=self._inside(d.names, p.names),
            zeros=self._each(lambda x, y: x.equiv(y), c.names, p.names),
        )

    @cached_property
    def _compatibles(self) -> Set:
        bdd, names = self._bdd, self._c.names
        compatibles = bdd.true
        for state in reversed(range(len(names))):
            later_foes = self.behaviour.incompatible[state] >> state << state
            spared = bdd.cube({names[foe]: False for foe in bits(later_foes)})
            compatibles &= ~bdd.var(names[state]) | spared
        return compatibles & ~self._c.only(0)

    @cached_property
    def _class_sets(self) -> Set:
        """Relates each compatible c to the members d of its class set."""
        images = map(self._images, self.behaviour.successors)
        implied = fold(operator.or_, images, self._bdd.false)
        none, one = self._by_size(self._d)
        implied &= ~none & ~one & ~self._inside(self._d.names, self._c.names)
        return self._maximal(implied, self._d)

    def _images(self, successors: Sequence[int]) -> Set:
        """Relates each compatible c to the set d of its next states under one input."""
        bdd = self._bdd
        reached: dict[int, Set] = defaultdict(lambda: bdd.false)
        for state, target in enumerate(successors):
            if target != UNSPECIFIED:
                reached[target] |= bdd.var(self._c.names[state])
        images = self._compatibles
        for target in sorted(reached, reverse=True):
            images &= bdd.var(self._d.names[target]).equiv(reached[target])
        missed = {name: False for state, name in enumerate(self._d.names) if state not in reached}
        return images & bdd.cube(missed)

    @cached_property
    def _primes(self) -> Set:
        c, class_sets = self._c, self._class_sets
        larger = self._inside(c.names, c.twins) & c.differ
        larger &= self._compatibles & c.twin(self._compatibles)
        demands_more = self._d.exists(larger & c.twin(class_sets), ~class_sets)
        return self._compatibles & ~c.exists_twin(larger, ~demands_more)

    def _maximal(self, sets: Set, axis: Axis) -> Set:
        larger = self._inside(axis.names, axis.twins) & axis.differ
        return sets & ~axis.exists_twin(axis.twin(sets), larger)

    def _inside(self, inner: Sequence[str], outer: Sequence[str]) -> Set:
        return self._each(lambda x, y: ~x | y, inner, outer)

    def _each(
        self, holds: Callable[[Set, Set], Set], first: Sequence[str], second: Sequence[str]
    ) -> Set:
        relation = self._bdd.true
        for x, y in zip(reversed(first), reversed(second), strict=True):
            relation &= holds(self._bdd.var(x), self._bdd.var(y))
        return relation

    def _by_size(self, axis: Axis) -> tuple[Set, Set]:
        """The empty set, and the sets of one state."""
        none, one = self._bdd.true, self._bdd.false
        for variable in map(self._bdd.var, reversed(axis.names)):
            none, one = ~variable & none, self._bdd.ite(variable, none, one)
        return none, one

    def _state_sets(self, axis: Axis, labels: Set) -> Family[States]:
        sets = Family(axis.count(labels), partial(axis.members, labels))
        return sets.mapped(lambda label: tuple(self.machine.states[at] for at in bits(label)))


def column_name(machine: Machine, label: Label) -> str:
    return "+".join(str(machine.states[state]) for state in bits(label))


def _row_name(machine: Machine, label: Label) -> str:
    implied, chosen = divmod(label, 1 << len(machine.states))
    demand = column_name(machine, implied)
    return f"{column_name(machine, chosen)} → {demand}" if chosen else demand


def reduce_machine(machine: Machine, options: Options, budget: Budget) -> ImplicitReduction:
    """`reduce` for a machine works on the table of its prime compatibles."""
    name_of = partial(column_name, machine)
    return ImplicitReduction(lambda: Compatibles(machine).table, options, budget, name_of)
