"""The smallest pattern for one fault, as a table in which each specified input costs 1."""

from collections.abc import Callable
from dataclasses import replace

from implicit_cover.base.options import Options
from implicit_cover.base.search import Search
from implicit_cover.engines.pipeline import search_table
from implicit_cover.patterns.checker import Pattern
from implicit_cover.patterns.encoding import Encoding
from implicit_cover.patterns.netlist import Netlist
from implicit_cover.patterns.stuck_at import Fault
from implicit_cover.tables.table import Cover, Table, numbered_table

_CORES_ALONE = 3.0
"""Work for core-guided search on the table as it is. It settles nearly every fault before the table
would have been reduced, and the other engines started."""


def table_of(netlist: Netlist, fault: Fault) -> tuple[Table, Callable[[Cover], Pattern]]:
    encoding = Encoding(netlist)
    detected = encoding.detection_of(fault)
    rails = {net: encoding.good[net] for net in netlist.inputs if net in encoding.good}
    specified = set(map(encoding.known, rails.values()))
    rows = (dict.fromkeys(clause) for clause in [*encoding.clauses, [detected]])
    table = numbered_table(
        (row for row in rows if not any(-at in row for at in row)),
        (int(variable in specified) for variable in range(1, encoding.variables + 1)),
    )

    def pattern_of(cover: Cover) -> Pattern:
        return {net: at for net, own in rails.items() for at in (0, 1) if cover[own[at] - 1]}

    return table, pattern_of


def search_fault(
    netlist: Netlist, fault: Fault, engine: str, options: Options, search: Search[Pattern]
) -> None:
    table, pattern_of = table_of(netlist, fault)
    search.note(rows=table.row_count, columns=table.column_count)
    with search.part(pattern_of) as part:
        if engine == "auto":
            with part.attempt(work=_CORES_ALONE) as attempt:
                bare = replace(options, bound="cores", reduce=False, local_search=False)
                search_table(table, "cdcl", bare, attempt)
            part.spend(0)
        search_table(table, engine, options, part)
