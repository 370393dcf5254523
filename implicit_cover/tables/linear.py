"""A linear inequality as a BDD (Villa §2, Figure 1), and from there as clauses.

The diagram is a plain list, so that an engine which only wants clauses need not import dd.
"""

import math
from array import array
from bisect import bisect_right, insort
from collections import defaultdict, deque
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import replace
from itertools import accumulate, count, product

from implicit_cover.base.search import Bound
from implicit_cover.tables.table import Inequality, Table

FALSE, TRUE = 0, 1
_MAX_NODES_AS_CLAUSES = 100_000


def threshold_diagram(
    weights: Sequence[int], bound: int, max_nodes: int
) -> tuple[int, list[tuple[int, int, int]]] | None:
    """The BDD of "the true terms weigh at least `bound`", or None if it exceeds `max_nodes`.

    It is a root and a list of nodes (term, low, high), which are numbered from 2, children first.
    Each node keeps the whole interval of bounds for which it stands, so none is built twice.

    >>> threshold_diagram([1, 1], 1, 10)
    (3, [(1, 0, 1), (0, 2, 1)])
    """
    remaining = [*accumulate(reversed(weights), initial=0)][::-1]
    known: list[list[tuple[Bound, Bound, int]]] = [
        [(-math.inf, 0, TRUE), (most + 1, math.inf, FALSE)] for most in remaining
    ]

    def find(term: int, need: int) -> tuple[Bound, Bound, int] | None:
        interval = known[term][bisect_right(known[term], (need, math.inf, math.inf)) - 1]
        return interval if need <= interval[1] else None

    nodes: list[tuple[int, int, int]] = []
    stack = [(0, bound)]
    while not (root := find(0, bound)):
        term, need = stack[-1]
        weight = weights[term]
        if not (low := find(term + 1, need)):
            stack.append((term + 1, need))
        elif not (high := find(term + 1, need - weight)):
            stack.append((term + 1, need - weight))
        elif len(nodes) >= max_nodes:
            return None
        else:
            if low[2] != high[2]:
                nodes.append((term, low[2], high[2]))
            node = low[2] if low[2] == high[2] else len(nodes) + 1
            least = low[0] if high[2] == TRUE else max(low[0], high[0] + weight)
            most = low[1] if high[2] == FALSE else min(low[1], high[1] + weight)
            insort(known[term], (least, most, node))
            stack.pop()
    return root[2], nodes


def clauses_of(inequality: Inequality, new_variable: Callable[[], int]) -> Iterator[list[int]]:
    """Clauses over the literals and new variables that can hold just if the inequality does."""
    terms = sorted(zip(inequality.weights, inequality.literals, strict=True), reverse=True)
    diagram = threshold_diagram([w for w, _ in terms], inequality.bound, _MAX_NODES_AS_CLAUSES)
    if diagram is None:
        yield from _by_adders(terms, inequality.bound, new_variable)
        return
    root, nodes = diagram
    if root == FALSE:
        yield []
    holds: list[list[int]] = [[], []]
    for number, (term, low, high) in enumerate(nodes, 2):
        literal = terms[term][1]
        if (low, high) == (FALSE, TRUE) and number != root:
            holds.append([literal])
            continue
        holds.append([] if number == root else [new_variable()])
        unless = [-own for own in holds[number]]
        # The function rises with each term, so the high child holds in either case.
        yield [*unless, literal, *holds[low]]
        if high != TRUE:
            yield [*unless, *holds[high]]


def _by_adders(
    terms: Iterable[tuple[int, int]], bound: int, new_variable: Callable[[], int]
) -> Iterator[list[int]]:
    """Sum the true terms in binary. Adders propagate poorly, but stay few for any weights."""
    pending: defaultdict[int, deque[int]] = defaultdict(deque)
    for weight, literal in terms:
        for place in range(weight.bit_length()):
            if weight >> place & 1:
                pending[place].append(literal)
    digits = {}
    while pending:
        addends = pending.pop(place := min(pending))
        while len(addends) > 1:
            inputs = [addends.popleft() for _ in range(min(3, len(addends)))]
            digit, carry = new_variable(), new_variable()
            for values in product((0, 1), repeat=len(inputs)):
                unless = [-at if value else at for at, value in zip(inputs, values, strict=True)]
                yield [*unless, digit if sum(values) & 1 else -digit]
                yield [*unless, carry if sum(values) & 2 else -carry]
            addends.append(digit)
            pending[place + 1].append(carry)
        digits[place] = addends[0]
    yield from _reaching(digits, bound)


def _reaching(digits: dict[int, int], bound: int) -> Iterator[list[int]]:
    """The clauses under which a number, with a literal for each place, is at least the bound."""
    higher: list[int] = []  # digits of the sum where the bound has a 0
    for place in reversed(range(max(max(digits, default=0) + 1, bound.bit_length()))):
        own = [digits[place]] if place in digits else []
        if bound >> place & 1:
            yield [*dict.fromkeys([*higher, *own])]
        else:
            higher += own


def as_clauses(table: Table) -> Table:
    """The table with rows in place of its inequalities. New columns come last, and cost 0."""
    starts, literals = array("q", table.starts), array("i", table.literals)
    numbers = count(table.column_count + 1)
    for inequality in table.inequalities:
        for clause in clauses_of(inequality, numbers.__next__):
            literals.extend(clause)
            starts.append(len(literals))
    costs = table.costs + (0,) * (next(numbers) - 1 - table.column_count)
    return replace(
        table, starts=starts, literals=literals, costs=costs, inequalities=(), row_names=None
    )
