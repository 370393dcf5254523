"""What the benchmarks share: timing a whole process, and scoring a tool's runs."""

import os
import resource
import signal
import statistics
import subprocess
import threading
import time
from collections.abc import Iterable, Sequence
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path

import psutil

GRACE_SECONDS = 5
"""For a run that stops itself at its limit to write its answer."""

_SAMPLE_SECONDS = 0.1


@dataclass(frozen=True)
class Usage:
    seconds: float
    megabytes: float
    """The peak of the process together with its workers, with shared pages counted once."""
    cpu_seconds: float = 0.0
    """With the workers that the process has waited for."""


def measure(command: Sequence[str], folder: Path, seconds: float, megabytes: int) -> Usage:
    """Run in the folder, whose files `printed` and `errors` take the output. Kill at `seconds`."""

    def cap_memory() -> None:
        resource.setrlimit(resource.RLIMIT_AS, (megabytes << 20, megabytes << 20))

    ended = threading.Event()
    samples = [0]

    def watch() -> None:
        while not ended.wait(_SAMPLE_SECONDS):
            with suppress(psutil.Error, ProcessLookupError):
                if time.monotonic() - started > seconds:
                    os.kill(process.pid, signal.SIGKILL)
                if len(family := [root, *root.children(recursive=True)]) > 2:
                    samples.append(sum(member.memory_full_info().pss for member in family))

    environment = os.environ | {"OPENBLAS_NUM_THREADS": "1"}
    with open(folder / "printed", "w") as printed, open(folder / "errors", "w") as errors:
        started = time.monotonic()
        process = subprocess.Popen(
            command,
            cwd=folder,
            stdout=printed,
            stderr=errors,
            env=environment,
            preexec_fn=cap_memory,
        )
    root, watcher = psutil.Process(process.pid), threading.Thread(target=watch)
    watcher.start()
    _, process.returncode, usage = os.wait4(process.pid, 0)
    elapsed = time.monotonic() - started
    ended.set()
    watcher.join()
    peak = max(usage.ru_maxrss / 2**10, max(samples) / 2**20)
    return Usage(elapsed, peak, usage.ru_utime + usage.ru_stime)


def score(proof_seconds: Iterable[float | None], limit: float) -> float:
    """The geometric mean of (seconds + 1), less 1. No proof counts as twice the limit."""
    charged = (2 * limit if seconds is None else seconds for seconds in proof_seconds)
    return statistics.geometric_mean(seconds + 1 for seconds in charged) - 1


def markdown_row(cells: Iterable[object]) -> str:
    return "| " + " | ".join(str(cell).replace("|", "\\|") for cell in cells) + " |"


def markdown_head(*titles: str) -> str:
    return markdown_row(titles) + "\n|---|" + "---:|" * (len(titles) - 1)
