"""One registry: the names that results give are engines, and unread options are remarked on."""

from functools import partial
from pathlib import Path

import networkx
import pytest

import implicit_cover as ic
from implicit_cover.base.options import option_table
from implicit_cover.engines.registry import REGISTRY, Takes, engines_for
from implicit_cover.engines.running import STEPS
from tests.egraphs.test_extract import random_egraph
from tests.samples import hard_table, medium_table

EXAMPLES = Path(__file__).parents[1] / "examples"
MACHINE = ic.read(EXAMPLES / "controller.kiss2")
NETLIST = ic.read(EXAMPLES / "majority.bench")
TOGGLE = ic.fsm.Machine.from_rows(
    [("1", "a", "b", "0"), ("1", "b", "c", "0"), ("1", "c", "a", "1")]
)
SAMPLE = ic.fsm.Sample.from_words(
    [(word, word.count("a") % 2 == 1) for word in ("", "a", "aa", "b", "ba")]
)
CALLS = {
    "machine": (partial(ic.fsm.minimize, MACHINE), Takes.CONTROLLERS),
    "sample": (partial(ic.fsm.minimize, SAMPLE), Takes.TREES),
    "logic": (partial(ic.logic.minimize, ic.read(EXAMPLES / "digits.pla")), Takes.FUNCTIONS),
    "gpis": (partial(ic.gpi.select, TOGGLE), Takes.GPIS),
    "encodeable": (partial(ic.gpi.select, TOGGLE, encodeable=True), Takes.GPIS),
    "codes": (partial(ic.encoding.encode, TOGGLE), Takes.CODES),
    "colouring": (partial(ic.graphs.colour, networkx.mycielski_graph(4)), Takes.COLOURINGS),
    "clique": (partial(ic.graphs.solve, networkx.wheel_graph(6), "clique"), Takes.CLIQUES),
    "term": (partial(ic.egraphs.extract, random_egraph(4, classes=30)), Takes.EGRAPHS),
    "faults": (partial(ic.patterns.smallest_for_all, NETLIST), Takes.ALL_FAULTS),
    "patterns": (partial(ic.patterns.compact, NETLIST), Takes.PATTERN_SETS),
}


@pytest.mark.parametrize("name", CALLS)
def test_each_own_engine_gives_a_true_result_whose_names_are_engines(name):
    solve, forms = CALLS[name]
    best = solve()
    assert solve(best.engine).cost == best.cost
    for engine in engines_for(forms):
        result = solve(engine)
        assert result.lower_bound <= best.cost <= result.cost, engine
        names = {result.engine, result.stats.get("found_by", engine)}
        assert names <= set(engines_for(forms | Takes.TABLES)), engine


def test_local_search_is_credited_and_can_be_named():
    result = ic.solve(hard_table(), time_limit=0.5)
    assert result.stats.get("found_by", result.engine) == "local search"
    alone = ic.solve(medium_table(3), "local search")
    assert alone.lower_bound <= ic.solve(medium_table(3)).cost <= alone.cost
    assert alone.status == "optimal" or alone.stopped == "local search has stalled"


def test_an_engine_of_another_application_is_refused_with_those_that_fit():
    with pytest.raises(ic.InputError, match=r"no engine 'merging' for this problem; .* cdcl"):
        ic.solve(medium_table(3), "merging")
    with pytest.raises(ic.InputError, match="a machine that is a tree"):
        ic.fsm.minimize(MACHINE, "folding")


@pytest.mark.parametrize(
    ("solve", "option", "is_read"),
    [
        (partial(ic.fsm.minimize, MACHINE), {"dominance": "alpha"}, False),
        (partial(ic.fsm.minimize, MACHINE, "implicit"), {"dominance": "alpha"}, True),
        (partial(ic.solve, medium_table(3)), {"dominance": "alpha"}, True),
        (partial(ic.solve, medium_table(3), "branch"), {"cuts": False}, False),
        (partial(ic.solve, medium_table(3), "cdcl"), {"cuts": False, "reduce": False}, True),
        (partial(ic.solve, medium_table(3), "cdcl", threads=2), {"cuts": False}, True),
        (partial(ic.solve, medium_table(3)), {"zeros": "empty"}, True),
    ],
)
def test_an_option_that_nothing_reads_gets_a_remark(solve, option, is_read):
    remarks = solve(options=option).stats.get("remarks", [])
    assert [f"option {next(iter(option))} had no effect" in at for at in remarks] == [True] * (
        not is_read
    )


def test_each_reader_of_an_option_is_an_engine_or_a_step_or_else_all_are_neither():
    for name, option in option_table().items():
        readers = set(option.metadata["readers"].split(", "))
        assert readers <= {*REGISTRY, *STEPS} or readers.isdisjoint({*REGISTRY, *STEPS}), name
