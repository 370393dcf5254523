import csv
from itertools import combinations, product

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import implicit_cover as ic
from implicit_cover.base.errors import WrongAnswer
from implicit_cover.gpi import GPI
from implicit_cover.gpi.checker import check_selection
from tests.logic_referee import holds, smallest_covers, subsets, words

TOGGLE = ic.fsm.Machine.from_rows([("1", "a", "b", "0"), ("1", "b", "a", "1")])


@st.composite
def machines(draw):
    size, inputs = draw(st.sampled_from([(2, 1), (2, 2), (3, 1), (3, 2), (4, 1)]))
    states = range(size)
    targets = st.sampled_from([*states, *states, None])
    rows = [
        (point, state, draw(targets), draw(st.sampled_from("01-")))
        for state in states
        for point in words("01", inputs)
    ]
    return ic.fsm.Machine.from_rows(rows, states=states)


def inside(machine, cube, states):
    return [row for row in machine.rows() if holds(cube, row[0]) and row[1] in states]


def table_of(machine):
    """The rows, and those that each GPI covers, straight from the definition."""
    tagged = []
    for cube, states in product(words("01-", machine.inputs.width), subsets(machine.states)):
        met = inside(machine, cube, states)
        targets = tuple(sorted({row[2] for row in met} - {None}))
        output = "0" if any(row[3] == "0" for row in met) else "1"
        if states and (output == "1" or targets != machine.states):
            tagged.append((GPI(cube, states, targets, output), set(met)))
    columns = {
        gpi: {(*row[:2], "next") for row in met if row[2] is not None}
        | {(*row[:2], "out") for row in met if row[3] == gpi.outputs == "1"}
        for gpi, met in tagged
        if not any(met < more and gpi[2:] == other[2:] for other, more in tagged)
    }
    return set().union(*columns.values()), columns


def code_length(machine, selection):
    """The fewest bits that encode a selection, or None."""
    moves = [
        (
            target,
            [set(at.next_states) for at in selection if state in at.states and holds(at[0], point)],
        )
        for point, state, target, _ in machine.rows()
        if target is not None
    ]
    valid = [
        bit
        for bit in map(set, subsets(machine.states))
        if all(any(tag <= bit for tag in tags) == (target in bit) for target, tags in moves)
    ]
    groups = [{state} for state in machine.states] + [set(gpi.states) for gpi in selection]

    def suffice(bits):
        return all(
            any(all((member in bit) != (other in bit) for member in group) for bit in bits)
            for group in groups
            for other in set(machine.states) - group
        )

    return len(next(filter(suffice, subsets(valid)))) if suffice(valid) else None


def fewest_encodeable(machine, rows, columns, bits=9, most=99):
    def completions(chosen, left, room):
        """Covers that hold `chosen`, with `room` more GPIs."""
        if not left:
            yield from (chosen | set(more) for more in combinations(columns, room))
        elif room:
            row = min(left, key=lambda row: sum(row in own for own in columns.values()))
            for gpi, own in columns.items():
                if row in own:
                    yield from completions(chosen | {gpi}, left - own, room - 1)

    covers = (cover for size in range(most) for cover in set(completions(frozenset(), rows, size)))
    fitting = (cover for cover in covers if code_length(machine, cover) in range(bits + 1))
    return next(map(len, fitting), None)


@pytest.mark.native
@settings(max_examples=12)
@given(machines())
def test_the_table_and_its_optima_are_as_defined(machine):
    rows, columns = table_of(machine)
    assert sorted(ic.gpi.gpis(machine)) == sorted(columns)
    result, best = ic.gpi.select(machine), smallest_covers(rows, columns)
    assert (result.stats["rows"], result.stats["columns"]) == (len(rows), len(columns))
    assert result.status == "optimal"
    assert frozenset(result.selected) in best
    found = list(map(frozenset, ic.gpi.optimal_selections(machine)))
    assert (len(found), set(found)) == (len(best), best)


@settings(max_examples=25)
@given(machines(), st.data())
def test_costs_and_fixed_gpis_are_honoured(machine, data):
    rows, columns = table_of(machine)
    costs = {gpi: data.draw(st.sampled_from([0, 1, 1, 2, 2.5])) for gpi in columns}
    fixed = data.draw(st.dictionaries(st.sampled_from(list(columns)), st.booleans(), max_size=4))
    force = [gpi for gpi, on in fixed.items() if on]
    result = ic.gpi.select(
        machine, costs=costs.get, force=force, forbid=lambda gpi: fixed.get(gpi) is False
    )
    table = ic.Table.from_clauses(
        [[at for at, own in enumerate(columns.values(), 1) if row in own] for row in rows]
        + [[at if fixed[gpi] else -at] for at, gpi in enumerate(columns, 1) if gpi in fixed],
        dict(enumerate(costs.values(), 1)),
    )
    expected = ic.solve(table)
    assert (result.status, result.cost) == (expected.status, expected.cost)


@settings(max_examples=20)
@given(machines(), st.sampled_from(["auto", "auto", "cdcl"]))
def test_the_encodeable_selection_is_smallest_and_its_codes_shortest(machine, engine):
    result = ic.gpi.select(machine, engine, encodeable=True)
    expected = fewest_encodeable(machine, *table_of(machine))
    assert (result.status, result.cost, len(result.cover.terms)) == ("optimal", expected, expected)
    assert result.stats["code_bits"] == code_length(machine, result.selected)
    assert result.stats["shortest_codes"]


@settings(max_examples=12)
@given(machines(), st.sampled_from(["auto", "cdcl"]))
def test_the_selection_for_a_given_length_is_smallest(machine, engine):
    bits = (len(machine.states) - 1).bit_length()
    result = ic.gpi.select(machine, engine, encodeable=True, bits=bits)
    assert result.status in ("optimal", "infeasible")
    assert result.cost == fewest_encodeable(
        machine, *table_of(machine), bits, (result.cost or 5) + 1
    )
    assert set(map(len, result.codes.values())) == {bits}
    assert result.stats["product_terms"] == ic.encoding.encode(machine, codes=result.codes).cost


def test_codes_too_short_for_whole_gpis_are_the_encoders():
    """Each GPI that gives the output holds three states, which span no face of two bits."""
    rows = [("-", state, "a", "10"[state == "d"]) for state in "abcd"]
    machine = ic.fsm.Machine.from_rows(rows)
    short, longer = (ic.gpi.select(machine, encodeable=True, bits=bits) for bits in (2, 3))
    assert (short.status, short.stats["product_terms"], longer.status) == (
        "infeasible",
        2,
        "optimal",
    )
    ic.encoding.check(machine, short.codes, short.cover)
    with pytest.raises(ic.InputError, match="4 states need at least 2 code bits"):
        ic.gpi.select(machine, encodeable=True, bits=1)


@settings(max_examples=25)
@given(machines(), st.booleans())
def test_a_run_that_is_stopped_at_once_has_a_cover_by_gpis(machine, is_encodeable):
    rows, columns = table_of(machine)
    result = ic.gpi.select(machine, encodeable=is_encodeable, time_limit=0)
    assert rows == set().union(*map(columns.__getitem__, result.selected))
    assert not is_encodeable or code_length(machine, result.selected) is not None


def test_forbidding_can_leave_covers_but_none_to_encode():
    rows = [("0", "a", "b", "1"), ("1", "a", "a", "1"), ("0", "b", "a", "1"), ("1", "b", "b", "1")]
    machine = ic.fsm.Machine.from_rows(rows)
    plain, encoded = (
        ic.gpi.select(machine, encodeable=on, forbid=lambda gpi: len(gpi.next_states) == 1)
        for on in (False, True)
    )
    assert (plain.cost, encoded.status) == (1, "infeasible")


def test_a_lone_state_needs_no_code():
    machine = ic.fsm.Machine.from_rows([("0", "a", "a", "0"), ("1", "a", "a", "1")])
    result = ic.gpi.select(machine, encodeable=True)
    assert (result.status, result.codes, result.cover.terms) == (
        "optimal",
        {"a": ""},
        (("1", "1"),),
    )


def test_the_checkers_reject_wrong_answers():
    result = ic.gpi.select(TOGGLE, encodeable=True)
    first, second = result.selected
    for selection in ([first], [first, second._replace(next_states=("a", "b"))]):
        with pytest.raises(WrongAnswer):
            check_selection(TOGGLE, selection)
    for codes in ({"a": "0", "b": "0"}, {"a": result.codes["b"], "b": result.codes["a"]}):
        with pytest.raises(WrongAnswer):
            ic.encoding.check(TOGGLE, codes, result.cover)


@pytest.mark.parametrize(
    ("asked", "cause"),
    [
        ({"force": [GPI("1", ("a",), ("b",), "0")]}, "no GPI"),
        ({"forbid": ["all"]}, "no GPI"),
        ({"costs": lambda gpi: -1}, "negative"),
        ({"force": bool, "forbid": bool}, "both forced and forbidden"),
    ],
)
def test_bad_requests_are_named(asked, cause):
    with pytest.raises(ic.InputError, match=cause):
        ic.gpi.select(TOGGLE, **asked)


def test_the_published_tables(shared):
    with open(shared / "benchmarks/fsm/gpi.tsv") as file:
        lines = [
            line for line in csv.DictReader(file, delimiter="\t") if int(line["columns"]) < 5000
        ]
    for line in lines:
        result = ic.gpi.select(ic.read(shared / "benchmarks/fsm" / line["file"]))
        found = result.stats["rows"], result.stats["columns"], result.cost
        assert found == tuple(int(line[key]) for key in ("rows", "columns", "optimum")), line
