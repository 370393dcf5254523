"""Prints a result, and chooses the exit code."""

import sys
from collections.abc import Iterable, Mapping
from enum import IntEnum
from typing import TextIO

from implicit_cover.cli.plot import note_for_plot
from implicit_cover.model.result import Result
from implicit_cover.views.terminal import summary, to_json


class ExitCode(IntEnum):
    DONE = 0
    REJECTED = 1
    BAD_INPUT = 2
    STOPPED = 3
    INFEASIBLE = 4
    FAULT = 70


def report(
    result: Result,
    as_json: bool,
    details: Iterable[tuple[str, str]] = (),
    extra: Mapping[str, object] | None = None,
    file: TextIO | None = None,
) -> int:
    """`details` are more labelled lines for people, and `extra` more keys for programs."""
    text = to_json(result.to_dict() | dict(extra or {})) if as_json else summary(result, details)
    note_for_plot(result)
    print(text, file=file)
    if as_json and result.stopped:
        print(f"stopped: {result.stopped}", file=sys.stderr)
    return exit_code(result)


def exit_code(result: Result) -> int:
    if result.stats.get("crashed"):
        return ExitCode.FAULT
    if result.status == "infeasible":
        return ExitCode.INFEASIBLE
    return ExitCode.DONE if result.status == "optimal" and not result.stopped else ExitCode.STOPPED
