"""Runs many jobs on this machine, each in a process of its own."""

from collections.abc import Callable, Iterable, Iterator
from itertools import islice
from typing import Any, TypeVar

from implicit_cover.runtime.workers import Ended, Worker, wait

Job = TypeVar("Job")
Answer = TypeVar("Answer")


def run_locally(
    function: Callable[[Job], Answer], jobs: Iterable[Job], processes: int
) -> Iterator[tuple[Job, Answer | Exception]]:
    """Each job as it ends, with its answer or with why its process gave none."""
    waiting = iter(jobs)
    running: dict[Worker, Job] = {}

    def start(job: Job) -> Worker:
        return Worker(lambda line: line.send(function(job)))

    try:
        while True:
            for job in islice(waiting, processes - len(running)):
                running[start(job)] = job
            if not running:
                return
            wait(running, 0.1)
            for worker in list(running):
                for message in worker.messages()[:1]:
                    worker.kill()
                    answer: Any = message.error if isinstance(message, Ended) else message
                    yield running.pop(worker), answer
    finally:
        for worker in running:
            worker.kill()
