"""Every way in which a job ends without an answer."""

from typing import TypeVar

Kind = TypeVar("Kind")


class InputError(ValueError):
    """The input cannot be read one way only. The message says where and why."""

    def __init__(self, cause: str, file: str | None = None, line: int | None = None) -> None:
        super().__init__(cause, file, line)
        self.cause = cause
        self.file = file
        self.line = line

    def __str__(self) -> str:
        place = ":".join(str(part) for part in (self.file, self.line) if part is not None)
        return f"{place}: {self.cause}" if place else self.cause


class Stopped(Exception):
    """A limit or a signal ended the work. The message names it."""


class TooLarge(Stopped):
    """An engine cannot hold this problem. The message names one that may."""


class Crashed(Stopped):
    """A worker died without a word."""


class Killed(Stopped):
    """Someone else killed a worker, such as the system when it ran short of memory."""

    REASON = "the worker was killed"

    def __str__(self) -> str:
        return self.REASON


class WrongAnswer(Exception):
    """The checker rejects an answer. The message says what it breaks."""

    @property
    def witness(self) -> dict[str, object]:
        """What shows the fault, for `check --json`."""
        return {}


class InternalError(RuntimeError):
    """A fault of ours, such as an engine's answer that the checker rejects."""


def require_kind(given: object, *kinds: type[Kind], preface: str = "this takes") -> Kind:
    """`read` gives tables, machines and functions alike, so a wrong kind is bad input.

    >>> require_kind(3, str, list)
    Traceback (most recent call last):
    implicit_cover.base.errors.InputError: this takes a str or a list, not an int
    """
    if not isinstance(given, kinds):
        wanted = " or ".join(map(_with_article, kinds))
        raise InputError(f"{preface} {wanted}, not {described(given)}")
    return given


def described(given: object) -> str:
    """Its class, for a message."""
    return _with_article(type(given))


def _with_article(kind: type) -> str:
    return f"{'an' if kind.__name__[0] in 'AEIOaeio' else 'a'} {kind.__name__}"
