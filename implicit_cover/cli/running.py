"""Runs a solving command within the limits that its flags set."""

import functools
import logging
import math
import signal
import sys
import time
from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager, nullcontext
from dataclasses import dataclass, field, fields
from typing import Any, TypeVar

import click

from implicit_cover.base.budget import Settings, configure, parse_size
from implicit_cover.base.errors import InputError, Stopped, require_kind
from implicit_cover.base.result import Result
from implicit_cover.cli.flags import (
    SOLVING_OPTIONS,
    SPREAD_OPTIONS,
    Command,
    file_argument,
    together,
)
from implicit_cover.cli.plot import note_for_plot, plot_option, plotting
from implicit_cover.cli.report import report
from implicit_cover.engines.registry import Takes, engines_for
from implicit_cover.files.text import load
from implicit_cover.kinds.files import parse
from implicit_cover.kinds.registry import kind_of
from implicit_cover.runtime import memory
from implicit_cover.runtime.signals import STOP_SIGNALS

Answer = TypeVar("Answer")


@dataclass(frozen=True)
class Flags:
    engine: str
    options: dict[str, str]
    time_limit: float | None
    memory_limit: str | None
    threads: int
    seed: int
    format: str | None
    json: bool
    quiet: bool
    cluster: str | None = None
    checkpoint: str | None = None
    started: float = field(default_factory=time.monotonic, init=False)

    @classmethod
    def among(cls, arguments: Mapping[str, Any]) -> "Flags":
        return cls(
            **{flag.name: arguments[flag.name] for flag in fields(cls) if flag.name in arguments}
        )

    def read(
        self,
        file: str,
        kinds: type | tuple[type, ...] = object,
        format: str | None = None,
        options: Mapping[str, str] | None = None,
    ) -> Any:
        """The problem in the file, read within the limits. `--format` overrides `format`."""
        reading, budget = configure(
            self._settings() | {"options": {**self.options, **(options or {})}}
        )
        with memory.kept_below(self._ceiling), memory.capped(), _stoppable(budget.seconds):
            source = load(file)
            problem = parse(source, self.format or format, reading)
        _require_kind(problem, kinds if isinstance(kinds, tuple) else (kinds,), source.name)
        note_for_plot(problem)
        return problem

    @contextmanager
    def settings(self) -> Iterator[Settings]:
        """Keywords for the Python API, with the time and memory left, and the progress line."""
        from implicit_cover.drawing.progress import progress_line

        with progress_line() if sys.stderr.isatty() and not self.quiet else nullcontext() as show:
            yield self._settings() | {"progress": show}

    def run(self, solver: Callable[..., Answer], *problem: object, **keywords: Any) -> Answer:
        """Calls a function of the Python API, which takes the engine after the problem."""
        spread = {"cluster": self.cluster, "checkpoint": self.checkpoint}
        given = {name: value for name, value in spread.items() if value is not None}
        with self.settings() as settings:
            return solver(*problem, self.engine, **{**settings, **given, **keywords})

    @functools.cached_property
    def _ceiling(self) -> int | None:
        """It is set once, so that the problem that has been read counts against the search."""
        limit = self.memory_limit
        return memory.ceiling_for(None if limit is None else parse_size(limit))

    def _settings(self) -> Settings:
        seconds = self.time_limit
        if seconds is not None and seconds > 0:
            seconds = max(seconds - (time.monotonic() - self.started), 0)
        return {
            "time_limit": seconds,
            "memory_limit": self._ceiling and max(self._ceiling - memory.held_by(), 1),
            "threads": self.threads,
            "seed": self.seed,
            "options": self.options,
        }


def _require_kind(problem: object, kinds: tuple[type, ...], file: str) -> None:
    try:
        require_kind(problem, *kinds, preface="this command takes")
    except InputError as error:
        own = kind_of(problem)
        advice = f"; try implicit-cover {own.command}" if own and own.command else ""
        raise InputError(error.cause + advice, file) from None


def with_flags(
    forms: Takes | None = Takes.TABLES, spreads: bool = False
) -> Callable[[Command], Command]:
    """Adds the file and the solving flags, which reach the command as its first argument.

    `--engine` takes the engines for tables, and those for the further `forms`. With None it is
    not offered. A command whose search `spreads` also takes `--cluster` and `--checkpoint`.
    """
    engines = click.Choice(engines_for(Takes.TABLES | (forms or Takes.TABLES)))
    engine = click.option("--engine", type=engines, default="auto", hidden=forms is None)
    options = [file_argument, *SPREAD_OPTIONS * spreads, engine, *SOLVING_OPTIONS, plot_option]
    return lambda command: together(*options)(_flagged(command))


def _flagged(command: Command) -> Command:
    @functools.wraps(command)
    def run(plot: str | None, **arguments: Any) -> int:
        flags = Flags.among(arguments)
        own = {name: value for name, value in arguments.items() if name not in vars(flags)}
        if flags.quiet:
            logging.getLogger("implicit_cover").propagate = False  # the JSON still has them
        with plotting(plot):
            try:
                return command(flags, **own)
            except Stopped as stop:
                seconds = time.monotonic() - flags.started
                return report(Result.unknown(flags.engine, seconds, str(stop)), flags.json)

    return run


@contextmanager
def _stoppable(seconds: float) -> Iterator[None]:
    """Turn signals and both limits into `Stopped`, for work in this very process."""

    def stop(number: int, _: object) -> None:
        raise Stopped("time limit" if number == signal.SIGALRM else signal.Signals(number).name)

    numbers = [number for number in STOP_SIGNALS if signal.getsignal(number) != signal.SIG_IGN]
    numbers.append(signal.SIGALRM)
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
