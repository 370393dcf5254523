"""`implicit-cover pla`."""

from collections.abc import Iterator
from dataclasses import replace

import click

from implicit_cover.cli.flags import file_argument, output_format, output_option
from implicit_cover.cli.report import report
from implicit_cover.cli.running import Flags, with_flags
from implicit_cover.drawing.terminal import SHOWN, section
from implicit_cover.files.format import extension_of
from implicit_cover.files.saving import save
from implicit_cover.kinds.files import write
from implicit_cover.logic.api import Minimized, minimize
from implicit_cover.logic.function import LogicFunction


@click.command("pla")
@file_argument
@output_option("Write the cover as a PLA; - prints it.")
@click.option("--equations", is_flag=True, help="Write equations instead, by default to -.")
@with_flags
def command(flags: Flags, file: str, output: str | None, equations: bool) -> int:
    """Minimize two-level logic to the fewest product terms."""
    if not equations:
        output_format(output, "pla")
    elif output is None:
        output = "-"
    if flags.format is None and extension_of(file) in (".csv", ".tsv"):
        flags = replace(flags, format="truth-table")  # even if it could be a chart
    function = flags.read(file, LogicFunction)
    with flags.settings() as settings:
        result = minimize(function, flags.engine, **settings)

    def save_cover(path: str) -> None:
        if result.cover is not None and equations:
            save(path, "".join(f"{line}\n" for line in result.cover.equations()))
        elif result.cover is not None:
            write(result.cover, path, "pla")

    details = _details(result, with_equations=output is None)
    return report(result, flags.json, details, output, save_cover)


def _details(result: Minimized, with_equations: bool) -> Iterator[tuple[str, str]]:
    before, after = result.original, result.cover
    if after is None:
        return
    yield "terms", f"{len(before.terms):,} -> {len(after.terms):,}"
    yield "literals", f"{before.literal_count:,} -> {after.literal_count:,}"
    if with_equations and max(len(after.terms), after.outputs.width) <= SHOWN:
        yield from section("cover", after.equations())
