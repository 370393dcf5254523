"""The smallest pattern for each fault of a netlist, with a result for each as it ends."""

import math
import random
import time
from collections import Counter
from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import closing
from dataclasses import dataclass, field, replace
from functools import partial
from itertools import islice
from typing import Any, NamedTuple, Unpack

from implicit_cover.base.budget import TIME_LIMIT, Budget, Settings, configure
from implicit_cover.base.errors import Stopped, require_kind
from implicit_cover.base.options import Options
from implicit_cover.base.result import Progress, Result, Status
from implicit_cover.base.search import Found, Proved, Search
from implicit_cover.circuits.netlist import Netlist
from implicit_cover.engines.registry import Takes, require_engine
from implicit_cover.patterns.checker import Pattern, check_patterns
from implicit_cover.patterns.relaxation import relaxed
from implicit_cover.patterns.search import search_fault
from implicit_cover.patterns.simulation import Columns, Simulation
from implicit_cover.patterns.stuck_at import Fault, collapsed, name_of
from implicit_cover.runtime.pool import run_locally
from implicit_cover.runtime.signals import CaughtSignals
from implicit_cover.runtime.supervisor import blaming_the_engine, stream

_RANDOM_VECTORS = 256
_FIRST_WORK = 0.25
_WORK_GROWTH = 8
"""A hard fault waits for the next round, so that it does not keep the easy ones from their turn."""
_FAULTS_PER_JOB, _GATES_PER_FAULT = 8, 200
"""They share a fork, and a pass of the checker over all gates. So a large netlist takes more."""
_FEWEST_RELAXED, _MOST_RELAXED = 256, 8192
"""Faults whose random patterns are cut down in one pass over the gates."""
_SPECIFIED_AT_ONCE = 200_000
"""Inputs in the patterns of such a pass. With more, a short run would end before it reports any."""
_SECONDS_PER_FAULT, _SECONDS_PER_SPECIFIED = 2e-5, 1e-6
"""For building and printing the result, which the time limit must leave room for."""


@dataclass(frozen=True, kw_only=True)
class Coverage(Result):
    """`cost` adds up the specified inputs. `selected` maps each detected fault to its pattern.

    >>> import implicit_cover as ic
    >>> smallest_for_all(ic.read("examples/majority.bench")).faults["ab/0"].status
    'optimal'
    """

    faults: Mapping[str, Result] = field(repr=False)

    def to_dict(self) -> dict[str, Any]:
        keys = ("status", "cost", "lower_bound", "engine")
        each = {name: {key: getattr(own, key) for key in keys} for name, own in self.faults.items()}
        return super().to_dict() | {"faults": each}


class _Finding(NamedTuple):
    fault: Fault
    found: Found | None = None
    proved: Proved = Proved(0, "simulation")
    seconds: float = 0.0

    @property
    def is_settled(self) -> bool:
        return self.proved.lower >= (self.found.cost if self.found else math.inf)

    @property
    def specified(self) -> int:
        return self.found.cost if self.found else 0

    def as_search(self, engine: str) -> Search[Pattern]:
        search: Search[Pattern] = Search(engine)
        if self.found:
            search.accept(self.found)
        search.accept(self.proved)
        return search


def smallest_for_all(
    netlist: Netlist,
    engine: str = "auto",
    *,
    on_fault: Callable[[str, Result], object] | None = None,
    **settings: Unpack[Settings],
) -> Coverage:
    """`smallest` for each of `faults(netlist)`. `on_fault` is told of each as it is settled.

    >>> import implicit_cover as ic
    >>> result = smallest_for_all(ic.read("examples/majority.bench"))
    >>> result.status, result.stats["detected"], result.faults["y/1"].cost
    ('optimal', 17, 2)
    """
    options, budget = configure(settings)
    require_engine(engine, Takes.TABLES | Takes.ALL_FAULTS)
    faults, findings = collapsed(require_kind(netlist, Netlist)), dict[Fault, _Finding]()
    rounds = partial(_rounds, netlist, faults, engine, options)
    stopped, settled, specified = None, 0, 0
    sparing = budget.sparing(_SECONDS_PER_FAULT * len(faults))
    try:
        with CaughtSignals() as signals, closing(stream(rounds, sparing, signals)) as batches:
            for batch in batches:
                earlier = (findings[at.fault] for at in batch if at.fault in findings)
                specified += sum(at.specified for at in batch) - sum(at.specified for at in earlier)
                findings |= {finding.fault: finding for finding in batch}
                for finding in filter(lambda finding: finding.is_settled, batch):
                    settled += 1
                    if on_fault:
                        on_fault(name_of(netlist, finding.fault), _result_of(finding))
                if budget.progress:
                    phase = f"{settled:,} of {len(faults):,} faults"
                    budget.progress(Progress(budget.elapsed, phase, None, None, None, None))
                if sparing.sparing(_SECONDS_PER_SPECIFIED * specified).left <= 0:
                    raise Stopped(TIME_LIMIT)
    except KeyboardInterrupt:
        stopped = "SIGINT"
    except Stopped as stop:
        stopped = str(stop)
    untried = _result_of(_Finding(faults[0]))
    results = {
        name_of(netlist, fault): _result_of(findings[fault]) if fault in findings else untried
        for fault in faults
    }
    return _summed(results, engine, budget, stopped)


def _result_of(finding: _Finding) -> Result:
    _, found, (lower, prover), seconds = finding
    status: Status
    if finding.is_settled:
        status = "optimal" if found else "infeasible"
    else:
        status = "feasible" if found else "unknown"
    return Result(
        status=status,
        cost=found.cost if found else None,
        lower_bound=None if status == "infeasible" else int(lower),
        selected=found.answer if found else None,
        engine=prover,
        seconds=round(seconds, 4),
        stats={"found_by": found.engine} if found and found.engine != prover else {},
    )


def _summed(
    results: dict[str, Result], engine: str, budget: Budget, stopped: str | None
) -> Coverage:
    counts = Counter(result.status for result in results.values())
    detected = {name: result for name, result in results.items() if result.selected is not None}
    status: Status = (
        "unknown" if counts["unknown"] else "feasible" if counts["feasible"] else "optimal"
    )
    stats: dict[str, object] = {
        "faults": len(results),
        "detected": len(detected),
        "smallest": counts["optimal"],
        "redundant": counts["infeasible"],
        "open": counts["unknown"],
        "coverage": round(len(detected) / len(results), 6),
    }
    if stopped and status != "optimal":
        stats["stopped"] = stopped
    [(engine, _)] = Counter(result.engine for result in results.values()).most_common(1)
    return Coverage(
        status=status,
        cost=None if status == "unknown" else sum(len(at.selected) for at in detected.values()),
        lower_bound=sum(result.lower_bound or 0 for result in detected.values()),
        selected={name: result.selected for name, result in detected.items()},
        engine=engine,
        seconds=round(budget.elapsed, 4),
        stats=stats,
        faults=results,
    )


def _rounds(
    netlist: Netlist, faults: Sequence[Fault], engine: str, options: Options
) -> Iterator[list[_Finding]]:
    """Batches of checked findings. Each is better than the last one for its fault."""
    waiting, work = list[_Finding](), _FIRST_WORK
    for simulated in _by_simulation(netlist, faults, options.seed):
        yield simulated
        waiting += (finding for finding in simulated if not finding.is_settled)
    waiting = sorted(waiting, key=lambda finding: finding.found is not None)
    while waiting and engine != "simulation":
        size = (
            max(_FAULTS_PER_JOB, len(netlist.gates) // _GATES_PER_FAULT)
            if work == _FIRST_WORK
            else 1
        )
        jobs = [waiting[at : at + size] for at in range(0, len(waiting), size)]
        improve = partial(_improved, netlist, engine, replace(options, threads=1), work)
        waiting, work = [], work * _WORK_GROWTH
        for _, batch in run_locally(improve, jobs, options.threads):
            if isinstance(batch, Exception):
                raise batch
            yield batch
            waiting += (finding for finding in batch if not finding.is_settled)


def _by_simulation(
    netlist: Netlist, faults: Sequence[Fault], seed: int
) -> Iterator[list[_Finding]]:
    """Random patterns detect most faults, so even a short run knows the coverage."""
    draw = random.Random(seed).getrandbits
    vectors = Columns({net: draw(_RANDOM_VECTORS) for net in netlist.inputs}, _RANDOM_VECTORS)
    simulation, left, size = Simulation(netlist, vectors), iter(faults), _FEWEST_RELAXED
    while some := list(islice(left, size)):
        lasts = ((fault, simulation.detecting(fault).bit_length()) for fault in some)
        trials = {fault: last - 1 for fault, last in lasts if last}
        patterns = zip(trials, relaxed(netlist, vectors, list(trials.items())), strict=True)
        found = {fault: Found(len(pattern), pattern, "simulation") for fault, pattern in patterns}
        yield _checked(netlist, [_Finding(fault, found.get(fault)) for fault in some])
        specified = sum(at.cost for at in found.values())
        size = min(
            max(size * _SPECIFIED_AT_ONCE // (specified + 1), _FEWEST_RELAXED), _MOST_RELAXED
        )


def _improved(
    netlist: Netlist, engine: str, options: Options, work: float, job: list[_Finding]
) -> list[_Finding]:
    findings = []
    for finding in job:
        fault, found, _, seconds = finding
        started, search = time.monotonic(), finding.as_search(engine)
        with search.attempt(work=work) as attempt:
            search_fault(netlist, fault, engine, options, attempt)
        if search.best is not None:
            found = Found(len(search.best), search.best, search.finder)
        seconds += time.monotonic() - started
        findings.append(_Finding(fault, found, Proved(search.lower, search.closer), seconds))
    return _checked(netlist, findings)


def _checked(netlist: Netlist, findings: list[_Finding]) -> list[_Finding]:
    with blaming_the_engine():
        check_patterns(netlist, [(at.fault, at.found.answer) for at in findings if at.found])
    return findings
