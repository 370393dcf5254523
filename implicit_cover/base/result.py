"""What a run returns, and what it reports on the way."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from decimal import Decimal
from fractions import Fraction
from typing import Any, Literal, Self

from implicit_cover.base.display import Displayable

Status = Literal["optimal", "infeasible", "feasible", "unknown"]

_SINGLE = str | int | float | Decimal | None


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
    """A checked answer. `optimal` and `infeasible` are proved.

    `cost` and `lower_bound` are equal if it is optimal. `engine` closed the problem, and `stats`
    has the sizes and remarks.

    >>> import implicit_cover as ic
    >>> result = ic.solve(ic.Table.from_clauses([[1], [-1]]))
    >>> result.status, result.cost, result.stopped
    ('infeasible', None, None)
    """

    status: Status
    cost: int | Decimal | None
    lower_bound: int | Decimal | None
    selected: Any
    """A list for most problems, and None if there is no answer."""
    engine: str
    seconds: float
    stats: Mapping[str, Any]
    count: int | None = None
    """The number of optimal covers, if it was asked for."""
    values: Mapping[Any, int] = field(default_factory=dict)
    """The value of each variable that is an integer, and not just 0 or 1."""
    prices: Mapping[Any, Fraction] | None = field(default=None, repr=False, compare=False)
    """What each row of an implicit table is worth, if `price` ran. Their sum is a lower bound."""
    history: tuple[Progress, ...] = field(default=(), repr=False, compare=False)
    """Each moment at which a bound moved."""

    @classmethod
    def unknown(cls, engine: str, seconds: float, stopped: str) -> Self:
        """The result of a run that was stopped before its search began."""
        return cls(
            status="unknown",
            cost=None,
            lower_bound=None,
            selected=None,
            engine=engine,
            seconds=round(seconds, 4),
            stats={"stopped": stopped},
        )

    @property
    def stopped(self) -> str | None:
        """Why the run ended early, if it did."""
        return self.stats.get("stopped")

    def as_maximum(self) -> Self:
        """For an objective that is maximized: the search proves a ceiling, and a cover a floor."""
        if self.status in ("optimal", "infeasible"):
            return self
        stats = {**self.stats, "upper_bound": self.lower_bound}
        return replace(self, lower_bound=self.cost, stats=stats)

    def to_dict(self) -> dict[str, Any]:
        """The object that `--json` prints."""
        keys = ["status", "cost", "lower_bound", "selected", "engine", "seconds"]
        counted = {} if self.count is None else {"count": self.count}
        values = {"values": dict(self.values)} if self.values else {}
        always = {key: getattr(self, key) for key in keys}
        if isinstance(self.selected, list):
            always["selected"] = list(map(_with_json_keys, self.selected))
        return always | counted | values | {"stats": dict(self.stats)}

    def to_row(self) -> dict[str, Any]:
        """The single values of `to_dict` and of its `stats`, as a row for pandas or a CSV file.

        >>> import implicit_cover as ic
        >>> row = ic.solve(ic.Table.from_clauses([[1, 2], [2, 3]])).to_row()
        >>> row["status"], row["cost"], row["columns"]
        ('optimal', 1, 3)
        """
        facts = self.to_dict()
        facts |= {key: value for key, value in self.stats.items() if key not in facts}
        del facts["selected"]
        return {key: value for key, value in facts.items() if isinstance(value, _SINGLE)}


def _with_json_keys(column: object) -> object:
    """A set counts its elements. JSON takes one that is a tuple, or the like, only as its text."""
    if not isinstance(column, dict):
        return column
    return {at if isinstance(at, str | int | float) else str(at): n for at, n in column.items()}
