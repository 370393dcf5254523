"""Shift scheduling: staff each hour of a week, with at most five shifts for a person."""

import implicit_cover as ic


def step(state, hour, works):
    """A shift lasts six to eight hours, and eleven hours of rest follow it."""
    was_working, hours, shifts = state
    if works == was_working:
        return (works, min(hours + 1, 11), shifts) if not works or hours < 8 else None
    return (
        (works, 1, shifts + works)
        if hours >= (11 if works else 6) and shifts + works <= 5
        else None
    )


weeks = ic.implicit.Subsets(range(7 * 24)).accepted_by((False, 11, 0), step)
result = ic.solve(weeks.table({10: weeks, 7: weeks.sized(at_most=24)}), time_limit=300)
print(weeks, result.status, f"cost {result.cost}")
print("hours for each person:", *map(len, weeks.sets_in(result.selected)))
