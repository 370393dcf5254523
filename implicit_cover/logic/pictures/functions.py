"""A logic function, and its prime chart."""

from collections.abc import Sequence
from itertools import islice, product

from implicit_cover.drawing import grid
from implicit_cover.drawing.grid import Grid, Heading, draw_grid
from implicit_cover.drawing.history import above_outcome
from implicit_cover.drawing.picture import Picture, counted, listing, size, titled
from implicit_cover.logic.api import Minimized
from implicit_cover.logic.chart import Chart
from implicit_cover.logic.families import whole_chart
from implicit_cover.logic.function import LogicFunction, Term
from implicit_cover.logic.pictures import karnaugh
from implicit_cover.tables.pictures import COVER_LEGEND


def draw_minimized(result: Minimized) -> Picture:
    return above_outcome(draw_function(result.original, result), result)


def draw_function(function: LogicFunction, result: Minimized | None = None) -> Picture:
    inputs, outputs = function.inputs.width, function.outputs.width
    if inputs <= karnaugh.MAX_INPUTS and outputs and not function.sizes:
        return karnaugh.karnaugh_map(function, result)
    terms = (result.cover or function).terms if result else function.terms
    sizes = counted(len(terms), "term"), counted(inputs, "input"), counted(outputs, "output")
    return listing(", ".join(sizes), ["inputs", "outputs"], terms)


def prime_chart(function: LogicFunction, result: Minimized | None = None) -> Picture:
    """A row for each point to cover, and a column for each prime. A result marks its terms.

    >>> prime_chart(LogicFunction.from_minterms("abc", [3, 5, 6, 7]))
    <Picture: Prime chart: 4 rows × 3 columns>
    """
    chart = whole_chart(result.in_its_phase(function) if result else function)
    counts = chart.diagrams.count(chart.rows), chart.diagrams.count(chart.primes)
    terms = result.selected or () if result else ()
    chosen = _primes_around(chart, terms[: grid.MAX_COLUMNS])
    if counts[1] <= grid.MAX_COLUMNS:
        columns = sorted(chart.diagrams.cubes(chart.primes), reverse=True)
    else:
        others = islice(chart.diagrams.cubes(chart.primes), grid.SAMPLE_COLUMNS)
        columns = list(dict.fromkeys([*chosen, *others]))[: grid.SAMPLE_COLUMNS]
    inputs = function.inputs.width
    rows = sorted(_rows(chart, columns), key=lambda row: (row.index("1", inputs), row))
    cells = {
        (i, j): True
        for (i, row), (j, column) in product(enumerate(rows), enumerate(columns))
        if all(own in (bit, "-") for own, bit in zip(column, row, strict=True))
    }
    body = Grid(
        [Heading(row[:inputs] + _fed(function, row)) for row in rows],
        [
            Heading(function.product(cube[:inputs]) + _fed(function, cube), chosen=cube in chosen)
            for cube in columns
        ],
        cells,
        bool(chosen),
    )
    shown = len(rows), len(columns)
    notes = [f"A sample of {size(*shown)}." * (shown != counts), COVER_LEGEND * bool(chosen)]
    return titled(f"Prime chart: {size(*counts)}", draw_grid(body), *notes)


def _primes_around(chart: Chart, terms: Sequence[Term]) -> list[str]:
    """A term of a cover may leave out outputs that its prime feeds."""
    cubes = (term.inputs + term.outputs.replace("1", "-") for term in terms)
    return [prime for cube in cubes if (prime := chart.diagrams.cube_around(chart.primes, cube))]


def _rows(chart: Chart, columns: Sequence[str]) -> set[str]:
    """All of them, or one from each of the first columns."""
    diagrams = chart.diagrams
    if diagrams.count(chart.rows) <= grid.MAX_ROWS:
        return set(diagrams.cubes(chart.rows))
    rows: set[str] = set()
    for column in columns[: grid.SAMPLE_ROWS]:
        outside = diagrams.outside(chart.rows, diagrams.family([column]))
        inside = diagrams.cubes(diagrams.subtract(chart.rows, outside))
        rows.update(islice((row for row in inside if row not in rows), 1))
    return rows


def _fed(function: LogicFunction, cube: str) -> str:
    values = zip(function.output_names, cube[function.inputs.width :], strict=True)
    fed = " ".join(name for name, value in values if value != "0")
    return f" → {fed}" if function.outputs.width > 1 else ""
