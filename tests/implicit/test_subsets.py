"""The builders of columns and the two steps of pricing, against plain enumeration."""

import itertools
import json
from fractions import Fraction

import networkx
import pytest
from hypothesis import given
from hypothesis import strategies as st

import implicit_cover as ic
from implicit_cover.implicit import Subsets
from tests.implicit.forms import assignments, general_tables, holds, spelled_out, union

ELEMENTS = "abcde"
EVERY_SET = [set(own) for size in range(6) for own in itertools.combinations(ELEMENTS, size)]


def listed(subsets):
    table = subsets.table()
    columns = map(table.selected_as, table.column_axis.members(table.columns))
    return sorted(map(sorted, subsets.sets_in(columns)))


def those(condition):
    return sorted(sorted(own) for own in EVERY_SET if condition(own))


@given(
    st.dictionaries(st.sampled_from(ELEMENTS), st.sampled_from([-3, -0.5, 0, 1, 2.5, 4])),
    st.none() | st.integers(-4, 6),
    st.none() | st.sampled_from([-1, 0, 2.5, 5]),
)
def test_weights_stay_within_their_limits(weights, least, most):
    def fits(own):
        total = sum(weights.get(element, 0) for element in own)
        return (least is None or total >= least) and (most is None or total <= most)

    assert listed(Subsets(ELEMENTS).weighing(weights, at_least=least, at_most=most)) == those(fits)


def test_conditions_combine():
    every = Subsets(ELEMENTS)
    small, apart = every.sized(at_most=1, among="abc"), every.without_conflicts(["ad", "cde"])

    def is_small(own):
        return len(own & set("abc")) <= 1

    def is_apart(own):
        return not own >= set("ad") and len(own & set("cde")) <= 1

    assert listed(small & apart) == those(lambda own: is_small(own) and is_apart(own))
    assert listed(small | apart) == those(lambda own: is_small(own) or is_apart(own))
    assert listed(small - apart) == those(lambda own: is_small(own) and not is_apart(own))


def test_an_automaton_accepts_its_sets():
    even = Subsets(ELEMENTS).accepted_by(
        0,
        lambda count, element, taken: None if taken and element == "c" else count ^ taken,
        (0).__eq__,
    )
    assert listed(even) == those(lambda own: len(own) % 2 == 0 and "c" not in own)


@given(st.sets(st.sampled_from(list(itertools.combinations(ELEMENTS, 2)))))
def test_the_paths_of_a_graph_are_listed(edges):
    dag = networkx.DiGraph(sorted(edges))
    dag.add_nodes_from(ELEMENTS)

    def is_path(own):
        ends = min(own, default="") in ("a", "b") and max(own) in "bde"
        return ends and edges >= set(itertools.pairwise(sorted(own)))

    assert listed(Subsets.paths(dag, starts="ab", ends="bde")) == those(is_path)


LITERALS = st.integers(-7, 7).filter(bool)


@given(st.lists(st.lists(LITERALS, max_size=3), max_size=6))
def test_clauses_keep_their_models_and_hide_other_variables(clauses):
    def is_model(own):
        true = {at if name in own else -at for at, name in enumerate(ELEMENTS, 1)}
        hidden = itertools.product((6, -6), (7, -7))
        return any(all({*true, *more} & set(clause) for clause in clauses) for more in hidden)

    assert listed(Subsets.from_clauses(clauses, ELEMENTS)) == those(is_model)


@given(st.sets(st.sampled_from(list(itertools.combinations(ELEMENTS, 2)))))
def test_connected_sets_are_those_of_networkx(edges):
    graph = networkx.Graph(sorted(edges))
    graph.add_nodes_from(ELEMENTS)
    expected = those(lambda own: own and networkx.is_connected(graph.subgraph(own)))
    assert listed(Subsets(ELEMENTS).connected_in(graph)) == expected


def test_a_family_of_graphillion_keeps_its_members():
    graphs = pytest.importorskip("graphillion").GraphSet
    graphs.set_universe(list(networkx.grid_2d_graph(3, 3).edges))
    for family in graphs.paths((0, 0), (2, 2)), graphs(), graphs([[]]), graphs({}).larger(10):
        assert listed(Subsets.from_graphillion(family)) == sorted(map(sorted, family))


def test_a_good_order_is_found_for_scattered_clauses():
    """In the given order, the BDD would have 2^40 nodes."""
    equal = [[sign * at, -sign * (at + 40)] for at in range(1, 41) for sign in (1, -1)]
    assert Subsets.from_clauses(equal, range(1, 81)).count == 2**40


def test_results_and_pictures_use_the_names_of_the_elements():
    table = Subsets(["<b>", ("x", 1)]).table()
    result = ic.solve(table)
    assert result.selected == [{"<b>": 1, ("x", 1): 1}]
    assert "Selected: {<b> ('x', 1)}" in ic.views.draw(table, result).texts
    assert "Selected: {<b> ('x', 1)}" in ic.views.draw(result).texts


def test_building_obeys_the_time_limit():
    grid = networkx.grid_2d_graph(30, 30)
    result = ic.solve(Subsets(grid).connected_in(grid).table(), time_limit=0.2)
    assert (result.status, result.cost) == ("unknown", None)


def test_a_set_costs_the_least_that_it_may():
    every = Subsets("abc")
    table = every.table({10: every, 3: every.sized(at_most=1), 4.5: every.sized(at_most=2)})
    assert float(ic.solve(table).cost) == 7.5
    assert ic.solve(every.table({3: every.sized(at_most=1)}, rows="ab")).cost == 6


@pytest.mark.parametrize(
    ("build", "cause"),
    [
        (lambda: Subsets("aba"), "'a' occurs twice"),
        (lambda: Subsets("ab").weighing({"z": 1}, at_most=1), "'z' is not one of the elements"),
        (lambda: Subsets("ab").weighing([1, 2], at_most=1), "weights must be"),
        (lambda: Subsets("ab").weighing({"a": "heavy"}, at_most=1), "not a decimal number"),
        (lambda: Subsets("ab") & Subsets("ab"), "the same Subsets"),
        (lambda: Subsets.paths(networkx.DiGraph(["ab", "ba"])), "has the cycle"),
    ],
)
def test_bad_input_is_named(build, cause):
    with pytest.raises(ic.InputError, match=cause):
        build()


@pytest.mark.native
@given(st.data())
def test_the_longest_path_is_the_heaviest_assignment(data):
    bdd = ic.bdd.manager()
    bdd.declare(*"abcd")
    points = data.draw(st.lists(st.sampled_from(assignments("abcd")), min_size=1))
    weights = {name: data.draw(st.sampled_from([-2, 0, 0.1, Fraction(1, 3), 5])) for name in "abcd"}
    exact = {name: Fraction(str(weight)) for name, weight in weights.items()}
    true, weight = ic.implicit.longest_path(union(bdd, points), weights)
    assert {name: name in true for name in "abcd"} in points
    assert weight == sum(map(exact.get, true))
    assert weight == max(sum(exact[at] for at in point if point[at]) for point in points)


@pytest.mark.native
@given(general_tables(), st.randoms())
def test_weighted_lmax_finds_the_column_that_is_worth_most(table, rng):
    rows = table.row_axis.sorted_members(table.rows)
    prices = {row: rng.randint(-3, 9) for row in rows}

    def worth(column):
        return sum(
            prices[row] for row in rows if holds(table.ones, table.row_axis.values(row) | column)
        )

    if columns := spelled_out(table)[1]:
        named = {table.row_name(row): price for row, price in prices.items()}
        best, most = ic.implicit.weighted_lmax(table, named)
        assert most == max(map(worth, columns))
        assert most == worth(table.column_axis.values(table.column_axis.pick(best)))


def test_a_result_over_tuples_can_be_saved_as_json():
    result = ic.solve(ic.implicit.Subsets([(0, 0), (0, 1), "c"]).table())
    saved = json.loads(json.dumps(result.to_dict()))
    assert saved["selected"] == [{"(0, 0)": 1, "(0, 1)": 1, "c": 1}]
    assert result.selected == [{(0, 0): 1, (0, 1): 1, "c": 1}]
