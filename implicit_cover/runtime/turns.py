"""Hands out the turns of a race, and passes the racers' news between their processes."""

import math
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from typing import Any

from implicit_cover.base.errors import Stopped
from implicit_cover.base.search import Answer, Found, Proved, Search
from implicit_cover.runtime import memory
from implicit_cover.runtime.race import Racer
from implicit_cover.runtime.workers import Ended, Parent, Worker, ready, start

_POLL_SECONDS = 0.05
_SHORTEST_TURN = 0.02
_LONGEST_TURN = 0.25
_FRUITFUL_WEIGHT = 0.2
"""Turns that move a bound still count a little as stalling, since the steps may be tiny."""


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


def take_turns(racers: Iterable[Racer[Answer]], search: Search[Answer], threads: int) -> None:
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
            lane.worker = start(_entrant(lane.racer, search, turn))
            continue
        try:
            lane.worker.line.send((turn, search.lower, search.upper, search.best))
        except OSError:
            continue  # it died while it waited, which `_receive` will see


def _entrant(racer: Racer[Answer], search: Search[Answer], turn: float) -> Callable[[Parent], None]:
    def run(parent: Parent) -> None:
        spent = 0.0

        def pause(work: float) -> None:
            nonlocal spent, turn
            spent += work
            if spent >= turn:
                turn, own.lower, own.upper, own.best = parent.ask(_TurnOver(spent))
                spent = 0.0

        own: Search[Answer] = Search(racer.engine, parent.line.send, pause)
        own.lower, own.upper, own.best = search.lower, search.upper, search.best
        with own.running():
            racer.run(own)

    return run


def _receive(lanes: list[_Lane]) -> list[tuple[_Lane, Any]]:
    started = {lane.worker: lane for lane in lanes if lane.worker}
    speaking = ready(started, _POLL_SECONDS)
    doomed = memory.greediest([worker.pid for worker in started])
    return [
        (lane, Ended(Stopped(memory.REASON)) if worker.pid == doomed else worker.receive())
        for worker, lane in started.items()
        if worker.pid == doomed or worker in speaking
    ]


def _kill(lane: _Lane) -> None:
    if lane.worker:
        lane.worker.kill()
