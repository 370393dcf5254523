"""Turns SIGINT and SIGTERM into a request to stop, without taking them from the host program."""

import signal
import threading
from types import FrameType
from typing import Any

STOP_SIGNALS: tuple[signal.Signals, ...] = (signal.SIGINT, signal.SIGTERM)

_survived: set[int] = set()
"""The signals that only stop a run although the program has no handler for them."""


def survive_sigterm() -> None:
    """For the command line, which prints a stopped run's answer and then ends."""
    _survived.add(signal.SIGTERM)


class CaughtSignals:
    """A block in which `name` tells of a stop signal. Only the main thread gets any.

    A handler of the program's own still runs, an ignored signal stays ignored, and a program with
    no handler dies of the signal as usual. Python starts with a handler for SIGINT.
    """

    def __init__(self) -> None:
        self.name: str | None = None
        self._before: dict[int, Any] = {}

    def __enter__(self) -> "CaughtSignals":
        if threading.current_thread() is threading.main_thread():
            for number in STOP_SIGNALS:
                handler = signal.getsignal(number)
                if callable(handler) or (handler == signal.SIG_DFL and number in _survived):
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
