"""`extract`: from an e-graph to a checked term."""

from collections.abc import Mapping
from functools import partial
from typing import Any, Unpack

from implicit_cover.base.budget import Settings, configure
from implicit_cover.base.costs import unscale
from implicit_cover.base.errors import require_kind
from implicit_cover.base.result import Result
from implicit_cover.egraphs.checker import checked_cost
from implicit_cover.egraphs.egraph import EGraph
from implicit_cover.egraphs.search import search_egraph
from implicit_cover.egraphs.serialized import from_json
from implicit_cover.engines.registry import Takes, require_engine
from implicit_cover.engines.running import run_search
from implicit_cover.runtime.supervisor import blaming_the_engine


def extract(
    egraph: EGraph | Mapping[str, Any], engine: str = "auto", **settings: Unpack[Settings]
) -> Result:
    """The cheapest term for the roots, in which each class is paid once.

    `egraph` is what `read` gives, or the parsed JSON of egraph-serialize. `selected` gives the node
    of each class that the term uses.

    >>> nodes = {
    ...     "x": {"eclass": "a", "cost": 2},
    ...     "x+x": {"eclass": "b", "cost": 1, "children": ["x", "x"]},
    ...     "2x": {"eclass": "b", "cost": 4},
    ... }
    >>> result = extract({"nodes": nodes, "root_eclasses": ["b"]})
    >>> result.cost, result.selected
    (3, {'b': 'x+x', 'a': 'x'})
    """
    options, budget = configure(settings)
    require_engine(engine, Takes.TABLES | Takes.EGRAPHS)
    posed = from_json(egraph) if isinstance(egraph, Mapping) else require_kind(egraph, EGraph)
    floor = posed.floor
    outcome = run_search(
        partial(search_egraph, posed),
        engine,
        options,
        budget,
        value=lambda cost: unscale(cost + floor, posed.scale),
    )
    if not posed.roots:
        outcome.search.remark("root_eclasses is empty, and so is the term")
    if (term := outcome.search.best) is None:
        return outcome.result(Result, None)
    with blaming_the_engine():
        cost = checked_cost(posed, term)
    return outcome.result(Result, cost - floor, selected=term)
