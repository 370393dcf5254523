"""Comments that carry the user's names and integers through OPB, LP and MPS files."""

import json
import re
from collections.abc import Iterator, Sequence
from dataclasses import replace

from implicit_cover.files.text import Source
from implicit_cover.tables.table import Table
from implicit_cover.tables.variables import Integer

_QUOTED = rb'"(?:[^"\\\n]|\\.)*+"'
_LEADING_COMMENTS = re.compile(rb"(?:\s*+[*\\][^\n]*+)*+")
_COLUMN = re.compile(rb"\n[*\\] column (\w+) is (%s)" % _QUOTED)
_INTEGER = re.compile(rb"\n[*\\] integer (%s) is (-?\d{1,999}) plus the bits((?: \w+)*)" % _QUOTED)


def legend_lines(table: Table, written: Sequence[str], comment: str) -> Iterator[str]:
    """`written` has the name that each column has in the file."""
    for new, old in zip(written, table.variable_names, strict=False):
        if new != (f"x{old}" if isinstance(old, int) else old):
            yield f"{comment} column {new} is {json.dumps(str(old))}"
    for integer in table.integers:
        name, digits = json.dumps(str(integer.name)), (written[at] for at in integer.digits)
        yield " ".join([f"{comment} integer {name} is {integer.low} plus the bits", *digits])


def with_legend(table: Table, source: Source) -> Table:
    """The table with the names and integers that the comments at the file's top give."""
    top = _LEADING_COMMENTS.match(source.data)
    text = b"\n" + (top[0] if top else b"")
    columns, integers = list(_COLUMN.finditer(text)), list(_INTEGER.finditer(text))
    if not (columns or integers):
        return table

    def name_in(entry: re.Match[bytes], group: int) -> str:
        try:
            return str(json.loads(entry[group]))
        except ValueError:
            raise source.error(source.line_at(entry.start()), "a quoted name is damaged") from None

    own = {entry[1].decode(): name_in(entry, 2) for entry in columns}
    names = tuple(own.get(str(name), name) for name in table.names)
    free = {name: at for at, name in enumerate(table.variable_names)}
    for column in (column for integer in table.integers for column in integer.digits):
        del free[table.names[column]]
    restored = list(table.integers)
    for entry in integers:
        digits = tuple(free.pop(name, -1) for name in entry[3].decode().split())
        restored.append(Integer(name_in(entry, 1), int(entry[2]), digits))
    every_name = [*names, *(integer.name for integer in restored)]
    if len(set(every_name)) < len(every_name) or any(-1 in each.digits for each in restored):
        line = source.line_at((columns or integers)[0].start())
        source.warn(line, "these comments do not fit the variables, which keep the file's names")
        return table
    return replace(table, names=names, integers=tuple(restored))
