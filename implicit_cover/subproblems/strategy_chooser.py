"""Chooses the strategy for the subproblems, by letting a rival try some of them too."""

import math
from collections.abc import Iterable

from implicit_cover.subproblems.values import Report, Task

_RIVALS_SHARE = 0.05
"""The part of all work that may go into comparisons, after a few free ones."""
_FREE_GRAINS = 3
_MEMORY = 0.8
"""Deep subproblems may suit another strategy than the first ones, so old comparisons fade."""
_CLEAR_LEAD = 1.5
"""A rival takes over once the binary logarithms of its speed-ups add up to this."""


class StrategyChooser:
    def __init__(self, strategies: Iterable[str], grain: float) -> None:
        self.leader, *rivals = strategies
        self._leads = dict.fromkeys(rivals, 0.0)
        """The rival whose turn it is comes first."""
        self._credit = _FREE_GRAINS * grain

    def next_rival(self, work: float) -> str | None:
        """A rival for a task with this much work, if one is due."""
        if not self._leads or self._credit <= 0:
            return None
        self._credit -= work
        rival = next(iter(self._leads))
        self._leads[rival] = self._leads.pop(rival)
        return rival

    def record(self, task: Task, report: Report) -> None:
        self._credit += _RIVALS_SHARE * report.work
        if task.rival is None:
            return
        self._credit += task.work - report.rival_work
        if report.rival_ratio is None or task.strategy != self.leader:
            return
        # A rival is stopped before it can lose by much, so it may not win by much either.
        lead = _MEMORY * self._leads[task.rival] + min(-math.log2(report.rival_ratio), 1)
        self._leads[task.rival] = lead
        if lead >= _CLEAR_LEAD:
            del self._leads[task.rival]
            self._leads[self.leader], self.leader = 0, task.rival
