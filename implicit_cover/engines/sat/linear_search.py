"""Linear search: ask SAT for a cover that is cheaper than the best, until there is none."""

from collections.abc import Callable

from implicit_cover.base.search import Search
from implicit_cover.engines.backends.cadical import Solver
from implicit_cover.engines.backends.totalizer import Totalizer
from implicit_cover.tables.linear import binary_sum
from implicit_cover.tables.table import Cover, Table

_LARGEST_TOTALIZER = 2_000_000
"""Columns times the bound. A totalizer propagates well, but adders stay small."""


def search_downwards(
    table: Table, solver: Solver, search: Search[Cover], offer_model: Callable[[], None]
) -> None:
    """Returns once no cover is cheaper than `search.upper`, which must be finite."""
    if search.closed:
        return
    costs = {column: cost for column, cost in enumerate(table.costs, 1) if cost}
    prices = set(costs.values())
    if len(prices) == 1 and len(costs) * (search.upper // max(prices)) <= _LARGEST_TOTALIZER:
        limit = _count_limiter(solver, list(costs), max(prices), int(search.upper))
    else:
        limit = _sum_limiter(solver, costs)
    while not search.closed:
        limit(int(search.upper) - 1)
        if not solver.solve():
            return
        offer_model()


def _count_limiter(
    solver: Solver, columns: list[int], cost: int, upper: int
) -> Callable[[int], None]:
    counter = Totalizer(solver, columns, upper // cost)

    def limit(most: int) -> None:
        if most // cost < len(columns):
            solver.add([counter.at_most(most // cost)])

    return limit


def _sum_limiter(solver: Solver, costs: dict[int, int]) -> Callable[[int], None]:
    terms = ((cost, column) for column, cost in costs.items())
    digits = binary_sum(terms, solver.new_variable, solver.add)

    def limit(most: int) -> None:
        # A sum is larger if it has a 1 where `most` has a 0, and all the 1s of `most` above that.
        ones_above: list[int] = []
        for place in reversed(range(max(most.bit_length(), max(digits, default=0) + 1))):
            if most >> place & 1:
                if place not in digits:
                    return
                ones_above.append(-digits[place])
            elif place in digits:
                solver.add([*ones_above, -digits[place]])

    return limit
