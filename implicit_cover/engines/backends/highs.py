"""A table as a HiGHS model."""

from collections.abc import Sequence
from typing import Any

import numpy as np

from implicit_cover.engines.backends.inequalities import Inequalities
from implicit_cover.runtime.memory import loading_libraries


def new_solver(**settings: object) -> Any:
    with loading_libraries():
        import highspy  # Only in a worker, since some of its builds clash with OR-Tools' own.

    highs = highspy.Highs()
    highs.resetGlobalScheduler(False)  # A fork inherits a thread pool without its threads.
    for name, value in {"output_flag": False, "threads": 1, **settings}.items():
        highs.setOptionValue(name, value)
    return highs


def model_of(system: Inequalities, costs: Sequence[float], **settings: object) -> Any:
    """The LP relaxation."""
    highs = new_solver(**settings)
    count = system.width
    highs.addVars(count, np.zeros(count), np.ones(count))
    highs.changeColsCost(count, np.arange(count, dtype=np.int32), np.array(costs, dtype=float))
    add_rows(highs, system)
    return highs


def add_rows(highs: Any, system: Inequalities) -> None:
    highs.addRows(
        len(system),
        system.bounds.astype(float),
        np.full(len(system), np.inf),
        len(system.rows),
        system.starts,
        system.columns.astype(np.int32),
        system.coefficients.astype(float),
    )


def simplex_work(system: Inequalities, iterations: int) -> float:
    return iterations * (1e-5 + 2e-8 * len(system) + 1e-9 * len(system.rows))
