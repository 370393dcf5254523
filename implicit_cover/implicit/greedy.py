"""A first cover, without backtracking."""

from implicit_cover.base.search import Search
from implicit_cover.bdd.axis import Label
from implicit_cover.bdd.backend import NodeBudget, is_empty
from implicit_cover.implicit.listing import labels_of_cover
from implicit_cover.implicit.reduction import ESSENTIAL, UNACCEPTABLE, has_empty_row, reduced
from implicit_cover.implicit.selection import counting_work, longest_column
from implicit_cover.implicit.table import ImplicitTable

_WORK = 1.0


def offer_greedy_cover(
    table: ImplicitTable, budget: NodeBudget, search: Search[list[Label]]
) -> None:
    """Take the longest column until no unate row is left. A binate table may get stuck."""
    chosen = table.bdd.false
    with search.attempt(work=_WORK) as attempt:
        while True:
            core = reduced(table, (UNACCEPTABLE, ESSENTIAL), budget, attempt)
            table, chosen = core.table, chosen | core.chosen
            if has_empty_row(table):
                return
            if is_empty(table.unate_rows):
                attempt.offer(table.cost_of(chosen), labels_of_cover(table, chosen))
                return
            attempt.spend(counting_work(table))
            useful = table.columns & table.one_entries.columns_of(table.unate_rows)
            column = longest_column(table, useful)
            table, chosen = table.choose(column), chosen | column
