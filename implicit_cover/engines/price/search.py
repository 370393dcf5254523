"""The `price` engine on an implicit table."""

import math
from typing import Any

import numpy as np

from implicit_cover.base.errors import TooLarge
from implicit_cover.base.options import Options
from implicit_cover.base.search import Search
from implicit_cover.bdd.axis import Label
from implicit_cover.engines.price import listing, of_demands, of_table
from implicit_cover.engines.price.prices import Branch, Pricer
from implicit_cover.engines.price.tree import branch_and_price
from implicit_cover.implicit.listing import MAX_LINES
from implicit_cover.implicit.sets.demands import DemandTable
from implicit_cover.implicit.table import ImplicitTable


def search_implicit(table: ImplicitTable, options: Options, search: Search[list[Label]]) -> None:
    branch_and_price(of_table.problem_of(table, options, search), options, search)


def search_demands(engine: str, table: DemandTable, options: Options, search: Search[Any]) -> None:
    """An engine that cannot price gets the table listed, with inequalities."""
    problem = of_demands.problem_of(table, options, search)
    if engine in ("auto", "price"):
        branch_and_price(problem, options, search)
        return
    pricer = Pricer(problem, Branch(), search)
    columns = pricer.columns_within(pricer.certify(np.zeros(0))[0], math.inf, MAX_LINES)
    if columns is None:
        raise TooLarge("the table is too large to list; try the engine price")
    with search.attempt(engine) as attempt:
        listing.search_all(problem, columns, engine, options, attempt)
