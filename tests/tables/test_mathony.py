import itertools

from hypothesis import given

from implicit_cover.tables.mathony import cheapest_prime, primes
from tests import referee


@given(referee.tables(max_columns=5, max_rows=8))
def test_all_primes_come_once_and_the_cheapest_is_optimal(table):
    rows = list(table.rows())
    cubes = itertools.product(*[(0, at, -at) for at in range(1, table.column_count + 1)])
    implicants = {frozenset(c) - {0} for c in cubes if all(set(c) & set(row) for row in rows)}
    expected = [cube for cube in implicants if not any(cube - {at} in implicants for at in cube)]
    assert sorted(map(sorted, primes(rows))) == sorted(map(sorted, expected))

    cheapest = cheapest_prime(rows, dict(enumerate(table.costs, 1)))
    if not expected:
        assert cheapest is None
    else:
        assert frozenset(cheapest) in expected
        assert sum(table.costs[at - 1] for at in cheapest if at > 0) == referee.optimum(table)
