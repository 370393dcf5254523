"""Lets each racer lead `auto`'s race, on tables so small that the leader would end it."""

from unittest.mock import patch

import implicit_cover as ic
from implicit_cover.engines.auto import listed, programs, roles, tuning


def solve_by_roles(table, *field):
    """With no reductions and no opening, the roles take turns in this order."""

    def run_race(_, contest, search, __):
        roles.run_race(dict.fromkeys(field, tuning.Turns(1, 0)), contest, search)

    with patch.object(listed, "run_race", run_race), patch.object(programs, "run_race", run_race):
        return ic.solve(table, options={"reduce": False, "opening": False})
