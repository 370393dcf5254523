import csv
import json
from functools import reduce
from itertools import combinations, product

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import implicit_cover as ic
from implicit_cover.base.options import Options
from implicit_cover.base.search import Search
from implicit_cover.circuits.netlist import Gate, Netlist
from implicit_cover.patterns.checker import detections
from implicit_cover.patterns.search import search_fault
from implicit_cover.patterns.simulation import Simulation
from implicit_cover.patterns.stuck_at import Fault, collapsed, name_of, parse_fault
from tests.referee import command

X = 0.5
MAJORITY = "examples/majority.bench"


@st.composite
def netlists(draw):
    inputs = tuple("abcd"[: draw(st.integers(1, 4))])
    gates = {}
    for number in range(draw(st.integers(1, 6))):
        kind = draw(
            st.sampled_from(["AND", "NAND", "OR", "NOR", "XOR", "XNOR", "NOT", "BUF", "ON", "OFF"])
        )
        count = 1 if kind in ("NOT", "BUF") else draw(st.integers(kind not in ("ON", "OFF"), 3))
        pins = tuple(draw(st.sampled_from([*inputs, *gates])) for _ in range(count))
        cubes = st.lists(st.text("01-", min_size=count, max_size=count), max_size=3)
        gates[f"g{number}"] = Gate(kind, pins, tuple(draw(cubes)) if kind in ("ON", "OFF") else ())
    outputs = draw(st.sets(st.sampled_from([*inputs, *gates]), max_size=2)) | {f"g{number}"}
    return Netlist(inputs, tuple(sorted(outputs)), gates)


def outputs_of(netlist, pattern, fault=None):
    """With X as a half, AND is the least value and OR the greatest."""
    values = {}
    for net in [*netlist.inputs, *netlist.gates]:
        value = pattern.get(net, X)
        if gate := netlist.gates.get(net):
            pins = [
                fault.value if fault and fault.pin == (net, at) else values[source]
                for at, source in enumerate(gate.inputs)
            ]
            if gate.kind in ("ON", "OFF"):
                products = (
                    [
                        {"1": pin, "0": 1 - pin, "-": 1}[at]
                        for at, pin in zip(cube, pins, strict=True)
                    ]
                    for cube in gate.cubes
                )
                value = max((min(own, default=1) for own in products), default=0)
            elif "X" in gate.kind:
                value = X if X in pins else sum(pins) % 2
            else:
                value = max(pins) if "OR" in gate.kind else min(pins)
            value = 1 - value if gate.kind in ("NAND", "NOR", "XNOR", "NOT", "OFF") else value
        values[net] = fault.value if fault and (fault.net, fault.pin) == (net, None) else value
    return [values[net] for net in netlist.outputs]


def detects(netlist, fault, pattern):
    pairs = zip(outputs_of(netlist, pattern), outputs_of(netlist, pattern, fault), strict=True)
    return any({good, bad} == {0, 1} for good, bad in pairs)


def all_patterns(netlist, values=(0, 1, X)):
    for given_values in product(values, repeat=len(netlist.inputs)):
        yield {net: at for net, at in zip(netlist.inputs, given_values, strict=True) if at != X}


def all_faults(netlist):
    places = [(net, pin) for net, readers in netlist.readers.items() for pin in [None, *readers]]
    return [Fault(net, value, pin) for net, pin in places for value in (0, 1)]


def fewest(netlist, fault):
    return min(
        (len(at) for at in all_patterns(netlist) if detects(netlist, fault, at)), default=None
    )


@given(netlists(), st.data())
def test_the_smallest_pattern_matches_brute_force(netlist, data):
    for fault in data.draw(st.lists(st.sampled_from(all_faults(netlist)), min_size=3, max_size=3)):
        assert parse_fault(netlist, name_of(netlist, fault)) == fault
        search = Search()
        with search.running():
            search_fault(netlist, fault, "auto", Options(), search)
        assert search.closed
        assert (None if search.best is None else len(search.best)) == fewest(netlist, fault)
        assert search.best is None or detects(netlist, fault, search.best)


@settings(max_examples=25)
@given(netlists())
def test_both_simulators_match_the_referee(netlist):
    trials = list(product(all_faults(netlist), all_patterns(netlist)))[::3]
    assert detections(netlist, trials) == [detects(netlist, *trial) for trial in trials]
    vectors = list(all_patterns(netlist, (0, 1)))
    simulation = Simulation(netlist, vectors)
    for fault in all_faults(netlist):
        shown = (detects(netlist, fault, vector) << at for at, vector in enumerate(vectors))
        assert simulation.detecting(fault) == sum(shown)


@settings(max_examples=25)
@given(netlists())
def test_each_fault_has_an_equal_among_the_collapsed(netlist):
    def behaviour(fault):
        return tuple(tuple(outputs_of(netlist, at, fault)) for at in all_patterns(netlist, (0, 1)))

    assert set(map(behaviour, all_faults(netlist))) == set(map(behaviour, collapsed(netlist)))


@settings(max_examples=20)
@given(netlists())
def test_a_compact_set_detects_all_and_its_bound_is_true(netlist):
    vectors = list(all_patterns(netlist, (0, 1)))
    tests = [
        {at for at, own in enumerate(vectors) if detects(netlist, fault, own)}
        for fault in all_faults(netlist)
    ]
    least = next(
        size
        for size in range(len(vectors) + 1)
        for chosen in combinations(range(len(vectors)), size)
        if all(own.intersection(chosen) for own in filter(None, tests))
    )
    result = ic.patterns.compact(netlist)
    assert result.lower_bound <= least <= result.cost == len(result.selected)
    assert all(own.intersection(map(vectors.index, result.selected)) for own in filter(None, tests))


@settings(max_examples=8)
@given(netlists(), st.integers(1, 2))
def test_all_faults_are_settled_and_told_once(netlist, threads):
    told = []
    result = ic.patterns.smallest_for_all(
        netlist, on_fault=lambda name, _: told.append(name), threads=threads
    )
    assert sorted(told) == sorted(ic.patterns.faults(netlist))
    expected = {name_of(netlist, at): fewest(netlist, at) for at in collapsed(netlist)}
    assert {name: own.cost for name, own in result.faults.items()} == expected
    assert (result.status, result.cost) == ("optimal", sum(filter(None, expected.values())))


def read(tmp_path, name, text):
    (tmp_path / name).write_text(text)
    return ic.read(tmp_path / name)


def test_flip_flops_are_scanned_in_both_formats(tmp_path):
    bench = read(tmp_path, "a", "y = nand(q, a)\nq = DFF(y)\nINPUT(a)\noutput(q)\n")
    blif = read(
        tmp_path, "b", ".model m\n.latch y q 0\n.inputs \\\n a\n.outputs q\n.names q a y\n11 0\n"
    )
    for netlist in (bench, blif):
        assert (netlist.inputs, netlist.outputs) == (("q", "a"), ("y", "q"))
        assert ic.patterns.smallest(netlist, "y/1").selected == {"q": 1, "a": 1}


@pytest.mark.parametrize(
    ("name", "text", "message"),
    [
        ("n.bench", "INPUT(a)\nOUTPUT(y)\ny = AND(a, b)\n", ":3: the net b is read"),
        ("n.bench", "INPUT(a)\nOUTPUT(y)\ny = FOO(a, a)\n", ":3: there is no gate 'FOO'"),
        ("n.bench", "OUTPUT(y)\ny = NOT(z)\nz = NOT(y)\n", ":2: these nets form a loop"),
        ("n.bench", "INPUT(a)\nOUTPUT(a)\na = NOT(a)\n", ":3: .* on line 1 too"),
        ("n.bench", "INPUT(a)\nOUTPUT(y)\ny = NOT(a, a)\n", ":3: NOT has one input"),
        ("n.blif", ".inputs a\n.outputs y\n.subckt inv A=a Y=y\n", ":3: .subckt is not read"),
        ("n.blif", ".inputs a\n.outputs y\n.names a y\n1 1\n0 0\n", ":5: .* not both"),
        ("n.blif", ".inputs a\n.outputs y\n.names a y\n11 1\n", ":4: expected 1 of"),
    ],
)
def test_a_bad_netlist_is_refused_with_its_line(tmp_path, name, text, message):
    with pytest.raises(ic.InputError, match=message):
        read(tmp_path, name, text)


@pytest.mark.parametrize(
    ("fault", "message"), [("z/0", "no net 'z'"), ("a/2", "NET/0"), ("a->y/0", "a->ab/0")]
)
def test_an_unknown_fault_is_refused(fault, message):
    with pytest.raises(ic.InputError, match=message):
        ic.patterns.smallest(ic.read(MAJORITY), fault)


@pytest.mark.parametrize(("flags", "cost"), [(["--fault", "y/0"], 2), (["--compact"], 6), ([], 49)])
def test_the_command_gives_answers_that_check_accepts(tmp_path, flags, cost):
    lines, answer, plot = (tmp_path / name for name in ("patterns.txt", "answer.json", "a.svg"))
    run = command("patterns", MAJORITY, *flags, "--json", "-o", lines, "--plot", plot)
    assert (run.returncode, json.loads(run.stdout)["cost"]) == (0, cost)
    assert "pattern" in plot.read_text()
    answer.write_text(run.stdout)
    for file in (answer, lines):
        assert command("check", MAJORITY, file, *flags * (len(flags) == 2)).returncode == 0


def test_check_names_a_testable_fault_that_is_missed(tmp_path):
    (tmp_path / "few.txt").write_text("110\n0X0\n")
    run = command("check", MAJORITY, tmp_path / "few.txt")
    assert (run.returncode, "a/1, which is testable" in run.stdout) == (1, True)


def test_a_redundant_fault_is_infeasible_in_a_batch(tmp_path):
    (tmp_path / "r.bench").write_text("INPUT(a)\nOUTPUT(y)\nn = NOT(a)\ny = OR(a, n)\n")
    line = json.loads(
        command("batch", "patterns", "r.bench", "--fault", "y/1", cwd=tmp_path).stdout
    )
    assert (line["status"], line["exit_code"]) == ("infeasible", 4)


def test_a_stopped_run_still_knows_the_coverage():
    nets = [f"i{at}" for at in range(300)]
    gates = {}

    def chained(left, right):
        gates[f"g{right}"] = Gate("XOR", (left, right))
        return f"g{right}"

    netlist = Netlist(tuple(nets), (reduce(chained, nets),), gates)
    result = ic.patterns.smallest_for_all(netlist, time_limit=1.5)
    assert (result.status, result.stopped, result.stats["coverage"]) == (
        "feasible",
        "time limit",
        1,
    )


def test_the_published_minima(shared):
    with open(shared / "benchmarks/netlists/index.tsv") as index:
        for row in csv.DictReader(index, delimiter="\t"):
            netlist = ic.read(shared / "benchmarks/netlists" / row["file"])
            result = ic.patterns.smallest(netlist, f"{row['net']}/{row['stuck_at']}")
            assert (result.status, result.cost) == ("optimal", int(row["minimum"]))
