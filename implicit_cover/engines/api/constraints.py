"""`solve` for a user's own BDD constraints."""

from functools import partial

from implicit_cover.base.budget import Budget
from implicit_cover.base.costs import unscale
from implicit_cover.base.errors import InputError
from implicit_cover.base.options import Options
from implicit_cover.base.result import Result
from implicit_cover.base.search import Search
from implicit_cover.bdd.backend import fixed_order
from implicit_cover.engines.api.counted import Count, counted_result
from implicit_cover.engines.registry import ENGINES, Takes, load_engine, takes
from implicit_cover.implicit.all_optima import Optima
from implicit_cover.implicit.checker import checked_assignment_cost
from implicit_cover.implicit.constraints import Constraints
from implicit_cover.runtime.supervisor import blaming_the_engine, supervise


def solve_constraints(
    problem: Constraints, engine: str, count: bool, options: Options, budget: Budget
) -> Result:
    if not takes(engine, Takes.CONSTRAINTS):
        able = ", ".join(name for name in ENGINES if takes(name, Takes.CONSTRAINTS))
        raise InputError(f"BDD constraints take the engines {able}, not {engine}")
    bargains = {name for name, cost in problem.costs.items() if cost < 0}
    least, scale = sum(problem.costs[name] for name in bargains), problem.scale
    job = partial(_search, problem, engine, count, options)
    with fixed_order(problem.bdd):
        outcome = supervise(job, budget, engine, lambda cost: unscale(cost + least, scale))
    if outcome.search.best is None:
        return counted_result(outcome, count, None, None)
    true = bargains.symmetric_difference(outcome.search.best)
    with blaming_the_engine():
        cost = checked_assignment_cost(problem, true) - least
    return counted_result(outcome, count, cost, [name for name in problem.costs if name in true])


def _search(
    problem: Constraints, engine: str, count: bool, options: Options, search: Search[list[str]]
) -> None:
    search.note(rows=len(problem.constraints), columns=len(problem.costs))
    plain = problem.without_negative_costs()
    with search.attempt() as attempt:
        load_engine(engine, "search_constraints")(plain, options, attempt)
    if count and search.best is None:
        search.keep(Count(0))
    elif count:
        search.keep(Count(Optima(plain, int(search.upper), options.node_budget).count()))
