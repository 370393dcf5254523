"""The smallest pattern for one fault, as a table in which each specified input costs 1."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import replace

from implicit_cover.base.options import Options
from implicit_cover.base.search import Search
from implicit_cover.circuits.netlist import Netlist
from implicit_cover.engines.pipeline import search_table
from implicit_cover.engines.scheduler import Role, run_schedule
from implicit_cover.patterns.checker import Pattern
from implicit_cover.patterns.encoding import Encoding
from implicit_cover.patterns.stuck_at import Fault
from implicit_cover.tables.table import Cover, Table, numbered_table


def table_of(netlist: Netlist, fault: Fault) -> tuple[Table, Callable[[Cover], Pattern]]:
    encoding = Encoding(netlist)
    detected = encoding.detection_of(fault)
    rails = {net: own for net, own in encoding.good.items() if net not in netlist.gates}
    specified = set(map(encoding.known, rails.values()))
    table = numbered_table(
        _well_formed([*encoding.clauses, [detected]]),
        (int(variable in specified) for variable in range(1, encoding.variables + 1)),
    )

    def pattern_of(cover: Cover) -> Pattern:
        return {net: at for net, own in rails.items() for at in (0, 1) if cover[own[at] - 1]}

    return table, pattern_of


def _well_formed(clauses: Iterable[Sequence[int]]) -> Iterator[Iterable[int]]:
    """A gate may read one net twice, so a clause may repeat a literal or hold its opposite."""
    for clause in clauses:
        if len(set(map(abs, clause))) == len(clause):
            yield clause
        elif not any(-at in clause for at in clause):
            yield dict.fromkeys(clause)


def search_fault(
    netlist: Netlist, fault: Fault, engine: str, options: Options, search: Search[Pattern]
) -> None:
    table, pattern_of = table_of(netlist, fault)
    search.note(rows=table.row_count, columns=table.column_count)
    with search.part(pattern_of) as part:
        run_schedule(_OPENING if engine == "auto" else [], table, engine, options, part)
        part.spend(0)
        search_table(table, engine, options, part)


def search_formula(table: Table, options: Options, search: Search[Cover]) -> None:
    bare = replace(options, bound="cores", reduce=False, local_search=False, groups=False)
    search_table(table, "cdcl", bare, search)


_OPENING = [Role("cdcl", search_formula).trying(3.0)]
"""Cores settle nearly every fault before its table would have been reduced."""
