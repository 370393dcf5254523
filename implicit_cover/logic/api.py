"""`minimize`: from a function to a checked smallest sum of products."""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from functools import partial
from typing import Unpack

from implicit_cover.base.budget import Budget, Settings, configure
from implicit_cover.base.errors import Stopped, require_kind
from implicit_cover.base.result import Result
from implicit_cover.base.search import Found, Proved, Search
from implicit_cover.engines.registry import require_engine
from implicit_cover.logic.checker import check
from implicit_cover.logic.function import LogicFunction, Term
from implicit_cover.logic.order import structural_order
from implicit_cover.logic.search import Terms, given_cover, search_function
from implicit_cover.logic.tidy import tidier_covers
from implicit_cover.runtime.supervisor import blaming_the_engine, stream, supervise

_GRACE_SECONDS = 0.4
"""For tidying the cover of a stopped run."""


@dataclass(frozen=True, kw_only=True)
class Minimized(Result):
    """`cost` is the number of terms, and `selected` lists them."""

    original: LogicFunction = field(repr=False)
    cover: LogicFunction | None = field(repr=False)
    """The terms with the function's names. It is valid even if the run was stopped, and None only
    if that happened before a complement that `.phase` asks for was known."""


def minimize(
    function: LogicFunction, engine: str = "auto", **settings: Unpack[Settings]
) -> Minimized:
    """A sum of products with the fewest terms, from which no literal or connection can go.

    With `options={"cost": "literals"}`, it has the fewest input literals among those.

    >>> result = minimize(LogicFunction.from_minterms("abc", [3, 5, 6], dont_cares=[7]))
    >>> result.status, result.cost, result.cover.equations()
    ('optimal', 3, ['f = a & b | a & c | b & c'])
    """
    options, budget = configure(settings)
    require_engine(engine)
    require_kind(function, LogicFunction)
    outcome = supervise(partial(search_function, function, engine, options), budget, engine)
    search = outcome.search
    if search.best is None and (given := given_cover(function)) is not None:
        search.accept(Found(len(given), given, "input"))
    order = search.findings.get("order", None)
    terms = search.findings.get("leanest", search.best)
    all_proved = search.findings.get("fewest_literals", options.cost != "literals")
    if terms is None:
        return outcome.result(Minimized, None, original=function, cover=None)

    tidy = sorted(_tidied(function, order, terms, search, budget), reverse=True)
    cover = function.covered_by(tidy)
    with blaming_the_engine():
        check(function, cover)
    search.stats["literals"] = cover.literal_count
    result = outcome.result(Minimized, len(tidy), selected=tidy, original=function, cover=cover)
    return result if all_proved else replace(result, status="feasible")


def _tidied(
    function: LogicFunction,
    order: Sequence[int] | None,
    terms: Terms,
    search: Search[Terms],
    budget: Budget,
) -> Sequence[Term]:
    """In a worker of its own, since that of a stopped search is gone."""
    left = 0 if "stopped" in search.stats else budget.seconds - budget.elapsed
    covers = stream(
        lambda: tidier_covers(function, order or structural_order(function), terms),
        Budget(max(left, _GRACE_SECONDS), budget.memory),
    )
    tidiest = terms
    try:
        for cover in covers:
            tidiest = cover
            search.accept(Proved(min(len(cover), 1), search.closer))
    except Stopped as stop:
        search.stats.setdefault("stopped", str(stop))
    return tidiest
