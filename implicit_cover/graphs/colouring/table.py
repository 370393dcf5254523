"""Colouring as an implicit table: a row for each node, and a column for each independent set."""

import networkx

from implicit_cover.base.errors import TooLarge
from implicit_cover.base.options import Options
from implicit_cover.base.search import Search
from implicit_cover.base.ternary import bits
from implicit_cover.bdd.axis import Axis, declare_with_twins
from implicit_cover.bdd.backend import NodeBudget, Outgrown, manager
from implicit_cover.engines.implicit_pipeline import search_implicit
from implicit_cover.graphs.colouring.reduction import Colouring
from implicit_cover.graphs.covers import require_graph
from implicit_cover.graphs.numbered import Neighbours
from implicit_cover.implicit.conjunction import conjunction
from implicit_cover.implicit.ordering import column_order
from implicit_cover.implicit.table import ImplicitTable


def colouring_table(graph: networkx.Graph) -> ImplicitTable:
    """The column variable `v3` says whether a set holds `list(graph)[3]`.

    >>> colouring_table(networkx.cycle_graph(61))
    <ImplicitTable: 61 rows, 5,600,748,293,801 columns>
    """
    require_graph(graph)
    return _table_of(graph, Options.node_budget)


def _table_of(graph: networkx.Graph, node_budget: int) -> ImplicitTable:
    index = {node: position for position, node in enumerate(graph)}
    edges = [(index[one], index[other]) for one, other in graph.edges()]
    row_vars = [f"r{bit}" for bit in range(len(index).bit_length())]
    column_vars = [f"v{position}" for position in index.values()]
    order = [*reversed(row_vars), *map(column_vars.__getitem__, column_order(len(index), edges))]
    bdd = manager()
    declare_with_twins(bdd, order)
    holds, row_axis = list(map(bdd.var, column_vars)), Axis(bdd, row_vars)
    ones = bdd.false
    for position in index.values():
        ones |= row_axis.only(position) & holds[position]
    apart = [~holds[one] | ~holds[other] for one, other in edges]
    try:
        independent = conjunction(bdd.true, apart, NodeBudget(bdd, node_budget), Search())
    except Outgrown:
        raise TooLarge(f"the independent sets outgrow {node_budget:,} BDD nodes") from None
    rows, nodes = row_axis.set_of(index.values()), list(graph)
    table = ImplicitTable(bdd, row_vars, column_vars, rows, independent, ones)
    table.row_name = nodes.__getitem__
    table.column_name = lambda label: "{" + " ".join(str(nodes[at]) for at in bits(label)) + "}"
    return table


def search_by_table(
    graph: Neighbours, engine: str, options: Options, search: Search[Colouring]
) -> None:
    plain = networkx.from_dict_of_lists(dict(enumerate(graph)))
    table = _table_of(plain, options.node_budget)
    search.note(rows=table.row_count, columns=table.column_count)

    def lift(labels: list[int]) -> Colouring:
        colours = {vertex: at for at, label in enumerate(labels) for vertex in bits(label)}
        return [colours[vertex] for vertex in range(len(graph))]

    with search.part(lift) as part:
        search_implicit(table, engine, options, part)
