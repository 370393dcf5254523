"""`solve` for a user's own BDD constraints."""

from functools import partial

from implicit_cover.base.budget import Budget
from implicit_cover.base.costs import unscale
from implicit_cover.base.options import Options
from implicit_cover.base.result import Result
from implicit_cover.base.search import Search
from implicit_cover.bdd.backend import fixed_order
from implicit_cover.engines.api.counted import Count, counted_result
from implicit_cover.engines.registry import Takes, engine_function, require_engine
from implicit_cover.engines.running import run_search
from implicit_cover.implicit.all_optima import Optima
from implicit_cover.implicit.checker import checked_assignment_cost
from implicit_cover.implicit.constraints import Constraints
from implicit_cover.runtime.supervisor import blaming_the_engine


def solve_constraints(
    problem: Constraints, engine: str, count: bool, options: Options, budget: Budget
) -> Result:
    require_engine(engine, Takes.CONSTRAINTS)
    bargains = {name for name, cost in problem.costs.items() if cost < 0}
    least, scale = sum(problem.costs[name] for name in bargains), problem.scale
    job = partial(_search, problem, count)
    with fixed_order(problem.bdd):
        outcome = run_search(
            job, engine, options, budget, value=lambda cost: unscale(cost + least, scale)
        )
    if outcome.search.best is None:
        return counted_result(outcome, count, None, None)
    true = bargains.symmetric_difference(outcome.search.best)
    with blaming_the_engine():
        cost = checked_assignment_cost(problem, true) - least
    return counted_result(outcome, count, cost, [name for name in problem.costs if name in true])


def _search(
    problem: Constraints, count: bool, engine: str, options: Options, search: Search[list[str]]
) -> None:
    search.note(rows=len(problem.constraints), columns=len(problem.costs))
    plain = problem.without_negative_costs()
    with search.attempt() as attempt:
        engine_function(engine, "search_constraints")(plain, options, attempt)
    if count and search.best is None:
        search.keep(Count(0))
    elif count:
        search.keep(Count(Optima(plain, int(search.upper), options.node_budget).count()))
