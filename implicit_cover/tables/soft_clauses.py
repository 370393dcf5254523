"""A table from hard and weighted clauses, whose weights may be decimal or negative."""

from collections.abc import Hashable, Sequence

from implicit_cover.base.costs import Cost, scale_costs, unscale
from implicit_cover.tables.builder import Fields, TableBuilder


def with_weighted_clauses(
    builder: TableBuilder, clauses: Sequence[tuple[Cost | None, Sequence[int]]]
) -> Fields:
    """Each clause costs its weight if it is false, and one without a weight must hold.

    The builder has the variables, at no cost. Nobody pays for a slack column that they do not need,
    but a reward would always be taken, so a negative weight gets a gate.
    """
    scaled, scale = scale_costs([0 if weight is None else weight for weight, _ in clauses])
    rewards: dict[int, int] = {}  # for a literal that is true just if its clauses are false
    for weight, (_, literals) in zip(scaled, clauses, strict=True):
        if weight < 0:
            broken = builder.conjunction([-at for at in literals])
            rewards[broken] = rewards.get(broken, 0) + weight
    names: Sequence[Hashable] = builder.names
    for column in set(map(abs, rewards)):
        cost = rewards.get(column, 0) - rewards.get(-column, 0)
        builder.set_cost(names[column - 1], unscale(cost, scale))
    for number, (weight, (given, literals)) in enumerate(zip(scaled, clauses, strict=True)):
        if given is None:
            builder.add_row(literals)
        elif weight > 0:
            builder.set_cost(("slack", number), unscale(weight, scale))
            builder.add_row([*literals, builder.literal(("slack", number))])
    offset = sum(weight for literal, weight in rewards.items() if literal < 0)
    return builder.fields(unscale(offset, scale)) | {"names": names}
