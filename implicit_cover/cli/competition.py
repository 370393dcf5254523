"""`solve --competition`: the lines and exit codes of the MaxSAT Evaluation."""

from collections.abc import Hashable, Iterator, Mapping, Sequence
from decimal import Decimal
from typing import Any

from implicit_cover.base.errors import Stopped
from implicit_cover.cli.plot import note_for_plot
from implicit_cover.cli.running import Flags
from implicit_cover.cli.steering import keywords_of
from implicit_cover.engines.api.solve import solve
from implicit_cover.tables.formats.naming import numbers_of
from implicit_cover.tables.table import Table

_VERDICTS = {
    "optimal": ("OPTIMUM FOUND", 30),
    "infeasible": ("UNSATISFIABLE", 20),
    "feasible": ("SATISFIABLE", 10),
    "unknown": ("UNKNOWN", 0),
}
_LONGEST_PIECE = 1 << 20


def compete(flags: Flags, file: str, objective: str, steering: Mapping[str, Any]) -> int:
    announced = None

    def announce(cost: int | Decimal | None) -> None:
        nonlocal announced
        if cost is not None and cost != announced:
            announced = cost
            print(f"o {Decimal(cost):f}", flush=True)

    try:
        table = flags.read(file, Table)
    except Stopped:
        return _conclude("unknown")
    given = keywords_of(steering, table, objective)
    result = flags.run(
        solve, table, objective=objective, **given, progress=lambda now: announce(now.cost)
    )
    note_for_plot(result)
    announce(result.cost)
    code = _conclude(result.status)
    if result.selected is not None:
        print("v ", end="")
        for piece in _digits(table, result.selected):
            print(piece, end="")
        print()
    return code


def _conclude(status: str) -> int:
    verdict, code = _VERDICTS[status]
    print(f"s {verdict}")
    return code


def _digits(table: Table, selected: Sequence[Hashable]) -> Iterator[str]:
    """One for each variable number that the file has room for, or else for each column."""
    numbers, declared = (
        dict(zip(table.variable_names, numbers_of(table)[0], strict=False)),
        table.notes.get("variables"),
    )
    variables = max(declared if isinstance(declared, int) else 0, 0, *numbers.values())
    done = 0
    true = sorted(numbers[name] for name in table.columns_in(selected) if name in numbers)
    for variable in [*true, variables + 1]:
        for start in range(done + 1, variable, _LONGEST_PIECE):
            yield "0" * min(_LONGEST_PIECE, variable - start)
        yield "1" * (variable <= variables)
        done = variable
