"""The flags that commands share."""

import re
from collections.abc import Callable
from functools import reduce
from typing import Any

import click

from implicit_cover.base.errors import InputError
from implicit_cover.files.format import extension_of, with_extension, with_name
from implicit_cover.files.saving import require_writable
from implicit_cover.files.text import MemoryFile, load_bytes
from implicit_cover.graphs.kind import PROBLEMS, problem_named
from implicit_cover.kinds.registry import FORMATS
from implicit_cover.tables.objectives import OBJECTIVES

Command = Callable[..., int]

_PLAIN_TEXT = ".txt"
"""It promises no format, even though some are read from it."""
_OTHER_FORMATS = re.findall(
    r"\S+",
    """.vhd .vhdl .vh .svh .edif .edf .aig .aag .bench .eqn .mv .il .rtlil .jed .pld .circ .dig
    .smv .aut .jff .scxml .graphml .gml .puml .mmd .smt2 .json .jsonl .xml .yaml .yml .toml
    .html .md .tex .svg .png .jpg .jpeg .pdf .eps .ps .xls .xlsx .ods .docx .pkl .pickle .npy .npz
    .py .ipynb .c .h .cpp .java .zip .tar .tgz .7z .zst""",
)
"""Extensions that promise a format which is not written."""


def _as_options(_: click.Context, __: click.Parameter, settings: tuple[str, ...]) -> dict[str, str]:
    pairs = [setting.partition("=") for setting in settings]
    for name, equals, _value in pairs:
        if not equals:
            raise InputError(f"--set takes OPTION=VALUE, not {name!r}")
    return {name.strip(): value.strip() for name, _, value in pairs}


set_option = click.option(
    "--set",
    "options",
    metavar="OPTION=VALUE",
    multiple=True,
    callback=_as_options,
    help="Set an option.",
)
file_argument = click.argument("file", type=click.Path(allow_dash=True, readable=False))
format_option = click.option("--format", metavar="NAME", help="The input's, if it cannot be told.")
json_option = click.option("--json", is_flag=True, help="Print one JSON object.")
objective_option = click.option(
    "--objective", type=click.Choice(OBJECTIVES), default="given", help="What to minimize."
)
keep_option = click.option(
    "--keep",
    type=click.Choice(("all", "reset")),
    help="The states whose behaviour must stay. "
    "[default: all; reset for DFAs, controllers and samples]",
)
fault_option = click.option(
    "--fault", metavar="NET/0|NET/1", help="A stuck net, or with NET->GATE/0 a stuck pin."
)
SOLVING_OPTIONS = (
    set_option,
    click.option("--time-limit", type=float, metavar="SECONDS", help="Stop with the best so far."),
    click.option("--memory-limit", metavar="SIZE", help="Such as 500M or 2G."),
    click.option("--threads", default=1, metavar="N", help="Cores to use."),
    click.option("--seed", default=0, metavar="N", help="Seed of the random choices."),
    format_option,
    json_option,
    click.option("--quiet", "-q", is_flag=True, help="No progress and no warnings."),
)


class ProblemChoice(click.Choice[str]):
    """The problems on graphs, in either spelling."""

    def __init__(self) -> None:
        super().__init__(PROBLEMS)

    def normalize_choice(self, choice: object, ctx: click.Context | None) -> str:
        return problem_named(str(choice))


def late_option(flag: str, **settings: Any) -> Callable[[Command], Command]:
    """It reaches the command only if it is given. `batch` knows a finished job by its arguments, so
    the lines of runs without this flag stay valid."""

    def pass_on(context: click.Context, parameter: click.Parameter, value: object) -> None:
        if value is not None and value is not False and value != ():
            context.params[str(parameter.name)] = value

    return click.option(flag, expose_value=False, callback=pass_on, **settings)


moore_option = late_option("--moore", is_flag=True, help="Outputs stand on states.")
SPREAD_OPTIONS = (
    late_option("--cluster", metavar="ADDRESS", help="Use the Dask scheduler there."),
    late_option("--checkpoint", metavar="FILE", help="Save the search here, and go on from it."),
)


def file_with_content(name: str) -> MemoryFile:
    """For a flag that names a file, which `batch` then knows by its content."""
    file = MemoryFile(name)
    file.content = load_bytes(name)
    return file


def together(*options: Callable[[Command], Command]) -> Callable[[Command], Command]:
    """Several flags as one decorator, in this order in the help."""
    return lambda command: reduce(lambda inner, option: option(inner), options[::-1], command)


def output_option(meaning: str, metavar: str = "OUT") -> Callable[[Command], Command]:
    def checked(_: click.Context, __: click.Parameter, path: str | None) -> str | None:
        if path is not None:
            require_writable(path)  # now, and not after a long search
        return path

    kind = click.Path(allow_dash=True, readable=False)
    return click.option(
        "--output", "-o", type=kind, callback=checked, metavar=metavar, help=meaning
    )


def output_format(output: str | None, *allowed: str) -> str:
    """The format that the extension names. If it names none, the first that is allowed."""
    extension = extension_of(output or "")
    named = [format.name for format in with_extension(FORMATS, output or "")]
    for name in named:
        if name in allowed:
            return name
    if extension == _PLAIN_TEXT or not (named or extension in _OTHER_FORMATS):
        return allowed[0]
    extensions = " or ".join(with_name(FORMATS, name)[0].extensions[0] for name in allowed)
    refused = named[0] if named else extension
    raise InputError(f"the answer is written as {extensions}, not as {refused}", output)
