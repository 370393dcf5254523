"""From the end of a search to a tidy, checked cover, within what is left of the limits."""

import math
from collections.abc import Callable
from dataclasses import replace
from typing import Any

from implicit_cover.base.budget import TIME_LIMIT, Budget
from implicit_cover.base.errors import Stopped
from implicit_cover.base.search import Search
from implicit_cover.logic.checker import check_terms
from implicit_cover.logic.function import LogicFunction
from implicit_cover.logic.quick import Checked, Cover, minimizer_of
from implicit_cover.runtime.signals import CaughtSignals
from implicit_cover.runtime.supervisor import blaming_the_engine

_SECONDS_TO_CHECK_CONNECTION = 4e-7
_SECONDS_TO_PRINT_TERM = 1e-5
_SPARED_FOR_THE_CHECK = 0.25
"""Seconds. Tidying ends at least this long before the check must."""


def seconds_to_finish(function: LogicFunction) -> float:
    """If the cover has as many terms as the function."""
    return sum(_seconds_to_check_and_print(function, len(function.terms)))


def _seconds_to_check_and_print(function: LogicFunction, terms: int) -> tuple[float, float]:
    connections = max(terms, len(function.terms)) * function.outputs.width
    return _SECONDS_TO_CHECK_CONNECTION * connections, _SECONDS_TO_PRINT_TERM * terms


def given_cover(function: LogicFunction) -> Cover | None:
    """The function's own terms, unless it asks for a complement that they do not spell out."""
    minimizer = minimizer_of(function)
    return Cover(minimizer.terms(), function.complement) if minimizer.has_cover else None


def finished(
    function: LogicFunction, cover: Cover | None, search: Search[Cover], budget: Budget
) -> tuple[Cover | None, bool]:
    """The cover, tidied for as long as there is time, and whether that was long enough.

    If it cannot be checked in time, an earlier one takes its place, in `search` too.
    """
    if cover is None:
        return None, False
    checking, printing = _seconds_to_check_and_print(function, len(cover.terms))
    with CaughtSignals() as signals:
        clock = _Clock(budget, search.stats.get("stopped"), signals)
        spared = printing + max(checking, _SPARED_FOR_THE_CHECK)
        tidy, is_tidy = _tidied(function, cover, search, clock.stopping(spared))
        # The function's own terms are the last resort, so their check is never given up.
        is_given = tidy is cover and search.finder == "input"
        try:
            _check(function, tidy, clock.stopping(-math.inf if is_given else printing))
        except Stopped as stop:
            search.stats.setdefault("stopped", str(stop))
            search.remark("there was no time to check the best cover, so this is an earlier one")
            return _earlier(function, search), False
    return tidy, is_tidy


def tidied(function: LogicFunction, cover: Cover, search: Search[Any], budget: Budget) -> Cover:
    """For a caller that checks the cover itself."""
    with CaughtSignals() as signals:
        clock = _Clock(budget, search.stats.get("stopped"), signals)
        return _tidied(function, cover, search, clock.stopping(_SPARED_FOR_THE_CHECK))[0]


class _Clock:
    """A signal leaves a moment to finish in, as a time limit does."""

    def __init__(self, budget: Budget, stopped: str | None, signals: CaughtSignals) -> None:
        self._whole, self._signals = budget, signals
        self._budget, self._reason = budget.for_the_answer(stopped), TIME_LIMIT

    def stopping(self, spared: float) -> Callable[..., None]:
        def poll(*_: object) -> None:
            if (name := self._signals.name) and name != self._reason:
                self._budget, self._reason = self._whole.for_the_answer(name), name
            if self._budget.left <= spared:
                raise Stopped(self._reason)

        return poll


def _tidied(
    function: LogicFunction, cover: Cover, search: Search[Cover], poll: Callable[..., None]
) -> tuple[Cover, bool]:
    minimizer, is_tidy = None, False
    try:
        poll()
        minimizer = minimizer_of(replace(function, complement=cover.complement))
        minimizer.adopt(cover.terms)
        minimizer.tidy(poll)
        is_tidy = True
    except Stopped as stop:
        search.stats.setdefault("stopped", str(stop))
    return Cover(minimizer.terms(), cover.complement) if minimizer else cover, is_tidy


def _check(function: LogicFunction, cover: Cover, poll: Callable[[], None]) -> None:
    with blaming_the_engine():
        check_terms(replace(function, complement=cover.complement), cover.terms, poll)


def _earlier(function: LogicFunction, search: Search[Cover]) -> Cover | None:
    """The function's own terms are quick to check, since the check finds them in the function."""
    checked = search.kept(Checked)
    cover = checked.cover if checked else given_cover(function)
    if cover is not None:
        if not checked:
            _check(function, cover, lambda: None)
        search.restate(search.lower, len(cover.terms), "quick" if checked else "input")
    return cover
