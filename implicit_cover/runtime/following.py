"""Passes on what a worker sends, until it ends or meets a limit."""

import copy
from collections.abc import Callable, Generator
from contextlib import nullcontext
from typing import Any

from implicit_cover.base.budget import TIME_LIMIT, Budget
from implicit_cover.base.errors import Stopped
from implicit_cover.runtime import memory
from implicit_cover.runtime.calling import Call
from implicit_cover.runtime.signals import CaughtSignals
from implicit_cover.runtime.workers import Ended, Worker, ready

_POLL_SECONDS = 0.03
_TICK_SECONDS = 0.2
_MOST_AT_ONCE = 1000
"""Messages. A worker that never stops talking must not keep its parent from the limits."""


def messages_of(
    worker: Worker,
    budget: Budget,
    tick: Callable[[], None] = lambda: None,
    signals: CaughtSignals | None = None,
) -> Generator[Any, None, None]:
    """Raises `Stopped` at a limit or a signal, and kills the worker however it is left.

    Unless the caller catches the `signals`, they are caught only while this waits.
    """
    ceiling, ticked = memory.ceiling_for(budget.memory), budget.elapsed
    try:
        while True:
            catching = nullcontext(signals) if signals else CaughtSignals()
            with catching as caught, memory.kept_below(ceiling):
                messages = _next_messages(worker, budget)
                too_large = memory.is_above(ceiling, worker.pid)
            for message in messages:
                if isinstance(message, Call):
                    continue
                if not isinstance(message, Ended):
                    yield message
                elif message.error:
                    raise copy.copy(message.error)  # The original would hold this frame in a cycle.
                else:
                    return
            if caught.name:
                raise Stopped(caught.name)
            if too_large:
                raise Stopped(memory.REASON)
            if budget.left <= 0:
                raise Stopped(TIME_LIMIT)
            if budget.elapsed - ticked >= _TICK_SECONDS:
                ticked = budget.elapsed
                tick()
    finally:
        worker.kill()


def _next_messages(worker: Worker, budget: Budget) -> list[Any]:
    """All that has arrived after a short wait."""
    if not ready([worker], max(min(_POLL_SECONDS, budget.left), 0)):
        return []
    messages = [worker.receive()]
    while (
        not isinstance(messages[-1], Ended)
        and len(messages) < _MOST_AT_ONCE
        and budget.left > -_POLL_SECONDS
        and worker.line.poll()
    ):
        messages.append(worker.receive())
    return messages
