"""The parts that engines play in `auto`'s schedules for listed tables."""

from dataclasses import replace
from functools import partial
from typing import Any

from implicit_cover._native import covering
from implicit_cover.base.options import Options
from implicit_cover.base.search import Search
from implicit_cover.engines import cdcl, heuristics
from implicit_cover.engines.auto.features import Case
from implicit_cover.engines.eliminate import MOST_CELLS
from implicit_cover.engines.pipeline import search_as_clauses
from implicit_cover.engines.registry import engine_function
from implicit_cover.engines.scheduler import Role
from implicit_cover.tables.table import Cover

STRATEGIES: dict[str, tuple[str, dict[str, Any]]] = {
    "branch": ("branch", {"colouring": False}),
    "colouring": ("branch", {}),
    "lp": ("cdcl", {"bound": "lp"}),
    "cores": ("cdcl", {"bound": "cores"}),
    "local cores": ("cdcl", {"bound": "local"}),
}
"""The engines that start quickly enough to attack subproblems, with their options. The first that a
schedule has begins, and `branch` is first because none of its work is lost."""

_FREE_CELLS, _CELLS_PER_COLUMN = 2**20, 256
"""For `eliminate` in the opening, which then takes about as long as reading the file."""
_FORMULA_WARM_UP = 0.2
"""The share of its usual first run that local search gets on a formula, where it seldom helps."""
_TREE, _CORES = 3, 12
"""Strictness. A tree may win from a poor root, but the bound of cores is all their progress."""
_FIRST_LP = 1.5e-5
"""HiGHS's own search cannot be paused before its first LP is solved, so it waits for as long."""


def _fresh(engine: str, function: str = "search", **changes: Any) -> Role[Case]:
    """An engine from a fresh start, with changes to the options."""

    def run(case: Case, options: Options, search: Search[Cover]) -> None:
        own = replace(options, local_search=False, **changes)
        engine_function(engine, function)(case.table, own, search)

    return Role(engine, run)


def _of_strategy(name: str) -> Role[Case]:
    engine, changes = STRATEGIES[name]
    return _fresh(engine, **changes)._replace(strategy=name, strictness=_TREE)


def _go_on_by_cores(case: Case, options: Options, search: Search[Cover]) -> None:
    cdcl.search_by("cores", case.learner, search)


def _by_network(case: Case, options: Options, search: Search[Cover]) -> None:
    if case.is_network:
        cdcl.search_by("network", case.learner, search)


def _warm_up(case: Case, options: Options, search: Search[Cover]) -> None:
    is_formula = not case.table.inequalities and case.is_formula
    heuristics.warm_up(case.table, options, search, _FORMULA_WARM_UP if is_formula else 1)


def _eliminate(case: Case, options: Options, search: Search[Cover], cells: int = 0) -> None:
    cells = cells or _FREE_CELLS + _CELLS_PER_COLUMN * case.table.column_count
    if covering.eliminate_columns(case.table, cells, search):
        search.close()


def _as_clauses(case: Case, options: Options, search: Search[Cover]) -> None:
    search_as_clauses(case.table, "auto", replace(options, mip=False), search)


WARM_UP = Role("local search", _warm_up, when=["local_search"])
ELIMINATE = Role("eliminate", _eliminate, when=["eliminate"])
ELIMINATE_AT_LENGTH = ELIMINATE._replace(run=partial(_eliminate, cells=MOST_CELLS))
AS_CLAUSES = Role("branch", _as_clauses, when=["is_cheap_as_clauses"])

ANY_BRANCH = _fresh("branch")
BRANCH = _of_strategy("branch")
COLOURING = _of_strategy("colouring")

CORES = Role("cdcl", _go_on_by_cores, strategy="cores", strictness=_CORES)
WIDE_CORES = _fresh("cdcl", bound="cores")._replace(when=["has_many_costs"], strictness=_CORES)
"""On some tables, narrow strata are too many to get through."""
NETWORK = Role("cdcl", _by_network, when=["groups", "is_network"])
LOCAL_CORES = _of_strategy("local cores")
ASYMMETRIC_CORES = _fresh("cdcl", "search_without_mirror_images", mixed_groups=False)._replace(
    when=["symmetry"], strictness=_CORES
)
"""It leaves at once if the table has no symmetry to break."""

CUTS = _of_strategy("lp")

LOCAL_SEARCH = _fresh("local search")._replace(when=["local_search"])
NEAR_THE_BEST = _fresh("cdcl", "search_near_the_best")._replace(when=["local_search"])
MIP_COVERS = _fresh("mip", "find_covers")._replace(setup=_FIRST_LP, when=["mip", "has_few_rows"])
