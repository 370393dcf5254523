"""Searches an e-graph's table, which gains a row for each cycle that a cover has."""

from collections import Counter
from collections.abc import Iterator, Sequence

import networkx

from implicit_cover.base.options import Options
from implicit_cover.base.search import Found, Search
from implicit_cover.egraphs.egraph import EGraph, Term
from implicit_cover.egraphs.reduction import reduced
from implicit_cover.egraphs.table import TermTable
from implicit_cover.egraphs.terms import (
    Choice,
    bottom_up,
    choices_of,
    greedy_terms,
    preferring,
    strong_components,
    term_in,
)
from implicit_cover.engines.lasting.search import search_lasting
from implicit_cover.engines.lasting.table import LastingTable
from implicit_cover.tables.table import Cover

_WORK_PER_NODE = 5e-6


def search_egraph(egraph: EGraph, engine: str, options: Options, search: Search[Term]) -> None:
    nodes = choices_of(egraph)
    chosen, _ = trees = bottom_up(nodes)
    if endless := [root for root in egraph.roots if root not in chosen]:
        search.note(roots_without_a_term=endless)
        search.close()
        return
    floor, greedy = egraph.floor, term_in(chosen, egraph.roots)
    search.accept(Found(sum(at.cost for at in greedy) - floor, _named(greedy), "greedy"))
    search.spend(_WORK_PER_NODE * len(nodes))
    posed = TermTable(reduced(nodes, egraph.roots, trees), egraph.roots)
    search.note(rows=posed.table.row_count, columns=posed.table.column_count)
    table = posed.table.from_its_floor()
    lasting = LastingTable(table)

    def offer(term: list[Choice], search: Search[Cover], engine: str) -> Cover:
        cover = posed.cover_of(term)
        search.accept(Found(table.cost_of(cover), cover, engine))
        return cover

    def holds(search: Search[Cover], found: Found) -> bool:
        """Whether it holds or not, a term near it is offered."""
        own = posed.nodes_in(found.answer)
        offer(term_in(preferring(own, posed.nodes), egraph.roots), search, found.engine)
        if search.upper <= found.cost:
            return True
        for loop in _loops(own):
            for row in posed.rows_against(loop):
                lasting.add(row)
        search.spend(_WORK_PER_NODE * len(posed.nodes))
        return False

    def fence(cover: Cover) -> Iterator[int]:
        chosen = preferring(posed.nodes_in(cover), posed.nodes)
        order, _ = bottom_up(chosen.values())
        return (-column for column in posed.columns_against(order))

    def lift(cover: Cover) -> Term:
        return _named(posed.nodes_in(cover))

    with search.part(lift, posed.table.floor - floor) as part:
        covers = [offer(own, part, "greedy") for own in greedy_terms(posed.nodes, egraph.roots)]
        part.learn(best=min(covers, key=table.cost_of))
        if engine != "greedy":
            search_lasting(lasting, engine, options, part, holds, fence=fence)


def _named(term: Sequence[Choice]) -> Term:
    return {node.eclass: node.name for node in term}


def _loops(nodes: Sequence[Choice]) -> Iterator[list[str]]:
    """Sets of classes that have no finite term. For at least one, none of the nodes leads out."""
    finite, _ = bottom_up(nodes)
    endless = [node for node in nodes if node.eclass not in finite]
    graph = networkx.DiGraph((node.eclass, child) for node in endless for child in node.children)
    counts = Counter(node.eclass for node in endless)
    for component in strong_components(graph):
        inside, left = set(component), set(component)
        for start in filter(left.__contains__, component):
            child = next(filter(inside.__contains__, graph[start]))
            yield (cycle := networkx.shortest_path(graph, child, start))
            left.difference_update(cycle)
        if any(counts[eclass] > 1 for eclass in component):
            yield component
