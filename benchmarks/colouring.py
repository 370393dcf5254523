"""Colours a folder of DIMACS graphs, beside a plain SAT model and CP-SAT.

    python benchmarks/colouring.py FOLDER [--match GLOB] [--seconds 30] [--tool NAME]

Each run is a whole process. The peers start from DSATUR, with a greedy clique's colours fixed. The
summary is Markdown. The exit code is 1 if a result disagrees with FOLDER/index.tsv.
"""

import argparse
import json
import logging
import sys
import tempfile
from pathlib import Path

import networkx
from instances import files, flags, known_figures
from processes import markdown_head, markdown_row, measure
from runs import Run, print_summary, run_ours

import implicit_cover as ic


def start_of(graph: networkx.Graph) -> tuple[list[int], int]:
    """A greedy clique, and the number of colours that DSATUR needs."""
    cliques = []
    for node in graph:
        clique, common = [node], set(graph[node])
        while common:
            clique.append(max(common, key=graph.degree))
            common &= set(graph[clique[-1]])
        cliques.append(clique)
    return max(cliques, key=len), max(networkx.greedy_color(graph, "DSATUR").values()) + 1


def by_sat(graph: networkx.Graph) -> int:
    from pysat.solvers import Cadical195

    clique, upper = start_of(graph)
    for count in range(len(clique), upper):
        with Cadical195() as solver:
            for node in graph:
                solver.add_clause([node * count + colour for colour in range(count)])
            for colour in range(count):
                for edge in graph.edges:
                    solver.add_clause([-(end * count + colour) for end in edge])
            if solver.solve([node * count + colour for colour, node in enumerate(clique)]):
                return count
    return upper


def by_cp_sat(graph: networkx.Graph) -> int:
    from ortools.sat.python import cp_model

    clique, upper = start_of(graph)
    model, solver = cp_model.CpModel(), cp_model.CpSolver()
    colours = {node: model.new_int_var(0, upper - 1, "") for node in graph}
    highest = model.new_int_var(len(clique) - 1, upper - 1, "")
    for one, other in graph.edges:
        model.add(colours[one] != colours[other])
    for colour, node in enumerate(clique):
        model.add(colours[node] == colour)
    model.add_max_equality(highest, list(colours.values()))
    model.minimize(highest)
    solver.parameters.num_workers = 1
    assert solver.solve(model) == cp_model.OPTIMAL
    return solver.value(highest) + 1


PEERS = {"SAT": by_sat, "CP-SAT": by_cp_sat}


def run(tool: str, path: Path, folder: Path, given: argparse.Namespace) -> Run:
    if tool not in PEERS:
        line = ["graph", str(path), "--problem", "colouring", "--set", "loops=drop"]
        return run_ours(line, folder, given)
    line = [sys.executable, str(Path(__file__).resolve()), "--peer", tool, str(path)]
    usage = measure(line, folder, given.seconds, given.megabytes)
    colours = json.loads((folder / "printed").read_text() or "null")
    return Run(usage, colours, colours or 0)


def main() -> int:
    logging.getLogger("implicit_cover").setLevel(logging.ERROR)
    if sys.argv[1:2] == ["--peer"]:
        print(PEERS[sys.argv[2]](ic.read(sys.argv[3], options={"loops": "drop"})))
        return 0
    parser = flags(__doc__, seconds=30)
    parser.add_argument("--tool", action="append", choices=["implicit-cover", *PEERS])
    parser.add_argument("--engine", default="auto")
    given = parser.parse_args()
    known = known_figures(given.folder / "index.tsv")
    runs: dict[str, list[Run]] = {tool: [] for tool in given.tool or ["implicit-cover", *PEERS]}
    print(markdown_head("graph", *(title for tool in runs for title in (tool, "s"))))
    for path in files(given, ["*.col*"]):
        limits = known.get(path.name, {"lower": 0, "upper": sys.maxsize})
        for tool, own in runs.items():
            with tempfile.TemporaryDirectory() as folder:
                ended = run(tool, path, Path(folder), given)
            own.append(ended.within(int(limits["lower"]), int(limits["upper"])))
        cells = (cell for own in runs.values() for cell in own[-1].cells())
        print(markdown_row([path.name, *cells]), flush=True)
    print_summary(runs, given.seconds, "proved", "score", "median s", "peak MB")
    return int(any(run.fault for own in runs.values() for run in own))


if __name__ == "__main__":
    sys.exit(main())
