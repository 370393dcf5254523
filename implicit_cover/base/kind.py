"""What a kind of problem offers to `read`, `write`, `check`, `reduce`, `draw` and `batch`.

Every command loads every kind's entry, so an entry imports its folder's code only when it is used.
"""

from collections.abc import Callable
from enum import IntEnum
from typing import Any, NamedTuple


class Evidence(IntEnum):
    """How much a format's signature proves. Stronger evidence is looked for first."""

    LAYOUT = -1
    """`recognizes` looks at every line, any one of which could be of another format."""
    KEYWORD = 0
    """No other format has such a line."""
    HINT = 1
    PUNCTUATION = 2


class Format(NamedTuple):
    """A file format. Its module has `parse(source, options)`, `render(problem)`, or both.

    The module may also have `recognizes(source, options)`, which has the last word where the
    signature matches, or where several formats share an extension.
    """

    name: str
    module: str
    extensions: tuple[str, ...]
    signature: bytes | None = None
    """A pattern for the start of some line of the file."""
    evidence: Evidence = Evidence.KEYWORD


class Kind(NamedTuple):
    packages: tuple[str, ...]
    """An object is of the kind whose packages define its class."""
    draw: Callable[[Any, Any], Any]
    """The picture of an object of the package, given a result for it or None."""
    formats: tuple[Format, ...] = ()
    check: Callable[..., object] | None = None
    """`check(problem, source, keep=..., objective=...)` gives the cost of the answer in a file, or
    raises `WrongAnswer`."""
    reduce: Callable[..., Any] | None = None
    """`reduce(problem, options, budget)` gives a `Reduction`."""
    command: str | None = None
    """The one that solves any problem of the kind, for a user who has tried another."""
