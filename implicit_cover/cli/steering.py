"""What `solve` makes of `--start`, `--force`, `--forbid`, `--gap` and `--conflict`."""

import math
from collections.abc import Hashable, Mapping
from dataclasses import replace
from typing import Any

from implicit_cover.base.errors import InputError, Stopped, WrongAnswer
from implicit_cover.base.result import Result
from implicit_cover.cli.running import Flags
from implicit_cover.engines.api.steering import fixed_rows
from implicit_cover.files.text import load
from implicit_cover.tables.table import Table, with_rows

_SECONDS_FOR_A_CONFLICT = 2
"""Or as long as the proof took, if that is longer."""


def keywords_of(given: Mapping[str, Any], table: Table, objective: str) -> dict[str, Any]:
    """For `solve`, with the table's own names in place of their text."""
    keywords = dict(given)
    if given.keys() - {"gap", "proof"} and objective == "min-implicant":
        raise InputError("min-implicant goes with none of --start, --force, --forbid")
    for flag in given.keys() & {"force", "forbid"}:
        names: dict[str, Hashable] = {str(name): name for name in table.variable_names}
        keywords[flag] = [names.get(text, text) for text in given[flag]]
    if "start" in given:
        from implicit_cover.tables.formats.answers import parse_claim

        try:
            keywords["start"] = parse_claim(load(given["start"]), table).true
        except WrongAnswer as wrong:
            raise InputError(str(wrong), given["start"]) from None
    return keywords


def with_conflict(
    result: Result, table: Table, given: Mapping[str, Any], flags: Flags, is_patient: bool
) -> Result:
    """A result of `infeasible`, with rows that show why. It stands even if they take too long."""
    from implicit_cover.engines.api.conflict import conflict

    fixed = fixed_rows(table, given.get("force", ()), given.get("forbid", ()))
    with flags.settings() as settings:
        left = settings["time_limit"]
        most = math.inf if is_patient else max(_SECONDS_FOR_A_CONFLICT, result.seconds)
        settings["time_limit"] = most if left is None else min(left, most)
        try:
            more: dict[str, Any] = {"conflict": conflict(with_rows(table, fixed), **settings)}
        except Stopped as stop:
            advice = "" if is_patient else "; --conflict waits for one"
            remark = f"no conflict was found before the {stop}{advice}"
            more = {"remarks": [*result.stats.get("remarks", ()), remark]}
    return replace(result, stats={**result.stats, **more})
