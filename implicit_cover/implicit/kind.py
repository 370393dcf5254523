"""What implicit tables offer to the functions that take any problem."""

from implicit_cover.base.kind import Kind

IMPLICIT_TABLES = Kind(
    "implicit",
    {
        "ImplicitTable": "pictures.sampled.draw_implicit_table",
        "AppliedRule": "pictures.reductions.draw_applied_rule",
        "SearchTree": "pictures.trees.draw_tree",
        "Constraints": "pictures.diagrams.bdd",
    },
    answered="ImplicitTable",
    reduce=("table.ImplicitTable", "reduced_table.ImplicitReduction"),
)
