"""What columns are called in a format that cannot hold every name."""

import re
from collections import Counter
from collections.abc import Hashable, Iterator
from itertools import count

from implicit_cover.base.limits import MAX_VARIABLE
from implicit_cover.tables.table import Table

Legend = list[tuple[object, Hashable]]
"""The new name and the user's name of each column that could not keep its own."""


def numbers_of(table: Table) -> tuple[list[int], Legend]:
    """A variable number for each column. Names such as 7 and "x7" keep their number."""
    own = [re.fullmatch(r"x?([1-9][0-9]{0,9})", str(name)) for name in table.variable_names]
    numbers = [int(match[1]) for match in own if match]
    helpers = table.column_count - len(own)
    legend: Legend = []
    if len(set(numbers)) < len(own) or max(numbers, default=0) + helpers > MAX_VARIABLE:
        numbers = list(range(1, len(own) + 1))
        legend = list(zip(numbers, table.variable_names, strict=True))
    first_free = max(numbers, default=0) + 1
    return [*numbers, *range(first_free, first_free + helpers)], legend


def identifiers_of(table: Table, pattern: str) -> list[str]:
    """A name that matches `pattern` for each column, and at least one."""
    own = [f"x{name}" if isinstance(name, int) else name for name in table.names]
    valid = [name if isinstance(name, str) and re.fullmatch(pattern, name) else "" for name in own]
    uses = Counter(valid)
    unused = (name for name in map("x{}".format, count(1)) if name not in uses)
    names = [name if name and uses[name] == 1 else next(unused) for name in valid]
    names += (next(unused) for _ in range(max(table.column_count, 1) - len(names)))
    return names


def legend_lines(legend: Legend, comment: str) -> Iterator[str]:
    return (f"{comment} {new} is {old!r}".replace("\n", " ") for new, old in legend)
