"""Lets a worker call a user's function, which then runs in the user's own process."""

import os
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import Any, NamedTuple

_functions: dict[int, tuple[int, Callable[..., Any]]] = {}
"""Each with the process that it belongs to. Workers inherit this."""
_ask_the_parent: Callable[[object], Any] | None = None


class Call(NamedTuple):
    """A worker's message, which its parent answers, or passes on to its own parent."""

    key: int
    arguments: tuple[Any, ...]

    def answer(self) -> Any:
        owner, function = _functions[self.key]
        if owner == os.getpid():
            return function(*self.arguments)
        assert _ask_the_parent
        return _ask_the_parent(self)


@contextmanager
def kept_here(function: Callable[..., Any]) -> Iterator[Callable[..., Any]]:
    """A stand-in for workers that start in this block. Arguments and answers must pickle."""
    _functions[key := id(function)] = os.getpid(), function
    try:
        yield lambda *arguments: Call(key, arguments).answer()
    finally:
        del _functions[key]


def pass_calls_to(parent: Callable[[object], Any]) -> None:
    global _ask_the_parent
    _ask_the_parent = parent
