"""Colouring as an implicit table: a row for each node, and a column for each independent set."""

import networkx

from implicit_cover.base.options import Options
from implicit_cover.base.search import Search
from implicit_cover.base.ternary import bits
from implicit_cover.engines.implicit_pipeline import search_implicit
from implicit_cover.graphs.colouring.reduction import Colouring
from implicit_cover.graphs.covers import require_graph
from implicit_cover.graphs.numbered import Neighbours
from implicit_cover.implicit.sets.subsets import Subsets
from implicit_cover.implicit.sets.tables import CoverTable
from implicit_cover.implicit.table import ImplicitTable


def colouring_table(graph: networkx.Graph) -> ImplicitTable:
    """The column variable `v3` says whether a set holds `list(graph)[3]`.

    >>> colouring_table(networkx.cycle_graph(61))
    <ImplicitTable: 61 rows, 5,600,748,293,801 columns>
    """
    require_graph(graph)
    return _table_of(graph, Options.node_budget)


def _table_of(graph: networkx.Graph, node_budget: int) -> ImplicitTable:
    names = {node: f"v{position}" for position, node in enumerate(graph)}
    edges = ((names[one], names[other]) for one, other in graph.edges())
    stated, nodes = Subsets(names.values()).without_conflicts(edges).table(), list(graph)
    assert isinstance(stated, CoverTable)
    table = stated.built_by(stated.builder(node_budget, Search()))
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
