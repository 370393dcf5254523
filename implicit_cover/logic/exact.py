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

    Each further term costs a weight. With any finite one that is a relaxation, and the engines'
    bounds are stronger with a small one. So it grows only when a cover takes more terms.
    """
    move_to_worker()
    search.note(phase="literals")
    function = replace(function, complement=best.complement)
    fewest, weight = len(best.terms), function.inputs.width + 1

    def has_fewest_terms(found: Found) -> bool:
        nonlocal best, weight
        if len(found.answer) > fewest:
            weight *= 4
            return False
        literals.accept(found)
        best = Cover(terms_of(found.answer, function), function.complement)
        search.keep(Leanest(best, is_proved=False))
        return True

    def run(relaxed: Search[Sequence[str]]) -> None:
        posed = table.priced_by_literals(function.inputs.width, weight)
        part: Search[Sequence[str]]
        with relaxed.part(lambda cubes: cubes, -weight * fewest) as part:
            search_cubes(posed, engine, options, part)

    with within_budget(good_order(function), options) as diagrams, search.aside() as literals:
        chart = chart_of(function, diagrams)
        table = table_of(chart, {1: chart.primes}, options)
        literals.learn(upper=function.covered_by(best.terms).literal_count)
        literals.in_rounds(run, has_fewest_terms)
    search.keep(Leanest(best, is_proved=literals.closed))
