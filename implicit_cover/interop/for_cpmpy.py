"""A solver for CPMpy, whose own transformations make every constraint linear."""

from typing import Any

from cpmpy.expressions.core import BoolVal, Comparison
from cpmpy.expressions.globalfunctions import FloatSum
from cpmpy.expressions.utils import flatlist, is_num
from cpmpy.solvers.solver_interface import ExitStatus, SolverInterface, SolverStatus
from cpmpy.transformations import (
    comparison,
    flatten_model,
    linearize,
    negation,
    normalize,
    reification,
    safening,
)
from cpmpy.transformations.get_variables import get_variables

from implicit_cover.base.errors import InputError
from implicit_cover.base.result import Result
from implicit_cover.interop.model import Model

_Terms = list[tuple[Any, Any]]
"""Each a variable of CPMpy and its coefficient."""

_SUMS = frozenset({"sum", "wsum", "sub"})
_STATUSES = {
    "optimal": ExitStatus.OPTIMAL,
    "feasible": ExitStatus.FEASIBLE,
    "infeasible": ExitStatus.UNSATISFIABLE,
    "unknown": ExitStatus.UNKNOWN,
}


class CpmpySolver(SolverInterface):  # type: ignore[misc]
    """For `CpmpySolver(cpm_model).solve()`, with no `subsolver`. Then `result` is the `Result`.

    >>> import cpmpy
    >>> x = cpmpy.intvar(0, 5)
    >>> CpmpySolver(cpmpy.Model(x > 1, minimize=x)).solve(), x.value()
    (True, 2)
    """

    def __init__(self, cpm_model: Any = None, subsolver: None = None) -> None:
        self._rows: list[tuple[_Terms, int | None, int | None]] = []
        self._goal: tuple[_Terms, Any, bool] = [], 0, False
        self._hints: dict[str, int] = {}
        self.objective_: Any = None
        self.result: Result | None = None
        super().__init__("implicit-cover", cpm_model, subsolver)

    @staticmethod
    def supported() -> bool:
        return True

    def transform(self, cpm_expr: Any) -> Any:
        shared = {"csemap": self._csemap}
        rows = safening.no_partial_functions(normalize.toplevel_list(cpm_expr))
        rows = linearize.decompose_linear(negation.push_down_negation(rows), **shared)
        rows = flatten_model.flatten_constraint(rows, **shared)
        for step in (reification.reify_rewrite, comparison.only_numexpr_equality):
            rows = step(rows, supported=_SUMS, **shared)
        rows = linearize.linearize_reified_variables(rows, min_values=2, **shared)
        rows = reification.only_implies(reification.only_bv_reifies(rows, **shared), **shared)
        rows = linearize.linearize_constraint(rows, supported=_SUMS - {"sub"}, **shared)
        return linearize.only_positive_bv(rows, **shared)

    def add(self, cpm_expr: Any) -> "CpmpySolver":
        get_variables(cpm_expr, collect=self.user_vars)
        self._require(cpm_expr)
        return self

    def _require(self, constraints: Any) -> None:
        for row in self.transform(constraints):
            if isinstance(row, BoolVal):
                self._rows += [] if row.value() else [([], 1, None)]
            elif isinstance(row, Comparison) and row.name in ("<=", ">=", "=="):
                terms, constant = _linear(row.args[0])
                limit = int(row.args[1]) - constant
                low, high = (None if row.name == without else limit for without in ("<=", ">="))
                self._rows.append((terms, low, high))
            else:
                raise InputError(f"CPMpy cannot make this constraint linear: {row}")

    def objective(self, expr: Any, minimize: bool = True) -> None:
        self.objective_ = expr
        if isinstance(expr, FloatSum):
            weights, variables, constant = expr.components()
            self.user_vars.update(variables.flat)
            self._goal = list(zip(variables.flat, weights, strict=True)), constant, not minimize
            return
        get_variables(expr, collect=self.user_vars)
        goal, safe = safening.safen_objective(expr)
        goal = negation.push_down_negation_objective(goal)
        goal, parts = linearize.decompose_linear_objective(goal, csemap=self._csemap)
        goal, flat = flatten_model.flatten_objective(goal, csemap=self._csemap)
        self._require([*safe, *parts, *flat])
        goal, constant = linearize.only_positive_bv_wsum_const(goal)
        terms, more = _linear(goal)
        self._goal = terms, constant + more, not minimize

    def has_objective(self) -> bool:
        return self.objective_ is not None

    def solution_hint(self, cpm_vars: Any, vals: Any) -> None:
        pairs = zip(flatlist([cpm_vars]), flatlist([vals]), strict=True)
        self._hints = {variable.name: int(value) for variable, value in pairs}

    def solve(self, time_limit: float | None = None, **keywords: Any) -> bool:
        """Whether there is a solution. Further keywords are those of `implicit_cover.solve`."""
        if time_limit is not None and time_limit <= 0:
            raise InputError(f"the time limit must be above 0, not {time_limit}")
        self.result, values = self._model().solve(self._hints, time_limit=time_limit, **keywords)
        result, is_solved = self.result, self.result.selected is not None
        self.cpm_status = SolverStatus(self.name)
        self.cpm_status.solve_time = self.cpm_status.runtime = result.seconds
        # With no objective, CPMpy keeps OPTIMAL for having listed all solutions.
        status = "feasible" if is_solved and not self.has_objective() else result.status
        self.cpm_status.exitstatus = _STATUSES[status]
        for variable in self.user_vars:
            value = values.get(variable.name)
            variable._value = bool(value) if is_solved and variable.is_bool() else value
        is_whole = self.has_objective() and isinstance(result.cost, int)
        self.objective_value_ = result.cost if is_whole else None
        return is_solved

    def _model(self) -> Model:
        goal, constant, maximize = self._goal
        model = Model(maximize)
        used = (
            variable for terms in (goal, *(row[0] for row in self._rows)) for variable, _ in terms
        )
        for variable in (*used, *sorted(self.user_vars, key=str)):
            if variable.name not in model.columns:
                model.declare(variable.name, int(variable.lb), int(variable.ub), is_integer=True)
        model.set_objective(((at.name, cost) for at, cost in goal), constant)
        for terms, low, high in self._rows:
            model.require(((at.name, weight) for at, weight in terms), low, high)
        return model


def _linear(expression: Any) -> tuple[_Terms, int]:
    """The terms of a sum, and its constant."""
    if is_num(expression):
        return [], int(expression)
    if not hasattr(expression, "lb") and expression.name == "wsum":
        weights, variables = expression.args
    else:
        variables = [expression] if hasattr(expression, "lb") else expression.args
        weights = [1] * len(variables)
    pairs = list(zip(variables, map(int, weights), strict=True))
    constant = sum(int(at) * weight for at, weight in pairs if is_num(at))
    return [(at, weight) for at, weight in pairs if not is_num(at)], constant
