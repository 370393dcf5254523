"""The `price` engine on an implicit table."""

from implicit_cover.base.options import Options
from implicit_cover.base.search import Search
from implicit_cover.bdd.axis import Label
from implicit_cover.engines.price.of_table import problem_of
from implicit_cover.engines.price.tree import branch_and_price
from implicit_cover.implicit.table import ImplicitTable


def search_implicit(table: ImplicitTable, options: Options, search: Search[list[Label]]) -> None:
    branch_and_price(problem_of(table, options, search), options, search)
