"""Forked worker processes.

A CUDD or SAT call holds the GIL and ignores signals, so the only way to stop one is to kill its
process. A fork inherits the user's tables and BDD managers, so nothing is pickled on the way in,
and scripts need no `__main__` guard.
"""

import gc
import importlib
import os
import pickle
import select
import signal
import struct
import sys
import traceback
import warnings
from collections.abc import Callable, Iterable
from contextlib import suppress
from dataclasses import dataclass
from typing import Any, NoReturn

from implicit_cover._native.tables import die_with_parent
from implicit_cover.base.errors import InputError, InternalError, Stopped
from implicit_cover.runtime import memory

_LENGTH = struct.Struct("Q")
_STOP_SIGNALS = {signal.SIGINT, signal.SIGTERM}

_wanted_modules: set[str] = set()
"""Modules that workers had to import. The parent imports them, so later workers need not."""


class Crashed(Stopped):
    """A worker died without a word."""


@dataclass(frozen=True)
class Ended:
    """A worker's last message."""

    error: Exception | None = None
    modules: frozenset[str] = frozenset()


class Line:
    """One end of a two-way connection that carries pickled messages."""

    def __init__(self, reading: int, writing: int) -> None:
        self.reading = reading
        self._writing = writing
        self._received = bytearray()

    def send(self, message: object) -> None:
        body = pickle.dumps(message, pickle.HIGHEST_PROTOCOL)
        rest = memoryview(_LENGTH.pack(len(body)) + body)
        while rest:
            rest = rest[os.write(self._writing, rest) :]

    def read(self) -> list[Any] | None:
        """Read once, and return the messages that are now whole. None at the end of the stream."""
        chunk = os.read(self.reading, 1 << 20)
        self._received += chunk
        messages = []
        while len(self._received) >= _LENGTH.size:
            end = _LENGTH.size + _LENGTH.unpack_from(self._received)[0]
            if len(self._received) < end:
                break
            messages.append(pickle.loads(self._received[_LENGTH.size : end]))
            del self._received[:end]
        return messages if chunk else None

    def ask(self, question: object) -> Any:
        self.send(question)
        while not (answers := self.read()):
            if answers is None:
                os._exit(1)
        return answers[0]

    def close(self) -> None:
        os.close(self.reading)
        os.close(self._writing)


class Worker:
    """A child process that runs `job`. Its messages end with one `Ended`."""

    def __init__(self, job: Callable[[Line], None]) -> None:
        for module in _wanted_modules.copy() - sys.modules.keys():
            importlib.import_module(module)
        upward, downward = os.pipe(), os.pipe()
        self.line, far_end = Line(upward[0], downward[1]), Line(downward[0], upward[1])
        self._status: int | None = None
        self._alive = True
        parent = os.getpid()
        # The child keeps these blocked: the parent alone decides what a signal means.
        mask = signal.pthread_sigmask(signal.SIG_BLOCK, _STOP_SIGNALS)
        try:
            with warnings.catch_warnings():
                warnings.simplefilter("ignore", DeprecationWarning)  # see _forget_other_threads
                self.pid = os.fork()
            if self.pid == 0:
                _work(job, far_end, parent)
        finally:
            signal.pthread_sigmask(signal.SIG_SETMASK, mask)
            far_end.close()

    def messages(self) -> list[Any]:
        """What has arrived, without waiting."""
        # A worker that another thread forked may hold our pipe open, so its end proves nothing.
        self._reap(os.WNOHANG)
        readable = wait([self], 0)
        if self._alive and not readable:
            return []
        messages = self.line.read() if readable else None
        if messages is None:
            self._reap(0)
            return [Ended(self._cause_of_death())]
        if messages and isinstance(messages[-1], Ended):
            _wanted_modules.update(messages[-1].modules)
        return messages

    def kill(self) -> None:
        if self._alive:
            with suppress(ProcessLookupError):
                os.kill(self.pid, signal.SIGKILL)
            self._reap(0)
        self.line.close()

    def _reap(self, flags: int) -> None:
        if not self._alive:
            return
        try:
            pid, status = os.waitpid(self.pid, flags)
        except ChildProcessError:  # the program ignores SIGCHLD
            self._alive = False
            return
        if pid:
            self._alive, self._status = False, os.waitstatus_to_exitcode(status)

    def _cause_of_death(self) -> Stopped:
        if self._status == -signal.SIGKILL:
            return Stopped("the worker was killed")
        if memory.is_limited():
            return Stopped(memory.REASON)  # libraries exit or abort when an allocation fails
        return Crashed(f"the worker crashed with status {self._status}")


def wait(workers: Iterable[Worker], seconds: float) -> bool:
    """Wait until one of the workers has something to read."""
    poll = select.poll()
    for worker in workers:
        poll.register(worker.line.reading, select.POLLIN)
    return bool(poll.poll(seconds * 1000))


def _work(job: Callable[[Line], None], line: Line, parent: int) -> NoReturn:
    try:
        die_with_parent(parent)
        gc.freeze()  # collecting inherited objects would copy their pages
        _forget_other_threads()
        inherited = set(sys.modules)
        error: Exception | None = None
        try:
            memory.cap_this_process()
            job(line)
        except (InputError, Stopped, InternalError) as known:
            error = known.with_traceback(None)
        except MemoryError:
            error = Stopped(memory.REASON)
        except Exception:
            error = InternalError(traceback.format_exc())
        ours = (
            name for name in sys.modules.keys() - inherited if name.startswith("implicit_cover")
        )
        line.send(Ended(error, frozenset(ours)))
    finally:
        os._exit(0)  # the parent's buffers, files and exit handlers are not ours to touch


def _forget_other_threads() -> None:
    """A fork keeps the import locks of threads that it loses, so start those imports anew."""
    locks = importlib._bootstrap._module_locks  # type: ignore[attr-defined]
    frame, own = sys._getframe(), set()
    while frame.f_back:
        frame = frame.f_back
        own.add(frame.f_globals.get("__name__"))
    for name in locks.keys() - own:
        if getattr(getattr(sys.modules.get(name), "__spec__", None), "_initializing", False):
            del sys.modules[name]
    locks.clear()
