"""`implicit-cover pla`."""

from collections.abc import Iterator
from dataclasses import replace

import click

from implicit_cover.base.errors import InputError
from implicit_cover.cli.flags import (
    late_option,
    output_format,
    output_option,
)
from implicit_cover.cli.report import ExitCode, report
from implicit_cover.cli.running import Flags, with_flags
from implicit_cover.drawing.terminal import SHOWN, section
from implicit_cover.engines.registry import Takes
from implicit_cover.files.format import extension_of
from implicit_cover.files.saving import save
from implicit_cover.kinds.files import write
from implicit_cover.logic.api import PHASES, Minimized, minimize
from implicit_cover.logic.formats.clauses import require_clauses
from implicit_cover.logic.function import FORMS, LogicFunction

_AS_CLAUSES = ("cnf", "lp")


@click.command("pla")
@output_option("Write the cover as .pla, .cnf, .lp, .v or .blif; - prints a PLA.")
@click.option("--equations", is_flag=True, help="Write equations instead, by default to -.")
@late_option(
    "--form",
    type=click.Choice(FORMS),
    help="Sums of products or products of sums. [default: sop; pos for .cnf, .lp]",
)
@late_option(
    "--phase",
    type=click.Choice(PHASES),
    help="Whether outputs may be complemented. [default: given]",
)
@with_flags(Takes.FUNCTIONS, spreads=True)
def command(
    flags: Flags,
    file: str,
    output: str | None,
    equations: bool,
    form: str = "",
    phase: str = "given",
) -> int:
    """Minimize two-level logic to the fewest product terms."""
    format = None if equations else output_format(output, "pla", *_AS_CLAUSES, "verilog", "blif")
    if equations and output is None:
        output = "-"
    if flags.format is None and extension_of(file) in (".csv", ".tsv"):
        flags = replace(flags, format="truth-table")  # even if it could be a chart
    function = flags.read(file, LogicFunction)
    form = form or ("pos" if format in _AS_CLAUSES else "sop")
    if format in _AS_CLAUSES:  # Refuse now, and not after a long search.
        if phase == "best":
            raise InputError(
                "clauses are a product of sums, so they leave no phase to choose", output
            )
        require_clauses((function.asking_for([0]) if form == "pos" else function).covered_by(()))
    result = flags.run(minimize, function, form=form, phase=phase)

    def save_cover(path: str) -> None:
        if result.cover is not None and equations:
            save(path, "".join(f"{line}\n" for line in result.cover.equations()))
        elif result.cover is not None:
            write(result.cover, path, format)

    details = _details(result, with_equations=output is None)
    code = report(result, flags.json, details, output, save_cover)
    # `quick` has done what it was asked for, with or without a proof.
    return ExitCode.DONE if flags.engine == "quick" and not result.stopped else code


def _details(result: Minimized, with_equations: bool) -> Iterator[tuple[str, str]]:
    before, after = result.original, result.cover
    if after is None:
        return
    yield "terms", f"{len(before.terms):,} -> {len(after.terms):,}"
    yield "literals", f"{before.literal_count:,} -> {after.literal_count:,}"
    if "output_phase" in result.stats:
        yield "phase", result.stats["output_phase"]
    if with_equations and max(len(after.terms), after.outputs.width) <= SHOWN:
        yield from section("cover", after.equations())
