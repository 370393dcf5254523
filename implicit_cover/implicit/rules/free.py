"""A column that costs nothing and has no 0 can only help."""

from implicit_cover.bdd.backend import Set, is_empty
from implicit_cover.implicit.table import ImplicitTable


def free_columns(table: ImplicitTable) -> Set:
    """Columns with no 0 and a cost of at most 0. Villa's unit costs leave none."""
    gratis = table.costing_less(1)
    return gratis if is_empty(gratis) else gratis & ~table.zero_entries.columns_of(table.rows)
