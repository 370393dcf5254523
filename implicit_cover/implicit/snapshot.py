"""An implicit table without its manager, which can travel between processes."""

from implicit_cover.bdd.backend import declare, in_order, manager
from implicit_cover.bdd.diagram import Diagram
from implicit_cover.implicit.table import ImplicitTable


class Snapshot:
    def __init__(self, table: ImplicitTable) -> None:
        rows, columns = table.row_axis, table.column_axis
        self._groups = rows.names, columns.names
        names = rows.names + columns.names
        self._order = in_order(table.bdd, names + rows.twins + columns.twins)
        sets = table.rows, table.columns, table.ones, table.zeros
        self._sets = [Diagram(members, names) for members in sets]
        self._costs = {cost: Diagram(members, names) for cost, members in table.costs.items()}
        self.scale = table.scale

    def restored(self) -> ImplicitTable:
        bdd = manager()
        declare(bdd, self._order)
        rows, columns, ones, zeros = (diagram.function_in(bdd) for diagram in self._sets)
        table = ImplicitTable(
            bdd,
            *self._groups,
            rows,
            columns,
            ones,
            zeros,
            {cost: diagram.function_in(bdd) for cost, diagram in self._costs.items()},
        )
        table.scale = self.scale
        return table
