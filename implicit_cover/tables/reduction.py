"""What `reduce` returns."""

from abc import ABC, abstractmethod
from collections.abc import Iterable, Iterator
from decimal import Decimal
from typing import Any

from implicit_cover.base.budget import Budget
from implicit_cover.base.display import Displayable
from implicit_cover.base.errors import Crashed, Stopped
from implicit_cover.base.result import Progress
from implicit_cover.base.step import Step
from implicit_cover.runtime.supervisor import stream
from implicit_cover.tables.table import Table


class Reduction(Displayable, ABC):
    """A problem's core, and the way back. A reduction that was stopped early is valid too.

    The problem's optimum is `fixed_cost` plus the optimum of `core`.
    """

    def __init__(self) -> None:
        self.stats: dict[str, Any] = {}
        """`rows`, `columns`, `core_rows` and `core_columns`, as in a `Result`."""
        self.removed: dict[str, tuple[int, int]] = {}
        """How many rows and columns each rule removed."""
        self.fixed_cost: int | Decimal = 0
        self.infeasible = False
        """A row became empty, so there is no cover."""
        self.seconds = 0.0

    @property
    def stopped(self) -> str | None:
        """Why the reduction ended early, if it did."""
        return self.stats.get("stopped")

    @property
    @abstractmethod
    def core(self) -> Any:
        """A `Table` with the original column names, or an `ImplicitTable` with the same labels."""

    @property
    @abstractmethod
    def steps(self) -> list[Step]: ...

    @abstractmethod
    def lift(self, selected: Iterable[Any]) -> list[Any]:
        """The cover of the problem for a cover of the core. Both are as `solve` selects them."""

    @abstractmethod
    def to_table(self) -> Table:
        """The core, listed and with the fixed cost added: its optimum is the problem's."""

    @abstractmethod
    def fixed_names(self) -> list[Any] | None:
        """The names that complete any cover of `to_table()`. None if that takes `lift`."""

    def _run(self, budget: Budget) -> None:
        try:
            for message in stream(self._work, budget):
                self._take(message)
                if budget.progress:
                    sizes = self.stats["core_rows"], self.stats["core_columns"]
                    budget.progress(Progress(budget.elapsed, "reduce", *sizes, None, None))
        except Stopped as stop:
            self.stats["stopped"] = str(stop)
            if isinstance(stop, Crashed):
                self.stats["crashed"] = True
        self.seconds = round(budget.elapsed, 4)

    @abstractmethod
    def _work(self) -> Iterator[Any]:
        """Runs in the worker, and yields what `_take` needs."""

    @abstractmethod
    def _take(self, message: Any) -> None: ...

    def _count(self, rule: str, rows: int, columns: int) -> None:
        rows_before, columns_before = self.removed.get(rule, (0, 0))
        self.removed[rule] = rows_before + rows, columns_before + columns

    def __repr__(self) -> str:
        if "rows" not in self.stats:
            return "<Reduction: no table was built>"
        sizes = (self.stats[key] for key in ("rows", "columns", "core_rows", "core_columns"))
        return "<Reduction: {:,} x {:,} to {:,} x {:,}>".format(*map(Decimal, sizes))
