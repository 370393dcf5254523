"""The LP bound of `cdcl`. HiGHS proposes multipliers, and the bound is rebuilt in integers."""

import math

import numpy as np

from implicit_cover.base.options import Options
from implicit_cover.base.search import Search
from implicit_cover.engines.backends.highs import add_rows, model_of, simplex_work
from implicit_cover.engines.backends.inequalities import Floats, Inequalities, Integers
from implicit_cover.engines.cdcl.gomory import gomory_cut
from implicit_cover.tables.table import Cover, Table

_UNITS = 2**30
"""What the dearest column costs in the exact arithmetic."""
_FREE = 2
_ROOT_ROUNDS = 30
_SOLVES_PER_ROUND = 100
_CANDIDATES_PER_ROUND = 200
_CUTS_PER_ROUND = 60
_LEAST_GAIN = 0.02
"""Cutting ends once three rounds together raise the bound by less."""
_MOST_PARALLEL = 0.9
_LEAST_DEPTH = 0.005
_WORK_PER_SOLVE = 3e-4


class LpBound:
    def __init__(self, table: Table, options: Options, search: Search[Cover]) -> None:
        self._search = search
        self._wants_cuts = options.cuts
        self._row_count = table.row_count
        self._dearest = max(*table.costs, 1)
        self._costs = np.array([cost * _UNITS // self._dearest for cost in table.costs], np.int64)
        self.system = Inequalities.of_table(table)
        """The rows, then the cuts."""
        self._highs = model_of(
            self.system,
            [cost / self._dearest for cost in table.costs],
            presolve="off",
            random_seed=options.seed,
        )
        self._states = np.full(table.column_count, _FREE, dtype=np.uint8)
        self._solves = 0

    def solve(self, states: bytes, at_root: bool) -> tuple[Integers, int, Floats]:
        """Weights and a capacity that each better cover keeps within, and the LP's solution.

        `states` has 0 or 1 for each assigned column.
        """
        self._assign(np.frombuffer(states, dtype=np.uint8))
        self._run()
        if self._wants_cuts and (at_root or self._solves % _SOLVES_PER_ROUND == 0):
            self._cut(_ROOT_ROUNDS if self._solves == 0 else 1)
        self._solves += 1
        if self._status == "kInfeasible":
            return self._refutation()
        solution = self._highs.getSolution()
        left, right = self._combination(
            np.array(solution.row_dual) if solution.dual_valid else None
        )
        weights = self._costs - left
        if at_root:
            taken = np.where(self._states == _FREE, weights < 0, self._states == 1)
            self._search.prove(-(-(right + int(weights[taken].sum())) * self._dearest // _UNITS))
        upper = self._search.upper
        allowed = (
            int(self._costs.sum())
            if upper == math.inf
            else (int(upper) - 1) * _UNITS // self._dearest
        )
        values = np.array(solution.col_value if self._status == "kOptimal" else [], dtype=float)
        return weights, allowed - right, values

    def _assign(self, states: "np.typing.NDArray[np.uint8]") -> None:
        changed = np.flatnonzero(states != self._states).astype(np.int32)
        new = states[changed]
        self._highs.changeColsBounds(len(changed), changed, (new == 1) * 1.0, (new != 0) * 1.0)
        self._states = states

    def _run(self) -> None:
        # Once the dual simplex passes this, the node is lost and the exact optimum is of no use.
        cutoff = (self._search.upper - 1) / self._dearest
        self._highs.setOptionValue("objective_bound", cutoff + 1e-4 + 1e-6 * abs(cutoff))
        self._highs.run()
        self._status = self._highs.getModelStatus().name
        iterations = self._highs.getInfoValue("simplex_iteration_count")[1]
        self._search.spend(_WORK_PER_SOLVE + simplex_work(self.system, max(iterations, 0) + 10))

    def _combination(self, multipliers: Floats | None) -> tuple[Integers, int]:
        """The rows added up, by any multipliers from 0. Unusable ones count as 0."""
        scaled = (
            np.zeros(len(self.system))
            if multipliers is None
            else np.maximum(multipliers, 0) * _UNITS
        )
        if not self.system.magnitude(scaled) < 2**61:
            scaled = np.zeros(len(self.system))
        return self.system.combination(scaled.astype(np.int64))

    def _refutation(self) -> tuple[Integers, int, Floats]:
        _, found, ray = self._highs.getDualRay()
        left, right = self._combination(ray / np.abs(ray).max() if found and ray.any() else None)
        return -left, -right, np.empty(0)

    def _cut(self, rounds: int) -> None:
        history = []
        for _ in range(rounds):
            if self._status != "kOptimal":
                return
            history.append(self._highs.getObjectiveValue())
            if len(history) > 3 and (history[-1] - history[-4]) * self._dearest < _LEAST_GAIN:
                break
            cuts = self._deepest_cuts()
            if not cuts:
                break
            self._drop_slack_cuts()
            new = Inequalities.of_dense(cuts)
            add_rows(self._highs, new)
            self.system = self.system.joined(new)
            self._run()

    def _deepest_cuts(self) -> list[tuple[Integers, int]]:
        solution = self._highs.getSolution()
        values = np.array(solution.col_value)
        # HiGHS numbers the slack of row i as -1 - i. Slacks are whole in a cover too.
        basic = self._highs.getBasicVariables()[1]
        levels = np.concatenate((values, solution.row_value[::-1]))[basic]
        doubts = np.abs(levels - np.rint(levels)) * (basic >= -self._row_count)
        found = []
        for row in np.argsort(-doubts, kind="stable")[:_CANDIDATES_PER_ROUND]:
            if doubts[row] < 0.05:
                break
            cut = gomory_cut(self.system, self._highs.getBasisInverseRow(int(row))[1], values)
            self._search.spend(simplex_work(self.system, 10))
            if cut and cut[0].any():
                length = np.linalg.norm(cut[0])
                depth = (cut[1] - cut[0] @ values) / length
                if depth > _LEAST_DEPTH:
                    found.append((depth, cut[0] / length, cut))
        found.sort(key=lambda entry: -entry[0])
        directions: list[Floats] = []
        cuts: list[tuple[Integers, int]] = []
        for _, direction, cut in found:
            if len(cuts) < _CUTS_PER_ROUND and all(
                direction @ other < _MOST_PARALLEL for other in directions
            ):
                directions.append(direction)
                cuts.append(cut)
        return cuts

    def _drop_slack_cuts(self) -> None:
        kept = np.array(self._highs.getSolution().row_value) < self.system.bounds + 1e-3
        kept[: self._row_count] = True
        dropped = np.flatnonzero(~kept).astype(np.int32)
        self._highs.deleteRows(len(dropped), dropped)
        self.system = self.system.only(kept)
