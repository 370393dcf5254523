"""Small tables that must be split as if they were hard. Dask workers import this too."""

import os
import signal
import zlib
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path

from implicit_cover.base.options import Options
from implicit_cover.engines.auto.roles import STRATEGIES
from implicit_cover.engines.splitting import DivisibleTable
from implicit_cover.tables.settling import FREE


@dataclass(frozen=True)
class Stubborn(DivisibleTable):
    """No subproblem is attacked while it has more than `easy` free columns."""

    easy: int = 0
    mines: Path | None = None
    """Each file in this folder kills a process once, just after that has closed a subproblem: the
    task's own if its name begins with "task", and else the worker above it too."""

    def piece(self, assumptions):
        piece = super().piece(assumptions)
        free = zlib.decompress(assumptions).count(FREE) if assumptions else self.table.column_count
        attack = piece.attack

        def attack_if_easy(*arguments):
            if free > self.easy:
                return []
            try:
                return attack(*arguments)
            finally:
                self._step_on_a_mine()

        piece.attack = attack_if_easy
        return piece

    def _step_on_a_mine(self):
        for mine in sorted(self.mines.iterdir()) if self.mines else ():
            with suppress(FileNotFoundError):
                mine.unlink()
                if not mine.name.startswith("task"):
                    os.kill(os.getppid(), signal.SIGKILL)
                os.kill(os.getpid(), signal.SIGKILL)


def stubborn(table, strategies=("cores",), assumed=4, mines=None):
    methods = {name: STRATEGIES[name] for name in strategies}
    return Stubborn(table, methods, Options(), (1,), max(table.column_count - assumed, 0), mines)
