"""The parts that engines play in `auto`'s schedules."""

from collections.abc import Iterable, Iterator, Mapping
from dataclasses import replace
from functools import partial
from typing import Any, NamedTuple

from implicit_cover._native import covering
from implicit_cover.base.options import Options
from implicit_cover.base.search import Search
from implicit_cover.engines import heuristics
from implicit_cover.engines.auto import tuning
from implicit_cover.engines.cdcl import search as cdcl
from implicit_cover.engines.registry import load_engine
from implicit_cover.runtime.race import Racer, race
from implicit_cover.tables.table import Cover, Table

ENGINE_OF: dict[str, tuple[str, dict[str, object]]] = {
    "branch": ("branch", {"colouring": False}),
    "colouring": ("branch", {}),
    "small lp": ("cdcl", {"bound": "lp", "cuts": False}),
    "cores": ("cdcl", {"bound": "cores"}),
    "local cores": ("cdcl", {"bound": "local"}),
    "sat": ("sat", {}),
}
"""The roles that an engine plays from a fresh start, each with its changes to the options."""


class Entrant(NamedTuple):
    table: Table
    options: Options
    learner: covering.Learner
    """It holds the cores and clauses of the opening."""


def run_race(
    schedule: Mapping[str, tuning.Turns],
    entrant: Entrant,
    search: Search[Cover],
    others: Iterable[Racer[Cover]] = (),
) -> None:
    """With threads, a cluster or a checkpoint, the schedule's leaders also take subproblems."""
    options = entrant.options
    if not options.shares_work:
        race([*others, *_racers(schedule, entrant)], search)
        return
    from implicit_cover.engines.splitting import DivisibleTable, Way
    from implicit_cover.subproblems.sharing import is_split_here, race_with_subproblems

    ways = {
        role: Way(*ENGINE_OF[role])
        for role in tuning.WAYS
        if role in schedule and schedule[role].share >= tuning.LEAST_SHARE_OF_A_WAY
    }
    if is_split_here(options):  # These two lose nothing by a split.
        needless = ways.keys() & {"branch", "colouring"}
        schedule = {role: turns for role, turns in schedule.items() if role not in needless}
    problem = DivisibleTable(entrant.table, ways, options.alone())
    field = [*others, *_racers(schedule, entrant)]
    race_with_subproblems(field, problem, tuning.SUBPROBLEMS, options, search)


def _racers(schedule: Mapping[str, tuning.Turns], entrant: Entrant) -> Iterator[Racer[Cover]]:
    slowness = 1 + len(entrant.table.literals) / tuning.LARGE_TABLE
    for role, turns in schedule.items():
        for racer in _cast(role, entrant):
            share, delay = racer.share * turns.share, racer.delay + slowness * turns.delay
            yield replace(racer, share=share, delay=delay, patience=turns.patience)


def run(
    engine: str, table: Table, options: Options, search: Search[Cover], function: str = "search"
) -> None:
    load_engine(engine, function)(table, replace(options, local_search=False), search)


def _cast(role: str, entrant: Entrant) -> list[Racer[Cover]]:
    table, options, learner = entrant.table, entrant.options.alone(), entrant.learner

    def racer(engine: str, function: str = "search", **changes: Any) -> Racer[Cover]:
        return Racer(
            engine, partial(run, engine, table, replace(options, **changes), function=function)
        )

    first_lp = (
        0
        if table.inequalities
        else tuning.LP_WORK_PER_ENTRY * len(table.literals)
        + tuning.LP_WORK_PER_ROW * table.row_count
    )
    match role:
        case "local search" | "dive" | "near the best" if not options.local_search:
            return []
        case "local search" if table.inequalities:
            return [Racer("cdcl", partial(heuristics.local_search, table, options))]
        case "local search":
            return [Racer("branch", partial(heuristics.keep_searching, table, options))]
        case "dive":
            share = min(len(table.literals) / tuning.LARGE_TABLE, 1)
            dive = Racer("branch", partial(heuristics.keep_diving, table, options), share)
            return [dive] if share > 0.1 else []
        case "near the best":
            return [racer("cdcl", "search_near_the_best")]
        case "cores":
            return [Racer("cdcl", partial(cdcl.search_by, "cores", learner, table, options))]
        case "asymmetric cores":
            asymmetric = racer("cdcl", "search_without_mirror_images", mixed_groups=False)
            return [asymmetric] if options.symmetry else []
        case "cuts":
            return [replace(racer("cdcl", bound="lp"), delay=first_lp)]
        case "mip covers":
            return [replace(racer("mip", "find_covers"), delay=first_lp)] if options.mip else []
        case _:
            engine, changes = ENGINE_OF[role]
            return [racer(engine, "search", **changes)]
