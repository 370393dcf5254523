"""The `implicit` engine: reduce the table on BDDs, then branch and bound on its core."""

from implicit_cover.base.options import Options
from implicit_cover.base.search import Search
from implicit_cover.bdd.axis import Label
from implicit_cover.engines.implicit_pipeline import core_of
from implicit_cover.implicit import branch_and_bound
from implicit_cover.implicit.reduction import rules_for
from implicit_cover.implicit.table import ImplicitTable


def search_implicit(table: ImplicitTable, options: Options, search: Search[list[Label]]) -> None:
    with core_of(table, rules_for(options), options, search) as (core, part):
        branch_and_bound.search(core, options, part)
