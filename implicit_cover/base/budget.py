"""The limits of one run, and the keywords by which users give them."""

import math
import re
import time
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field, replace
from fractions import Fraction
from typing import TypedDict

from implicit_cover.base.costs import Cost, exact
from implicit_cover.base.errors import InputError, Stopped
from implicit_cover.base.options import Options, parse_options
from implicit_cover.base.result import Progress

TIME_LIMIT = "time limit"

_GRACE_SECONDS = 0.35
"""Together with printing, this lets a run end within half a second of its limit."""


class Settings(TypedDict, total=False):
    """The keywords that every solving function takes. `SHARED_KEYWORDS` explains them."""

    time_limit: float | None
    memory_limit: int | str | None
    threads: int
    seed: int
    options: Mapping[str, object] | None
    progress: Callable[[Progress], object] | None


@dataclass(frozen=True)
class Budget:
    seconds: float = math.inf
    memory: int | None = None
    progress: Callable[[Progress], object] | None = None
    started: float = field(default_factory=time.monotonic)

    @property
    def elapsed(self) -> float:
        return time.monotonic() - self.started

    @property
    def left(self) -> float:
        return self.seconds - self.elapsed

    def sparing(self, seconds: float) -> "Budget":
        """For a search whose answer will take about this long to build and check."""
        if seconds <= _GRACE_SECONDS:
            return self
        return replace(self, seconds=max(self.seconds - seconds + _GRACE_SECONDS, self.seconds / 2))

    def stopping_at(self, gap: Cost) -> "Budget":
        """The run also stops once its bound is within this share of its cost."""
        if gap == 0:
            return self
        digits, places = exact(gap)
        if digits < 0:
            raise InputError(f"the gap must be a share from 0, such as 0.05, not {gap!r}")

        def watch(now: Progress) -> None:
            if self.progress:
                self.progress(now)
            if now.cost is not None and now.lower_bound is not None:
                cost, bound = Fraction(now.cost), Fraction(now.lower_bound)
                if 0 < abs(cost - bound) * 10**places <= digits * abs(cost):
                    raise Stopped("gap")

        return replace(self, progress=watch)

    def for_the_answer(self, stopped: str | None) -> "Budget":
        """For building and checking the answer, given why the search was stopped, if it was."""
        left = 0 if stopped in ("SIGINT", "SIGTERM") else max(self.left, 0)
        return Budget(left + _GRACE_SECONDS, self.memory)


def configure(settings: Settings) -> tuple[Options, Budget]:
    """Check the user's keywords, and start the clock."""
    for keyword in settings.keys() - Settings.__annotations__.keys():
        raise TypeError(f"unexpected keyword {keyword!r}; `--set` options go in options={{...}}")
    seconds, memory = settings.get("time_limit"), settings.get("memory_limit")
    if seconds is not None and not (isinstance(seconds, int | float) and seconds >= 0):
        raise InputError(f"the time limit must be a number of seconds from 0, not {seconds!r}")
    given = settings.get("options") or {}
    options = parse_options(
        given,
        settings.get("seed", 0),
        settings.get("threads", 1),
        None if seconds == math.inf else seconds,
    )
    return options, Budget(
        math.inf if seconds is None else seconds,
        None if memory is None else parse_size(str(memory)),
        settings.get("progress"),
    )


def parse_size(text: str) -> int:
    """Bytes from a size whose units are powers of 1024.

    >>> parse_size("1.5 KB")
    1536
    """
    match = re.fullmatch(r"\s*(\d{1,18}(?:\.\d*)?)\s*(?:([KMGT])I?)?B?\s*", text.upper())
    if not match or float(match[1]) == 0:
        raise InputError(f"the memory limit must be a size such as 500M or 2G, not {text!r}")
    return min(int(float(match[1]) * 1024 ** " KMGT".index(match[2] or " ")), 2**60)
