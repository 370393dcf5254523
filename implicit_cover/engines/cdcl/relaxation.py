"""The LP of `cdcl`. HiGHS only proposes multipliers, from which the core derives its bound."""

from array import array
from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from implicit_cover._native import covering
from implicit_cover.base.options import Options
from implicit_cover.base.search import Search
from implicit_cover.engines.backends.highs import add_rows, model_of, simplex_work
from implicit_cover.engines.backends.inequalities import Floats, Inequalities, Integers
from implicit_cover.engines.cdcl.gomory import gomory_cut
from implicit_cover.tables.equations import paired_constraints
from implicit_cover.tables.table import Cover, Inequality, Table, numbered_table

_DEAREST = 1e4
"""What the dearest column costs in HiGHS, whose tolerances are absolute."""
_ROOT_ROUNDS = 30
_SOLVES_PER_ROUND = 100
_CANDIDATES_PER_ROUND = 200
_CUTS_PER_ROUND = 60
_LEAST_GAIN = 0.02
"""Cutting ends once three rounds together close less than this share of the gap."""
_MOST_PARALLEL = 0.9
_LEAST_DEPTH = 0.005
_SLICE_WORK = 0.1
_WORK_PER_SOLVE = 2e-4
_WORK_PER_COLUMN = 1e-7


class Solution(NamedTuple):
    is_refutation: bool
    identities: Integers
    multipliers: Floats
    values: Floats


class Relaxation:
    def __init__(
        self, table: Table, learner: covering.Learner, options: Options, search: Search[Cover]
    ) -> None:
        self._search, self._learner = search, learner
        self._no_rows = numbered_table([], table.costs)
        self._wants_cuts = options.cuts
        self._unit = max(*table.costs, 1) / _DEAREST
        self._identities, self._opposites = np.array(paired_constraints(table), np.int64).T
        """For each row its constraint, and the one that a negative multiplier stands for."""
        whole = Inequalities.of_table(table)
        kept = np.isin(np.arange(len(whole)), self._identities)
        self._row_count = len(self._identities)
        self.system = whole.only(kept)
        """The table's constraints, then the cuts."""
        costs = [cost / self._unit for cost in table.costs]
        self._highs = model_of(self.system, costs, presolve="off", random_seed=options.seed)
        for row in np.flatnonzero(self._opposites >= 0):
            self._highs.changeRowBounds(row, *[float(self.system.bounds[row])] * 2)
        self._solves = 0

    def solve(self, columns: "array[int]", states: bytes, at_root: bool) -> Solution:
        """After these columns have become 0, 1, or with 2 free."""
        new = np.frombuffer(states, np.uint8)
        self._highs.changeColsBounds(
            len(columns), np.asarray(columns), (new == 1) * 1.0, (new != 0) * 1.0
        )
        self._run()
        if self._wants_cuts and (at_root or self._solves % _SOLVES_PER_ROUND == 0):
            self._cut(_ROOT_ROUNDS if self._solves == 0 else 1)
        self._solves += 1
        if self._status == "kInfeasible":
            _, found, ray = self._highs.getDualRay()
            duals = ray / np.abs(ray).max() if found and ray.any() else np.empty(0)
            return Solution(True, *self._by_identity(duals), np.empty(0))
        solution = self._highs.getSolution()
        duals = np.array(solution.row_dual if solution.dual_valid else [], float) * self._unit
        values = np.array(solution.col_value if self._status == "kOptimal" else [], float)
        return Solution(False, *self._by_identity(duals), values)

    def add(self, cuts: Sequence[Inequality]) -> None:
        """They stay in the LP for as long as they are tight."""
        new = Inequalities.of_table(replace(self._no_rows, inequalities=tuple(cuts)))
        add_rows(self._highs, new)
        self.system = self.system.joined(new)
        learned = np.array(list(map(self._learner.learn_inequality, cuts)), np.int64)
        self._identities = np.append(self._identities, learned)
        self._opposites = np.append(self._opposites, np.full(len(cuts), -1))

    def _by_identity(self, duals: Floats) -> tuple[Integers, Floats]:
        rows = np.flatnonzero(duals)
        identities = np.where(duals[rows] > 0, self._identities[rows], self._opposites[rows])
        return identities[identities >= 0], np.abs(duals[rows])[identities >= 0]

    def _run(self) -> None:
        # Once the dual simplex passes this, the node is lost and the exact optimum is of no use.
        cutoff = (self._search.upper - 1) / self._unit
        self._highs.setOptionValue("objective_bound", cutoff + 1e-4 + 1e-9 * abs(cutoff))
        # A long solve is cut into slices, so that other engines get their turns.
        most = _SLICE_WORK / simplex_work(self.system, 1)
        while True:
            self._highs.setOptionValue("simplex_iteration_limit", int(most) + 1)
            self._highs.run()
            self._status = self._highs.getModelStatus().name
            iterations = self._highs.getInfoValue("simplex_iteration_count")[1]
            work = _WORK_PER_SOLVE + _WORK_PER_COLUMN * self.system.width
            self._search.spend(work + simplex_work(self.system, max(iterations, 0) + 10))
            if self._status != "kIterationLimit":
                return
            most = min(1.2 * most, 2**30)

    def _cut(self, rounds: int) -> None:
        history = []
        for _ in range(rounds):
            if self._status != "kOptimal":
                return
            history.append(self._highs.getObjectiveValue())
            gap = min(self._search.upper / self._unit - history[-1], abs(history[-1]))
            if len(history) > 3 and history[-1] - history[-4] < _LEAST_GAIN * gap:
                break
            cuts = self._deepest_cuts()
            if not cuts:
                break
            self._drop_slack_cuts()
            self.add([_as_inequality(*cut) for cut in cuts])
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
        for identity in self._identities[dropped].tolist():
            self._learner.drop_inequality(identity)
        self._identities, self._opposites = self._identities[kept], self._opposites[kept]


def _as_inequality(left: Integers, bound: int) -> Inequality:
    columns = np.flatnonzero(left)
    weights = left[columns]
    literals = (columns + 1) * np.sign(weights)
    degree = bound - int(weights[weights < 0].sum())
    return Inequality(tuple(np.abs(weights).tolist()), tuple(literals.tolist()), degree)
