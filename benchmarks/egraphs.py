"""Extracts terms from a folder of e-graphs, beside HiGHS and CP-SAT.

    python benchmarks/egraphs.py FOLDER [--tool NAME]...

Each run is a whole process. The peers get the usual model, in which each class of a strong
component has a level above those of its children. FOLDER/index.tsv may give `greedy` and `upper`.
"""

import json
import sys
import tempfile
from decimal import Decimal
from pathlib import Path

import networkx
from instances import files, flags, known_figures
from processes import GRACE_SECONDS, markdown_head, markdown_row, measure, score

import implicit_cover as ic
from implicit_cover.base.costs import unscale
from implicit_cover.base.reaching import reached
from implicit_cover.egraphs.checker import checked_cost

OURS = "implicit-cover"
PEERS = {"HiGHS": "HIGHS", "CP-SAT": "SAT"}


def by_peer(peer: str, file: str, seconds: str) -> None:
    from ortools.linear_solver import pywraplp

    egraph, solver = ic.read(file), pywraplp.Solver.CreateSolver(PEERS[peer])
    graph, classes = networkx.DiGraph(), {}
    for name, node in egraph.nodes.items():
        graph.add_node(node.eclass)
        graph.add_edges_from((node.eclass, child) for child in node.children)
        classes.setdefault(node.eclass, []).append(name)
    components = {at: own for own in networkx.strongly_connected_components(graph) for at in own}
    needed = reached(egraph.roots, graph.successors)
    chosen = {name: solver.BoolVar("") for eclass in needed for name in classes[eclass]}
    used = {eclass: solver.IntVar(eclass in egraph.roots, 1, "") for eclass in needed}
    levels = {eclass: solver.IntVar(0, len(components[eclass]) - 1, "") for eclass in needed}
    parents = {eclass: [] for eclass in needed}
    for name, column in chosen.items():
        eclass = egraph.nodes[name].eclass
        for child in set(egraph.nodes[name].children):
            solver.Add(column <= used[child])
            parents[child].append(column)
            if child in (own := components[eclass]):
                solver.Add(levels[eclass] - levels[child] + len(own) * (1 - column) >= 1)
    has_gains = any(node.cost < 0 for node in egraph.nodes.values())
    for eclass in needed:
        solver.Add(sum(chosen[name] for name in classes[eclass]) == used[eclass])
        if has_gains and eclass not in egraph.roots:
            solver.Add(used[eclass] <= sum(parents[eclass]))
    solver.Minimize(sum(egraph.nodes[at].cost / egraph.scale * chosen[at] for at in chosen))
    solver.SetNumThreads(1)
    solver.SetTimeLimit(int(1000 * float(seconds)))
    settings = pywraplp.MPSolverParameters()
    settings.SetDoubleParam(settings.RELATIVE_MIP_GAP, 0)
    status, term = solver.Solve(settings), None
    if status in (solver.OPTIMAL, solver.FEASIBLE):
        term = {egraph.nodes[at].eclass: at for at in chosen if chosen[at].solution_value() > 0.5}
    print(json.dumps({"status": "optimal" if status == solver.OPTIMAL else "", "selected": term}))


def run(tool: str, path: Path, seconds: float, megabytes: int) -> tuple[float | None, object]:
    """The seconds of a proof, and the checked cost."""
    command = [str(Path(__file__).resolve()), tool, str(path), str(seconds)]
    if tool == OURS:
        command = [
            "-m",
            "implicit_cover",
            "extract",
            str(path),
            "--json",
            f"--time-limit={seconds}",
        ]
    with tempfile.TemporaryDirectory() as name:
        usage = measure([sys.executable, *command], Path(name), seconds + GRACE_SECONDS, megabytes)
        _, start, rest = Path(name, "printed").read_text().partition('{"status"')
    answer = json.JSONDecoder().raw_decode(start + rest)[0] if start else {"status": ""}
    is_proved = answer["status"] in ("optimal", "infeasible") and usage.seconds <= seconds
    egraph, term = ic.read(path), answer.get("selected")
    cost = None if term is None else unscale(checked_cost(egraph, term), egraph.scale)
    return usage.seconds if is_proved else None, cost


def main() -> None:
    parser = flags(__doc__, seconds=5)
    parser.add_argument("--tool", action="append", choices=[OURS, *PEERS])
    given = parser.parse_args()
    index = known_figures(given.folder / "index.tsv")
    times = {tool: [] for tool in given.tool or [OURS, *PEERS]}
    near = dict.fromkeys(times, 0)
    print(markdown_head("e-graph", "greedy", "upper", *times))
    for path in files(given, ["**/*.json*"]):
        known, cells = index.get(path.name, {}), []
        for tool, own in times.items():
            seconds, cost = run(tool, path, given.seconds, given.megabytes)
            own.append(seconds)
            cells.append(f"{cost or 0:.6g} in {seconds:.2f}" if seconds else f"({cost})")
            if known and cost is not None:
                near[tool] += cost - (upper := Decimal(known["upper"])) <= abs(upper) / 50
        print(markdown_row([path.name[:40], known.get("greedy"), known.get("upper"), *cells]))
    print("\n" + markdown_head("tool", "proved", "score", "within 2% of upper"))
    for tool, own in times.items():
        proved = f"{sum(map(bool, own))} of {len(own)}"
        print(markdown_row([tool, proved, f"{score(own, given.seconds):.2f}", near[tool]]))


if __name__ == "__main__":
    by_peer(*sys.argv[1:]) if sys.argv[1] in PEERS else main()
