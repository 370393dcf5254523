"""Times `auto` on implicit tables of several shapes, beside listing those that can be listed.

    python benchmarks/shapes.py [--seconds 20]

The times include building. The summary is Markdown.
"""

import argparse
import itertools
import random
import time
from functools import partial

import networkx
from processes import markdown_head, markdown_row

import implicit_cover as ic
from implicit_cover.implicit import Subsets


def paths(layers: int, width: int, degree: int) -> ic.ImplicitTable:
    """The cheapest nodes that meet each path through a layered DAG."""
    rng, dag = random.Random(1), networkx.DiGraph()
    for layer, at in itertools.product(range(layers - 1), range(width)):
        dag.add_edges_from(
            ((layer, at), (layer + 1, to)) for to in rng.sample(range(width), degree)
        )
    ends = ([node for node in dag if node[0] == layer] for layer in (0, layers - 1))
    return Subsets.paths(dag, *ends).hitting_table({node: rng.randint(1, 20) for node in dag})


def cycles(side: int) -> ic.ImplicitTable:
    """The cheapest edges that meet each cycle of a grid."""
    from graphillion import GraphSet

    rng = random.Random(1)
    GraphSet.set_universe(list(networkx.grid_2d_graph(side, side).edges))
    family = Subsets.from_graphillion(GraphSet.cycles())
    return family.hitting_table({edge: rng.randint(1, 20) for edge in family.elements})


def design(points: int, block: int, strength: int) -> ic.ImplicitTable:
    """A covering design, made by hand from BDDs."""
    bdd = ic.bdd.manager()
    bdd.declare(*(f"{side}{at}" for at in range(points) for side in "rc"))
    rows, columns = ([f"{side}{at}" for at in range(points)] for side in "rc")

    def sized(names: list[str], size: int) -> object:
        counts = [bdd.true] + [bdd.false] * size
        for name in names:
            counts = [
                bdd.ite(bdd.var(name), *at) for at in itertools.pairwise([bdd.false, *counts])
            ]
        return counts[size]

    inside = bdd.add_expr(" & ".join(f"(r{at} => c{at})" for at in range(points)))
    return ic.ImplicitTable(
        bdd, rows, columns, sized(rows, strength), sized(columns, block), inside
    )


def bins(items: int, capacity: int) -> ic.ImplicitTable:
    rng = random.Random(1)
    weights = {item: rng.randint(20, 100) for item in range(items)}
    return Subsets(weights).weighing(weights, at_most=capacity).table()


def districts(side: int, least: int, most: int) -> ic.ImplicitTable:
    rng, grid = random.Random(1), networkx.grid_2d_graph(side, side)
    people = {cell: rng.randint(1, 9) for cell in grid}
    sets = Subsets(grid).connected_in(grid).weighing(people, at_least=least, at_most=most)
    return sets.table(exact=True)


def colouring(nodes: int, edges: int) -> ic.ImplicitTable:
    """The independent sets of a sparse graph have no small BDD."""
    graph = networkx.gnm_random_graph(nodes, edges, seed=1)
    return Subsets(graph).without_conflicts(graph.edges).table()


CASES = {
    "paths, 17 layers of 14": (partial(paths, 17, 14, 3), False),
    "paths, 30 layers of 20": (partial(paths, 30, 20, 3), False),
    "paths, 9 layers of 10": (partial(paths, 9, 10, 3), True),
    "cycles, 5 × 5 grid": (partial(cycles, 5), True),
    "cycles, 7 × 7 grid": (partial(cycles, 7), False),
    "design C(16,8,3)": (partial(design, 16, 8, 3), True),
    "design C(32,16,3)": (partial(design, 32, 16, 3), False),
    "bins, 60 items": (partial(bins, 60, 170), True),
    "districts, 6 × 6 grid": (partial(districts, 6, 28, 32), False),
    "colouring, 200 nodes": (partial(colouring, 200, 600), False),
}


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__.partition("\n")[0])
    parser.add_argument("--seconds", type=float, default=20)
    parser.add_argument("--only", nargs="*", default=[""], help="parts of the names to run")
    given = parser.parse_args()
    heads = "table", "rows", "bound", "cost", "first cover s", "s", "listed: bound", "cost", "s"
    print(markdown_head(*heads))
    for name, (make, is_listable) in CASES.items():
        if not any(part in name for part in given.only):
            continue
        cells = [name]
        for lists in (False, True)[: 1 + is_listable]:
            started = time.monotonic()
            table = make().to_table() if lists else make()
            before = time.monotonic() - started
            result = ic.solve(table, time_limit=given.seconds - before, memory_limit="4G")
            first = next((f"{before + at.seconds:.1f}" for at in result.history if at.cost), "")
            own = [result.lower_bound, result.cost, first, f"{time.monotonic() - started:.1f}"]
            cells += [*own[:2], own[3]] if lists else [f"{table.row_count:.3g}", *own]
        print(markdown_row(cells + [""] * (len(heads) - len(cells))), flush=True)


if __name__ == "__main__":
    main()
