"""The `auto` engine. Each form of problem has a module here, which loads only if it is needed."""

from __future__ import annotations

from typing import TYPE_CHECKING

from implicit_cover.base.errors import TooLarge
from implicit_cover.base.options import Options
from implicit_cover.base.search import Search
from implicit_cover.engines.auto import listed
from implicit_cover.engines.registry import engine_function
from implicit_cover.tables.table import Cover, Table

if TYPE_CHECKING:
    from implicit_cover.implicit.constraints import Constraints
    from implicit_cover.implicit.table import ImplicitTable


def search(table: Table, options: Options, search: Search[Cover]) -> None:
    (listed.search_program if table.inequalities else listed.search_rows)(table, options, search)


def search_implicit(table: ImplicitTable, options: Options, search: Search[list[int]]) -> None:
    from implicit_cover.engines.auto import implicit

    implicit.search(table, options, search)


def search_constraints(problem: Constraints, options: Options, search: Search[list[str]]) -> None:
    try:
        with search.attempt("path") as attempt:
            engine_function("path", "search_constraints")(problem, options, attempt)
    except TooLarge:
        search.remark("one BDD outgrew the node budget, so product took over from path")
        with search.attempt("product") as attempt:
            engine_function("product", "search_constraints")(problem, options, attempt)
