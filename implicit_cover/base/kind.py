"""What a kind of problem offers to `read`, `write`, `check`, `reduce`, `draw` and `batch`.

Every command loads every kind's entry, so an entry only names its folder's code.
"""

from collections.abc import Mapping
from enum import IntEnum
from typing import NamedTuple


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
    """It names its code as "module.name" within its folder, and `kinds.registry` loads that."""

    folder: str
    """An object is of the kind whose folder defines its class."""
    pictures: Mapping[str, str]
    """By the name of a class, the function that draws its objects."""
    answered: str | None = None
    """The class whose function also takes a result or None, and marks its answer."""
    formats: tuple[Format, ...] = ()
    check: str | None = None
    """`check(given, source, keep=..., objective=..., problem=..., fault=...)` gives the cost of the
    answer in a file, or raises `WrongAnswer`."""
    reduce: tuple[str, str] | None = None
    """A class of problems, and what makes a `Reduction` from `(problem, options, budget)`."""
    command: str | None = None
    """The one that solves any problem of the kind, for a user who has tried another."""
    borrowed: str | None = None
    """Another package, whose classes are of this kind too."""
