"""Patterns stay as small as their faults, however large the netlist is."""

import json
import os
from itertools import product

from hypothesis import given

import implicit_cover as ic
from implicit_cover.circuits.netlist import Gate, Netlist
from implicit_cover.patterns.relaxation import relaxed
from implicit_cover.patterns.simulation import Columns
from implicit_cover.patterns.stuck_at import collapsed
from tests.patterns.test_patterns import MAJORITY, detects, netlists
from tests.referee import command


@given(netlists())
def test_a_pattern_that_is_cut_down_still_detects_its_fault(netlist):
    count = 1 << len(netlist.inputs)
    vectors = [{net: at >> k & 1 for k, net in enumerate(netlist.inputs)} for at in range(count)]
    columns = {net: sum(vectors[at][net] << at for at in range(count)) for net in netlist.inputs}
    pairs = product(collapsed(netlist), range(count))
    trials = [(fault, at) for fault, at in pairs if detects(netlist, fault, vectors[at])]
    patterns = relaxed(netlist, Columns(columns, count), trials)
    for (fault, at), pattern in zip(trials, patterns, strict=True):
        assert detects(netlist, fault, pattern)
        assert pattern.items() <= vectors[at].items()


def test_a_stopped_run_specifies_no_input_that_a_fault_cannot_need():
    gates = {f"y{at}": Gate("AND", (f"a{at}", f"b{at}")) for at in range(500)}
    inputs = tuple(net for gate in gates.values() for net in gate.inputs)

    def interrupt(*_):
        raise KeyboardInterrupt

    result = ic.patterns.smallest_for_all(Netlist(inputs, tuple(gates), gates), on_fault=interrupt)
    assert (result.status, result.stats["coverage"]) == ("feasible", 1)
    assert max(map(len, result.selected.values())) == 2


def test_a_users_functions_run_in_the_callers_process():
    told, moments = [], []
    ic.patterns.smallest_for_all(
        ic.read(MAJORITY),
        on_fault=lambda *_: told.append(os.getpid()),
        progress=lambda _: moments.append(os.getpid()),
        time_limit=100,
        threads=2,
    )
    assert (told, set(moments)) == ([os.getpid()] * 17, {os.getpid()})


def test_check_accepts_patterns_that_specify_every_input(tmp_path):
    found = json.loads(command("patterns", MAJORITY, "--json").stdout)["selected"]
    whole = {fault: dict.fromkeys("abc", 0) | pattern for fault, pattern in found.items()}
    (tmp_path / "answer.json").write_text(json.dumps({"selected": whole, "cost": 51}))
    assert command("check", MAJORITY, tmp_path / "answer.json").returncode == 0
