"""Prints a result, and chooses the exit code."""

import sys
from collections.abc import Iterable
from enum import IntEnum

from implicit_cover.base.result import Result
from implicit_cover.cli.plot import note_for_plot
from implicit_cover.drawing.terminal import summary, to_json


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
    output: str | None = None,
) -> int:
    """`details` are more labelled lines for people. An `output` of "-" takes standard output."""
    text = to_json(result.to_dict()) if as_json else summary(result, details)
    note_for_plot(result)
    print(text, file=sys.stderr if output == "-" else sys.stdout)
    if as_json and result.stopped:
        print(f"stopped: {result.stopped}", file=sys.stderr)
    return exit_code(result)


def exit_code(result: Result) -> int:
    if result.stats.get("crashed"):
        return ExitCode.FAULT
    if result.status == "infeasible":
        return ExitCode.INFEASIBLE
    return ExitCode.DONE if result.status == "optimal" and not result.stopped else ExitCode.STOPPED
