"""The search for a function's smallest cover, as it runs in the worker."""

from collections.abc import Iterable, Sequence
from dataclasses import replace
from functools import partial

from implicit_cover._native.cubes import Diagrams
from implicit_cover.base.options import Options
from implicit_cover.base.search import Event, Found, Over, Search
from implicit_cover.logic.chart import chart_of, ones_and_zeros, terms_of, within_budget
from implicit_cover.logic.core import CubeTable, listed, search_cubes, table_of
from implicit_cover.logic.function import LogicFunction, Term
from implicit_cover.logic.order import good_order

Terms = Sequence[Term]


def search_function(
    function: LogicFunction, engine: str, options: Options, search: Search[Terms]
) -> None:
    """This keeps the `order`, and the `leanest` cover if that is asked for."""
    inputs = function.inputs.width
    if (given := given_cover(function)) is not None:
        with search.attempt("input") as attempt:
            attempt.offer(len(given), given)
    search.note(phase="order")
    order = good_order(function)
    search.keep(order=order)
    search.note(phase="primes")
    with within_budget(order, options) as diagrams:
        if given is None:
            with search.attempt("input") as attempt:
                given = _cover_by_outputs(function, diagrams)
                attempt.offer(len(given), given)
        chart = chart_of(function, diagrams)
        search.note(rows=diagrams.count(chart.rows), columns=diagrams.count(chart.primes))
        search.note(phase="reduce")
        table = table_of(chart, {1: chart.primes}, options)
        with search.part(partial(terms_of, inputs=inputs)) as part:
            search_cubes(table, engine, options, part)
        if options.cost == "literals" and search.closed:
            _search_literals(table, inputs, engine, options, search)


def given_cover(function: LogicFunction) -> list[Term] | None:
    """The function's own terms, unless it asks for a complement that they do not spell out."""
    listed = ("r" if at in function.complement else "f" for at in range(function.outputs.width))
    if not all(letter in function.kind for letter in listed):
        return None
    return _merged([function.regions(at)[0].inside for at in range(function.outputs.width)])


def _cover_by_outputs(function: LogicFunction, diagrams: Diagrams) -> list[Term]:
    covers = (
        diagrams.irredundant(ones, diagrams.only_first(1, zeros))
        for ones, zeros in zip(*ones_and_zeros(function, diagrams), strict=True)
    )
    inputs = function.inputs.width
    return _merged([[cube[:inputs] for cube in listed(diagrams, cover)] for cover in covers])


def _merged(covers: Sequence[Iterable[str]]) -> list[Term]:
    """One term for each cube that the cover of some output has."""
    values: dict[str, list[str]] = {}
    for output, cover in enumerate(covers):
        for cube in cover:
            if cube not in values:
                values[cube] = ["0"] * len(covers)
            values[cube][output] = "1"
    return [Term(cube, "".join(own)) for cube, own in values.items()]


def _search_literals(
    table: CubeTable, inputs: int, engine: str, options: Options, search: Search[Terms]
) -> None:
    """Among the covers with the fewest terms, find one with the fewest literals.

    A term costs a weight plus its literals. Any weight will do for which the cheapest cover has the
    fewest terms, and the engines' bounds are stronger with a small one.
    """
    search.note(phase="literals")
    by_literals = table.diagrams.by_literals(table.columns, inputs)
    best = search.best or ()
    weight = inputs + 1

    def keep(event: Event) -> None:
        nonlocal best
        if isinstance(event, Found) and len(event.answer) == len(best):
            best = terms_of(event.answer, inputs)
            search.keep(leanest=best)

    def weight_is_too_small() -> bool:
        return len(weighted.best or ()) > len(best)

    def pause(work: float) -> None:
        if weight_is_too_small():
            raise Over(weighted)

    while True:
        layers = {weight + literals: layer for literals, layer in by_literals.items()}
        weighted: Search[Sequence[str]] = Search(engine, keep, pause)
        weighted.upper = sum(weight + inputs - term.inputs.count("-") for term in best)
        with weighted.running():
            search_cubes(replace(table, layers=layers, original=layers), engine, options, weighted)
        if not weight_is_too_small():
            search.keep(fewest_literals=weighted.closed)
            return
        weight *= 4
