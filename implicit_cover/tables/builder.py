"""Builds a table from named columns, for the readers and the applications."""

from array import array
from collections.abc import Hashable, Iterable, Mapping

from implicit_cover.base.costs import Cost, scale_costs
from implicit_cover.tables.table import Inequality, Table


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
        if any(-literal in row for literal in row):
            return  # always satisfied
        self._literals.extend(row)
        self._starts.append(len(self._literals))
        self._row_names.append(name)

    def add_at_least(
        self, terms: Iterable[tuple[int, int]], bound: int, name: Hashable = None
    ) -> None:
        """Require that the (weight, literal) terms with a true literal add up to `bound`."""
        signed: dict[int, int] = {}
        for weight, literal in terms:
            signed[abs(literal)] = signed.get(abs(literal), 0) + (
                weight if literal > 0 else -weight
            )
            bound -= weight if literal < 0 else 0
        bound -= sum(weight for weight in signed.values() if weight < 0)
        if bound <= 0:
            return
        weights = {
            column if weight > 0 else -column: min(abs(weight), bound)
            for column, weight in signed.items()
            if weight
        }
        if all(weight == bound for weight in weights.values()):
            self.add_row(weights, name)
        else:
            self._inequalities.append(Inequality(tuple(weights.values()), tuple(weights), bound))

    def build(
        self, offset: Cost = 0, maximize: bool = False, notes: Mapping[str, object] | None = None
    ) -> Table:
        scaled, scale = scale_costs([*self._costs, offset])
        *costs, scaled_offset = (-cost if maximize else cost for cost in scaled)
        named_rows = any(name is not None for name in self._row_names)
        return Table(
            self._starts,
            self._literals,
            tuple(costs),
            self.names,
            tuple(self._inequalities),
            scaled_offset,
            scale,
            maximize,
            tuple(self._row_names) if named_rows else None,
            notes or {},
        )
