"""Colouring as an implicit table: a row for each node, and a column for each independent set."""

from collections.abc import Hashable, Iterable, Sequence
from functools import partial
from typing import Unpack

import networkx

from implicit_cover.base.budget import Settings, configure
from implicit_cover.base.errors import InternalError, TooLarge
from implicit_cover.base.options import Options
from implicit_cover.base.result import Result
from implicit_cover.base.search import Search
from implicit_cover.base.ternary import bits
from implicit_cover.bdd.axis import Axis, twin_name
from implicit_cover.bdd.backend import NodeBudget, Outgrown, declare, manager
from implicit_cover.engines.implicit_pipeline import search_implicit
from implicit_cover.engines.registry import require_engine
from implicit_cover.graphs.covers import require_graph
from implicit_cover.implicit.conjunction import conjunction
from implicit_cover.implicit.ordering import column_order
from implicit_cover.implicit.table import ImplicitTable
from implicit_cover.runtime.supervisor import supervise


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
    declare(bdd, (name for own in order for name in (own, twin_name(own))))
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


def colour(graph: networkx.Graph, engine: str = "auto", **settings: Unpack[Settings]) -> Result:
    """A colouring with the fewest colours. `selected` lists the nodes of each colour.

    >>> sorted(colour(networkx.path_graph("abc")).selected)
    [['a', 'c'], ['b']]
    """
    options, budget = configure(settings)
    require_engine(engine)
    require_graph(graph)

    outcome = supervise(partial(_search, graph, engine, options), budget, engine)
    if outcome.search.best is None:
        return outcome.result(Result, None)
    classes = _disjoint_classes(list(graph), outcome.search.best)
    colours = {node: number for number, members in enumerate(classes) for node in members}
    if len(colours) < len(graph) or any(colours[u] == colours[v] for u, v in graph.edges()):
        raise InternalError("the checker rejects our colouring")
    return outcome.result(Result, len(classes), selected=classes)


def _search(
    graph: networkx.Graph, engine: str, options: Options, search: Search[list[int]]
) -> None:
    table = _table_of(graph, options.node_budget)
    search.note(rows=table.row_count, columns=table.column_count)
    search_implicit(table, engine, options, search)


def _disjoint_classes(nodes: Sequence[Hashable], labels: Iterable[int]) -> list[list[Hashable]]:
    classes, coloured = [], 0
    for label in labels:
        if label & ~coloured:
            classes.append([nodes[position] for position in bits(label & ~coloured)])
        coloured |= label
    return classes
