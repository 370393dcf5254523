"""`implicit-cover reduce`."""

from dataclasses import replace
from decimal import Decimal
from typing import Any

import click

from implicit_cover.base.errors import InputError, Stopped
from implicit_cover.cli.flags import output_option
from implicit_cover.cli.plot import note_for_plot
from implicit_cover.cli.report import ExitCode, show
from implicit_cover.cli.running import Flags, with_flags
from implicit_cover.drawing.terminal import labelled, size, words
from implicit_cover.files.format import extension_of
from implicit_cover.kinds.files import write, writers_of
from implicit_cover.kinds.reducing import reduce
from implicit_cover.tables.kind import FORMATS as TABLE_FORMATS
from implicit_cover.tables.reduction import Reduction


@click.command("reduce")
@output_option("Write the core. With the fixed columns, its covers cover the input.", "CORE")
@with_flags(None)
def command(flags: Flags, file: str, output: str | None) -> int:
    """Reduce a problem to its cyclic core, and show what each rule removed."""
    if flags.engine != "auto":
        raise click.UsageError("reduce runs no engine, so leave out --engine")
    if output and extension_of(output):  # now, and not after a long reduction
        writers = writers_of(output)
        if set(writers).isdisjoint(TABLE_FORMATS):
            raise InputError(f"a core is a table, which {writers[0].name} cannot hold", output)
    problem = flags.read(file)
    with flags.settings() as settings:
        if output:  # after Gimpel's step, a file alone could not be lifted
            settings["options"] = {**(settings["options"] or {}), "gimpel": False}
        reduction = reduce(problem, **settings)
    note_for_plot(reduction)
    try:
        if output:
            _write_core(reduction, output)
    except Stopped as stop:
        reduction.stats["stopped"] = f"the core is not written: {stop}"
    finally:  # a failed write must not lose the result
        show((_for_programs if flags.json else _for_people)(reduction), reduction.stopped, output)
    if reduction.stats.get("crashed"):
        return ExitCode.FAULT
    if reduction.infeasible:
        return ExitCode.INFEASIBLE
    return ExitCode.STOPPED if reduction.stopped else ExitCode.DONE


def _write_core(reduction: Reduction, path: str) -> None:
    core = reduction.to_table()
    plain = not (core.inequalities or core.maximize) and core.scale == 1
    format = ("wcnf" if plain else "opb") if not extension_of(path) else None
    try:
        write(core, path, format)
    except InputError as refusal:
        if core.inequalities:  # they become rows only as the reduction runs
            raise Stopped(f"{reduction.stopped or 'reduce=off'}, and {refusal.cause}") from None
        write(replace(core, offset=0), path, format)
        remark = "the format has no place for the fixed cost, so add it to the core's optimum"
        reduction.stats.setdefault("remarks", []).append(remark)


def _status(reduction: Reduction) -> str:
    """As for `solve`: an empty core is an optimum, and any other leaves the optimum unknown."""
    if reduction.infeasible:
        return "infeasible"
    empty = reduction.stats.get("core_rows") == reduction.stats.get("core_columns") == 0
    return "optimal" if empty else "unknown"


def _for_programs(reduction: Reduction) -> dict[str, Any]:
    status = _status(reduction)
    cost = reduction.fixed_cost if status == "optimal" else None
    removed = {
        rule: {"rows": rows, "columns": columns}
        for rule, (rows, columns) in reduction.removed.items()
    }
    return {
        "status": status,
        "cost": cost,
        "lower_bound": cost,
        "fixed_cost": reduction.fixed_cost,
        "fixed": reduction.fixed_names(),
        "removed": removed,
        "engine": "reduce",
        "seconds": reduction.seconds,
        "stats": reduction.stats,
    }


def _for_people(reduction: Reduction) -> str:
    stats, lines = reduction.stats, []
    if "rows" in stats:
        lines.append(("table", size(stats["rows"], stats["columns"])))
        for rule, (rows, columns) in reduction.removed.items():
            lines.append((f"  {rule}", f"-{Decimal(rows):,} rows, -{Decimal(columns):,} columns"))
        lines.append(("core", size(stats["core_rows"], stats["core_columns"])))
    if reduction.infeasible:
        lines.append(("status", "infeasible"))
    elif "rows" in stats:
        lines.append(("fixed cost", f"{Decimal(reduction.fixed_cost):f}"))
        if fixed := reduction.fixed_names():
            lines.append(("fixed columns", words(fixed)))
    lines.append(("time", f"{reduction.seconds:.2f} s"))
    lines += [("note", remark) for remark in stats.get("remarks", ())]
    if reduction.stopped:
        lines.append(("stopped", reduction.stopped))
    return labelled(lines)
