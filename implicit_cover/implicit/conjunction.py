"""One BDD of many constraints."""

import operator
from collections.abc import Iterable
from itertools import groupby
from typing import Any

from implicit_cover.base.fold import fold
from implicit_cover.base.search import Search
from implicit_cover.bdd.backend import NodeBudget, Set, is_empty

_SECONDS_PER_CLUSTER = 5e-5


def conjunction(
    true: Set, constraints: Iterable[Set], budget: NodeBudget, search: Search[Any]
) -> Set:
    """Constraints with the same top variable form a cluster, and clusters join from the bottom up.

    Each step then rebuilds only the levels that its cluster spans, and all below them is shared.
    """
    top = operator.attrgetter("level")
    constraints = [each for each in constraints if each != true]
    if any(map(is_empty, constraints)):
        return ~true
    function = true
    for _, cluster in groupby(sorted(constraints, key=top, reverse=True), top):
        with budget.enforced():
            function &= fold(operator.and_, cluster, true)
        search.spend(_SECONDS_PER_CLUSTER)
    return function
