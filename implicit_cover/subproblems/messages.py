"""What a search and the relay to its cluster tell each other."""

import pickle
from typing import NamedTuple

from implicit_cover.base.search import Bound
from implicit_cover.subproblems.values import Report, Task

HEADER_BYTES = 8


class Upper(NamedTuple):
    """To the relay: only answers that cost less are wanted."""

    cost: Bound


class Workers(NamedTuple):
    """From the relay: how many tasks the cluster can run at once."""

    threads: int


class Done(NamedTuple):
    """From the relay. There is no report if the task's workers kept dying."""

    task: Task
    report: Report | None


def framed(message: object) -> bytes:
    data = pickle.dumps(message)
    return len(data).to_bytes(HEADER_BYTES) + data
