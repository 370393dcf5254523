"""Forked worker processes.

A CUDD or SAT call holds the GIL and ignores signals, so the only way to stop one is to kill its
process. A fork inherits the user's tables and BDD managers, so nothing is pickled on the way in,
and scripts need no `__main__` guard.
"""

import gc
import os
import signal
import sys
import threading
import traceback
import warnings
from collections.abc import Callable, Iterable
from contextlib import suppress
from multiprocessing import connection
from typing import Any, NamedTuple, NoReturn
from weakref import WeakSet

from implicit_cover._native.processes import die_with_parent
from implicit_cover.base.errors import Crashed, InputError, InternalError, Killed, Stopped
from implicit_cover.runtime import imports, memory
from implicit_cover.runtime.calling import Call, pass_calls_to
from implicit_cover.runtime.signals import STOP_SIGNALS

_open_lines: "WeakSet[connection.Connection]" = WeakSet()
"""A new worker closes its copies of these, so that a line ends exactly when its worker does."""
_forking = threading.Lock()


class Ended(NamedTuple):
    """A worker's last message."""

    error: Exception | None = None
    modules: frozenset[str] = frozenset()


class Worker:
    """A child process, as its parent sees it. Its messages end with one `Ended`."""

    def __init__(self, pid: int, line: connection.Connection) -> None:
        self.pid = pid
        self.line = line
        self._alive = True

    def receive(self) -> Any:
        """The next message. Call it once `ready` has named this worker.

        A `Call` is answered here, and is no news.
        """
        try:
            message = self.line.recv()
        except (EOFError, OSError):
            return Ended(self._cause_of_death())
        if isinstance(message, Ended):
            imports.remember(message.modules)
        elif isinstance(message, Call):
            answer = message.answer()
            with suppress(OSError):  # It has died, which the next message will say.
                self.line.send(answer)
        return message

    def kill(self) -> None:
        if self._alive:
            with suppress(ProcessLookupError):
                os.kill(self.pid, signal.SIGKILL)
            self._exit_status()
        self.line.close()

    def _exit_status(self) -> int | None:
        self._alive = False
        try:
            return os.waitstatus_to_exitcode(os.waitpid(self.pid, 0)[1])
        except ChildProcessError:  # The program ignores SIGCHLD.
            return None

    def _cause_of_death(self) -> Stopped:
        status = self._exit_status()
        if status == -signal.SIGKILL:
            return Killed()
        if memory.is_limited():
            return Stopped(memory.REASON)  # Libraries exit or abort when an allocation fails.
        return Crashed(f"the worker crashed with status {status}")


class Parent:
    """The parent process, as its worker sees it."""

    def __init__(self, line: connection.Connection) -> None:
        self.line = line
        self._inherited = set(sys.modules)

    def ask(self, question: object) -> Any:
        self.line.send(question)
        return self.line.recv()

    def leave(self, error: BaseException | None) -> NoReturn:
        """Report how the work ended, and end this process."""
        try:
            self.line.send(Ended(_for_the_parent(error), imports.ours_beyond(self._inherited)))
        finally:
            os._exit(0)  # The parent's buffers, files and exit handlers are not ours to touch.


def fork() -> Worker | Parent:
    """Returns in both processes: the `Worker` in the parent, and the `Parent` in the worker."""
    parent, in_main_thread = os.getpid(), threading.current_thread() is threading.main_thread()
    with _forking, imports.ready_to_fork():
        near_end, far_end = connection.Pipe()
        _open_lines.add(near_end)
        # The worker keeps these blocked: the parent alone decides what a signal means.
        mask = signal.pthread_sigmask(signal.SIG_BLOCK, STOP_SIGNALS)
        pid = None
        try:
            with warnings.catch_warnings(action="ignore", category=DeprecationWarning):
                pid = os.fork()  # It warns of other threads, for which `imports` has prepared.
        finally:
            if pid != 0:
                far_end.close()
                signal.pthread_sigmask(signal.SIG_SETMASK, mask)
    if pid:
        return Worker(pid, near_end)
    try:
        die_with_parent(parent, in_main_thread)
        imports.forget_other_threads()
        for line in list(_open_lines):
            line.close()
        _open_lines.add(far_end)
        gc.freeze()  # Collecting inherited objects would copy their pages.
        memory.confine_worker()
        pass_calls_to((above := Parent(far_end)).ask)
        return above
    except BaseException:  # The worker must never return into the user's program.
        os._exit(1)


def start(work: Callable[[Parent], None]) -> Worker:
    """A new worker that does the work and ends."""
    other = fork()
    if isinstance(other, Worker):
        return other
    try:
        work(other)
        other.leave(None)
    except BaseException as error:
        other.leave(error)


def ready(workers: Iterable[Worker], seconds: float) -> list[Worker]:
    """Those with a message, after waiting this long for one."""
    by_line = {worker.line: worker for worker in workers}
    readable = connection.wait(by_line, seconds)
    return [worker for line, worker in by_line.items() if line in readable]


def _for_the_parent(error: BaseException | None) -> Exception | None:
    if error is None or isinstance(error, InputError | Stopped | InternalError):
        return error
    if memory.is_exhausted(error):
        return Stopped(memory.REASON)
    return InternalError("".join(traceback.format_exception(error)))


def _forget_the_lock() -> None:
    """A child of the user's own fork may inherit the lock, but not the thread that holds it."""
    global _forking
    _forking = threading.Lock()


os.register_at_fork(after_in_child=_forget_the_lock)
