"""The `price` engine against brute force, by each of its ways to close a gap."""

import itertools
import math
import random
from fractions import Fraction

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import implicit_cover as ic
from implicit_cover.base.options import Options
from implicit_cover.base.search import Found, Proved, Search
from implicit_cover.engines.price import of_table, tree
from implicit_cover.engines.price.search import search_implicit
from implicit_cover.implicit import pricing
from implicit_cover.implicit.checker import checked_cost
from tests.implicit.forms import general_tables, implicit_tables, optimum


def assert_priced(table, best, *, listing=True, first_rows=100, few_variables=14):
    def check(event):
        if isinstance(event, Found):
            assert checked_cost(table, list(map(table.selected_as, event.answer))) == event.cost
        elif isinstance(event, Proved):
            assert event.lower <= best

    search = Search("price", check)
    with pytest.MonkeyPatch.context() as patch, search.running():
        patch.setattr(tree, "_MOST_LISTED", 1000 if listing else 0)
        patch.setattr(of_table, "FIRST_ROWS", first_rows)
        patch.setattr(pricing, "_FEW_VARIABLES", few_variables)
        search_implicit(table, Options(local_search=listing), search)
    assert search.lower == search.upper == best


@pytest.mark.native
@given(
    implicit_tables()
    | general_tables(max_zeros=0)
    | general_tables(costs=(0, 1, 2**70, 2**70 + 1)),
    st.booleans(),
    st.sampled_from([0, 2, 100]),
    st.sampled_from([0, 14]),
)
def test_any_table_has_the_optimum_of_brute_force(table, listing, first_rows, few_variables):
    best = optimum(table)
    assert_priced(table, best, listing=listing, first_rows=first_rows, few_variables=few_variables)


def cheapest_cover(elements, costs):
    """By dynamic programming over the sets of covered elements."""
    best = {frozenset(): 0}
    for _ in elements:
        for (covered, paid), (members, cost) in itertools.product(
            list(best.items()), costs.items()
        ):
            best[covered | members] = min(best.get(covered | members, math.inf), paid + cost)
    return best.get(frozenset(elements), math.inf)


@pytest.mark.native
@settings(max_examples=settings().max_examples // 2)
@given(st.integers(0, 10**6))
def test_branching_finds_the_optimum_of_sets_that_cannot_shrink(seed):
    rng, elements = random.Random(seed), range(8)
    choices = rng.choice([(1,), (2, 3), (5, 7, 8)])
    costs = {frozenset(rng.sample(elements, 3)): rng.choice(choices) for _ in range(16)}
    everything = ic.implicit.Subsets(elements)
    families = dict.fromkeys(choices, everything - everything)
    for members, cost in costs.items():
        families[cost] |= everything.sized(at_most=3).sized(at_least=3, among=members)
    assert_priced(everything.table(families), cheapest_cover(elements, costs), listing=False)


def packing(count, capacity):
    rng = random.Random(1)
    weights = {f"item {number}": rng.randint(20, 100) for number in range(count)}
    return weights, ic.implicit.Subsets(weights).weighing(weights, at_most=capacity)


def test_auto_prices_a_packing_that_cannot_be_listed():
    weights, bins = packing(60, 400)
    result = ic.solve(bins.table())
    assert (result.status, result.engine) == ("optimal", "price")
    assert result.cost == math.ceil(sum(weights.values()) / 400)
    assert all(sum(map(weights.get, items)) <= 400 for items in bins.sets_in(result.selected))


def test_the_prices_of_a_result_prove_its_bound():
    weights, bins = packing(40, 150)
    table = bins.table({2.5: bins})
    result = ic.solve(table, "price")
    assert result.prices.keys() <= weights.keys()
    assert ic.implicit.weighted_lmax(table, result.prices)[1] == Fraction(5, 2)
    assert sum(result.prices.values()) > Fraction(result.cost) - Fraction(5, 2)


def test_rows_that_are_no_single_variable_get_one():
    """A guard who stands at a post of a ring watches its two neighbours too."""
    bdd, posts = ic.bdd.manager(), range(30)
    bits = [f"r{bit}" for bit in range(5)]
    bdd.declare(*bits, *(f"p{post}" for post in posts))
    rows = [
        bdd.cube({name: bool(post >> at & 1) for at, name in enumerate(bits)}) for post in posts
    ]
    ones = everywhere = bdd.false
    counts = [bdd.true, bdd.false, bdd.false, bdd.false]
    for post in posts:
        ones |= rows[post] & bdd.add_expr(" | ".join(f"p{(post + at) % 30}" for at in (-1, 0, 1)))
        everywhere |= rows[post]
        counts = [
            bdd.ite(bdd.var(f"p{post}"), *pair) for pair in itertools.pairwise([bdd.false, *counts])
        ]
    table = ic.ImplicitTable(bdd, bits, [f"p{post}" for post in posts], everywhere, counts[3], ones)
    assert_priced(table, 4)
