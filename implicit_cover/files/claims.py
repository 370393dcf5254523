"""What the answers for all kinds of problem share, as `check` reads them."""

from decimal import Decimal
from typing import Any

from implicit_cover.base.errors import WrongAnswer
from implicit_cover.files.text import Source


def is_json(source: Source) -> bool:
    return source.data.lstrip().startswith((b"{", b"["))


def selected_and_cost(source: Source) -> tuple[Any, int | Decimal | None]:
    """From a result as `--json` prints it, or from the bare value of its `selected`."""
    answer = source.json()
    if isinstance(answer, list) or "selected" not in answer:
        return answer, None
    if answer["selected"] is None:
        raise WrongAnswer("the answer selects nothing")
    cost = answer.get("cost")
    if isinstance(cost, bool) or not isinstance(cost, int | Decimal | None):
        raise source.error(None, f"the cost must be a number, not {cost!r:.40}")
    return answer["selected"], cost


def require_claimed_cost(cost: int | Decimal, claimed: int | Decimal | None) -> None:
    if claimed not in (None, cost):
        raise WrongAnswer(f"the answer costs {cost}, not {claimed} as it claims")
