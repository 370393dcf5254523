"""Tables held as BDDs, and the parts of the `implicit` engine, to be tried one at a time."""

from typing import TYPE_CHECKING

from implicit_cover.base.lazy import lazy_names

if TYPE_CHECKING:
    from implicit_cover.bdd.extremes import lmax as lmax
    from implicit_cover.bdd.extremes import lmin as lmin
    from implicit_cover.implicit.constraints import Constraints as Constraints
    from implicit_cover.implicit.partition import blocks as blocks
    from implicit_cover.implicit.parts import apply_rule as apply_rule
    from implicit_cover.implicit.parts import lower_bound as lower_bound
    from implicit_cover.implicit.selection import longest_column as longest_column
    from implicit_cover.implicit.sets.subsets import Subsets as Subsets
    from implicit_cover.implicit.tree import search_tree as search_tree
    from implicit_cover.implicit.worth import longest_path as longest_path
    from implicit_cover.implicit.worth import weighted_lmax as weighted_lmax
else:
    _HOMES = {
        "bdd.extremes": ["lmax", "lmin"],
        "implicit.constraints": ["Constraints"],
        "implicit.partition": ["blocks"],
        "implicit.parts": ["apply_rule", "lower_bound"],
        "implicit.selection": ["longest_column"],
        "implicit.sets.subsets": ["Subsets"],
        "implicit.tree": ["search_tree"],
        "implicit.worth": ["longest_path", "weighted_lmax"],
    }
    # Every command loads `kind.py`, and most need no dd, so each name loads on first use.
    __all__, __getattr__, __dir__ = lazy_names(__name__, _HOMES)
