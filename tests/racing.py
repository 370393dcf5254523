"""Lets each racer lead `auto`'s race, on tables so small that the leader would end it."""

from unittest.mock import patch

import implicit_cover as ic
from implicit_cover.engines.auto import schedules


def solve_by_roles(table, *roles, **given):
    """With no reductions and no opening, the roles take turns in this order."""
    race = {(): [role.taking(1)._replace(when=(), setup=0) for role in roles]}
    with patch.multiple(schedules, RACES=race, PROGRAM_RACE=race[()]):
        return ic.solve(table, options={"reduce": False, "opening": False}, **given)
