"""From the state in which a search ended to its result."""

import math
from collections.abc import Callable
from decimal import Decimal
from typing import Any, Generic, NamedTuple, TypeVar

from implicit_cover.base.budget import Budget
from implicit_cover.base.errors import InternalError
from implicit_cover.base.result import Progress, Result, Status
from implicit_cover.base.search import Answer, Search

SomeResult = TypeVar("SomeResult", bound=Result)
Value = Callable[[int], int | Decimal]
"""Turns a search's cost into the user's units."""


class Outcome(NamedTuple, Generic[Answer]):
    """Where a supervised search stood when it ended. Its answer is not checked yet."""

    search: Search[Answer]
    budget: Budget
    history: tuple[Progress, ...]
    value: Value

    def result(
        self,
        kind: type[SomeResult],
        checked_cost: int | None,
        *,
        complete: bool = True,
        **fields: Any,
    ) -> SomeResult:
        """The result, given what the checker says that `search.best` costs.

        A stop that came after the proof is not told, unless it left the result not `complete`.
        """
        search = self.search
        status = self._status(checked_cost)
        untold = {"phase"}
        if complete and status in ("optimal", "infeasible"):
            untold |= {"stopped", "crashed"}
        stats = {key: entry for key, entry in search.stats.items() if key not in untold}
        for size in filter(stats.__contains__, ("rows", "columns")):
            stats.setdefault(f"core_{size}", stats[size])  # Nothing was reduced.
        if checked_cost is not None and search.finder != search.closer:
            stats["found_by"] = search.finder
        return kind(
            status=status,
            cost=None if checked_cost is None else self.value(checked_cost),
            lower_bound=None if status == "infeasible" else self.value(int(search.lower)),
            engine=search.closer,
            seconds=round(self.budget.elapsed, 4),
            stats=stats,
            history=self.history,
            selected=fields.pop("selected", None),
            **fields,
        )

    def _status(self, cost: int | None) -> Status:
        lower, upper = self.search.lower, self.search.upper
        if cost is None:
            return "infeasible" if lower == math.inf else "unknown"
        if not lower <= cost <= upper:
            raise InternalError(f"the answer costs {cost}, outside [{lower}, {upper}]")
        return "optimal" if cost == lower else "feasible"
