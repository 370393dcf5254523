"""`implicit-cover convert`."""

import click

from implicit_cover import formats
from implicit_cover.cli.flags import file_argument, format_option, set_option
from implicit_cover.cli.report import ExitCode
from implicit_cover.formats.registry import format_by_extension
from implicit_cover.model.table import Table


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
    problem = formats.read(file, format, options)
    target = to.lower() if to else format_by_extension(out)
    if target == "wcnf" and isinstance(problem, Table) and problem.inequalities:
        from implicit_cover.implicit.linear import as_clauses

        problem = as_clauses(problem)
    formats.write(problem, out, target)
    return ExitCode.DONE
