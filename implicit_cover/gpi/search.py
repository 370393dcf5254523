"""The search for a cheapest selection: covers that need no table first, and then the table."""

from collections.abc import Sequence
from typing import Any

from implicit_cover.base.options import Options
from implicit_cover.base.search import Found, Search
from implicit_cover.encoding.function import is_small_enough
from implicit_cover.engines.registry import Takes, takes
from implicit_cover.gpi.encoding import Coded, Codes
from implicit_cover.gpi.growth import Grower
from implicit_cover.gpi.problem import Problem
from implicit_cover.logic.chart import within_budget
from implicit_cover.logic.core import search_cubes

_MINIMIZER_WORK = 1.0


def search_gpis(problem: Problem, engine: str, options: Options, search: Search[Any]) -> None:
    """The answer is a list of cubes, or `Coded` if it is to be encodeable."""
    grower = offer_greedy_cover(problem, search)
    grower = grower if grower and is_small_enough(grower.machine) else None
    with within_budget(problem.layout.order, options) as diagrams:
        if problem.encodeable:
            from implicit_cover.gpi.encodeable import EncodeableSearch

            EncodeableSearch(problem, diagrams, engine, options, search).run(grower)
            return
        if grower and not search.closed:
            with search.attempt(work=_MINIMIZER_WORK) as attempt:
                _offer(problem, grower.plain_cover(attempt.spend), None, "quick", search)
        if takes(engine, Takes.TABLES) and (table := problem.posed(diagrams, options, search)[1]):
            with search.part(problem.with_forced, problem.cost_of(problem.forced)) as part:
                search_cubes(table, engine, options, part)


def offer_greedy_cover(problem: Problem, search: Search[Any]) -> Grower | None:
    """Gives the grower if it can serve this problem. A lone state's rows need no cover unless a GPI
    holds them, and a forced cube that is no GPI is for the table to refuse."""
    machine = problem.layout.machine
    if len(machine.states) == 1:
        return None
    grower = Grower(problem.layout)
    if not all(map(grower.is_gpi, problem.forced)):
        return None
    if not problem.encodeable:
        _offer(problem, grower.plain_cover(), None, "greedy", search)
    elif (problem.bits or len(machine.states)) >= len(machine.states):
        codes = Codes([1 << state for state in range(len(machine.states))])
        _offer(problem, grower.one_hot_cover(), codes, "greedy", search)
    return grower


def _offer(
    problem: Problem, cubes: Sequence[str], codes: Codes | None, engine: str, search: Search[Any]
) -> None:
    if problem.forbidden.isdisjoint(cubes):
        whole = list(dict.fromkeys(problem.with_forced(cubes)))
        search.accept(
            Found(problem.cost_of(whole), Coded(whole, codes) if codes else whole, engine)
        )
