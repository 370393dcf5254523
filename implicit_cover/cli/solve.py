"""`implicit-cover solve`."""

from typing import Annotated

from typer import Option

from implicit_cover.cli.flags import File, Flags, with_flags
from implicit_cover.cli.report import report
from implicit_cover.model.table import Table
from implicit_cover.solving.api import solve
from implicit_cover.solving.objectives import OBJECTIVES


@with_flags
def command(
    flags: Flags,
    file: File,
    objective: Annotated[str, Option(metavar="NAME", help=", ".join(OBJECTIVES))] = "given",
    count: Annotated[bool, Option("--count", help="Count the optimal covers.")] = False,
) -> int:
    """Find a cheapest cover of a table."""
    table = flags.read(file, Table)
    with flags.settings() as settings:
        result = solve(table, flags.engine, objective=objective, count=count, **settings)
    chosen = [] if result.selected is None else [("selected", " ".join(map(str, result.selected)))]
    return report(result, flags.json, chosen)
