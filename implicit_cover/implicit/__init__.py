"""Tables held as BDDs, and the parts of the `implicit` engine, to be tried one at a time.

A rule returns the set of rows or columns that it finds. `ImplicitTable.choose`, `reject` and `part`
then give the table that is left.
"""

from typing import TYPE_CHECKING

from implicit_cover.model.lazy import lazy_names

if TYPE_CHECKING:
    from implicit_cover.bdd.extremes import lmax, lmin
    from implicit_cover.implicit.constraints import Constraints
    from implicit_cover.implicit.partition import blocks
    from implicit_cover.implicit.parts import apply_rule, lower_bound
    from implicit_cover.implicit.rules.column_dominance import (
        alpha_dominated_columns,
        beta_dominated_columns,
    )
    from implicit_cover.implicit.rules.duplicates import duplicate_columns, duplicate_rows
    from implicit_cover.implicit.rules.essential import essential_columns
    from implicit_cover.implicit.rules.row_dominance import dominated_rows
    from implicit_cover.implicit.rules.unacceptable import unacceptable_columns
    from implicit_cover.implicit.rules.unnecessary import unnecessary_columns
    from implicit_cover.implicit.selection import longest_column
    from implicit_cover.implicit.tree import search_tree

__all__ = [
    "Constraints",
    "alpha_dominated_columns",
    "apply_rule",
    "beta_dominated_columns",
    "blocks",
    "dominated_rows",
    "duplicate_columns",
    "duplicate_rows",
    "essential_columns",
    "lmax",
    "lmin",
    "longest_column",
    "lower_bound",
    "search_tree",
    "unacceptable_columns",
    "unnecessary_columns",
]

# `linear` and `mathony` need no dd, so each name loads on first use.
_HOMES = {
    "Constraints": "implicit.constraints",
    "alpha_dominated_columns": "implicit.rules.column_dominance",
    "apply_rule": "implicit.parts",
    "beta_dominated_columns": "implicit.rules.column_dominance",
    "blocks": "implicit.partition",
    "dominated_rows": "implicit.rules.row_dominance",
    "duplicate_columns": "implicit.rules.duplicates",
    "duplicate_rows": "implicit.rules.duplicates",
    "essential_columns": "implicit.rules.essential",
    "lmax": "bdd.extremes",
    "lmin": "bdd.extremes",
    "longest_column": "implicit.selection",
    "lower_bound": "implicit.parts",
    "search_tree": "implicit.tree",
    "unacceptable_columns": "implicit.rules.unacceptable",
    "unnecessary_columns": "implicit.rules.unnecessary",
}
__getattr__, __dir__ = lazy_names(__name__, _HOMES)
