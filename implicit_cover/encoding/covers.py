"""The two minimizers of `logic`, as the search over codes calls them."""

from contextlib import suppress
from dataclasses import replace
from typing import Any

from implicit_cover.base.errors import TooLarge
from implicit_cover.base.options import Options
from implicit_cover.base.search import Search
from implicit_cover.encoding.function import Encoded, Terms, encoded_function
from implicit_cover.engines.registry import Takes, takes
from implicit_cover.fsm.machine import Machine
from implicit_cover.logic.chart import Spend
from implicit_cover.logic.function import LogicFunction
from implicit_cover.logic.quick import Cover, minimizer_of

_STEPS_PER_TERM = 10
_MOMENT = 0.1
_NODES_PER_WORK = 300_000
"""Listing a core reports no work, so only a budget of nodes keeps it short."""


def quick_cover(function: LogicFunction, spend: Spend, start: Terms | None = None) -> Terms:
    minimizer = minimizer_of(function)
    if start is not None:
        minimizer.adopt(start)
    minimizer.descend(spend, 1)
    minimizer.walk(spend, _STEPS_PER_TERM * minimizer.size)
    return minimizer.terms()


def exact_search(
    function: LogicFunction,
    below: int,
    engine: str,
    options: Options,
    work: float,
    whole: Search[Any],
) -> Search[Cover]:
    """How far this much work gets with a cover of fewer terms than `below`, or a proof of none."""
    from implicit_cover.logic.exact import search_exactly

    engine = engine if engine != "auto" and takes(engine, Takes.TABLES) else "branch"
    nodes = min(options.node_budget, int(_NODES_PER_WORK * work))
    with suppress(TooLarge), whole.aside(engine, work) as search:
        search.learn(upper=below)
        search_exactly(function, engine, replace(options, node_budget=nodes), search)
    return search


def minimize_under_codes(machine: Machine, start: Encoded, search: Search[Terms]) -> None:
    """A job that shrinks a cover with both minimizers in turn, for a moment."""
    function = encoded_function(machine, start.codes)
    terms = quick_cover(function, search.spend, start.terms)
    search.offer(len(terms), terms)
    if best := exact_search(function, len(terms), "auto", Options(), _MOMENT, search).best:
        search.offer(len(best.terms), best.terms)
