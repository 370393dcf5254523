"""What a run returns, and what it reports on the way."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from decimal import Decimal
from typing import Any, Literal

from implicit_cover.model.display import Displayable

Status = Literal["optimal", "infeasible", "feasible", "unknown"]


@dataclass(frozen=True)
class Progress:
    """A moment of a run. A value is None while it is not known."""

    seconds: float
    phase: str
    rows: int | None
    columns: int | None
    lower_bound: int | Decimal | None
    cost: int | Decimal | None


@dataclass(frozen=True, kw_only=True)
class Result(Displayable):
    """A checked answer. `optimal` and `infeasible` are proved."""

    status: Status
    cost: int | Decimal | None
    lower_bound: int | Decimal | None
    selected: list[Any] | None
    engine: str
    seconds: float
    stats: Mapping[str, Any]
    count: int | None = None
    """The number of optimal covers, if it was asked for."""
    history: tuple[Progress, ...] = field(default=(), repr=False, compare=False)
    """Each moment at which a bound moved."""

    @property
    def stopped(self) -> str | None:
        """Why the run ended early, if it did."""
        return self.stats.get("stopped")

    def to_dict(self) -> dict[str, Any]:
        """The object that `--json` prints."""
        keys = ["status", "cost", "lower_bound", "selected", "engine", "seconds"]
        counted = {} if self.count is None else {"count": self.count}
        return {key: getattr(self, key) for key in keys} | counted | {"stats": dict(self.stats)}
