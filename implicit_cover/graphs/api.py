"""`colour` and `solve`: from a graph to a checked answer in its own nodes."""

from collections.abc import Hashable
from dataclasses import replace
from functools import partial
from typing import Any, Unpack

import networkx

from implicit_cover.base.budget import Budget, Settings, configure
from implicit_cover.base.costs import scale_costs, unscale
from implicit_cover.base.errors import InputError, Stopped
from implicit_cover.base.options import Options
from implicit_cover.base.result import Result
from implicit_cover.base.search import Search
from implicit_cover.engines.api.solve import solve as solve_table
from implicit_cover.engines.registry import Takes, require_engine
from implicit_cover.engines.running import Spreading, run_search
from implicit_cover.files.text import PathLike
from implicit_cover.graphs import checker, covers
from implicit_cover.graphs.cliques import search_clique
from implicit_cover.graphs.colouring.routes import Clique, search_colouring
from implicit_cover.graphs.kind import PROBLEMS, problem_named
from implicit_cover.graphs.numbered import Neighbours, neighbours_of, subgraph
from implicit_cover.runtime.supervisor import blaming_the_engine, run_within
from implicit_cover.tables.table import Table

_TABLES = {
    "vertex-cover": covers.vertex_cover_table,
    "independent-set": covers.independent_set_table,
    "dominating-set": covers.dominating_set_table,
    "edge-cover": covers.edge_cover_table,
}
_SMALL_GRAPH = 20_000
"""Nodes and edges. The table of such a graph is built in a tenth of a second."""
_SECONDS_TO_CHECK_AN_EDGE = 1e-6


def solve(
    graph: networkx.Graph,
    problem: str,
    engine: str = "auto",
    *,
    weight: str | None = None,
    cluster: object = None,
    checkpoint: PathLike | None = None,
    **settings: Unpack[Settings],
) -> Result:
    """A best answer to one of the problems that `implicit-cover graph` takes.

    `weight` names the attribute that holds a node's or an edge's weight, which defaults to 1.

    >>> solve(networkx.wheel_graph(6), "clique").cost
    3
    """
    covers.require_graph(graph)
    if (problem := problem_named(problem)) not in PROBLEMS:
        raise InputError(f"the problem is one of {', '.join(PROBLEMS)}, not {problem!r}")
    if problem == "colouring":
        if cluster is not None or checkpoint is not None:
            raise InputError("a colouring is not split, so it takes no cluster and no checkpoint")
        return colour(graph, engine, **settings)
    if problem == "clique":
        result = _heaviest_clique(graph, weight, engine, cluster, checkpoint, settings)
    else:
        _, budget = configure(settings)
        try:
            table = _table_within(graph, problem, weight, budget)
        except Stopped as stop:
            return Result.unknown(engine, budget.elapsed, str(stop))
        settings["time_limit"] = max(budget.left, 0)
        result = solve_table(table, engine, cluster=cluster, checkpoint=checkpoint, **settings)
    if result.selected is not None:
        with blaming_the_engine():
            checker.CHECKS[problem](graph, result.selected)
    return result


def _table_within(graph: networkx.Graph, problem: str, weight: str | None, budget: Budget) -> Table:
    """The names do not pass through the worker, since a copy of a node may not equal it."""

    def nameless() -> Table:
        return replace(_TABLES[problem](graph, weight), names=(), row_names=None)

    is_small = len(graph) + graph.number_of_edges() <= _SMALL_GRAPH
    table = run_within(nameless, budget, small=is_small)
    return replace(table, names=tuple(graph.edges if problem == "edge-cover" else graph))


def colour(graph: networkx.Graph, engine: str = "auto", **settings: Unpack[Settings]) -> Result:
    """A colouring with the fewest colours. `selected` lists the nodes of each colour.

    >>> sorted(colour(networkx.path_graph("abc")).selected)
    [['a', 'c'], ['b']]
    """
    options, budget = configure(settings)
    require_engine(engine, Takes.TABLES | Takes.COLOURINGS)
    covers.require_graph(graph)
    sparing = budget.sparing(_SECONDS_TO_CHECK_AN_EDGE * graph.number_of_edges())
    outcome = run_search(partial(_search_colouring, graph), engine, options, sparing)
    search, nodes = outcome.search, list(graph)
    if clique := search.kept(Clique):
        search.stats["clique"] = [nodes[at] for at in sorted(clique.vertices)]
    if search.best is None:
        return outcome.result(Result, None)
    classes: dict[int, list[Hashable]] = {}
    for node, own in zip(nodes, search.best, strict=True):
        classes.setdefault(own, []).append(node)
    with blaming_the_engine():
        checker.check_colouring(graph, classes.values())
    return outcome.result(Result, len(classes), selected=list(classes.values()))


def _search_colouring(
    graph: networkx.Graph, engine: str, options: Options, search: Search[Any]
) -> None:
    if networkx.number_of_selfloops(graph):
        search.close()
    else:
        search_colouring(neighbours_of(graph), engine, options, search)


def _heaviest_clique(
    graph: networkx.Graph,
    weight: str | None,
    engine: str,
    cluster: object,
    checkpoint: PathLike | None,
    settings: Settings,
) -> Result:
    options, budget = configure(settings)
    require_engine(engine, Takes.TABLES | Takes.CLIQUES)
    given = [1 if weight is None else own.get(weight, 1) for _, own in graph.nodes(data=True)]
    scaled, scale = scale_costs(given)
    weights = {node: own for node, own in zip(graph, scaled, strict=True) if own > 0}
    nodes, total = list(weights), sum(weights.values())

    def posed() -> tuple[Neighbours, list[int]]:
        whole = neighbours_of(graph)
        useful = [at for at, own in enumerate(scaled) if own > 0]
        return whole if len(useful) == len(whole) else subgraph(whole, useful), [*weights.values()]

    def job(engine: str, options: Options, search: Search[list[int]]) -> None:
        search_clique(*posed(), engine, options, search)

    outcome = run_search(
        job,
        engine,
        options,
        budget,
        value=lambda cost: unscale(total - cost, scale),
        spreading=Spreading(cluster, checkpoint, posed),
    )
    if outcome.search.best is None:
        return outcome.result(Result, None).as_maximum()
    selected = [nodes[at] for at in sorted(outcome.search.best)]
    cost = total - sum(map(weights.__getitem__, selected))
    return outcome.result(Result, cost, selected=selected).as_maximum()
