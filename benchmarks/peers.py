"""Solves one table with one peer, and prints `status` and `selected` as `solve --json` does.

    python benchmarks/peers.py PEER FILE OBJECTIVE SECONDS

Each peer needs a process of its own, since HiGHS and OR-Tools cannot be imported together.
"""

import json
import shutil
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable, Iterable, Iterator, Sequence
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING

import implicit_cover as ic
from implicit_cover.engines.pipeline import without_negative_costs
from implicit_cover.tables.objectives import with_objective

if TYPE_CHECKING:
    from pysat.formula import WCNF

Answer = tuple[bool, Sequence[float] | None]
"""Whether the search was completed, and the value of each column."""


def constraints(table: ic.Table) -> Iterator[tuple[list[tuple[int, int]], int]]:
    """Each row and inequality as its (weight, literal) terms, and what they must reach."""
    for row in table.rows():
        yield [(1, at) for at in row], 1
    for each in table.inequalities:
        yield list(zip(each.weights, each.literals, strict=True)), each.bound


def highs(table: ic.Table, seconds: float) -> Answer:
    from implicit_cover.engines.backends.highs import model_of

    model = model_of(table, table.costs, mip_rel_gap=0.0, time_limit=seconds)
    model.run()
    solution = model.getSolution()
    done = model.getModelStatus().name in ("kOptimal", "kInfeasible")
    return done, solution.col_value if solution.value_valid else None


def scip(table: ic.Table, seconds: float) -> Answer:
    from pyscipopt import Model, quicksum

    model = Model()
    model.hideOutput()
    model.setParam("limits/time", seconds)
    chosen = [model.addVar(vtype="B", obj=cost) for cost in table.costs]
    for terms, bound in constraints(table):
        values = (w * (chosen[at - 1] if at > 0 else 1 - chosen[-at - 1]) for w, at in terms)
        model.addCons(quicksum(values) >= bound)
    model.optimize()
    values = [model.getVal(column) for column in chosen] if model.getNSols() else None
    return model.getStatus() in ("optimal", "infeasible"), values


def cp_sat(table: ic.Table, seconds: float) -> Answer:
    from ortools.sat.python import cp_model

    model, solver = cp_model.CpModel(), cp_model.CpSolver()
    chosen = [model.new_bool_var("") for _ in table.costs]

    def literals(row: Sequence[int]) -> list[cp_model.LiteralT]:
        return [chosen[at - 1] if at > 0 else ~chosen[-at - 1] for at in row]

    for row in table.rows():
        model.add_bool_or(literals(row))
    for each in table.inequalities:
        total = cp_model.LinearExpr.weighted_sum(literals(each.literals), each.weights)
        model.add(total >= each.bound)
    model.minimize(cp_model.LinearExpr.weighted_sum(chosen, list(table.costs)))
    solver.parameters.num_workers = 1
    solver.parameters.linearization_level = 2
    solver.parameters.max_time_in_seconds = seconds
    status = solver.solve(model)
    found = status in (cp_model.OPTIMAL, cp_model.FEASIBLE)
    values = [solver.value(column) for column in chosen] if found else None
    return status in (cp_model.OPTIMAL, cp_model.INFEASIBLE), values


def soft_formula(table: ic.Table) -> "WCNF":
    from pysat.formula import WCNF

    if table.inequalities:
        from implicit_cover.tables.linear import as_clauses

        table = as_clauses(table)
    formula = WCNF()
    for row in table.rows():
        formula.append(list(row))
    for column, cost in enumerate(table.costs, 1):
        if cost:
            formula.append([-column], weight=cost)
    return formula


def values_in(model: Iterable[int], table: ic.Table) -> list[bool]:
    true = set(model)
    return [at in true for at in range(1, table.column_count + 1)]


def rc2(table: ic.Table, seconds: float) -> Answer:
    from pysat.examples.rc2 import RC2, RC2Stratified

    formula = soft_formula(table)
    kind = RC2Stratified if len(set(formula.wght)) > 1 else RC2
    model = kind(formula, adapt=True, exhaust=True, minz=True).compute()
    return True, None if model is None else values_in(model, table)


def from_hermax(name: str, table: ic.Table, seconds: float) -> Answer:
    from hermax import non_incremental

    solver = getattr(non_incremental, name)(soft_formula(table))
    if solver.solve():
        return True, values_in(solver.get_model(), table)
    return solver.get_status().name == "UNSAT", None


def uwrmaxsat(table: ic.Table, seconds: float) -> Answer:
    """It gets rows as WCNF, and inequalities as OPB. The file `seconds` gets its own time."""
    costs = [(cost, column) for column, cost in enumerate(table.costs, 1) if cost]
    if table.inequalities:
        lines = ["min: " + " ".join(f"+{cost} x{column}" for cost, column in costs) + " ;"]
        for terms, bound in constraints(table):
            left = " ".join(f"{w if at > 0 else -w:+} x{abs(at)}" for w, at in terms)
            lines.append(f"{left} >= {bound - sum(w for w, at in terms if at < 0)} ;")
    else:
        lines = [f"h {' '.join(map(str, row))} 0" for row in table.rows()]
        lines += [f"{cost} -{column} 0" for cost, column in costs]
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "table.opb" if table.inequalities else "table.wcnf")
        path.write_text("\n".join(lines) + "\n")
        limit = ["timeout", "--kill-after=2", str(seconds)]
        line = [*limit, "uwrmaxsat", "-v0", *([] if table.inequalities else ["-m"]), str(path)]
        started = time.monotonic()
        printed = subprocess.run(line, capture_output=True, text=True).stdout
        Path("seconds").write_text(str(time.monotonic() - started))
    done = "s OPTIMUM FOUND" in printed or "s UNSATISFIABLE" in printed
    words = [word for line in printed.splitlines() if line[:1] == "v" for word in line.split()[1:]]
    true = {int(word.removeprefix("x")) for word in words if word[0] != "-"}
    return done, [at in true for at in range(1, table.column_count + 1)] if words else None


PEERS: dict[str, Callable[[ic.Table, float], Answer]] = {
    "HiGHS": highs,
    "SCIP": scip,
    "CP-SAT": cp_sat,
    "RC2": rc2,
    "UWrMaxSat": partial(from_hermax, "UWrMaxSATCompetition"),
    "WMaxCDCL": partial(from_hermax, "WMaxCDCL"),
}
WITHOUT_LIMIT = {"RC2", "UWrMaxSat", "WMaxCDCL"}
"""These have no time limit of their own, and no answer until they end."""
if shutil.which("uwrmaxsat"):
    PEERS["uwrmaxsat"] = uwrmaxsat


def main(peer: str, file: str, objective: str, seconds: str) -> None:
    posed = with_objective(ic.read(file), objective)
    plain, lift = without_negative_costs(posed)
    done, values = PEERS[peer](plain, float(seconds))
    if values is None:
        answer = {"status": "infeasible" if done else "unknown", "selected": None}
    else:
        selected = posed.names_in(
            lift(bytes(int(value > 0.5) for value in values)[: posed.column_count])
        )
        answer = {"status": "optimal" if done else "feasible", "selected": selected}
    print(json.dumps(answer))


if __name__ == "__main__":
    main(*sys.argv[1:])
