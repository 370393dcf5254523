"""`auto` for a listed table: open it cheaply, and then race the engines."""

from implicit_cover.base.options import Options
from implicit_cover.base.search import Found, Search
from implicit_cover.engines import cdcl
from implicit_cover.engines.auto import schedules
from implicit_cover.engines.auto.blocks import Block, split
from implicit_cover.engines.auto.features import Case
from implicit_cover.engines.auto.roles import STRATEGIES
from implicit_cover.engines.pipeline import search_as_clauses, search_table
from implicit_cover.engines.scheduler import Schedule, chosen_for, run_schedule
from implicit_cover.subproblems.values import Divisible
from implicit_cover.tables.inequality import fits_the_core
from implicit_cover.tables.settling import FREE, rest_of
from implicit_cover.tables.table import Cover, Table

_FIRST_COVER_WORK = 1.0
"""For `cdcl` to find any cover of a block."""
_WORTH_REBUILDING = 0.9
"""If fewer of the columns are free after the opening, the rest is searched as a new table."""
_SUBPROBLEM_TURNS = (6, 0.1, 10)
"""For each thread. The racers on the whole table keep a third to a half of the work."""


def search_rows(table: Table, options: Options, search: Search[Cover]) -> None:
    blocks = split(table, search) if options.partition else [Block(table, search)]
    cases = (_opened(schedules.OPENING, block.table, options, block.search) for block in blocks)
    unsolved = [case for case in cases if not case.search.closed]
    # The whole has no cover until each block has one, so those come before any proof.
    for case in unsolved[1:]:
        if case.search.best is None:
            _find_any_cover(case)
    for case in unsolved:
        _race(chosen_for(case, schedules.RACES), case)


def search_program(table: Table, options: Options, search: Search[Cover]) -> None:
    """For a table with inequalities, on which propagation takes the place of the reductions."""
    if not all(map(fits_the_core, table.inequalities)):
        search_as_clauses(table, "auto", options, search)
        return
    search.reads(["reduce"])
    case = _opened(schedules.PROGRAM_OPENING, table, options, search)
    if search.closed:
        return
    states = case.learner.settled()
    if options.reduce and states.count(FREE) < _WORTH_REBUILDING * table.column_count:
        rest = rest_of(table, states)
        with search.part(rest.lift, rest.paid, "cdcl") as part:
            search_table(rest.table, "auto", options, part)
    else:
        _race(schedules.PROGRAM_RACE, case)


def _opened(opening: Schedule[Case], table: Table, options: Options, search: Search[Cover]) -> Case:
    """Most small tables end here, before any process is forked or any library is loaded."""
    case = Case(table, options, search)
    if options.opening:
        run_schedule(opening, case, "auto", options, search, size=len(table.literals))
    return case


def _find_any_cover(case: Case) -> None:
    def stop_at(found: Found) -> bool:
        case.search.accept(found._replace(engine="cdcl"))
        return False

    with case.search.relaxation(stop_at, work=_FIRST_COVER_WORK) as first:
        cdcl.search_by("none", case.learner, first)


def _race(schedule: Schedule[Case], case: Case) -> None:
    def divided() -> Divisible[Cover]:
        from implicit_cover.engines.splitting import DivisibleTable

        # A role with a small share is only there in case the table was misjudged.
        leaders = {role.strategy for role in schedule if role.share > 1}
        strategies = {name: own for name, own in STRATEGIES.items() if name in leaders}
        return DivisibleTable(case.table, strategies, case.options.alone(), _SUBPROBLEM_TURNS)

    size = len(case.table.literals)
    with case.search.attempt() as attempt:
        run_schedule(schedule, case, "auto", case.options, attempt, size=size, divided=divided)
