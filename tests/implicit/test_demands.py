"""Copies, demands, exact rows, costs by element and limits, against dynamic programming."""

import itertools
import math
import pickle
import random
from collections import Counter
from functools import cache
from operator import mul

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import implicit_cover as ic
from implicit_cover.base.options import Options
from implicit_cover.base.search import Found, Proved, Search
from implicit_cover.engines.price import tree
from implicit_cover.engines.price.search import search_demands
from implicit_cover.implicit import Subsets
from implicit_cover.implicit.sets.checker import cost_of_cover
from implicit_cover.implicit.sets.demands import DemandTable


def random_case(seed, names="abcd", scale=1):
    """A table with its optimum."""
    rng = random.Random(seed)

    def drawn(least, most):
        return {name: rng.randint(least, most) for name in names}

    copies, weights, demands = drawn(1, 4), drawn(1, 5), drawn(0, 4 * scale)
    demands["a"] += 2
    least, most, small = rng.choice([None, None, 4]), rng.randint(5, 11), rng.randint(2, 6)
    extras = drawn(rng.choice([0, 0, -1]), 3) if rng.random() < 0.3 else {}
    exact, has_two_costs, limit = rng.random() < 0.4, rng.random() < 0.3, rng.choice([0, 2, 99, 99])
    cost_of = {}
    for held in itertools.product(*(range(copies[name] + 1) for name in names)):
        if (least or 0) <= (weight := sum(map(mul, held, weights.values()))) <= most:
            base = 12 if has_two_costs and weight <= small else 17
            cost_of[held] = base + sum(map(mul, held, extras.values()))

    @cache
    def cheapest(left, allowed):
        if not any(left):
            return 0
        first = next(at for at, need in enumerate(left) if need)
        return min(
            (
                cost + cheapest(tuple(max(a - b, 0) for a, b in zip(left, held, strict=True)), rest)
                for held, cost in cost_of.items()
                if held[first] and not (exact and any(map(int.__gt__, held, left)))
                if (rest := allowed - (sum(held) >= 3 and limit < 99)) >= 0
            ),
            default=math.inf,
        )

    sets = Subsets(names, copies).weighing(weights, at_least=least, at_most=most)
    table = sets.table(
        {17: sets} | ({12: sets.weighing(weights, at_most=small)} if has_two_costs else {}),
        demands,
        exact=exact,
        element_costs=extras,
        limits=[(sets.sized(at_least=3), limit)] if limit < 99 else [],
    )
    return table, cheapest(tuple(demands.values()), limit)


@pytest.mark.native
@given(st.integers(0, 10**6), st.sampled_from([0, 0, 1000]), st.booleans())
def test_each_cover_and_each_bound_is_true(seed, most_listed, has_large_demands):
    table, best = random_case(seed, "ab", 7) if has_large_demands else random_case(seed)

    def check(event):
        if isinstance(event, Found):
            taken = [(table.layout.named(held), times) for held, times in event.answer]
            cost = cost_of_cover(table, taken)
            assert cost == event.cost or (table.terms.exact and cost < event.cost)
        elif isinstance(event, Proved):
            assert event.lower <= best

    search = Search("price", check)
    with pytest.MonkeyPatch.context() as patch, search.running():
        patch.setattr(tree, "_MOST_LISTED", most_listed)
        search_demands("price", table, Options(local_search=seed % 2 == 0), search)
    assert search.lower == search.upper == best


@settings(max_examples=6)
@given(st.integers(0, 10**6), st.sampled_from(["auto", "cdcl"]))
def test_solve_takes_any_engine(seed, engine):
    table, best = random_case(seed)
    result = ic.solve(pickle.loads(pickle.dumps(table)), engine)
    assert (result.status, result.cost) == (
        ("optimal", best) if best < math.inf else ("infeasible", None)
    )


def rolls_for(orders):
    return Subsets(orders, dict.fromkeys(orders, 9)).weighing({w: w for w in orders}, at_most=100)


ORDERS = {45: 97, 36: 610, 31: 395, 14: 211}


def test_an_exact_cover_lists_each_set_as_often_as_it_is_cut():
    rolls = rolls_for(ORDERS)
    result = ic.solve(table := rolls.table(rows=ORDERS, exact=True))
    assert (result.status, result.cost, len(result.selected)) == ("optimal", 453, 453)
    assert Counter(itertools.chain(*rolls.sets_in(result.selected))) == ORDERS
    assert "453 sets" in ic.views.draw(table, result).texts
    assert "4 rows, with demands and exact rows" in ic.views.draw(table).texts


def test_a_stopped_run_tells_what_its_trimmed_sets_cost():
    table = rolls_for(ORDERS).table(rows=ORDERS, exact=True, element_costs=dict.fromkeys(ORDERS, 1))
    result = ic.solve(table, gap=0.9)
    assert result.cost == len(result.selected) + sum(ORDERS.values())


def test_the_work_does_not_grow_with_the_demands():
    orders = {width: demand * 10**8 for width, demand in ORDERS.items()}
    result = ic.solve(table := rolls_for(orders).table(rows=orders), time_limit=60)
    assert result.status == "optimal"
    assert result.cost == len(result.selected) == 45_225_000_000
    assert "45,225,000,000 sets" in ic.views.draw(table, result).texts


@pytest.mark.parametrize(
    "call",
    [
        ic.reduce,
        ic.backbone,
        ic.implicit.lower_bound,
        DemandTable.to_table,
        lambda table: ic.solve(table, count=True),
        lambda table: ic.implicit.apply_rule(table, "essential"),
    ],
)
def test_what_cannot_honour_demands_refuses_them(call):
    with pytest.raises(ic.InputError, match="no table with demands"):
        call(rolls_for(ORDERS).table(rows=ORDERS))


def test_a_set_of_negative_cost_is_refused():
    with pytest.raises(ic.InputError, match="negative cost"):
        ic.solve(rolls_for(ORDERS).table(element_costs={14: -1}))


@pytest.mark.parametrize(
    ("taken", "cause"),
    [
        ([({"a": 3}, 1)], "is no column"),
        ([({"a": 1}, 2)], "2 times, not 3"),
        ([({"a": 2}, 2)], "4 times, not 3"),
        ([({"a": 1}, 3)], "limit 1"),
    ],
)
def test_the_checker_names_what_is_wrong(taken, cause):
    sets = Subsets("a", {"a": 2})
    with pytest.raises(ic.WrongAnswer, match=cause):
        cost_of_cover(sets.table(rows={"a": 3}, exact=True, limits=[(sets, 2)]), taken)
