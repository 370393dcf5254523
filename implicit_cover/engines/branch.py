"""The `branch` engine: compiled branch and bound (Villa §4)."""

from implicit_cover._native import covering
from implicit_cover.base.options import Options
from implicit_cover.base.search import Search
from implicit_cover.engines.heuristics import warm_up
from implicit_cover.tables.table import Cover, Table


def search(table: Table, options: Options, search: Search[Cover]) -> None:
    warm_up(table, options, search)
    search.note(nodes=covering.branch_and_bound(table, options, search))
    search.close()
