import itertools
import math

import networkx
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import implicit_cover as ic
from implicit_cover.engines.api.implicants import cheapest_implicant, prime_implicants
from implicit_cover.engines.api.optima import backbone, optimal_covers
from implicit_cover.implicit.all_optima import Optima
from implicit_cover.implicit.constraints import constraints_of, cover_of
from implicit_cover.implicit.counting import count_covers
from tests import referee
from tests.implicit.forms import general_tables, spelled_out


@given(referee.tables(), st.sampled_from([1, 8, 10**6]))
def test_optima_match_brute_force_in_one_diagram_or_many(table, nodes):
    if covers := referee.optimal_covers(table):
        optima = Optima(constraints_of(table, 100), referee.optimum(table), nodes)
        assert optima.count() == len(covers)
        assert sorted(cover_of(table, true) for true in optima) == covers
        assert optima.values() == {(str(at), bool(on)) for c in covers for at, on in enumerate(c)}


@settings(max_examples=25)
@given(general_tables(max_columns=6))
def test_counting_without_listing_matches_brute_force(table):
    listed = spelled_out(table)[0]
    if (best := referee.optimum(listed)) < math.inf:
        assert count_covers(table, best, 10**6) == len(referee.optimal_covers(listed))


def test_the_two_colourings_of_a_huge_table_are_counted():
    paths = networkx.disjoint_union_all([networkx.path_graph(6)] * 10)
    assert ic.solve(ic.graphs.colouring_table(paths), count=True).count == 2**9


@settings(max_examples=15)
@given(referee.tables(costs=(-1, 0, 1, 2)))
def test_all_optima_and_their_backbone(table):
    covers = [list(itertools.compress(table.names, c)) for c in referee.optimal_covers(table)]
    assert sorted(optimal_covers(table)) == sorted(covers)
    found = backbone(table)
    if not covers:
        assert found is None
    else:
        assert found.always == [name for name in table.names if all(name in c for c in covers)]
        assert found.never == [name for name in table.names if not any(name in c for c in covers)]


def test_slack_columns_do_not_multiply_the_optima(tmp_path):
    (file := tmp_path / "soft.wcnf").write_text("h 1 2 0\n3 -1 -2 0\n2 1 2 0\n")
    table = ic.read(file)
    assert ic.solve(table, objective="min-ones", count=True).count == 2
    assert sorted(optimal_covers(table)) == [[1], [2]]


def test_optima_stream_although_there_are_too_many_to_list():
    table = ic.Table.from_clauses([[at, at + 1] for at in range(1, 200, 2)])
    assert len({tuple(cover) for cover in itertools.islice(optimal_covers(table), 50)}) == 50
    assert ic.solve(table, count=True).count == 2**100
    with pytest.raises(ic.Stopped):
        list(optimal_covers(table, time_limit=0.1))


def test_implicants_come_in_the_tables_names():
    table = ic.Table.from_clauses([[10, 20], [-10, -20]], costs={10: -1})
    assert sorted(map(str, prime_implicants(table))) == [
        "{10: False, 20: True}",
        "{10: True, 20: False}",
    ]
    assert cheapest_implicant(table) == {10: True, 20: False}
