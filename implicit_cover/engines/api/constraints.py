"""The way of a user's own BDD constraints: to the engine `path` or `product`."""

from implicit_cover.base.budget import Budget
from implicit_cover.base.costs import unscale
from implicit_cover.base.errors import InputError, TooLarge
from implicit_cover.base.options import Options
from implicit_cover.base.result import Result
from implicit_cover.base.search import Search
from implicit_cover.bdd.backend import fixed_order
from implicit_cover.engines import path, product
from implicit_cover.implicit.all_optima import Optima
from implicit_cover.implicit.checker import checked_assignment_cost
from implicit_cover.implicit.constraints import Constraints
from implicit_cover.runtime.supervisor import blaming_the_engine, supervise


def solve_constraints(
    problem: Constraints, engine: str, count: bool, options: Options, budget: Budget
) -> Result:
    if engine not in _ENGINES:
        raise InputError(f"BDD constraints take the engines {', '.join(_ENGINES)}, not {engine}")
    bargains = {name for name, cost in problem.costs.items() if cost < 0}
    least, scale = sum(problem.costs[name] for name in bargains), problem.scale

    def job(search: Search[list[str]]) -> None:
        search.note(rows=len(problem.constraints), columns=len(problem.costs))
        plain = problem.without_negative_costs()
        with search.attempt() as attempt:
            _ENGINES[engine](plain, options, attempt)
        if count and search.best is None:
            search.keep(count=0)
        elif count:
            search.keep(count=Optima(plain, int(search.upper), options.node_budget).count())

    with fixed_order(problem.bdd):
        outcome = supervise(job, budget, engine, lambda cost: unscale(cost + least, scale))
    if outcome.search.best is None:
        return outcome.result(Result, None)
    true = bargains.symmetric_difference(outcome.search.best)
    with blaming_the_engine():
        cost = checked_assignment_cost(problem, true) - least
    selected = [name for name in problem.costs if name in true]
    return outcome.result(Result, cost, selected=selected)


def _auto(problem: Constraints, options: Options, search: Search[list[str]]) -> None:
    try:
        with search.attempt("path") as attempt:
            path.search_constraints(problem, options, attempt)
    except TooLarge:
        search.remark("one BDD outgrew the node budget, so product took over from path")
        with search.attempt("product") as attempt:
            product.search_constraints(problem, options, attempt)


_ENGINES = {"auto": _auto, "path": path.search_constraints, "product": product.search_constraints}
