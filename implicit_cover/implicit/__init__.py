"""Tables held as BDDs, and the parts of the `implicit` engine, to be tried one at a time."""

from typing import TYPE_CHECKING

from implicit_cover.base.lazy import lazy_names

if TYPE_CHECKING:
    from implicit_cover.bdd.extremes import lmax, lmin
    from implicit_cover.implicit.constraints import Constraints
    from implicit_cover.implicit.partition import blocks
    from implicit_cover.implicit.parts import apply_rule, lower_bound
    from implicit_cover.implicit.selection import longest_column
    from implicit_cover.implicit.sets.subsets import Subsets
    from implicit_cover.implicit.tree import search_tree
    from implicit_cover.implicit.worth import longest_path, weighted_lmax

__all__ = [
    "Constraints",
    "Subsets",
    "apply_rule",
    "blocks",
    "lmax",
    "lmin",
    "longest_column",
    "longest_path",
    "lower_bound",
    "search_tree",
    "weighted_lmax",
]

_HOMES = {
    "Constraints": "implicit.constraints",
    "Subsets": "implicit.sets.subsets",
    "apply_rule": "implicit.parts",
    "blocks": "implicit.partition",
    "lmax": "bdd.extremes",
    "lmin": "bdd.extremes",
    "longest_column": "implicit.selection",
    "longest_path": "implicit.worth",
    "lower_bound": "implicit.parts",
    "search_tree": "implicit.tree",
    "weighted_lmax": "implicit.worth",
}

# Every command loads `kind.py`, and most need no dd, so each name loads on first use.
__getattr__, __dir__ = lazy_names(__name__, _HOMES)
