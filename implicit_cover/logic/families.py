"""A function's primes, its prime chart and all its minimum covers."""

from collections.abc import Iterator
from dataclasses import replace
from functools import partial
from typing import Unpack

from implicit_cover._native.cubes import Diagrams, incidence
from implicit_cover.base.budget import Settings, configure
from implicit_cover.base.errors import require_kind
from implicit_cover.base.family import Family
from implicit_cover.engines.registry import require_engine
from implicit_cover.logic.chart import Chart, chart_of, term_in, terms_of, within_budget
from implicit_cover.logic.checker import check
from implicit_cover.logic.core import listed, table_of
from implicit_cover.logic.function import LogicFunction, Term
from implicit_cover.logic.optima import optimal_cubes
from implicit_cover.logic.order import good_order
from implicit_cover.runtime.families import family_within
from implicit_cover.runtime.supervisor import blaming_the_engine, run_within, stream
from implicit_cover.tables.table import Table


def family_of(diagrams: Diagrams, cubes: int) -> Family[str]:
    return Family(diagrams.count(cubes), partial(diagrams.cubes, cubes))


def primes(function: LogicFunction, **settings: Unpack[Settings]) -> Family[Term]:
    """The terms that can lose no literal and feed no further output.

    >>> found = primes(LogicFunction.from_truth_table("00110101"))
    >>> found.count, sorted(term.inputs for term in found)
    (3, ['-11', '01-', '1-1'])
    """
    require_kind(function, LogicFunction)
    return family_within(partial(_primes, function), configure(settings)[1])


def _primes(function: LogicFunction) -> Family[Term]:
    chart = whole_chart(function)
    return family_of(chart.diagrams, chart.primes).mapped(partial(term_in, function))


def essential_primes(function: LogicFunction, **settings: Unpack[Settings]) -> Family[Term]:
    """The primes that alone cover some point of some output.

    >>> sorted(term.inputs for term in essential_primes(LogicFunction.from_truth_table("00110101")))
    ['01-', '1-1']
    """
    require_kind(function, LogicFunction)
    return family_within(partial(_essential_primes, function), configure(settings)[1])


def _essential_primes(function: LogicFunction) -> Family[Term]:
    chart = whole_chart(function)
    diagrams = chart.diagrams
    signatures = diagrams.transpose_rows(chart.rows, chart.primes)
    essential = diagrams.subtract(signatures, diagrams.subtract(signatures, chart.primes))
    return family_of(diagrams, essential).mapped(partial(term_in, function))


def prime_chart(function: LogicFunction, **settings: Unpack[Settings]) -> Table:
    """The whole table of a small function, with a column for each prime.

    Rows and columns are named by their terms. A row's is a point with a 1 for its output.

    >>> chart = prime_chart(LogicFunction.from_truth_table("0111"))
    >>> list(map(str, chart.row_names)), list(map(str, chart.names)), list(chart.row(2))
    (['01 1', '10 1', '11 1'], ['1- 1', '-1 1'], [1, 2])
    """
    require_kind(function, LogicFunction)
    return run_within(partial(_prime_chart, function), configure(settings)[1])


def _prime_chart(function: LogicFunction) -> Table:
    chart, inputs = whole_chart(function), function.inputs.width
    rows = sorted(listed(chart.diagrams, chart.rows))
    rows.sort(key=lambda row: row.index("1", inputs))
    columns = sorted(listed(chart.diagrams, chart.primes), reverse=True)
    names, row_names = terms_of(columns, function), terms_of(rows, function)
    return Table(*incidence(rows, columns), (1,) * len(columns), names, row_names=row_names)


def minimum_covers(
    function: LogicFunction, engine: str = "auto", **settings: Unpack[Settings]
) -> Iterator[LogicFunction]:
    """Each smallest cover by primes, once. Raises `Stopped` at a limit.

    With `options={"cost": "literals"}`, only those with the fewest literals are given.

    >>> ring = LogicFunction.from_minterms("abc", range(1, 7))
    >>> sorted(cover.equations() for cover in minimum_covers(ring))
    [['f = a & ~b | ~a & c | b & ~c'], ['f = a & ~c | ~a & b | ~b & c']]
    """
    options, budget = configure(settings)
    require_engine(engine)
    require_kind(function, LogicFunction)
    inputs = function.inputs.width

    def covers() -> Iterator[LogicFunction]:
        with within_budget(good_order(function), options) as diagrams:
            chart = chart_of(function, diagrams)
            table = table_of(chart, {1: chart.primes}, replace(options, reduce=True))
            if options.cost == "literals":
                # A term outweighs all literals of a cover, which has at most a term for each row.
                table = table.priced_by_literals(inputs, inputs * diagrams.count(table.rows) + 1)
            for cubes in optimal_cubes(table, engine, options):
                cover = function.covered_by(sorted(terms_of(cubes, function), reverse=True))
                with blaming_the_engine():
                    check(function, cover)
                yield cover

    return stream(covers, budget)


def whole_chart(function: LogicFunction) -> Chart:
    """Built in this process, without limits."""
    require_kind(function, LogicFunction)
    return chart_of(function, Diagrams(good_order(function)))
