"""The engine `price` on families of cubes that are neither reduced nor listed.

A column is the set of its cube's literals. It covers a row if it has no literal that the row lacks.
"""

from collections.abc import Collection, Mapping, Sequence

from implicit_cover._native.cubes import Diagrams
from implicit_cover._native.pricing import Family, Rows
from implicit_cover.base.options import Options
from implicit_cover.base.search import Search
from implicit_cover.engines.price.problem import Column, Problem
from implicit_cover.engines.price.tree import branch_and_price


def search_by_price(
    diagrams: Diagrams,
    rows: Sequence[str],
    layers: Mapping[int, int],
    options: Options,
    search: Search[Sequence[tuple[int, str]]],
) -> None:
    """`layers` has the family of each cost. An answer lists costs with their cubes."""
    literals = [(variable, value) for variable in diagrams.order for value in "01"]
    ones = Rows(len(literals))
    required = [
        ones.add_none_of([number for number, (at, own) in enumerate(literals) if row[at] != own])
        for row in rows
    ]
    families = {
        cost: Family.of_nodes(len(literals), *diagrams.flattened(layer))
        for cost, layer in layers.items()
        if layer
    }

    def cube_of(column: Column) -> str:
        values = dict(literals[number] for number in column.variables)
        return "".join(values.get(variable, "-") for variable in range(len(literals) // 2))

    def answer_of(columns: Collection[Column]) -> list[tuple[int, str]]:
        return [(column.cost, cube_of(column)) for column in sorted(columns)]

    branch_and_price(Problem(families, ones, required, lambda _: (), answer_of), options, search)
