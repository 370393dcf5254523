"""A solver for PuLP."""

import math
from typing import Any

import pulp

from implicit_cover.base.errors import InputError
from implicit_cover.base.result import Result
from implicit_cover.drawing.terminal import summary
from implicit_cover.interop.model import Model

_STATUSES = {
    "optimal": (pulp.LpStatusOptimal, pulp.LpSolutionOptimal),
    # PuLP's own solvers call any solution optimal, and tell the truth in the second status.
    "feasible": (pulp.LpStatusOptimal, pulp.LpSolutionIntegerFeasible),
    "infeasible": (pulp.LpStatusInfeasible, pulp.LpSolutionInfeasible),
    "unknown": (pulp.LpStatusNotSolved, pulp.LpSolutionNoSolutionFound),
}


class PulpSolver(pulp.LpSolver):  # type: ignore[misc]
    """For `problem.solve(PulpSolver())`. Further keywords are those of `implicit_cover.solve`.

    Afterwards `result` is the `Result`. A continuous variable is refused with a `PulpSolverError`,
    unless it is fixed, is one row's slack, or only names the objective. `timeLimit` is in seconds,
    `gapRel` is the `gap`, and `warmStart` starts from the variables' values. `mip` must stay true,
    and `msg` prints a summary.

    >>> problem = pulp.LpProblem()
    >>> pulp.LpStatus[problem.solve(PulpSolver(msg=False, timeLimit=60, threads=2))]
    'Optimal'
    """

    name = "implicit-cover"

    def __init__(
        self,
        mip: bool = True,
        msg: bool = True,
        timeLimit: float | None = None,  # noqa: N803
        gapRel: float | None = None,  # noqa: N803
        warmStart: bool = False,  # noqa: N803
        **keywords: Any,
    ) -> None:
        super().__init__(mip=mip, msg=msg, timeLimit=timeLimit, gapRel=gapRel, warmStart=warmStart)
        self.keywords = {name: value for name, value in keywords.items() if value is not None}
        self.result: Result | None = None

    def available(self) -> bool:
        return True

    def copy(self) -> "PulpSolver":
        return PulpSolver(self.mip, self.msg, self.timeLimit, **self.optionsDict, **self.keywords)

    def actualSolve(self, lp: Any, **keywords: Any) -> int:  # noqa: N802
        if not self.mip or lp.sos1 or lp.sos2:
            raise pulp.PulpSolverError("implicit-cover solves no LP relaxation, and takes no SOS")
        lp.checkDuplicateVars()
        variables = lp.variables()
        rows = lp.constraints() if callable(lp.constraints) else list(lp.constraints.values())
        known = variables if self.optionsDict.get("warmStart") else ()
        hints = {own.name: round(own.varValue) for own in known if own.varValue is not None}
        limits = {"time_limit": self.timeLimit, "gap": self.optionsDict.get("gapRel") or 0}
        try:
            result, values = _model_of(lp, rows).solve(hints, **limits | self.keywords | keywords)
        except InputError as error:
            raise pulp.PulpSolverError(str(error)) from error
        self.result = result
        if self.msg:
            print(summary(result, ()))
        for variable in variables:
            variable.varValue = float(values[variable.name]) if variable.name in values else None
        if result.selected is not None:
            for variable in (own for own in variables if own.varValue is None):
                variable.varValue = _value_of(variable, lp, rows)
            for row in rows:
                row.slack = -row.value()
        lp.assignStatus(*_STATUSES[result.status])
        return int(lp.status)


def _model_of(lp: Any, rows: list[Any]) -> Model:
    model = Model(maximize=lp.sense == pulp.LpMaximize)
    for variable in lp.variables():
        is_integer = variable.cat != pulp.LpContinuous
        model.declare(variable.name, variable.lowBound, variable.upBound, is_integer)
    if (objective := lp.objective) is not None:
        model.set_objective(((at.name, cost) for at, cost in objective.items()), objective.constant)
    for row in rows:
        low = None if row.sense == pulp.LpConstraintLE else -row.constant
        high = None if row.sense == pulp.LpConstraintGE else -row.constant
        model.require(((at.name, weight) for at, weight in row.items()), low, high, row.name)
    return model


def _value_of(variable: Any, lp: Any, rows: list[Any]) -> float:
    """For a continuous variable, the best value that its bounds and its rows leave it."""
    low, high = _range_of(variable)
    for row in (row for row in rows if row.get(variable, 0)):
        others = [(at, weight) for at, weight in row.items() if at is not variable and weight]
        ends = [sorted(weight * end for end in _range_of(at)) for at, weight in others]
        least, most = (row.constant + sum(own[side] for own in ends) for side in (0, 1))
        above = -math.inf if row.sense == pulp.LpConstraintLE else -most
        below = math.inf if row.sense == pulp.LpConstraintGE else -least
        own_low, own_high = sorted(end / row.get(variable, 0) for end in (above, below))
        low, high = max(low, own_low), min(high, own_high)
    cost = lp.sense * lp.objective.get(variable, 0) if lp.objective is not None else 0
    return low if cost > 0 else high if cost < 0 else min(max(0.0, low), high)


def _range_of(variable: Any) -> tuple[float, float]:
    if variable.varValue is not None:
        return variable.varValue, variable.varValue
    low, high = variable.lowBound, variable.upBound
    return -math.inf if low is None else float(low), math.inf if high is None else float(high)
