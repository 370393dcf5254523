"""`implicit-cover solve`."""

import os
import time
from dataclasses import replace
from typing import Any

import click

from implicit_cover.base.errors import Stopped
from implicit_cover.base.result import Result
from implicit_cover.cli.competition import compete
from implicit_cover.cli.flags import file_with_content, late_option, objective_option
from implicit_cover.cli.plot import note_for_plot
from implicit_cover.cli.report import exit_code, report
from implicit_cover.cli.running import Flags, with_flags
from implicit_cover.cli.steering import keywords_of, with_conflict
from implicit_cover.cli.warnings import with_warnings
from implicit_cover.drawing.terminal import section, to_json, words
from implicit_cover.engines.api.listed import ProofNotWritten
from implicit_cover.engines.api.solve import solve
from implicit_cover.tables.table import Table


@click.command("solve")
@objective_option
@click.option("--all", "every", is_flag=True, help="Print every optimal cover.")
@click.option("--count", is_flag=True, help="Count the optimal covers.")
@click.option("--competition", is_flag=True, help="The MaxSAT Evaluation's lines and exit codes.")
@late_option("--start", metavar="FILE", type=file_with_content, help="Begin with this cover.")
@late_option("--force", metavar="COLUMN", multiple=True, help="Choose this column.")
@late_option("--forbid", metavar="COLUMN", multiple=True, help="Leave this column out.")
@late_option("--gap", metavar="SHARE", help="Stop once the bound is this near, such as 0.05.")
@late_option("--proof", metavar="FILE", help="Write a proof that VeriPB checks.")
@late_option("--conflict", is_flag=True, help="Take any time to explain why there is no cover.")
@with_flags(spreads=True)
def command(
    flags: Flags,
    file: str,
    objective: str,
    every: bool,
    count: bool,
    competition: bool,
    conflict: bool = False,
    **steering: Any,
) -> int:
    """Find a cheapest cover of a table."""
    if every and count:
        raise click.UsageError("--all counts the covers too, so leave out --count")
    if competition and (every or count or flags.json or objective == "min-implicant"):
        raise click.UsageError(
            "--competition goes with none of --all, --count, --json, min-implicant"
        )
    if every and steering.keys() - {"start"}:
        raise click.UsageError("--all goes with none of --force, --forbid, --gap, --proof")
    if (proof := steering.get("proof")) is not None:
        from implicit_cover.engines.proofs.file import name_beside

        if competition:
            raise click.UsageError("--competition does not go with --proof")
        if os.path.realpath(file) in map(os.path.realpath, (proof, name_beside(proof))):
            raise click.UsageError("the proof or its OPB file would replace the table")
    if competition:
        return compete(flags, file, objective, steering)
    table = flags.read(file, Table)
    given = keywords_of(steering, table, objective)
    try:
        result = flags.run(solve, table, objective=objective, count=count, **given)
    except ProofNotWritten as error:
        _report(error.result, flags)
        raise
    if every and result.status in ("optimal", "infeasible"):
        return _print_all(flags, table, objective, result)
    if result.status == "infeasible":
        result = with_conflict(result, table, given, flags, is_patient=conflict)
    return _report(result, flags)


def _report(result: Result, flags: Flags) -> int:
    details = [] if result.selected is None else [("selected", words(result.selected))]
    if "proof_of" in result.stats:
        details.append(("proof of", result.stats["proof_of"]))
    details += section("conflict", list(map(str, result.stats.get("conflict", ()))))
    return report(result, flags.json, details)


def _print_all(flags: Flags, table: Table, objective: str, result: Result) -> int:
    """Covers are printed as they come: one on each line, or as the JSON object's first entry."""
    from implicit_cover.engines.api.optima import covers_as_good_as

    stats, count = dict(result.stats), 0
    if flags.json:
        print('{"covers": [', end="")
    try:
        with flags.settings() as settings:
            first = result.selected
            covers = () if first is None else covers_as_good_as(first, table, objective, **settings)
            for cover in covers:
                if flags.json:
                    print(", " * bool(count) + to_json(cover), end="")
                else:
                    print("cover", words(cover))
                count += 1
    except Stopped as stop:
        stats["stopped"] = str(stop)
    except KeyboardInterrupt:
        stats["stopped"] = "SIGINT"
    seconds = round(time.monotonic() - flags.started, 4)
    result = replace(
        result, stats=stats, seconds=seconds, count=None if "stopped" in stats else count
    )
    if not flags.json:
        return report(result, False)
    print("], " + to_json(with_warnings(result.to_dict())).removeprefix("{"))
    note_for_plot(result)
    return exit_code(result)
