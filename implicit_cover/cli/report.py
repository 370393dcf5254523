"""Prints a result, and chooses the exit code."""

import sys
from collections.abc import Callable, Iterable, Iterator
from enum import IntEnum
from typing import Any

from implicit_cover.base.result import Result
from implicit_cover.cli.plot import note_for_plot
from implicit_cover.cli.warnings import with_warnings
from implicit_cover.drawing.terminal import section, summary, to_json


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
    write: Callable[[str], None] | None = None,
) -> int:
    """`details` are more labelled lines for people. `write` saves the answer as `output`.

    The result is printed even if that fails, since it may have taken hours.
    """
    note_for_plot(result)
    try:
        if write and output is not None:
            write(output)
    finally:
        show(result.to_dict() if as_json else summary(result, details), result.stopped, output)
    return exit_code(result)


def show(facts: dict[str, Any] | str, stopped: str | None, output: str | None) -> None:
    """Prints a JSON object or a text, and leaves standard output to an answer that goes there."""
    text = facts if isinstance(facts, str) else to_json(with_warnings(facts))
    print(text, file=sys.stderr if output == "-" else sys.stdout)
    if stopped and not isinstance(facts, str):
        print(f"stopped: {stopped}", file=sys.stderr)


def exit_code(result: Result) -> int:
    if result.stats.get("crashed"):
        return ExitCode.FAULT
    if result.status == "infeasible":
        return ExitCode.INFEASIBLE
    return ExitCode.DONE if result.status == "optimal" and not result.stopped else ExitCode.STOPPED


def symbol_sections(result: Result) -> Iterator[tuple[str, str]]:
    """What the bits of an encoded machine's inputs and outputs stand for."""
    for kind in ("input", "output"):
        legend = result.stats.get(f"{kind}_symbols", {})
        yield from section(f"{kind}s", [f"{code} is {symbol}" for code, symbol in legend.items()])
