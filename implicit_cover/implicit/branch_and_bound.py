"""The `implicit` engine: branch and bound on a table that stays in BDDs (Villa, Figure 6).

The limit bound bites only under a tight ceiling, and the first covers of a binate table are often
far too dear. So the search runs in rounds, under a ceiling that rises from the lower bound.
"""

import math
from collections.abc import Callable
from dataclasses import dataclass
from itertools import count, islice

from implicit_cover.base.costs import unscale
from implicit_cover.base.options import Options
from implicit_cover.base.search import Bound, Search
from implicit_cover.bdd.axis import Label
from implicit_cover.bdd.backend import Set, is_empty
from implicit_cover.implicit.bound import beyond_the_limit, independent_rows, lower_bound
from implicit_cover.implicit.greedy import offer_greedy_cover
from implicit_cover.implicit.listing import labels_of_cover
from implicit_cover.implicit.partition import blocks
from implicit_cover.implicit.recursion import Call, evaluate
from implicit_cover.implicit.reduction import (
    Core,
    budget_while_solving,
    has_empty_row,
    reduced,
    rules_for,
)
from implicit_cover.implicit.selection import longest_column
from implicit_cover.implicit.table import ImplicitTable

Branching = Callable[[ImplicitTable, Set], Set]
"""From a table and some candidate columns, the set of the one column to branch on."""

Observer = Callable[[int, str, Set, ImplicitTable, Bound, str], None]
"""Is told of each node: depth, decision, its columns, reduced table, lower bound and outcome."""

_PATIENT_ROUNDS = 3
"""After these rounds the ceiling rises by doubling steps."""
_CREDIT_PER_NODE = 100
"""The pairwise rules and the partition run once the nodes have saved up the size of the table."""
_MAX_BLOCKS = 64
"""Further blocks stay together until these are solved."""
_SECONDS_PER_BDD_NODE = 5e-6


def search(table: ImplicitTable, options: Options, search: Search[list[Label]]) -> None:
    BranchAndBound(table, options, search).run()


@dataclass(frozen=True)
class _Choice:
    columns: Set
    cost: int

    def __add__(self, other: "_Choice") -> "_Choice":
        return _Choice(self.columns | other.columns, self.cost + other.cost)


@dataclass(frozen=True)
class _Node:
    table: ImplicitTable
    path: _Choice
    depth: int
    decision: str
    decided: Set
    whole: bool = True
    """Its covers are covers of the whole table, and not just of one block."""


class BranchAndBound:
    def __init__(
        self,
        table: ImplicitTable,
        options: Options,
        search: Search[list[Label]],
        branching: Branching = longest_column,
        observer: Observer = lambda *node: None,
    ) -> None:
        self._table, self._options, self._search = table, options, search
        self._branching, self._observer = branching, observer
        self._budget = budget_while_solving(table, options)
        self._rules = rules_for(options)
        self._nothing = _Choice(table.bdd.false, 0)
        self._credit = 0
        self._floor = 0
        self._met_ceiling = False

    def run(self) -> None:
        table, search = self._table, self._search
        search.note(phase="implicit branch and bound")
        search.prove(math.inf if has_empty_row(table) else lower_bound(table, search))
        if self._options.greedy and not search.closed:
            offer_greedy_cover(table, self._budget, search)
        step = min((cost for cost in table.cost_classes if cost), default=1)
        dearest = table.cost_of(table.columns)
        for round_number in count(1):
            if search.closed:
                return
            self._floor, self._met_ceiling = int(search.lower), False
            ceiling = min(self._floor + step, search.upper)
            goal = f"cost below {unscale(int(ceiling), table.scale)}"
            root = _Node(table, self._nothing, 0, goal, table.bdd.false)
            evaluate(self._cheapest(root, ceiling))
            search.prove(ceiling if self._met_ceiling and ceiling <= dearest else math.inf)
            step *= 2 if round_number >= _PATIENT_ROUNDS else 1

    def _cheapest(self, node: _Node, ceiling: Bound) -> Call[_Choice | None]:
        """The cheapest cover through a node, if it costs less than `ceiling`."""
        best: _Choice | None = None
        while True:  # once for each branch that rejects a column
            thorough = self._can_afford_more(node.table)
            table, path, bound, candidates = self._tightened(node, ceiling, thorough)
            here = (node.depth, node.decision, node.decided, table, bound)
            if bound >= ceiling:
                self._observer(*here, "infeasible" if bound == math.inf else "pruned")
                return best
            if is_empty(table.unate_rows):
                self._observer(*here, "cover")
                return self._offered(path, node)
            if thorough and len(parts := self._blocks(table)) > 1:
                self._observer(*here, "split")
                joined = yield self._block_by_block(parts, path, node.depth + 1, ceiling)
                return self._offered(joined, node) if joined else best
            self._observer(*here, "branch")
            column, depth = self._branching(table, candidates), node.depth + 1
            longer = path + _Choice(column, table.cheapest(column))
            left = _Node(table.choose(column), longer, depth, "choose", column, node.whole)
            found: _Choice | None = yield self._cheapest(left, ceiling)
            best = found or best
            if best:
                ceiling = best.cost
                if ceiling <= max(bound, self._floor if node.whole else 0):
                    return best
            node = _Node(table.reject(column), path, depth, "reject", column, node.whole)

    def _tightened(
        self, node: _Node, ceiling: Bound, thorough: bool
    ) -> tuple[ImplicitTable, _Choice, Bound, Set]:
        """The node's reduced table, path, lower bound, and the columns to branch among."""
        table, path = node.table, node.path
        while True:
            core = self._reduced(table, thorough)
            table, path = core.table, path + _Choice(core.chosen, core.cost)
            if has_empty_row(table):
                return table, path, math.inf, table.columns
            rows = independent_rows(table, self._search)
            bound = path.cost + sum(row.cost for row in rows)
            self._met_ceiling |= bound >= ceiling
            if bound >= ceiling or not rows:
                return table, path, bound, table.columns
            if self._options.limit_bound:
                hopeless = beyond_the_limit(table, rows, ceiling - bound)
                if not is_empty(hopeless):
                    table, thorough, self._met_ceiling = table.reject(hopeless), False, True
                    continue
            within_set = self._options.branching == "independent"
            return table, path, bound, rows[0].columns if within_set else table.columns

    def _reduced(self, table: ImplicitTable, thorough: bool) -> Core:
        self._search.spend(_SECONDS_PER_BDD_NODE * table.columns.dag_size)
        rules = [rule for rule in self._rules if thorough or not rule.pairwise]
        return reduced(table, rules, self._budget, self._search)

    def _can_afford_more(self, table: ImplicitTable) -> bool:
        self._credit += _CREDIT_PER_NODE
        if self._credit < table.rows.dag_size + table.columns.dag_size:
            return False
        self._credit = 0
        return True

    def _blocks(self, table: ImplicitTable) -> list[ImplicitTable]:
        if not self._options.partition:
            return [table]
        parts = list(islice(blocks(table), _MAX_BLOCKS))
        for part in parts:
            table = table.part(table.rows & ~part.rows, table.columns & ~part.columns)
        return parts if is_empty(table.rows) else [*parts, table]

    def _block_by_block(
        self, parts: list[ImplicitTable], path: _Choice, depth: int, ceiling: Bound
    ) -> Call[_Choice | None]:
        bounds = [sum(row.cost for row in independent_rows(part, self._search)) for part in parts]
        for index, part in enumerate(parts):
            block = _Node(part, self._nothing, depth, "block", part.columns, whole=False)
            found = yield self._cheapest(block, ceiling - path.cost - sum(bounds[index + 1 :]))
            if not found:
                return None
            path += found
        return path

    def _offered(self, cover: _Choice, node: _Node) -> _Choice:
        if node.whole:
            self._search.offer(cover.cost, labels_of_cover(self._table, cover.columns))
        return cover
