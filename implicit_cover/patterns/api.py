"""`smallest` and `compact`: from a netlist to checked patterns."""

from functools import partial
from typing import Unpack

from implicit_cover.base.budget import Settings, configure
from implicit_cover.base.errors import require_kind
from implicit_cover.base.result import Result
from implicit_cover.circuits.netlist import Netlist
from implicit_cover.engines.registry import Takes, require_engine
from implicit_cover.engines.running import run_search
from implicit_cover.patterns.checker import check_patterns
from implicit_cover.patterns.search import search_fault
from implicit_cover.patterns.stuck_at import name_of, parse_fault
from implicit_cover.runtime.supervisor import blaming_the_engine

_SMALL_NETLIST = 5000
"""Gates. The formula of a fault in such a netlist is built in a tenth of a second."""


def smallest(
    netlist: Netlist, fault: str, engine: str = "auto", **settings: Unpack[Settings]
) -> Result:
    """A pattern for the fault that specifies the fewest inputs. A redundant fault is `infeasible`.

    >>> import implicit_cover as ic
    >>> smallest(ic.read("examples/majority.bench"), "ab/0").selected
    {'a': 1, 'b': 1, 'c': 0}
    """
    options, budget = configure(settings)
    require_engine(engine)
    stuck = parse_fault(require_kind(netlist, Netlist), fault)
    job = partial(search_fault, netlist, stuck)
    outcome = run_search(job, engine, options, budget, small=len(netlist.gates) <= _SMALL_NETLIST)
    if (pattern := outcome.search.best) is None:
        return outcome.result(Result, None)
    with blaming_the_engine():
        check_patterns(netlist, [(stuck, pattern)])
    return outcome.result(Result, len(pattern), selected=pattern)


def compact(netlist: Netlist, engine: str = "auto", **settings: Unpack[Settings]) -> Result:
    """Few patterns that detect every testable fault. It ends by itself, with or without a proof.

    >>> import implicit_cover as ic
    >>> result = compact(ic.read("examples/majority.bench"))
    >>> result.status, result.cost
    ('optimal', 6)
    """
    from implicit_cover.engines.sampling.bound import Apart
    from implicit_cover.patterns.compaction import Redundant, search_pattern_set

    options, budget = configure(settings)
    require_engine(engine, Takes.TABLES | Takes.PATTERN_SETS)
    require_kind(netlist, Netlist)
    outcome = run_search(partial(search_pattern_set, netlist), engine, options, budget)
    search = outcome.search
    if search.best is None:
        return outcome.result(Result, None)
    vectors, detectors = search.best
    with blaming_the_engine():
        check_patterns(netlist, [(fault, vectors[at]) for fault, at in detectors.items()])
    search.stats["detected"] = len(detectors)
    rows, apart = list(detectors), search.kept(Apart) or Apart([])
    redundant = search.kept(Redundant) or Redundant([])
    search.stats["redundant_faults"] = [name_of(netlist, at) for at in redundant.faults]
    search.stats["apart_faults"] = [name_of(netlist, rows[at]) for at in apart.rows]
    return outcome.result(Result, len(vectors), selected=vectors)
