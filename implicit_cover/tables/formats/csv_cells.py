"""What the cells of a chart mean."""

import re

ONES = {"1", "x", "✓", "✔", "×", "true"}
ZEROS = {"0", "false"}
DASHES = {"-", "–", "—", "−"}
MARKS = ONES | ZEROS | DASHES | {"2", ""}


def mark_of(cell: str) -> str:
    """In lower case, and without the decimals that a spreadsheet adds to a whole number."""
    return cell if cell in MARKS else re.sub(r"^(\d+)([.,]0+)?(e\+?0+)?$", r"\1", cell.lower())


def count_of(cell: str) -> int | None:
    """What the cell adds to a sum. None for text."""
    mark = mark_of(cell)
    if mark.isdecimal() and len(mark) < 20:
        return int(mark)
    return int(mark in ONES) if mark in MARKS else None
