"""Runs many jobs on this machine, each in a process of its own."""

import os
from collections.abc import Callable, Iterable, Iterator
from itertools import islice
from typing import Any, TypeVar

from implicit_cover.runtime.workers import Ended, Worker, ready, start

Job = TypeVar("Job")
Answer = TypeVar("Answer")


def usable_cores() -> int:
    """A batch system or `taskset` may allow fewer than the machine has."""
    if hasattr(os, "sched_getaffinity"):
        return len(os.sched_getaffinity(0))
    return os.cpu_count() or 1


def run_locally(
    function: Callable[[Job], Answer], jobs: Iterable[Job], processes: int
) -> Iterator[tuple[Job, Answer | Exception]]:
    """Each job as it ends, with its answer or with why its process gave none."""
    waiting = iter(jobs)
    running: dict[Worker, Job] = {}
    answers: dict[Worker, Any] = {}

    def started(job: Job) -> Worker:
        return start(lambda parent: parent.line.send(function(job)))

    try:
        while True:
            for job in islice(waiting, processes - len(running)):
                running[started(job)] = job
            if not running:
                return
            for worker in ready(running, 1):
                message = worker.receive()
                if not isinstance(message, Ended):
                    answers[worker] = message
                    continue
                worker.kill()
                yield running.pop(worker), answers.pop(worker, message.error)
    finally:
        for worker in running:
            worker.kill()
