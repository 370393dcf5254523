"""A race in which subproblems are searched beside the engines on the whole problem.

Splitting pays on most hard problems, but on some each piece is as hard as the whole. The engines on
the whole keep such a run from being much slower than on one thread.
"""

import time
from collections.abc import Iterable
from functools import partial
from typing import Any, NamedTuple

from implicit_cover.base.errors import InputError, WrongAnswer
from implicit_cover.base.options import Options
from implicit_cover.base.search import Bound, Event, Found, Proved, Search
from implicit_cover.runtime.race import race
from implicit_cover.runtime.racers import Racer
from implicit_cover.runtime.supervisor import move_to_worker
from implicit_cover.subproblems.checkpoint import Checkpoint, Entry
from implicit_cover.subproblems.frontier import Frontier
from implicit_cover.subproblems.performing import perform
from implicit_cover.subproblems.remote import Exchange, Remote
from implicit_cover.subproblems.values import WHOLE, Divisible, Subproblem

_SHORTEST_PAUSE = 0.1
_PAUSES_PER_SAVE = 30
"""Saving the checkpoint takes at most one in this many parts of the time."""


class Spread(NamedTuple):
    """What `Options.spread` holds."""

    relay: Exchange | None
    """With it, the caller's process passes tasks on to its cluster."""
    checkpoint: Checkpoint | None


def is_split_here(options: Options) -> bool:
    """Otherwise subproblems go to a cluster, which may have no workers."""
    return options.spread is None or options.spread.relay is None


def race_with_subproblems(
    racers: Iterable[Racer],
    problem: Divisible[Any],
    options: Options,
    search: Search[Any],
) -> None:
    if search.closed:
        return
    move_to_worker()
    relay, checkpoint = options.spread or Spread(None, None)
    shared = _SharedSearch(problem, checkpoint, search)
    # In less work than an earlier run gave them, the racers would only fail again.
    field = [racer._replace(delay=racer.delay + shared.longest_run) for racer in racers]
    try:
        with shared.search.running():
            if relay is None:
                shared.frontier.workers = options.threads
                engine = next(iter(problem.strategies.values()))
                helper = Racer(
                    engine, partial(perform, problem), *problem.turns, tasks=shared.frontier
                )
                field += [helper] * options.threads
            elif not shared.search.closed:
                shared.remote = Remote(relay, problem, shared.frontier, shared.search)
            race(field, shared.search, options.threads, shared)
    finally:
        shared.close()


class _SharedSearch:
    def __init__(
        self, problem: Divisible[Any], checkpoint: Checkpoint | None, whole: Search[Any]
    ) -> None:
        self._problem, self._checkpoint, self._whole = problem, checkpoint, whole
        self.remote: Remote | None = None
        self.search: Search[Any] = Search(whole.engine, self._record, self._pause)
        self.search.learn(whole.lower, whole.upper, whole.best)
        self.longest_run = self._work = 0.0
        self._best: Found | None = None
        self._proved: Bound = 0
        """The best bound proved on this very problem, which is all that the checkpoint may keep.
        A bound from the whole search need not hold here, if this problem is only a relaxation."""
        self._saved: object = None
        self._next_save = 0.0
        self._fingerprint = problem.fingerprint() if checkpoint else ""
        if checkpoint and whole.best is not None:
            self._best = Found(problem.cost_of(whole.best), whole.best, whole.finder)
        if checkpoint and (entry := checkpoint.entry(self._fingerprint)):
            self.frontier = self._resumed(entry, checkpoint.path)
        else:
            self.frontier = Frontier(problem, [Subproblem(WHOLE, 0)], self.search)

    @property
    def awaits_news(self) -> bool:
        return self.remote is not None

    def catch_up(self) -> None:
        if self.remote:
            self.remote.catch_up()
        if (started := time.monotonic()) >= self._next_save and self._save():
            pause = max(_PAUSES_PER_SAVE * (time.monotonic() - started), _SHORTEST_PAUSE)
            self._next_save = started + pause

    def close(self) -> None:
        self._save()
        if self.remote:
            self.remote.close()
        self.search.disconnect()

    def _resumed(self, entry: Entry, path: str) -> Frontier:
        problem, subproblems = self._problem, list(entry.subproblems)
        if best := entry.best:
            try:
                cost = problem.cost_of(answer := problem.unpacked(best.answer))
            except WrongAnswer as wrong:
                raise InputError(f"the checkpoint's cover is wrong: {wrong}", path) from None
            self.search.accept(Found(cost, answer, best.engine))
        if entry.upper < self.search.upper:  # What was closed is closed only below that cost.
            subproblems.append(Subproblem(WHOLE, int(entry.upper)))
        self.longest_run = entry.longest_run
        self.search.note(resumed_subproblems=len(entry.subproblems))
        return Frontier(problem, subproblems, self.search)

    def _save(self) -> bool:
        """Tells whether there was anything new to save."""
        frontier, upper = self.frontier, self.search.upper
        if not self._checkpoint or self._saved == (
            state := (frontier.reports, self._proved, upper)
        ):
            return False
        self._saved = state
        subproblems = [
            each._replace(lower=max(each.lower, int(self._proved)))
            for each in (frontier.open_subproblems() if self._proved < upper else ())
        ]
        longest_run = max(self.longest_run, self._work)
        best = self._best and self._best._replace(answer=self._problem.packed(self._best.answer))
        entry = Entry(subproblems, upper, best, longest_run)
        try:
            self._checkpoint.save(self._fingerprint, entry)
        except OSError as error:
            self.search.remark(f"the checkpoint could not be saved: {error.strerror}")
        return True

    def _record(self, event: Event) -> None:
        if isinstance(event, Found):
            self._best = event
        elif isinstance(event, Proved):
            self._proved = event.lower
        self._whole.accept(event)

    def _pause(self, work: float) -> None:
        self._work += work
        self._whole.spend(work)
        self.search.learn(self._whole.lower, self._whole.upper)
