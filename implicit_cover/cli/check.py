"""`implicit-cover check`."""

import click

from implicit_cover.base.errors import InputError, WrongAnswer
from implicit_cover.cli.flags import (
    ProblemChoice,
    fault_option,
    file_argument,
    format_option,
    json_option,
    keep_option,
    moore_option,
    objective_option,
    set_option,
)
from implicit_cover.cli.report import ExitCode
from implicit_cover.cli.warnings import with_warnings
from implicit_cover.drawing.terminal import labelled, to_json
from implicit_cover.files.format import UnknownFormat
from implicit_cover.files.text import load
from implicit_cover.graphs.kind import reading_for
from implicit_cover.kinds.files import read
from implicit_cover.kinds.registry import judge_of


@click.command("check")
@file_argument
@click.argument("answer", type=click.Path(allow_dash=True, readable=False))
@keep_option
@moore_option
@objective_option
@click.option("--problem", type=ProblemChoice(), help="What the answer for a graph is.")
@fault_option
@format_option
@set_option
@json_option
def command(
    file: str,
    answer: str,
    keep: str | None,
    objective: str,
    problem: str | None,
    fault: str | None,
    format: str | None,
    options: dict[str, str],
    json: bool,
    moore: bool = False,
) -> int:
    """Check that an answer is valid, and what it costs. Whether it is a minimum is not checked."""
    if file == answer == "-":
        raise InputError("only one of FILE and ANSWER can be standard input")
    options = options | reading_for(problem) | ({"moore": "on"} if moore else {})
    given = read(file, format or ("graph" if problem else None), options)
    source = load(answer)
    kind = judge_of(given, source)
    if kind is None or kind.check is None:
        raise InputError(f"there is no check for a {type(given).__name__}", file)
    question = {"keep": keep, "objective": objective, "problem": problem, "fault": fault}
    verdict: dict[str, object]
    try:
        cost = kind.check(given, source, **question)
        verdict = {"status": "accepted", "cost": cost}
    except UnknownFormat:
        cause = "this is in no format of such answers; check takes the file that -o writes"
        raise InputError(cause, source.name) from None
    except WrongAnswer as wrong:
        verdict = {"status": "rejected", "reason": str(wrong)} | (wrong.witness if json else {})
    lines = ((key, str(value)) for key, value in verdict.items())
    print(to_json(with_warnings(verdict)) if json else labelled(lines))
    return ExitCode.REJECTED if "reason" in verdict else ExitCode.DONE
