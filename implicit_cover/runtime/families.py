"""Builds a family within limits, although its diagrams cannot leave their worker."""

from collections.abc import Callable, Iterator
from contextlib import closing
from functools import partial
from itertools import chain, islice

from implicit_cover.base.budget import TIME_LIMIT, Budget
from implicit_cover.base.errors import Stopped
from implicit_cover.base.family import Family, Member
from implicit_cover.runtime import memory
from implicit_cover.runtime.supervisor import run_within, stream

_SENT_AT_ONCE = 10_000
_MEMBERS_PER_MEASURE = 100
"""Measuring the memory takes as long as listing so many."""


def family_within(build: Callable[[], Family[Member]], budget: Budget) -> Family[Member]:
    """Raises `Stopped` at a limit.

    A large family is built again for each listing that goes far, and the limits hold for that too.
    """
    count, first = run_within(partial(_start_of, build), budget)

    def members() -> Iterator[Member]:
        yield from first
        if count > len(first):
            again = Budget(budget.seconds, budget.memory)
            yield from members_within(build, again, len(first))

    return Family(count, members)


def members_within(
    build: Callable[[], Family[Member]], budget: Budget, start: int = 0
) -> Iterator[Member]:
    """One listing. The limits also hold for what the caller does from one member to the next."""
    ceiling = memory.ceiling_for(budget.memory)
    with closing(stream(partial(_batches_of, build, start), budget)) as batches:
        for number, member in enumerate(chain.from_iterable(batches)):
            if budget.left <= 0:
                raise Stopped(TIME_LIMIT)
            if number % _MEMBERS_PER_MEASURE == 0 and memory.is_above(ceiling):
                raise Stopped(memory.REASON)
            yield member


def _start_of(build: Callable[[], Family[Member]]) -> tuple[int, list[Member]]:
    family = build()
    return family.count, list(islice(family, _SENT_AT_ONCE))


def _batches_of(build: Callable[[], Family[Member]], start: int) -> Iterator[list[Member]]:
    rest = islice(build(), start, None)
    while batch := list(islice(rest, _SENT_AT_ONCE)):
        yield batch
