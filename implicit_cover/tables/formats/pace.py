"""The PACE challenge's hitting sets and dominating sets. Both are written as hitting sets."""

import re
from collections import defaultdict
from dataclasses import replace

from implicit_cover.base.errors import require_kind
from implicit_cover.base.limits import MAX_LONE_VERTICES, MAX_VARIABLE
from implicit_cover.base.options import Options
from implicit_cover.files.text import Source
from implicit_cover.tables.formats.fitting import cannot_hold, require_plain
from implicit_cover.tables.formats.naming import legend_lines, numbers_of
from implicit_cover.tables.table import Table, numbered_table


def parse(source: Source, options: Options) -> Table:
    lines = (
        (number, words)
        for number, text in source.lines()
        if (words := text.lower().split()) and not words[0].startswith("c")
    )
    top, header = next(lines, (1, []))
    if len(header) != 4 or header[:2] not in (["p", "hs"], ["p", "ds"]):
        raise source.error(top, "expected 'p hs VERTICES SETS' or 'p ds VERTICES EDGES'")
    declared, line_count = (source.whole_number(top, word, "a header count") for word in header[2:])
    dominating = header[1] == "ds"
    sets = []
    for number, words in lines:
        members = [source.whole_number(number, word, "a vertex") for word in words]
        if not all(1 <= vertex <= MAX_VARIABLE for vertex in members):
            raise source.error(number, f"vertices are numbered from 1 to {MAX_VARIABLE}")
        if dominating and len(members) != 2:
            raise source.error(number, f"an edge has 2 vertices, not {len(members)}")
        sets.append(members)
    if dominating:
        source.compare_count(top, "edges", line_count, len(sets))
    else:
        source.compare_rows(top, "sets", line_count, len(sets))
    vertices = {vertex for members in sets for vertex in members}
    if max(vertices, default=0) > declared:
        source.compare_count(top, "vertices", declared, max(vertices))
    if dominating:
        if declared - len(vertices) > MAX_LONE_VERTICES:
            cause = f"more than the limit of {MAX_LONE_VERTICES:,} vertices have no edge"
            raise source.error(top, cause)
        vertices.update(range(1, declared + 1))
        sets = _neighbourhoods(sorted(vertices), sets)
    position = {vertex: at for at, vertex in enumerate(sorted(vertices), 1)}
    rows = (dict.fromkeys(map(position.__getitem__, members)) for members in sets)
    return replace(
        numbered_table(rows, [1] * len(position)),
        names=tuple(position),
        notes={"variables": min(declared, MAX_VARIABLE), "format": "pace"},
    )


def recognizes(source: Source, options: Options) -> bool:
    """PACE's other `.gr` files hold graphs."""
    return not re.search(rb"(?im)^[ \t]*p\s+(t[dw]|edges?|col)\s", source.data)


def _neighbourhoods(vertices: list[int], edges: list[list[int]]) -> list[list[int]]:
    neighbours = defaultdict(list)
    for first, second in edges:
        neighbours[first].append(second)
        neighbours[second].append(first)
    return [[vertex, *neighbours.get(vertex, ())] for vertex in vertices]


def render(problem: object) -> str:
    table = require_kind(problem, Table, preface="PACE holds")
    require_plain(table, "PACE", zeros=False, costs=False)
    numbers, legend = numbers_of(table)
    sets = [" ".join(str(numbers[at - 1]) for at in row) for row in table.rows()]
    if not all(sets):
        raise cannot_hold("PACE", "an empty row", "WCNF")
    header = f"p hs {max(numbers, default=0)} {len(sets)}"
    return "\n".join([*legend_lines(legend, "c"), header, *sets, ""])
