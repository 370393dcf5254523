"""`implicit-cover check`."""

import re

import click

from implicit_cover.base.errors import InputError, WrongAnswer
from implicit_cover.base.options import Options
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
from implicit_cover.cli.report import ExitCode, show
from implicit_cover.drawing.terminal import labelled
from implicit_cover.encoding.kind import ENCODINGS
from implicit_cover.files.format import UnknownFormat, extension_of
from implicit_cover.files.text import Source, load
from implicit_cover.fsm.kind import MACHINES
from implicit_cover.graphs.kind import reading_for
from implicit_cover.kinds.files import read
from implicit_cover.kinds.registry import code_of, kind_of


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
    kind = kind_of(given)
    if kind is MACHINES and _is_encoded_pla(source):
        kind = ENCODINGS
    if kind is None or kind.check is None:
        raise InputError(f"there is no check for a {type(given).__name__}", file)
    question = {"keep": keep, "objective": objective, "problem": problem, "fault": fault}
    verdict: dict[str, object]
    try:
        cost = code_of(kind, kind.check)(given, source, **question)
        verdict = {"status": "accepted", "cost": cost}
    except UnknownFormat:
        cause = "this is in no format of such answers; check takes the file that -o writes"
        raise InputError(cause, source.name) from None
    except WrongAnswer as wrong:
        verdict = {"status": "rejected", "reason": str(wrong)} | (wrong.witness if json else {})
    lines = ((key, str(value)) for key, value in verdict.items())
    show(verdict if json else labelled(lines), stopped=None, output=None)
    return ExitCode.REJECTED if "reason" in verdict else ExitCode.DONE


def _is_encoded_pla(answer: Source) -> bool:
    """An answer for a machine is such a PLA, or else another machine."""
    from implicit_cover.fsm.formats import kiss2

    if (extension := extension_of(answer.name)) in (".pla", ".kiss2", ".kiss"):
        return extension == ".pla"
    has_header = re.search(rb"(?im)^[ \t]*\.i\s", answer.data)
    return bool(has_header) and not kiss2.recognizes(answer, Options())
