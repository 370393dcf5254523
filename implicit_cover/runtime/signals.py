"""Turns SIGINT and SIGTERM into a request to stop, without taking them from the host program."""

import os
import signal
import sys
import threading
from types import FrameType
from typing import Any

STOP_SIGNALS: tuple[signal.Signals, ...] = (signal.SIGINT, signal.SIGTERM)

_FIRST_PID = os.getpid()


class CaughtSignals:
    """A block in which `name` tells of a stop signal. Only the main thread gets any.

    A handler of the program's own still runs, and an ignored signal stays ignored. A process that
    works for another, as in a pool, still dies of SIGTERM, since its parent waits for that.
    """

    def __init__(self) -> None:
        self.name: str | None = None
        self._before: dict[int, Any] = {}

    def __enter__(self) -> "CaughtSignals":
        if threading.current_thread() is threading.main_thread():
            for number in STOP_SIGNALS:
                handler = signal.getsignal(number)
                if callable(handler) or (handler == signal.SIG_DFL and _may_outlive(number)):
                    self._before[number] = handler
                    signal.signal(number, self._catch)
        return self

    def __exit__(self, *_: object) -> None:
        for number, handler in self._before.items():
            if signal.getsignal(number) == self._catch:  # A callback may have set its own.
                signal.signal(number, handler)

    def _catch(self, number: int, frame: FrameType | None) -> None:
        self.name = self.name or signal.Signals(number).name
        handler = self._before[number]
        if callable(handler) and handler is not signal.default_int_handler:
            handler(number, frame)


def _may_outlive(number: int) -> bool:
    """Python starts with a handler for SIGINT, so a program without one has asked to die of it."""
    pools = sys.modules.get("multiprocessing.process")
    is_child = os.getpid() != _FIRST_PID or (pools is not None and pools.parent_process())
    return number == signal.SIGTERM and not is_child
