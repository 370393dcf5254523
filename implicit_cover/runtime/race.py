"""Engines take turns on one problem, each in its own process, and share their bounds.

Turns are measured in the work that engines report, never by a clock, so one thread gives the same
run every time. An engine that crashes or runs out of memory loses only its own work.
"""

import math
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from typing import Any, Generic

from implicit_cover.base.errors import Stopped
from implicit_cover.base.search import Answer, Found, Proved, Search
from implicit_cover.runtime import memory
from implicit_cover.runtime.workers import Ended, Line, Worker, wait

_SHORTEST_TURN = 0.02
_LONGEST_TURN = 0.25
_FRUITFUL_WEIGHT = 0.2
"""Turns that move a bound still count a little as stalling, since the steps may be tiny."""


@dataclass(frozen=True)
class Racer(Generic[Answer]):
    engine: str
    run: Callable[[Search[Answer]], None]
    share: float = 1.0
    """Its part of the work, relative to the other racers."""
    delay: float = 0.0
    """It joins once the others have stalled for this much work, or when a thread is idle."""
    patience: float = math.inf
    """After this much work without a better bound its share is a half, then a third, and so on."""
    in_team: bool = False
    """The search is closed once all such racers have returned. If one fails, all drop out."""


@dataclass(frozen=True)
class _TurnOver:
    work: float


@dataclass(eq=False)
class _Lane:
    racer: Racer[Any]
    worker: Worker | None = None
    running: bool = False
    clock: float = 0.0
    """Its work divided by its share. The lane that is furthest behind goes next."""
    fruitless: float = 0.0


def race(racers: Iterable[Racer[Answer]], search: Search[Answer], threads: int = 1) -> None:
    """Run until the search is closed or every racer has ended.

    If they have all ended with the search open and one of them failed, its error is raised.
    """
    lanes = [_Lane(racer) for racer in racers]
    failure: Exception | None = None
    total = stalled = 0.0
    try:
        while lanes and not search.closed:
            _hand_out_turns(lanes, search, threads, total, stalled)
            for lane, message in _receive(lanes):
                if isinstance(message, _TurnOver):
                    racer, lane.running = lane.racer, False
                    lane.clock += message.work * (1 + lane.fruitless / racer.patience) / racer.share
                    stalled += message.work * (1 if lane.fruitless else _FRUITFUL_WEIGHT)
                    lane.fruitless += message.work
                    total += message.work
                    search.spend(message.work)
                elif isinstance(message, Ended):
                    _retire(lane, message.error, lanes, search)
                    failure = message.error or failure
                else:
                    gap = search.lower, search.upper
                    search.accept(message)
                    if isinstance(message, Found | Proved) and gap != (search.lower, search.upper):
                        lane.fruitless = 0.0
                if search.closed:
                    return  # what else has arrived depends on timing
    finally:
        for lane in lanes:
            _kill(lane)
    if failure and not search.closed:
        raise failure


def _retire(lane: _Lane, error: Exception | None, lanes: list[_Lane], search: Search[Any]) -> None:
    if lane not in lanes:  # it went with its team
        return
    racer = lane.racer
    team = [other for other in lanes if other.racer.in_team] if racer.in_team else []
    for leaving in team if error and team else [lane]:
        lanes.remove(leaving)
        _kill(leaving)
    if error:
        search.remark(f"{racer.engine} dropped out: {str(error).strip().splitlines()[-1]}")
    elif team == [lane]:
        search.accept(Proved(math.inf, racer.engine))


def _hand_out_turns(
    lanes: list[_Lane], search: Search[Any], threads: int, total: float, stalled: float
) -> None:
    turn = min(max(total / 10, _SHORTEST_TURN), _LONGEST_TURN)
    while sum(lane.running for lane in lanes) < min(threads, len(lanes)):
        lane = min(
            (lane for lane in lanes if not lane.running),
            key=lambda lane: (max(lane.racer.delay - stalled, 0), lane.clock * bool(lane.worker)),
        )
        lane.running = True
        if lane.worker is None:
            lane.clock = min((other.clock for other in lanes if other.worker), default=0.0)
            lane.worker = Worker(_entrant(lane.racer, search, turn))
            continue
        try:
            lane.worker.line.send((turn, search.lower, search.upper, search.best))
        except BrokenPipeError:
            continue  # it died while it waited, which `_receive` will see


def _entrant(racer: Racer[Answer], search: Search[Answer], turn: float) -> Callable[[Line], None]:
    def run(line: Line) -> None:
        spent = 0.0

        def pause(work: float) -> None:
            nonlocal spent, turn
            spent += work
            if spent >= turn:
                turn, own.lower, own.upper, own.best = line.ask(_TurnOver(spent))
                spent = 0.0

        own: Search[Answer] = Search(racer.engine, line.send, pause)
        own.lower, own.upper, own.best = search.lower, search.upper, search.best
        with own.running():
            racer.run(own)

    return run


def _receive(lanes: list[_Lane]) -> list[tuple[_Lane, Any]]:
    started = [(lane, lane.worker) for lane in lanes if lane.worker]
    wait((worker for _, worker in started), 0.05)
    doomed = memory.greediest([worker.pid for _, worker in started])
    return [
        (lane, message)
        for lane, worker in started
        for message in (
            [Ended(Stopped(memory.REASON))] if worker.pid == doomed else worker.messages()
        )
    ]


def _kill(lane: _Lane) -> None:
    if lane.worker:
        lane.worker.kill()
