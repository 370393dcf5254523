"""Bounds by rows of which no column meets two (Villa §9.3), raised by SAT on so many columns."""

from itertools import count
from typing import Any, NamedTuple

import numpy as np

from implicit_cover.base.options import Options
from implicit_cover.base.search import Search
from implicit_cover.engines.cliques import large_clique
from implicit_cover.engines.sampling.covers import cover_of_size
from implicit_cover.engines.sampling.space import Extender, Rows, Sample, Space, counts

_CONFLICTS = 300
_CLIQUE_STEPS = 20_000
_SECONDS_PER_PAIR = 2e-8
_MOST_CANDIDATES, _MOST_KNOWN = 4000, 1000
_FIRST_WORK = 0.3


class Apart(NamedTuple):
    rows: list[int]
    """No column meets two of them."""


def prove(space: Space, options: Options, search: Search[Sample]) -> None:
    """Each round takes more rows into account, and more time."""
    apart: list[int] = []
    for number in count():
        rows, work = _hardest_first(space, options, search), _FIRST_WORK * 2**number
        most = min(len(search.best or space.known) * (3 + 2 * number), _MOST_CANDIDATES)
        with search.attempt(work=4 * work) as attempt:
            _enlarge(apart, space, np.array([*dict.fromkeys([*apart, *rows[:most]])]), attempt)
        search.spend(0)
        with search.attempt(work=work) as attempt:
            for size in count(max(-(-int(search.lower) // space.cost), 1)):
                if (columns := cover_of_size(space, size, rows, apart, attempt)) is not None:
                    space.offer(columns, attempt)
                attempt.prove(space.cost * (size + (columns is None)))
                attempt.spend(0)
        search.spend(0)


def _hardest_first(space: Space, options: Options, search: Search[Sample]) -> Rows:
    """If the bound is tight, each column of an optimal cover has one of its rows to itself.

    So the columns take turns to name such a row: the most troublesome, or else the rarest.
    """
    troubles, every = space.troubles(options, search), np.arange(space.row_count)
    cover = search.best or space.known
    is_shared = counts(space, cover, every, search) > 1
    own, shared = every[~is_shared], every[is_shared]
    own = own[np.lexsort((counts(space, space.known[-_MOST_KNOWN:], own, search), -troubles[own]))]
    owners = space.met(cover, own, search).argmax(axis=1)
    by_owner = np.argsort(owners, kind="stable")
    turns = np.arange(len(own)) - np.searchsorted(owners[by_owner], owners[by_owner])
    own = own[by_owner[np.lexsort((by_owner, turns))]]
    return np.concatenate([own, shared[np.argsort(-troubles[shared], kind="stable")]])


def _enlarge(apart: list[int], space: Space, rows: Rows, search: Search[Any]) -> None:
    """Two rows pass for apart until some column meets both. SAT checks only those of a clique."""
    extender, met = Extender(space, search), space.met(space.known, rows, search).astype(np.float32)
    together = met @ met.T > 0
    proved = np.zeros_like(together)
    np.fill_diagonal(together, True)

    def are_apart(one: int, other: int) -> bool:
        if not together[one, other] and not proved[one, other]:
            answer = extender.can_meet([rows[one], rows[other]], _CONFLICTS)
            if answer:
                both = np.flatnonzero(space.met([extender.column()], rows, search))
                together[np.ix_(both, both)] = True
            (proved if answer is False else together)[[one, other], [other, one]] = True
        return bool(proved[one, other])

    while True:
        search.spend(_SECONDS_PER_PAIR * (together.size + 20 * _CLIQUE_STEPS))
        packed = np.packbits(~together, axis=1, bitorder="little")
        clique = large_clique([int.from_bytes(at, "little") for at in packed], _CLIQUE_STEPS)
        if len(clique) <= len(apart):
            return
        kept: list[int] = []
        for one in clique:
            if all(are_apart(one, other) for other in kept):
                kept.append(one)
            if len(kept) > len(apart):
                apart[:] = rows[kept].tolist()
                search.keep(Apart(apart[:]))
                search.prove(space.cost * len(apart))
