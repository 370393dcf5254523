"""A table with demands, exact rows, costs by element or limits as a problem for pricing."""

import math
from collections.abc import Sequence
from typing import Any

from implicit_cover._native.pricing import Family, Rows
from implicit_cover.base.errors import InputError, TooLarge
from implicit_cover.base.options import Options
from implicit_cover.base.search import Search
from implicit_cover.engines.price.problem import Choice, Problem, Range
from implicit_cover.implicit.pricing import PricedTable
from implicit_cover.implicit.sets.conditions import Weighing
from implicit_cover.implicit.sets.demands import DemandTable, Taken
from implicit_cover.implicit.sets.tables import CoverTable
from implicit_cover.implicit.worth import heaviest_member

_MOST_DIGITS = 10_000
"""A knapsack is built with one level of recursion for each."""


def problem_of(
    table: DemandTable, options: Options, search: Search[Any], taken: Sequence[Taken] = ()
) -> Problem:
    """Of what the sets `taken` leave to do. An answer lists sets with how often each is taken."""
    left = table.after(taken)
    terms, needed = left.terms, left.needed()
    layout, limited = needed.layout, [family for family, _ in terms.limits]
    if not limited and (knapsack := _knapsack(needed, options.node_budget)):
        (families, names), rows = knapsack, Rows(len(knapsack[1]))
    else:
        builder = needed.builder(options.node_budget, search, sum(limited, ()))
        plain, ones = needed.built_by(builder), map(builder.members, limited)
        priced = PricedTable(plain, ones, options.node_budget, search)
        families, names, rows = priced.families, list(priced.numbers), priced.rows
    numbers = {name: number for number, name in enumerate(names)}
    extras = [0] * len(names)
    for place, cost in terms.element_costs.items():
        for name, copies in layout.digits[place].items():
            extras[numbers[name]] = cost * copies
    for cost, family in families.items():
        if min([cost, *extras]) < 0 and heaviest_member(family, [-at for at in extras])[1] > cost:
            raise InputError("a set may be taken many times, so none may have a negative cost")
    ranges: dict[int, Range] = {row: (0, most) for row, (_, most) in enumerate(terms.limits)}
    is_trimmed = terms.exact and table.shrinks
    digits, places = [(0, 0)] * len(numbers), {}
    for place, demand in terms.demands.items():
        own = {numbers[name]: copies for name, copies in layout.digits[place].items()}
        places[row := rows.add_sum(own)] = place
        ranges[row] = demand, demand if terms.exact and not is_trimmed else math.inf
        for variable, copies in own.items():
            digits[variable] = row, copies
    bits = {name: 1 << bit for bit, name in enumerate(layout.names)}

    def sets_of(chosen: Choice) -> list[Taken]:
        labels = {at: sum(bits.get(names[own], 0) for own in at.variables) for at in sorted(chosen)}
        return [*taken, *((layout.held(label), chosen[at]) for at, label in labels.items())]

    has_prices = not any(terms[1:]) and layout.copies == table.layout.copies
    return Problem(
        families,
        rows,
        (),
        lambda _: (),
        (lambda chosen: table.trimmed(sets_of(chosen))) if is_trimmed else sets_of,
        places if has_prices else {},
        ranges,
        digits,
        extras if any(extras) else (),
        most_columns=sum(terms.demands.values()),
        rest=lambda chosen, own: problem_of(table, options, own, sets_of(chosen)),
    )


def _knapsack(table: CoverTable, node_budget: int) -> tuple[dict[int, Family], list[str]] | None:
    """The family of sets whose only rule is a capacity, with its variables. It needs no BDD."""
    layout, names, digits = table.layout, [], []
    match [(cost, *dict.fromkeys(table.rules + family)) for cost, family in table.classes]:
        case [(int(cost), Weighing(weights, None, int(capacity)))] if 0 <= capacity < 2**60:
            if min(weights.values(), default=0) < 0 or len(layout.names) > _MOST_DIGITS:
                return None
        case _:
            return None
    for place in sorted(range(len(layout.elements)), key=lambda at: -weights.get(at, 0)):
        weight, most = weights.get(place, 0), layout.copies[place]
        can_bind = weight * (most + 1) <= capacity and (most & (most + 1) or not most)
        for name, copies in reversed(layout.digits[place].items()):
            limit = most // copies % 2 if can_bind else -1
            digits.append((min(weight * copies, capacity + 1), limit, copies == 1))
            names.append(name)
    if not (family := Family.of_knapsack(digits, capacity, node_budget)):
        raise TooLarge(f"these sets outgrow {node_budget:,} nodes")
    return {cost: family}, names
