"""The flags that all solving commands share."""

import functools
import inspect
import math
import signal
import sys
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager, nullcontext
from dataclasses import dataclass, field
from typing import Annotated, Any

from typer import Argument, Option

from implicit_cover import formats
from implicit_cover.cli.report import report
from implicit_cover.formats.text import load
from implicit_cover.model.budget import Settings, configure
from implicit_cover.model.errors import InputError, Stopped
from implicit_cover.model.result import Result
from implicit_cover.solving import memory
from implicit_cover.solving.engines import ENGINES

File = Annotated[str, Argument(metavar="FILE", help="The input; - is standard input.")]
Format = Annotated[
    str | None, Option("--format", metavar="NAME", help="The input's format, if it cannot be told.")
]


@dataclass(frozen=True)
class Flags:
    engine: Annotated[str, Option(metavar="NAME", help=", ".join(ENGINES))] = "auto"
    options: Annotated[
        list[str] | None, Option("--set", metavar="OPTION=VALUE", help="Set an engine's option.")
    ] = None
    time_limit: Annotated[
        float | None, Option(metavar="SECONDS", help="Stop then, with the best result so far.")
    ] = None
    memory_limit: Annotated[str | None, Option(metavar="SIZE", help="Such as 500M or 2G.")] = None
    threads: Annotated[int, Option(metavar="N", help="Engines to run side by side.")] = 1
    seed: Annotated[int, Option(metavar="N", help="Seed of the random choices.")] = 0
    format: Format = None
    json: Annotated[bool, Option("--json", help="Print one JSON object.")] = False
    quiet: Annotated[bool, Option("--quiet", "-q", help="No progress and no warnings.")] = False
    started: float = field(default_factory=time.monotonic, init=False)

    def read(self, file: str, *kinds: type) -> Any:
        """The problem in the file, read within the limits. It must be of one of the kinds."""
        options, budget = configure(self._settings())
        with memory.limited_to(budget.memory), memory.capped(), _stoppable(budget.seconds):
            source = load(file)
            problem = formats.parse(source, self.format, options)
        if kinds and not isinstance(problem, kinds):
            wanted = " or ".join(kind.__name__ for kind in kinds)
            raise source.error(
                None, f"this command takes a {wanted}, not a {type(problem).__name__}"
            )
        return problem

    @contextmanager
    def settings(self) -> Iterator[Settings]:
        """Keywords for the Python API, with the time that is left and the progress line."""
        from implicit_cover.views.progress import progress_line

        with progress_line() if sys.stderr.isatty() and not self.quiet else nullcontext() as show:
            yield self._settings() | {"progress": show}

    def _settings(self) -> Settings:
        pairs = [setting.partition("=") for setting in self.options or ()]
        for name, equals, _ in pairs:
            if not equals:
                raise InputError(f"--set takes OPTION=VALUE, not {name!r}")
        seconds = self.time_limit
        if seconds is not None and seconds > 0:
            seconds = max(seconds - (time.monotonic() - self.started), 0)
        return {
            "time_limit": seconds,
            "memory_limit": self.memory_limit,
            "threads": self.threads,
            "seed": self.seed,
            "options": {name.strip(): value.strip() for name, _, value in pairs},
        }


def with_flags(command: Callable[..., int]) -> Callable[..., int]:
    """Put the fields of `Flags` on the command line in place of the first parameter, `flags`."""
    shared = inspect.signature(Flags).parameters
    _, *own = inspect.signature(command).parameters.values()

    @functools.wraps(command)
    def run(**arguments: Any) -> int:
        flags = Flags(**{name: arguments.pop(name) for name in shared})
        if flags.quiet:
            import logging

            logging.getLogger("implicit_cover").setLevel(logging.ERROR)
        try:
            return command(flags, **arguments)
        except Stopped as stop:
            return report(nothing_known(flags, stop), flags.json)

    parameters = [*own, *shared.values()]
    run.__signature__ = inspect.Signature(parameters)  # type: ignore[attr-defined]
    run.__annotations__ = {parameter.name: parameter.annotation for parameter in parameters}
    return run


def nothing_known(flags: Flags, stop: Stopped) -> Result:
    """The result of a run that ended before its input was read."""
    return Result(
        status="unknown",
        cost=None,
        lower_bound=None,
        selected=None,
        engine=flags.engine,
        seconds=round(time.monotonic() - flags.started, 4),
        stats={"stopped": str(stop)},
    )


@contextmanager
def _stoppable(seconds: float) -> Iterator[None]:
    """Turn signals and both limits into `Stopped`, for work in this very process."""

    def stop(number: int, _: object) -> None:
        raise Stopped("time limit" if number == signal.SIGALRM else signal.Signals(number).name)

    numbers = (signal.SIGINT, signal.SIGTERM, signal.SIGALRM)
    before = {number: signal.signal(number, stop) for number in numbers}
    # A small file is always read, so that even a limit of 0 reports bad input as bad input.
    signal.setitimer(signal.ITIMER_REAL, 0 if seconds == math.inf else min(max(seconds, 0.3), 1e8))
    try:
        yield
    except MemoryError:
        raise Stopped(memory.REASON) from None
    finally:
        signal.setitimer(signal.ITIMER_REAL, 0)
        for number, handler in before.items():
            signal.signal(number, handler)
