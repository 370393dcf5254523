"""The result of a `solve` that may have been asked to count the optimal covers."""

from typing import Any, NamedTuple

from implicit_cover.base.result import Result
from implicit_cover.runtime.outcome import Outcome


class Count(NamedTuple):
    covers: int


def counted_result(
    outcome: Outcome[Any], wants_count: bool, cost: int | None, selected: list[Any] | None
) -> Result:
    count = outcome.search.kept(Count)
    return outcome.result(
        Result,
        cost,
        complete=count is not None or not wants_count,
        selected=selected,
        count=None if count is None else count.covers,
    )
