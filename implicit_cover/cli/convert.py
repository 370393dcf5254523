"""`implicit-cover convert`."""

import click

from implicit_cover.base.errors import InputError
from implicit_cover.cli.flags import file_argument, format_option, set_option
from implicit_cover.cli.report import ExitCode
from implicit_cover.files.format import UnknownFormat, extension_of
from implicit_cover.kinds.files import read, write
from implicit_cover.tables.table import Table


@click.command("convert")
@file_argument
@click.argument("out", type=click.Path(allow_dash=True, readable=False))
@format_option
@click.option("--to", metavar="NAME", help="The output's format, if its extension does not tell.")
@set_option
def command(
    file: str, out: str, format: str | None, to: str | None, options: dict[str, str]
) -> int:
    """Write the same problem in another format, or say why that format cannot hold it."""
    problem = read(file, format, options)
    as_wcnf = to.lower() == "wcnf" if to else extension_of(out) == ".wcnf"
    if as_wcnf and isinstance(problem, Table) and problem.inequalities:
        from implicit_cover.tables.linear import as_clauses

        problem = as_clauses(problem)
    try:
        write(problem, out, to)
    except UnknownFormat as error:
        raise InputError(f"{error.cause}; name one with --to", out) from None
    return ExitCode.DONE
