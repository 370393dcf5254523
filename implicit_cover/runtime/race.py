"""Engines take turns on one problem, each in its own process, and share their bounds.

Turns are measured in the work that engines report, never by a clock, so one thread gives the same
run every time. An engine that crashes or runs out of memory loses only its own work.
"""

from collections.abc import Callable, Iterable
from dataclasses import dataclass
from typing import Any

from implicit_cover.base.errors import Stopped
from implicit_cover.base.search import Answer, Bound, Found, Proved, Search
from implicit_cover.runtime import memory
from implicit_cover.runtime.calling import Call
from implicit_cover.runtime.racers import Coordinator, Racer
from implicit_cover.runtime.supervisor import move_to_worker
from implicit_cover.runtime.workers import Ended, Parent, Worker, ready, start

_POLL_SECONDS, _NEWS_SECONDS = 0.05, 0.005
_SHORTEST_TURN = 0.02
_LONGEST_TURN = 0.25
_FRUITFUL_WEIGHT = 0.2
"""Turns that move a bound still count a little as stalling, since the steps may be tiny."""
_GRACE, _LEAST_STANDING = 0.12, 0.01
"""A racer may take this much work to its first bound, before it counts as being behind."""


@dataclass(frozen=True)
class _TurnOver:
    work: float
    report: Any = None
    """A racer with tasks ends its turn when it has one."""


@dataclass(eq=False)
class _Lane:
    racer: Racer
    worker: Worker | None = None
    running: bool = False
    clock: float = 0.0
    """Its work divided by its share. The lane that is furthest behind goes next."""
    fruitless: float = 0.0
    lower: Bound = 0
    """The best bound that it has proved itself."""
    task: Any = None

    @property
    def wants_a_turn(self) -> bool:
        tasks = self.racer.tasks
        return not self.running and (not tasks or self.task is not None or tasks.has_task())

    def charge(self, work: float, lower: Bound) -> None:
        """Work weighs more the longer it has been in vain, and the further its bound is behind."""
        patience = self.racer.patience
        if self.lower < lower and self.fruitless > _GRACE:
            patience *= max((self.lower / lower) ** self.racer.strictness, _LEAST_STANDING)
        self.clock += work * (1 + self.fruitless / patience) / self.racer.share
        self.fruitless += work


def _known_to(racer: Racer, search: Search[Any]) -> tuple[Bound, Bound, Any]:
    return 0 if racer.strictness else search.lower, search.upper, search.best


def race(
    racers: Iterable[Racer],
    search: Search[Answer],
    threads: int = 1,
    coordinator: Coordinator | None = None,
) -> None:
    """Run until the search is closed or every racer has ended.

    If they have all ended with the search open and one of them failed, its error is raised.
    """
    if search.closed:
        return
    move_to_worker()
    awaits_news = coordinator and coordinator.awaits_news
    lanes = [_Lane(racer) for racer in racers]
    failure: Exception | None = None
    total = stalled = 0.0
    try:
        while (lanes or awaits_news) and not search.closed:
            _hand_out_turns(lanes, search, threads, total, stalled)
            for lane, message in _receive(lanes, _NEWS_SECONDS if awaits_news else _POLL_SECONDS):
                if isinstance(message, _TurnOver):
                    racer, lane.running = lane.racer, False
                    stalled += message.work * (1 if lane.fruitless else _FRUITFUL_WEIGHT)
                    lane.charge(message.work, search.lower)
                    total += message.work
                    if racer.tasks and message.report is not None:
                        racer.tasks.finish(lane.task, message.report)
                        lane.task = None
                    search.spend(message.work)
                elif isinstance(message, Ended):
                    _retire(lane, message.error, lanes, search)
                    failure = message.error or failure
                elif not isinstance(message, Call):
                    gap = search.lower, search.upper
                    search.accept(message)
                    if isinstance(message, Found | Proved) and gap != (search.lower, search.upper):
                        lane.fruitless = 0.0
                    if isinstance(message, Proved):
                        lane.lower = message.lower
                if search.closed:
                    return  # what else has arrived depends on timing
            if coordinator:
                coordinator.catch_up()
    finally:
        for lane in lanes:
            _kill(lane)
    if failure and not search.closed:
        raise failure


def _retire(lane: _Lane, error: Exception | None, lanes: list[_Lane], search: Search[Any]) -> None:
    racer = lane.racer
    lanes.remove(lane)
    _kill(lane)
    if racer.tasks and lane.task is not None:
        racer.tasks.give_back(lane.task)
    if error:
        search.remark(f"{racer.engine} dropped out: {str(error).strip().splitlines()[-1]}")


def _hand_out_turns(
    lanes: list[_Lane], search: Search[Any], threads: int, total: float, stalled: float
) -> None:
    turn = min(max(total / 10, _SHORTEST_TURN), _LONGEST_TURN)
    for _ in range(threads - sum(lane.running for lane in lanes)):
        lane = min(
            (lane for lane in lanes if lane.wants_a_turn),
            key=lambda lane: (max(lane.racer.delay - stalled, 0), lane.clock * bool(lane.worker)),
            default=None,
        )
        if lane is None:
            return
        lane.running, new_task = True, None
        if lane.racer.tasks and lane.task is None:
            lane.task = new_task = lane.racer.tasks.take()
        if lane.worker is None:
            lane.clock = min((other.clock for other in lanes if other.worker), default=0.0)
            lane.worker = start(_taking_turns(lane.racer, search, turn, new_task))
            continue
        try:
            lane.worker.line.send((turn, _known_to(lane.racer, search), new_task))
        except OSError:
            continue  # it died while it waited, which `_receive` will see


def _taking_turns(
    racer: Racer, search: Search[Answer], turn: float, first_task: Any
) -> Callable[[Parent], None]:
    def run(parent: Parent) -> None:
        spent, task = 0.0, first_task

        def end_turn(report: Any = None) -> Any:
            nonlocal spent, turn
            turn, known, new_task = parent.ask(_TurnOver(spent, report))
            own.learn(*known)
            spent = 0.0
            return new_task

        def pause(work: float) -> None:
            nonlocal spent
            spent += work
            if spent >= turn:
                end_turn()

        own: Search[Answer] = Search(racer.engine, parent.line.send, pause)
        own.learn(*_known_to(racer, search))
        with own.running():
            while racer.tasks:
                task = end_turn(racer.run(task, own))
            racer.run(own)

    return run


def _receive(lanes: list[_Lane], seconds: float) -> list[tuple[_Lane, Any]]:
    started = {lane.worker: lane for lane in lanes if lane.worker}
    speaking = ready(started, seconds)
    doomed = memory.greediest([worker.pid for worker in started])
    return [
        (lane, Ended(Stopped(memory.REASON)) if worker.pid == doomed else worker.receive())
        for worker, lane in started.items()
        if worker.pid == doomed or worker in speaking
    ]


def _kill(lane: _Lane) -> None:
    if lane.worker:
        lane.worker.kill()
