"""A table as a HiGHS model."""

from collections.abc import Sequence
from typing import Any

import numpy as np

from implicit_cover.runtime.memory import loading_libraries
from implicit_cover.tables.table import Table


def new_solver(**settings: object) -> Any:
    with loading_libraries():
        import highspy  # Only in a worker, since some of its builds clash with OR-Tools' own.

    highs = highspy.Highs()
    highs.resetGlobalScheduler(False)  # A fork inherits a thread pool without its threads.
    for name, value in {"output_flag": False, "threads": 1, **settings}.items():
        highs.setOptionValue(name, value)
    return highs


def model_of(table: Table, costs: Sequence[float], **settings: object) -> Any:
    """The table as a 0/1 program, in floating point. A 0 counts as 1 less its column."""
    highs, count, more = new_solver(**settings), table.column_count, table.inequalities
    highs.addVars(count, np.zeros(count), np.ones(count))
    highs.changeColsCost(count, np.arange(count), np.array(costs, float))
    highs.changeColsIntegrality(count, np.arange(count), np.ones(count, np.uint8))
    literals = np.concatenate([table.literals, *(each.literals for each in more)])
    weights = np.concatenate([np.ones(len(table.literals)), *(each.weights for each in more)])
    sizes = np.array([*np.diff(table.starts), *(len(each.literals) for each in more)], int)
    zeros = np.bincount(np.arange(len(sizes)).repeat(sizes), weights * (literals < 0), len(sizes))
    least = np.array([1] * table.row_count + [each.bound for each in more]) - zeros
    entries = sizes.cumsum() - sizes, np.abs(literals) - 1, np.sign(literals) * weights
    highs.addRows(len(sizes), least, np.full(len(sizes), np.inf), len(literals), *entries)
    return highs
