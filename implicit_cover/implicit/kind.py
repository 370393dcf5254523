"""What implicit tables offer to the functions that take any problem."""

from __future__ import annotations

from typing import TYPE_CHECKING

from implicit_cover.base.kind import Kind

if TYPE_CHECKING:
    from implicit_cover.base.budget import Budget
    from implicit_cover.base.options import Options
    from implicit_cover.base.result import Result
    from implicit_cover.drawing.picture import Picture
    from implicit_cover.tables.reduction import Reduction


def _draw(subject: object, result: Result | None) -> Picture | None:
    from implicit_cover.implicit.constraints import Constraints
    from implicit_cover.implicit.parts import AppliedRule
    from implicit_cover.implicit.pictures import diagrams, reductions, sampled, trees
    from implicit_cover.implicit.table import ImplicitTable
    from implicit_cover.implicit.tree import SearchTree

    match subject:
        case ImplicitTable():
            return sampled.draw_implicit_table(subject, result.selected if result else None)
        case AppliedRule():
            return reductions.draw_applied_rule(subject)
        case SearchTree():
            return trees.draw_tree(subject)
        case Constraints():
            return diagrams.bdd(subject)
    return None


def _reduce(table: object, options: Options, budget: Budget) -> Reduction:
    from implicit_cover.base.errors import require_kind
    from implicit_cover.implicit.reduced_table import ImplicitReduction
    from implicit_cover.implicit.table import ImplicitTable

    return ImplicitReduction(require_kind(table, ImplicitTable), options, budget)


IMPLICIT_TABLES = Kind(("implicit_cover.implicit",), _draw, reduce=_reduce)
