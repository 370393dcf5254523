"""Builds a table from named columns, for the readers and the applications."""

from array import array
from collections.abc import Hashable, Iterable, Mapping, Sequence
from operator import neg
from typing import Any

from implicit_cover.base.costs import Cost, scale_costs
from implicit_cover.tables.inequality import Inequality, at_least
from implicit_cover.tables.variables import Gate

Fields = dict[str, Any]
"""The keywords that make a `Table`."""


class TableBuilder:
    """Collects named columns, rows and inequalities in any order."""

    def __init__(self, default_cost: int = 1) -> None:
        self._default_cost = default_cost
        self._positions: dict[Hashable, int] = {}
        self._costs: list[Cost] = []
        self._starts = array("q", [0])
        self._literals = array("i")
        self._row_names: list[Hashable] = []
        self._inequalities: list[Inequality] = []
        self._gates: dict[tuple[tuple[tuple[int, int], ...], int], Gate] = {}

    @property
    def names(self) -> tuple[Hashable, ...]:
        return tuple(self._positions)

    def literal(self, name: Hashable, positive: bool = True) -> int:
        """The literal of a column, which is added if it is new."""
        position = self._positions.setdefault(name, len(self._positions) + 1)
        if position > len(self._costs):
            self._costs.append(self._default_cost)
        return position if positive else -position

    def set_cost(self, name: Hashable, cost: Cost) -> None:
        self._costs[self.literal(name) - 1] = cost

    def add_row(self, literals: Iterable[int], name: Hashable = None) -> None:
        row = dict.fromkeys(literals)
        if not row.keys().isdisjoint(map(neg, row)):
            return  # always satisfied
        self._literals.extend(row)
        self._starts.append(len(self._literals))
        self._row_names.append(name)

    def add_at_least(
        self, terms: Iterable[tuple[int, int]], bound: int, name: Hashable = None
    ) -> Inequality | None:
        """Require that the (weight, literal) terms with a true literal add up to `bound`."""
        if inequality := at_least(terms, bound, name):
            self.add(inequality)
        return inequality

    def add(self, inequality: Inequality) -> None:
        if inequality.is_clause:
            self.add_row(inequality.literals, inequality.name)
        else:
            self._inequalities.append(inequality)

    def gate(self, terms: Iterable[tuple[int, int]], bound: int) -> int:
        """A literal that is true just if the terms reach `bound`. Add all variables first."""
        listed = tuple(sorted(terms))
        if len(listed) == 1 and 0 < bound <= listed[0][0]:
            return listed[0][1]
        if len(listed) == 1 and listed[0][0] < bound <= 0:
            return -listed[0][1]
        if (listed, bound) not in self._gates:
            holds = self.literal(f"gate#{len(self._gates) + 1}")
            self._costs[holds - 1] = 0
            self._gates[listed, bound] = Gate(holds - 1, listed, bound)
            self.add_implied(holds, listed, bound)
            self.add_implied(-holds, [(-weight, at) for weight, at in listed], 1 - bound)
        return self._gates[listed, bound].column + 1

    def conjunction(self, literals: Sequence[int]) -> int:
        """A literal that is true just if all these are."""
        if len(literals) == 1:
            return literals[0]
        distinct = set(literals)
        return self.gate([(1, at) for at in distinct], len(distinct))

    def add_implied(
        self, condition: int, terms: Sequence[tuple[int, int]], bound: int, name: Hashable = None
    ) -> None:
        """Like `add_at_least`, but only where the literal `condition` is true."""
        shortfall = bound - sum(weight for weight, _ in terms if weight < 0)
        if shortfall > 0 and shortfall == sum(abs(weight) for weight, _ in terms):
            for weight, literal in terms:  # each is needed, and rows propagate best
                if weight:
                    self.add_row([-condition, literal if weight > 0 else -literal], name)
        elif shortfall > 0:
            self.add_at_least([*terms, (shortfall, -condition)], bound, name)

    def fields(
        self, offset: Cost = 0, maximize: bool = False, notes: Mapping[str, object] | None = None
    ) -> Fields:
        scaled, scale = scale_costs([*self._costs, offset])
        *costs, scaled_offset = (-cost if maximize else cost for cost in scaled)
        named_rows = any(name is not None for name in self._row_names)
        return {
            "starts": self._starts,
            "literals": self._literals,
            "costs": tuple(costs),
            "names": self.names,
            "inequalities": tuple(self._inequalities),
            "offset": scaled_offset,
            "scale": scale,
            "maximize": maximize,
            "row_names": tuple(self._row_names) if named_rows else None,
            "notes": notes or {},
            "gates": tuple(self._gates.values()),
        }
