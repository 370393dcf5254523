"""The prime implicants of a table's rows, in the table's own names."""

from collections.abc import Hashable, Iterable, Iterator, Sequence
from typing import Unpack

from implicit_cover.base.budget import Settings, configure
from implicit_cover.base.errors import InputError, InternalError
from implicit_cover.runtime.supervisor import stream
from implicit_cover.tables.mathony import cheapest_prime, primes
from implicit_cover.tables.table import Table

Implicant = dict[Hashable, bool]


def prime_implicants(table: Table, **settings: Unpack[Settings]) -> Iterator[Implicant]:
    """Each smallest set of values that satisfies all hard rows. Raises `Stopped` at a limit.

    >>> list(prime_implicants(Table.from_clauses([[1, 2], [-1, 3]])))
    [{1: True, 3: True}, {1: False, 2: True}, {2: True, 3: True}]
    """
    _, budget = configure(settings)
    rows = _hard_rows(table)
    return stream(lambda: (_checked(table, rows, prime) for prime in primes(rows)), budget)


def cheapest_implicant(table: Table, **settings: Unpack[Settings]) -> Implicant | None:
    """A prime implicant of the hard rows whose values cost least, or None if there is none.

    A true column pays its cost, and a false one forgoes a negative cost.

    >>> cheapest_implicant(Table.from_clauses([[1, 2], [-1, 3]], costs={1: 5}))
    {1: False, 2: True}
    """
    _, budget = configure(settings)
    rows = _hard_rows(table)
    costs = {at if cost > 0 else -at: abs(cost) for at, cost in enumerate(table.costs, 1)}
    (prime,) = stream(lambda: [cheapest_prime(rows, costs)], budget)
    return None if prime is None else _checked(table, rows, prime)


def _hard_rows(table: Table) -> list[Sequence[int]]:
    if not isinstance(table, Table) or table.inequalities:
        raise InputError("prime implicants need a listed Table without inequalities")
    return list(table.hard_rows())


def _checked(table: Table, rows: Iterable[Sequence[int]], prime: Iterable[int]) -> Implicant:
    literals = set(prime)
    if any(-at in literals for at in literals) or any(map(literals.isdisjoint, rows)):
        raise InternalError(f"{sorted(literals)} is no implicant")
    return {table.names[abs(at) - 1]: at > 0 for at in sorted(literals, key=abs)}
