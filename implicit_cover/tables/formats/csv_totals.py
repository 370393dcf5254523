"""Finds the row and the column of a chart that only add up the others."""

import re
from collections.abc import Iterable, Sequence

from implicit_cover.base.options import Options
from implicit_cover.files.sheet import Record
from implicit_cover.files.text import Source
from implicit_cover.tables.formats.csv_cells import count_of, mark_of

_TOTAL = re.compile(r"(?i)(grand |row |column |sub-?)?totals?:?")
SUM = re.compile(r"(?i)(?!')(.*\b((sub)?total\w*|sum|summe|somme|suma|gesamt|count)\b.*|[Σ∑#])")
"""These may also be the names of ordinary rows and columns."""
_ADVICE = "say which with --set totals=drop or --set totals=keep"


def total_row(
    source: Source, options: Options, rows: list[Record], first: int, places: list[int]
) -> Record | None:
    """`first` is the place of the row names, and `places` those of the columns."""
    if options.totals == "keep" or len(rows) < 2:
        return None
    row = next((row for row in rows[::-1] if _TOTAL.fullmatch(row.cell(first))), rows[-1])
    name, others = row.cell(first), [other for other in rows if other is not row]
    # The corner under a column of totals is often left empty.
    places = places if row.cell(places[-1]) else places[:-1]
    cells = [row.cell(at) for at in places]
    if _adds_up(cells, ([other.cell(at) for other in others] for at in places)):
        # An unnamed sum of 0s and 1s contains each other row, so it changes no cover.
        is_total = bool(SUM.fullmatch(name)) or (len(others) > 1 and _has_count(cells, options))
    elif (is_total := bool(_TOTAL.fullmatch(name))) and options.totals == "auto":
        cause = f"the row {name!r:.40} is not the sum of the others, so it may be a row or a total"
        raise source.error(row.line, f"{cause}; {_ADVICE}")
    if is_total:
        source.warn(row.line, f"{name!r:.40} adds up the others, and is no row")
    return row if is_total else None


def total_column(
    source: Source,
    options: Options,
    header: Record,
    rows: list[Record],
    places: list[int],
    is_vouched_for: bool,
) -> int | None:
    """If the file vouches for its columns, as by pricing each, an unnamed sum is an accident."""
    if options.totals == "keep" or len(places) < 2 or not rows:
        return None
    place = next((at for at in places[::-1] if _TOTAL.fullmatch(header.cell(at))), places[-1])
    name, others = header.cell(place), [at for at in places if at != place]
    cells = [row.cell(place) for row in rows]
    if not _adds_up(cells, ([row.cell(at) for at in others] for row in rows)):
        is_total = is_doubtful = bool(_TOTAL.fullmatch(name))
    elif SUM.fullmatch(name) or (len(others) > 1 and _has_count(cells, options)):
        is_total, is_doubtful = True, False
    else:
        stems = {re.sub(r"\d+|^\w$", "", header.cell(at)) for at in places}
        are_numbers = all(mark_of(cell).isdecimal() for cell in cells)
        is_total = is_doubtful = (
            len(others) > 1 and len(stems) > 1 and are_numbers and not is_vouched_for
        )
    if is_doubtful and options.totals == "auto":
        cause = f"the column {name!r:.40} may be a set, or the total of the others"
        raise source.error(header.line, f"{cause}; {_ADVICE}")
    if is_total:
        source.warn(header.line, f"{name!r:.40} adds up the others, and is no column")
    return place if is_total else None


def _adds_up(totals: Sequence[str], parts: Iterable[Sequence[str]]) -> bool:
    return any(totals) and all(
        count_of(total) == sum(count_of(cell) or 0 for cell in cells)
        for total, cells in zip(totals, parts, strict=True)
    )


def _has_count(cells: Sequence[str], options: Options) -> bool:
    """Where 0s are entries, a 2 is an empty cell."""
    return max(count_of(cell) or 0 for cell in cells) > 1 + (options.zeros == "entries")
