"""What travels between the frontier and its workers, and what a problem must offer to be split."""

from collections.abc import Collection, Mapping, Sequence
from typing import NamedTuple, Protocol

from implicit_cover.base.search import Answer, Search

WHOLE = b""
"""The assumptions that leave every answer."""


class Subproblem(NamedTuple):
    """The answers in which some assumptions hold. None of them costs less than `lower`."""

    assumptions: bytes
    """Only the problem knows how they are packed."""
    lower: int


class Task(NamedTuple):
    number: int
    subproblem: Subproblem
    work: float
    """If that does not close the subproblem, it is split."""
    wanted: int
    """How many more subproblems each open one should give, to keep all workers busy."""
    strategy: str


class Report(NamedTuple):
    rest: Sequence[Subproblem]
    """These take the subproblem's place. There are none if it is closed."""
    engine: str
    work: float


class Done(NamedTuple):
    """From a cluster. There is no report if the task's workers kept dying."""

    task: Task
    report: Report | None


class Divisible(Protocol[Answer]):
    """A problem that can be pickled."""

    @property
    def strategies(self) -> Mapping[str, str]:
        """The strategies for a subproblem, each with its engine. The first is the likely best."""

    @property
    def lossless(self) -> Collection[str]:
        """Those that hand back their open branches, so that a split wastes none of their work."""

    @property
    def turns(self) -> tuple[float, float, float]:
        """The share, delay and patience of each thread that takes subproblems."""

    @property
    def grain(self) -> float:
        """An amount of work beside which building a piece takes little."""

    def fingerprint(self) -> str:
        """Two problems with the same one can use each other's answers and assumptions."""

    def cost_of(self, answer: Answer) -> int:
        """It may raise `WrongAnswer`."""

    def packed(self, answer: Answer) -> bytes: ...
    def unpacked(self, answer: bytes) -> Answer: ...
    def attack(self, task: Task, search: Search[Answer]) -> Sequence[Subproblem]:
        """Close the search in about the task's work, or give the subproblems that are left."""


def fingerprint_of(*parts: object) -> str:
    """The parts must have a `repr` that is the same in every process."""
    import hashlib  # Most runs need no fingerprint, and loading this takes milliseconds.

    return hashlib.sha256(repr(parts).encode(errors="backslashreplace")).hexdigest()
