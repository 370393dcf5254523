"""Measures how long a unit of work takes each role of `auto`, and how long it goes without `spend`.

    python benchmarks/work_units.py FOLDER [--match GLOB] [--seconds 1] [--role NAME]

A unit should take about a second, or else a role gets more or less than its share of a race. Each
role runs alone, on each table's core, from a first cover by local search. Times are CPU seconds.
Runs that end within a fifth of the limit are left out. The summary is Markdown.
"""

import statistics
import time
from dataclasses import replace
from functools import partial
from typing import NamedTuple

from instances import files, flags, known_figures
from processes import markdown_head, markdown_row

import implicit_cover as ic
from implicit_cover.base.budget import Budget
from implicit_cover.base.options import Options
from implicit_cover.base.search import Search
from implicit_cover.engines import heuristics
from implicit_cover.engines.auto import roles, schedules
from implicit_cover.engines.auto.features import Case
from implicit_cover.engines.scheduler import Role, chosen_for
from implicit_cover.runtime.supervisor import supervise
from implicit_cover.tables.core import reduce_table
from implicit_cover.tables.objectives import with_objective
from implicit_cover.tables.signs import without_negative_costs

NAMES = {own.run: name for name, own in vars(roles).items() if isinstance(own, Role)}
SILENCE_ALLOWED = 3
"""Seconds beyond the limit, after which a role that does not spend is killed."""


class Pace(NamedTuple):
    seconds: float
    work: float
    silence: float
    """The longest time from one `spend` to the next."""


def case_of(table: ic.Table) -> Case:
    plain = replace(without_negative_costs(table)[0], offset=0)
    core = plain if plain.inequalities else reduce_table(plain, Options()).table
    heuristics.warm_up(core, Options(), search := Search())
    return Case(core, Options(), search)


def measure(role: Role, case: Case, seconds: float, report: Search) -> None:
    started = last = time.process_time()
    pace = Pace(0, 0, 0)

    def pause(work: float) -> None:
        nonlocal last, pace
        now = time.process_time()
        pace, last = Pace(now - started, pace.work + work, max(pace.silence, now - last)), now
        if pace.seconds > seconds:
            raise ic.Stopped("measured")

    own: Search[bytes] = Search(pause=pause)
    own.learn(0, case.search.upper, case.search.best)
    report.keep(Pace(seconds, 1e-9, seconds + SILENCE_ALLOWED))
    try:
        with own.running():
            role.run(case, Options(), own)
    finally:
        report.keep(pace)


def main() -> None:
    parser = flags(__doc__, seconds=1)
    parser.add_argument("--role", action="append", choices=NAMES.values(), help="default: all")
    given = parser.parse_args()
    index = known_figures(given.folder / "index.tsv")
    paces: dict[str, dict[str, Pace]] = {}
    for path in files(given, ["**/*.*"]):
        known = index.get(str(path.relative_to(given.folder.resolve())))
        case = case_of(with_objective(ic.read(path), (known or {}).get("objective", "given")))
        races = {(): schedules.PROGRAM_RACE} if case.table.inequalities else schedules.RACES
        schedule = chosen_for(case, races) if case.table.column_count else ()
        for role in (own for own in schedule if all(getattr(case, at, True) for at in own.when)):
            # One of these two races in further processes, and the other soon ends or gives up.
            if (name := NAMES[role.run]) in (
                given.role or {*NAMES.values()} - {"AS_CLAUSES", "PATH"}
            ):
                job = partial(measure, role, case, given.seconds)
                search = supervise(job, Budget(given.seconds + SILENCE_ALLOWED), "").search
                if (pace := search.kept(Pace)) and pace.seconds > given.seconds / 5:
                    paces.setdefault(name, {})[path.name] = pace

    titles = "runs", "least s a unit", "median", "most", "on", "longest silence, s", "on"
    print(markdown_head("role", *titles))
    for name, own in sorted(paces.items()):
        units = {table: pace.seconds / max(pace.work, 1e-3) for table, pace in own.items()}
        slowest, quietest = max(units, key=units.get), max(own, key=lambda at: own[at].silence)
        spread = min(units.values()), statistics.median(units.values()), units[slowest]
        cells = [*(f"{at:.2f}" for at in spread), slowest, f"{own[quietest].silence:.2f}", quietest]
        print(markdown_row([name, len(own), *cells]))


if __name__ == "__main__":
    main()
