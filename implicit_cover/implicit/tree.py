"""The search tree of a small run of the `implicit` engine, for teaching and for experiments."""

import math
from collections.abc import Mapping
from dataclasses import dataclass, field
from decimal import Decimal

from implicit_cover.base.costs import unscale
from implicit_cover.base.display import Displayable
from implicit_cover.base.errors import InputError, Stopped, require_kind
from implicit_cover.base.options import parse_options
from implicit_cover.base.search import Bound, Search
from implicit_cover.bdd.axis import Label
from implicit_cover.bdd.backend import Set, fixed_order, is_empty
from implicit_cover.implicit.branch_and_bound import BranchAndBound, Branching
from implicit_cover.implicit.checker import checked_cost
from implicit_cover.implicit.selection import longest_column
from implicit_cover.implicit.table import ImplicitTable


@dataclass(frozen=True)
class TreeNode:
    parent: int | None
    """An index into the tree's nodes. Each round of the search has a root of its own."""
    decision: str
    """"choose" or "reject" a column, take a "block", or for a root "cost below N"."""
    columns: Set = field(repr=False)
    """The columns that the decision is about."""
    table: ImplicitTable
    """What is left after the decision and the reductions."""
    bound: int | Decimal | float
    """On the covers through this node; inside a block, on that block's covers."""
    outcome: str
    """"branch", "split", "cover", "pruned" or "infeasible"."""


@dataclass(frozen=True)
class SearchTree(Displayable):
    cost: int | Decimal | None
    """The optimum. None if there is no cover."""
    selected: list[dict[str, bool]] | None
    nodes: list[TreeNode]
    """In the order of their visit."""


def search_tree(
    table: ImplicitTable,
    branching: Branching = longest_column,
    options: Mapping[str, object] | None = None,
    max_nodes: int = 10_000,
) -> SearchTree:
    """Solve a table in this process, and record every node. Raises `Stopped` past `max_nodes`.

    `branching(table, candidates)` returns a set of columns, of which one is branched on. `options`
    are those of `solve`.

    >>> from implicit_cover import Table
    >>> ring = Table.from_clauses([[1, 2], [2, 3], [3, 4], [4, 5], [5, 1]])
    >>> tree = search_tree(ImplicitTable.from_table(ring), options={"greedy": False})
    >>> tree.cost, [(node.decision, node.outcome) for node in tree.nodes]
    (3, [('cost below 4', 'branch'), ('choose', 'cover')])
    """
    require_kind(table, ImplicitTable)
    if not is_empty(table.costing_less(0)):
        raise InputError("the search needs costs from 0; `solve` takes any")
    nodes: list[TreeNode] = []
    ancestors: list[int] = []

    def record(
        depth: int, decision: str, columns: Set, part: ImplicitTable, bound: Bound, outcome: str
    ) -> None:
        if len(nodes) >= max_nodes:
            raise Stopped(f"the search tree has over {max_nodes:,} nodes")
        ancestors[depth:] = [len(nodes)]
        parent = ancestors[depth - 1] if depth else None
        least = bound if bound == math.inf else unscale(int(bound), table.scale)
        nodes.append(TreeNode(parent, decision, columns, part, least, outcome))

    def one_column(part: ImplicitTable, candidates: Set) -> Set:
        columns = branching(part, candidates) & part.columns
        if is_empty(columns) or not columns.support <= set(part.column_axis.names):
            raise InputError("the branching rule must return a set with a column of its table")
        return part.column_axis.only(part.column_axis.pick(columns))

    search: Search[list[Label]] = Search("implicit")
    with fixed_order(table.bdd), search.running():
        BranchAndBound(table, parse_options(options or {}), search, one_column, record).run()
    if search.best is None:
        return SearchTree(None, None, nodes)
    selected = list(map(table.selected_as, search.best))
    return SearchTree(unscale(checked_cost(table, selected), table.scale), selected, nodes)
