"""`conflict`: why a table has no cover."""

from collections.abc import Callable, Hashable
from functools import partial
from typing import Any, Unpack

from implicit_cover.base.budget import Settings, configure
from implicit_cover.base.errors import require_kind
from implicit_cover.base.options import Options
from implicit_cover.base.search import Search
from implicit_cover.engines.backends.cadical import Solver
from implicit_cover.engines.pipeline import search_table
from implicit_cover.runtime.supervisor import run_within
from implicit_cover.tables.inequality import Inequality, as_inequality
from implicit_cover.tables.table import Table, numbered_table, with_rows

_Groups = list[list[Inequality]]
_Refute = Callable[[list[int]], list[int] | None]
"""Of some groups that have no cover, some that have none either. None if they have one."""


def conflict(table: Table, **settings: Unpack[Settings]) -> list[Any] | None:
    """The names of some rows that have no cover, but have one if any of them is left out.

    None if the table has a cover. Raises `Stopped` at a limit.

    >>> conflict(Table.from_clauses([[1, 2], [-1], [2, 3], [-2]]))
    [1, 2, 4]
    """
    options, budget = configure(settings)
    named, always = _by_name(require_kind(table, Table))
    search = partial(_minimal, table.column_count, list(named.values()), always, options)
    found, names = run_within(search, budget), list(named)
    if found is None:
        return None
    # What these rows say is built into the integers' digits, so any conflict may rest on them.
    narrowing = (name for integer in table.integers for name in integer.narrowed_by)
    return list(dict.fromkeys([*(names[group] for group in found), *narrowing]))


def _by_name(table: Table) -> tuple[dict[Hashable, list[Inequality]], list[Inequality]]:
    """Both sides of an equation have one name. Rows that only define a gate always hold."""
    names = table.row_names or [None] * table.row_count
    rows = [
        (as_inequality(row, name), number)
        for number, (row, name) in enumerate(zip(table.rows(), names, strict=True), 1)
        if not row or row[-1] <= len(table.names)
    ]
    rows += ((each, at) for at, each in enumerate(table.inequalities, table.row_count + 1))
    gates = {gate.column + 1 for gate in table.gates}
    named: dict[Hashable, list[Inequality]] = {}
    always = []
    for row, number in rows:
        if row.name is None and not gates.isdisjoint(map(abs, row.literals)):
            always.append(row)
        else:
            named.setdefault(number if row.name is None else row.name, []).append(row)
    return named, always


def _minimal(
    columns: int, groups: _Groups, always: list[Inequality], options: Options
) -> list[int] | None:
    """Leaves groups out in chunks, which shrink where a group is needed."""
    are_clauses = all(row.is_clause for rows in (always, *groups) for row in rows)
    refute = (_by_sat if are_clauses else _by_auto)(columns, groups, always, options)
    if (untried := refute(list(range(len(groups))))) is None:
        return None
    needed: list[int] = []
    size = len(untried) // 2
    while untried:
        size = max(size, 1)
        if (smaller := refute(needed + untried[size:])) is not None:
            untried, size = (
                sorted(set(smaller).difference(needed)),
                min(2 * size, len(untried) // 2),
            )
        elif size == 1:
            needed.append(untried.pop(0))
        else:
            size //= 2
    return needed


def _by_sat(columns: int, groups: _Groups, always: list[Inequality], options: Options) -> _Refute:
    """A further variable switches each group on."""
    solver = Solver(Search(), columns + len(groups), seed=options.seed)
    for row in always:
        solver.add(row.literals)
    for switch, rows in enumerate(groups, columns + 1):
        for row in rows:
            solver.add([-switch, *row.literals])

    def refute(some: list[int]) -> list[int] | None:
        if solver.solve([columns + 1 + group for group in some]):
            return None
        return sorted(switch - columns - 1 for switch in solver.core())

    return refute


def _by_auto(columns: int, groups: _Groups, always: list[Inequality], options: Options) -> _Refute:
    """Inequalities often conflict by counting, which the LP sees and clause learning does not."""

    def refute(some: list[int]) -> list[int] | None:
        rows = [*always, *(row for group in some for row in groups[group])]
        search: Search[bytes] = Search("auto")
        with search.running():
            search_table(
                with_rows(numbered_table([], [0] * columns), rows), "auto", options, search
            )
        return some if search.best is None else None

    return refute
