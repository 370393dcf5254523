"""All prime implicants of a product of clauses, by Thelen's and Mathony's method (Villa §3).

The search takes one literal from each clause. It passes over a clause that is satisfied (R3), the
negation of a literal that it has (R1), and a literal that a clause above will try later (R2). That
reaches each implicant once. In place of R4, a branch ends as soon as one of its literals is no
longer the only one of some clause, since it cannot then become prime.
"""

from collections import defaultdict
from collections.abc import Callable, Iterator, Mapping, Sequence


def primes(
    clauses: Sequence[Sequence[int]], allowed: Callable[[Sequence[int]], bool] = lambda _: True
) -> Iterator[tuple[int, ...]]:
    """Each prime implicant as its literals, unless `allowed` refuses a part of it.

    >>> sorted(primes([[1, 2], [-1, 3]]))
    [(1, 3), (2, -1), (2, 3)]
    """
    clauses = sorted(clauses, key=len)
    satisfies: dict[int, int] = defaultdict(int)
    for index, clause in enumerate(clauses):
        for literal in clause:
            satisfies[literal] |= 1 << index
    # Each entry: the chosen literals with the clauses that each satisfies alone, the open clauses,
    # and the literals that are barred.
    stack = [(dict[int, int](), (1 << len(clauses)) - 1, frozenset[int]())]
    while stack:
        chosen, unsatisfied, barred = stack.pop()
        if not allowed(tuple(chosen)):
            continue
        if not unsatisfied:
            yield tuple(chosen)
            continue
        clause = clauses[(unsatisfied & -unsatisfied).bit_length() - 1]
        for literal in reversed([literal for literal in clause if literal not in barred]):
            alone = {old: own & ~satisfies[literal] for old, own in chosen.items()}
            if all(alone.values()):
                alone[literal] = unsatisfied & satisfies[literal]
                stack.append((alone, unsatisfied & ~satisfies[literal], barred | {-literal}))
            barred |= {literal}


def cheapest_prime(
    clauses: Sequence[Sequence[int]], costs: Mapping[int, int]
) -> tuple[int, ...] | None:
    """A prime whose literals cost least. A branch ends once it costs as much as the best (R5).

    >>> cheapest_prime([[1, 2], [-1, 3]], {1: 1, 2: 5, 3: 1})
    (1, 3)
    """
    best, ceiling = None, sum(costs.values()) + 1

    def cost(literals: Sequence[int]) -> int:
        return sum(costs.get(literal, 0) for literal in literals)

    def is_cheaper(literals: Sequence[int]) -> bool:
        return cost(literals) < ceiling

    for best in primes(clauses, is_cheaper):
        ceiling = cost(best)
    return best
