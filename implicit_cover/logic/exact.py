"""The exact search: all primes as a diagram, the cyclic core, and an engine on that."""

from collections.abc import Sequence
from dataclasses import replace

from implicit_cover.base.options import Options
from implicit_cover.base.search import Found, Search
from implicit_cover.logic.chart import chart_of, terms_of, within_budget
from implicit_cover.logic.core import search_cubes, table_of
from implicit_cover.logic.function import LogicFunction
from implicit_cover.logic.order import good_order
from implicit_cover.logic.quick import Cover, Leanest
from implicit_cover.runtime.supervisor import move_to_worker


def search_exactly(
    function: LogicFunction, engine: str, options: Options, search: Search[Cover]
) -> None:
    def lift(cubes: Sequence[str]) -> Cover:
        return Cover(terms_of(cubes, function), function.complement)

    move_to_worker()
    search.note(phase="order")
    order = good_order(function, search.spend)
    search.note(phase="primes")
    with within_budget(order, options, search.spend) as diagrams:
        chart = chart_of(function, diagrams)
        search.note(rows=diagrams.count(chart.rows), columns=diagrams.count(chart.primes))
        search.note(phase="reduce")
        table = table_of(chart, {1: chart.primes}, options)
        with search.part(lift) as part:
            search_cubes(table, engine, options, part)


def search_literals(
    function: LogicFunction, best: Cover, engine: str, options: Options, search: Search[Cover]
) -> None:
    """Among the covers with as few terms as the best, find one with the fewest literals.

    A term costs a weight plus its literals. Any weight will do for which the cheapest cover has the
    fewest terms, and the engines' bounds are stronger with a small one.
    """
    move_to_worker()
    search.note(phase="literals")
    function = replace(function, complement=best.complement)
    fewest, weight = len(best.terms), function.inputs.width + 1

    def has_fewest_terms(found: Found) -> bool:
        nonlocal best
        if len(found.answer) == fewest:
            best = Cover(terms_of(found.answer, function), function.complement)
            search.keep(Leanest(best, is_proved=False))
        return len(found.answer) == fewest

    with within_budget(good_order(function), options) as diagrams:
        chart = chart_of(function, diagrams)
        table = table_of(chart, {1: chart.primes}, options)
        while True:
            posed = table.priced_by_literals(function.inputs.width, weight)
            with search.aside() as weighted, weighted.relaxation(has_fewest_terms) as part:
                part.learn(upper=weight * fewest + function.covered_by(best.terms).literal_count)
                search_cubes(posed, engine, options, part)
            if part.closed and len(part.best or ()) <= fewest:
                search.keep(Leanest(best, is_proved=True))
                return
            weight *= 4
