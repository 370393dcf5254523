"""A graph as a plain or CSV list of edges: two node names on each line, and perhaps a weight."""

import re
from collections.abc import Hashable
from dataclasses import replace

import networkx

from implicit_cover.base.options import Options
from implicit_cover.files.sheet import Record, plain_number, read_sheet
from implicit_cover.files.text import Source
from implicit_cover.graphs.edges import WEIGHT, keeps_loop, weigh_edges, weight_of

_COMMENT = re.compile(rb"(?m)^[ \t]*[#%].*|[ \t]#[ \t].*")
_ATTRIBUTES = re.compile(rb"(?m)[ \t,;]\{(?:[^\n]*?'weight': ([^,}\n]+))?[^\n]*\}[ \t]*$")
"""As networkx writes them after an edge."""
_TAIL = re.compile(r"(?i)source|src|from|start|u|(node|vertex|id)[ _]?[1a]")
_HEAD = re.compile(r"(?i)target|dst|dest(ination)?|to|end|v|(node|vertex|id)[ _]?[2b]")
_WEIGHT_HEADING = re.compile(r"(?i)weight|cost|length|distance")
_NUMBER = re.compile(r"0|[1-9][0-9]{0,17}")
_ADVICE = "say which with --set header=yes or --set header=no"


def parse(source: Source, options: Options) -> networkx.Graph:
    """The nodes are numbers if all their names are, and else strings."""
    records, delimiter = _records(source)
    if not records:
        raise source.error(1, "expected 'p edge NODES EDGES', or an edge on each line")
    ends, weight, width = (0, 1), 2, min(max(len(records[0].cells), 2), 3)
    if options.header == "yes" or (
        options.header == "auto" and _has_header(source, records, delimiter)
    ):
        header = records.pop(0)
        ends, weight = _places(source, header)
        width = len(header.cells)
    edges, weighted = [], []
    for record in records:
        one, other = map(record.cell, ends)
        if not (one and other):
            raise source.error(record.line, "an edge needs two nodes")
        if len(record.cells) > width:
            found = " ".join(record.cells)
            cause = f"expected an edge in {width} fields, as on the first line, not {found!r:.40}"
            raise source.error(record.line, cause)
        if one == other and not keeps_loop(source, options, record.line, one):
            continue
        edges.append((one, other))
        if text := record.cell(weight):
            number = plain_number(text, delimiter) or text
            weighted.append((one, other, weight_of(source, record.line, number)))
        elif weight < width:
            raise source.error(record.line, "this edge has no weight, but the first line has one")
    names = dict.fromkeys(record.cell(end) for record in records for end in ends)
    are_numbers = all(map(_NUMBER.fullmatch, names))
    node: dict[str, Hashable] = {name: int(name) if are_numbers else name for name in names}
    graph = networkx.Graph()
    graph.add_nodes_from(sorted(map(int, names)) if are_numbers else names)
    graph.add_edges_from((node[one], node[other]) for one, other in edges)
    weigh_edges(graph, ((node[one], node[other], value) for one, other, value in weighted))
    return graph


def _records(source: Source) -> tuple[list[Record], str]:
    """With the delimiter, which is a space in a plain list."""
    data = _COMMENT.sub(b"", source.data)
    data = _ATTRIBUTES.sub(lambda found: found[0][:1] + (found[1] or b"1"), data)
    source = replace(source, data=data, with_returns=None)
    if not re.search(rb"[,;]", data):
        plain = [Record(line, words) for line, text in source.lines() if (words := text.split())]
        # Between tabs, a name may hold spaces.
        if b"\t" not in data or all(map(_is_edge, plain)):
            return plain, " "
    sheet = read_sheet(source)
    for record in sheet.records:
        while not record.cells[-1]:
            record.cells.pop()
    top = next((at for at, record in enumerate(sheet.records) if len(record.cells) > 1), 0)
    has_titles = top and _names_both_ends(sheet.records[top])
    return sheet.records[top if has_titles else 0 :], sheet.delimiter


def _is_edge(record: Record) -> bool:
    cells = record.cells
    return len(cells) == 2 or (len(cells) == 3 and bool(WEIGHT.fullmatch(cells[2])))


def _names_both_ends(record: Record) -> bool:
    return any(map(_TAIL.fullmatch, record.cells)) and any(map(_HEAD.fullmatch, record.cells))


def _has_header(source: Source, records: list[Record], delimiter: str) -> bool:
    (first, *rest), cells = records, records[0].cells
    if _names_both_ends(first):
        return not any(name in record.cells for record in rest for name in cells[:2])
    names = {name for record in rest for name in record.cells[:2]}
    if all(map(_NUMBER.fullmatch, cells)):
        if len(cells) > 1 and int(cells[-1]) == len(rest) and int(cells[0]) >= len(names) > 0:
            cause = "this line may be an edge, or the numbers of nodes and edges"
            advice = "put 'p td' before the numbers, or use --set header=no if it is an edge"
            raise source.error(first.line, f"{cause}; {advice}")
        return False
    if not rest or len(cells) < 2 or not names.isdisjoint(cells[:2]):
        return False
    if all(map(_NUMBER.fullmatch, names)) or _WEIGHT_HEADING.fullmatch(first.cell(2)):
        return True
    if delimiter != " " and not WEIGHT.fullmatch(first.cell(2)):
        raise source.error(first.line, f"this line may be a header or an edge; {_ADVICE}")
    return False


def _places(source: Source, header: Record) -> tuple[tuple[int, int], int]:
    """Those of an edge's two ends, and that of its weight, which may lie beyond the last."""
    width = len(header.cells)
    tail, head, weight = (
        next((at for at, cell in enumerate(header.cells) if heading.fullmatch(cell)), width)
        for heading in (_TAIL, _HEAD, _WEIGHT_HEADING)
    )
    if max(tail, head) < width:
        return (tail, head), weight
    if (width, weight) not in ((2, 2), (3, 2)):
        cause = "an edge list has two columns of nodes; name them 'source' and 'target'"
        raise source.error(header.line, cause)
    return (0, 1), weight
