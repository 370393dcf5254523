"""Finds smallest feedback vertex sets by a loop on `Solver` and by `lazy`, beside PySAT's Hitman.

    python benchmarks/cycles.py [--seeds 5] [--nodes 90] [--arcs 450] [--grid 8] [--seconds 30]

All three get the same rows for a cover: a shortest cycle through each node of what is left. Times
are inside one process, without the search for cycles. The summary is Markdown.
"""

import argparse
import sys
import time
from collections.abc import Hashable

import networkx
from processes import markdown_head, markdown_row
from pysat.examples.hitman import Hitman

import implicit_cover as ic


class Cycles:
    """The cycles that some nodes miss. It keeps its own time."""

    def __init__(self, graph: networkx.Graph) -> None:
        self.graph, self.seconds, self.calls = graph, 0.0, 0

    def __call__(self, removed: list[Hashable]) -> list[list[Hashable]]:
        started, left = time.perf_counter(), self.graph.copy()
        left.remove_nodes_from(removed)
        cycles = {frozenset(own): own for node in left if (own := shortest_cycle(left, node))}
        self.seconds += time.perf_counter() - started
        self.calls += 1
        return list(cycles.values())


def shortest_cycle(graph: networkx.Graph, start: Hashable) -> list[Hashable]:
    paths = networkx.single_source_shortest_path(graph, start)
    if graph.is_directed():
        return min((paths[at] for at in graph.pred[start] if at in paths), key=len, default=[])
    closed = (
        paths[one] + paths[other][:0:-1]
        for one, other in graph.edges(paths)
        if start not in (one, other) and paths[one][1] != paths[other][1]
    )
    return min(closed, key=len, default=[])


def by_hitman(cycles: Cycles, _: float) -> int:
    with Hitman(htype="sorted") as hitman:
        while missed := cycles(removed := hitman.get()):
            for cycle in missed:
                hitman.hit(cycle)
    return len(removed)


def by_solver(cycles: Cycles, _: float) -> int:
    solver = ic.Solver(ic.Table.from_rows([], dict.fromkeys(cycles.graph, 1)))
    while missed := cycles((result := solver.solve()).selected):
        solver.add(*map(ic.Row.any_of, missed))
    return result.cost


def by_lazy(cycles: Cycles, seconds: float) -> int | None:
    table = ic.Table.from_rows([], dict.fromkeys(cycles.graph, 1))
    result = ic.solve(table, lazy=lambda at: map(ic.Row.any_of, cycles(at)), time_limit=seconds)
    return result.cost if result.status == "optimal" else None


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__.partition("\n")[0])
    for name, default in {"seeds": 5, "nodes": 90, "arcs": 450, "grid": 8, "seconds": 30}.items():
        parser.add_argument(f"--{name}", type=int, default=default)
    given = parser.parse_args()
    tools = {"Hitman": by_hitman, "`Solver`": by_solver, "`lazy`": by_lazy}
    print(markdown_head("graph", "nodes removed", *(f"{tool}, s (calls)" for tool in tools)))
    totals, agree = dict.fromkeys(tools, 0.0), True
    for seed in range(given.seeds):
        graph = networkx.gnm_random_graph(given.nodes, given.arcs, seed, directed=True)
        costs, cells = set(), []
        for tool, solve in tools.items():
            cycles, started = Cycles(graph), time.perf_counter()
            costs.add(solve(cycles, given.seconds))
            totals[tool] += (seconds := time.perf_counter() - started - cycles.seconds)
            cells.append(f"{seconds:.2f} ({cycles.calls})")
        agree &= len(costs) == 1
        print(markdown_row([f"seed {seed}", " or ".join(map(str, costs)), *cells]), flush=True)
    print(markdown_row(["all", "", *(f"{total:.2f}" for total in totals.values())]))
    if given.grid:
        cycles, started = (
            Cycles(networkx.grid_2d_graph(given.grid, given.grid)),
            time.perf_counter(),
        )
        cost, seconds = by_lazy(cycles, given.seconds), time.perf_counter() - started
        cell = f"{seconds - cycles.seconds:.2f} ({cycles.calls}), and {seconds:.2f} in all"
        print(markdown_row([f"grid of {given.grid}", cost, "", "", cell]))
    return int(not agree)


if __name__ == "__main__":
    sys.exit(main())
