"""The `eliminate` engine: dynamic programming, for tables that are nearly trees."""

from implicit_cover._native import covering
from implicit_cover.base.errors import TooLarge
from implicit_cover.base.options import Options
from implicit_cover.base.search import Search
from implicit_cover.tables.table import Cover, Table

MOST_CELLS = 2**28


def search(table: Table, options: Options, search: Search[Cover]) -> None:
    if not covering.eliminate_columns(table, MOST_CELLS, search):
        raise TooLarge("the columns have too many neighbours to be eliminated; try the engine auto")
    search.close()
