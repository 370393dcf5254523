"""Builds a family within limits, although its diagrams cannot leave their worker."""

from collections.abc import Callable, Iterator
from functools import partial
from itertools import chain, islice

from implicit_cover.base.budget import Budget
from implicit_cover.base.family import Family, Member
from implicit_cover.runtime.supervisor import run_within, stream

_SENT_AT_ONCE = 10_000


def family_within(build: Callable[[], Family[Member]], budget: Budget) -> Family[Member]:
    """Raises `Stopped` at a limit.

    A large family is built again for each listing that goes far, and the limits hold for that too.
    """
    count, first = run_within(partial(_start_of, build), budget)

    def members() -> Iterator[Member]:
        yield from first
        if count > len(first):
            again = Budget(budget.seconds, budget.memory)
            yield from chain.from_iterable(stream(partial(_rest_of, build), again))

    return Family(count, members)


def _start_of(build: Callable[[], Family[Member]]) -> tuple[int, list[Member]]:
    family = build()
    return family.count, list(islice(family, _SENT_AT_ONCE))


def _rest_of(build: Callable[[], Family[Member]]) -> Iterator[list[Member]]:
    rest = islice(build(), _SENT_AT_ONCE, None)
    while batch := list(islice(rest, _SENT_AT_ONCE)):
        yield batch
