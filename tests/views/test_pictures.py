import math
import random
from dataclasses import replace
from itertools import combinations
from xml.etree import ElementTree

import networkx
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import implicit_cover as ic
from implicit_cover.drawing.lettering import told_apart
from implicit_cover.drawing.marks import BLUE, Shape, Text
from implicit_cover.drawing.svg import svg_file
from tests.samples import complete_machine

NAMES = ["<b>", '"a;b"', "$x$", "&amp;"]

clauses = st.lists(
    st.lists(st.sampled_from([1, 2, 3, 4, 5, -1, -2, -3]), max_size=3), min_size=1, max_size=7
)
costs = st.dictionaries(st.integers(1, 5), st.sampled_from([0, 2, -1, 0.5]))


def written(subject):
    """The texts that an XML parser finds in the file."""
    root = ElementTree.fromstring(svg_file(ic.views.draw(subject)))
    assert {element.tag.split("}")[1] for element in root.iter()} <= {
        *("svg", "style", "rect", "g", "path", "text", "title")
    }
    return [element.text or "" for element in root.iter() if element.tag.endswith("text")]


def texts(picture):
    return [mark for mark in picture.marks if isinstance(mark, Text) and mark.text]


def overlapping(picture):
    def span(text, axis):
        low, high = sorted(corner[axis] for corner in text.corners())
        return low + 1.5, high - 1.5

    def meet(one, other, axis):
        (low, high), (other_low, other_high) = span(one, axis), span(other, axis)
        return low < other_high and other_low < high

    pairs = combinations(texts(picture), 2)
    return [(a.text, b.text) for a, b in pairs if meet(a, b, 0) and meet(a, b, 1)]


def random_machine(seed, states):
    draw = random.Random(seed)
    names = [f"s{state}" for state in range(states)]
    rows = [
        (bit, state, draw.choice([*names, None]), draw.choice("01--"))
        for state in names
        for bit in "01"
    ]
    return ic.fsm.Machine.from_rows(rows, reset="s0")


def test_a_grid_puts_each_entry_under_its_column_and_beside_its_row():
    table = ic.Table.from_clauses([[7, 8], [-7, 9], [9]], costs={8: 2.5})
    marks = texts(ic.views.draw(table, ic.solve(table)))
    columns = {mark.x: mark.text for mark in marks if mark.text in "789"}
    rows = {mark.y: mark.text for mark in marks if mark.anchor == "end"}
    cells = {(rows[mark.y], columns[mark.x], mark.text) for mark in marks if mark.size == 13}
    assert cells == {tuple(cell) for cell in ["171", "181", "270", "291", "391"]}
    assert [mark.text for mark in marks if rows.get(mark.y) == "cost"] == ["1", "2.5", "1", "cost"]
    assert [mark.text for mark in marks if mark.colour == BLUE] == ["7", "9"]


@settings(max_examples=25)
@given(clauses, costs)
def test_every_small_table_has_legible_pictures_that_tell_its_optimum(rows, prices):
    table = ic.Table.from_clauses(rows, prices)
    result, implicit = ic.solve(table, "branch"), ic.ImplicitTable.from_table(table)
    tree = ic.implicit.search_tree(implicit.without_negative_costs(), options={"greedy": False})
    diagram = ic.views.bdd(table)
    ending = "no path to 1" if result.cost is None else f"shortest path {result.cost}"
    assert diagram.texts[0].endswith(ending)
    pictures = ic.views.draw(table, result), ic.views.bounds(result), diagram
    for subject in (*pictures, implicit, tree, ic.reduce(table), ic.reduce(implicit)):
        assert overlapping(ic.views.draw(subject)) == []


@pytest.mark.parametrize("states", [1, 2, 3, 5, 8])
def test_pictures_of_machines_name_each_state_and_have_no_texts_that_overlap(states):
    machine = random_machine(states, states)
    result = ic.fsm.minimize(machine)
    for subject in (machine, result, ic.fsm.Compatibles(machine)):
        assert set(machine.states) <= set(written(subject))
        assert overlapping(ic.views.draw(subject)) == []


def test_the_graph_and_the_chart_show_just_the_compatible_pairs():
    machine = random_machine(4, 7)
    pairs = combinations(machine.states, 2)
    compatible = sum(ic.fsm.distinguishing_inputs(machine, *pair) is None for pair in pairs)
    graph, chart = ic.views.compatibility_graph(machine), ic.views.implication_chart(machine)
    edges = [mark for mark in graph.marks if isinstance(mark, Shape) and len(mark.strokes) == 2]
    blue_cells = [mark for mark in chart.marks if mark.colour == BLUE and mark.fill]
    assert 0 < len(edges) == len(blue_cells) == compatible < 21


def test_names_stay_text():
    table = ic.Table.from_sets(dict(zip(NAMES, ["ab", "bc", "ca", "d"], strict=True)))
    machine = ic.fsm.Machine.from_rows([("0", name, NAMES[0], "-") for name in NAMES])
    function = ic.logic.LogicFunction.from_minterms(NAMES, range(1, 16))
    subjects = [
        *(table, ic.ImplicitTable.from_table(table), ic.reduce(table), ic.views.bdd(table)),
        *(machine, ic.fsm.minimize(machine), ic.fsm.Compatibles(machine)),
        ic.views.prime_chart(function),
    ]
    for subject in subjects:
        assert set(NAMES) <= set(written(subject))
        assert "<b>" not in subject._repr_html_()
    assert "a\\x00" in written(ic.Table.from_sets({"a\0": "x"}))


def test_a_huge_table_shows_its_exact_size_and_true_cells():
    table = ic.graphs.colouring_table(networkx.cycle_graph(101))
    marks = texts(ic.views.draw(table))
    assert marks[0].text == f"101 rows × {table.column_count:,} columns"
    sets = {mark.x: set(map(int, mark.hint[1:-1].split())) for mark in marks if mark.upwards}
    nodes = {mark.y: int(mark.text) for mark in marks if mark.anchor == "end" and mark.size == 12}
    assert (len(nodes), len(sets)) == (14, 24)
    assert all((node + 1) % 101 not in members for members in sets.values() for node in members)
    cells = {(mark.x, mark.y) for mark in marks if mark.size == 13}
    assert cells == {(x, y) for x in sets for y in nodes if nodes[y] in sets[x]}


def test_large_things_give_small_pictures():
    ladder = ic.graphs.dominating_set_table(networkx.ladder_graph(300))
    machine = random_machine(1, 200)
    parity = ic.logic.LogicFunction.from_truth_table([at.bit_count() % 2 for at in range(256)])
    subjects = {
        "600 rows × 600 columns": ladder,
        "Only the top levels": ic.views.bdd(ladder),
        "From 600 rows": ic.reduce(ladder),
        "too large to draw": random_machine(1, 300),
        "Only 14 states": ic.views.implication_chart(machine),
        "Only 32 states": ic.views.compatibility_graph(machine),
        "128 terms": parity,
        "128 rows × 128 columns": ic.views.prime_chart(parity, ic.logic.minimize(parity)),
    }
    for words, subject in subjects.items():
        picture = ic.views.draw(subject)
        assert words in " ".join(picture.texts)
        assert max(picture.width, picture.height) < 2400


@pytest.mark.parametrize(("states", "inputs", "labels"), [(40, 4, 160), (200, 1, 200), (200, 7, 0)])
def test_machines_of_real_size_are_drawn_whole(states, inputs, labels):
    machine = complete_machine(states, inputs)
    picture = ic.views.draw(machine)
    assert set(machine.states) <= set(picture.texts)
    assert sum("/" in text for text in picture.texts) == labels
    hints = {mark.hint for mark in picture.marks}
    told = {(hint.split("\n")[0], line) for hint in hints for line in hint.split("\n")[1:]}
    assert told == {(f"{at} → {to}", f"{given} / {out}") for given, at, to, out in machine.rows()}
    assert overlapping(picture) == []


@pytest.mark.parametrize(("states", "inputs"), [(5, 2), (14, 4), (40, 40)])
def test_each_arrow_runs_from_its_state_to_the_next(states, inputs):
    marks = ic.views.draw(complete_machine(states, inputs)).marks
    places = {mark.hint: (mark.x, mark.y) for mark in marks if mark.hint and isinstance(mark, Text)}
    shafts = [mark for mark in marks if "→" in mark.hint and getattr(mark, "outline", 0)]
    assert len(shafts) >= states
    for shaft in shafts:
        first, *_, last = shaft.corners()
        state, target = shaft.hint.split("\n")[0].split(" → ")
        assert max(math.dist(first, places[state]), math.dist(last, places[target])) < 24


@pytest.mark.parametrize("seconds", [0, 0.0003, 0.01, 0.06, 0.2, 30])
def test_the_times_of_a_run_that_starts_at_once_stand_apart(seconds):
    result = ic.solve(ic.Table.from_clauses([[1, 2]]))
    history = tuple(replace(moment, seconds=0) for moment in result.history)
    assert overlapping(ic.views.bounds(replace(result, history=history, seconds=seconds))) == []


def test_long_labels_on_loops_keep_clear_of_the_others():
    rows = [
        (f"{given} and a long tail", state, state if given == "i0" else target, answer * 20)
        for given, state, target, answer in complete_machine(30, 5).rows()
    ]
    assert overlapping(ic.views.draw(ic.fsm.Machine.from_rows(rows, "s0"))) == []


@given(st.sets(st.lists(st.sampled_from(["a", "b", "…", "a" * 9, "ab" * 20])).map("".join)))
def test_no_two_names_are_cut_to_one_text(names):
    short = told_apart(names, 8)
    assert len(set(short.values())) == len(names)
    assert all(short[name] == name for name in names if len(name) <= 8 and "…" not in name)


def test_long_names_that_start_alike_differ_in_each_picture():
    names = [f"{'Alert Fatal ' * 8}({cause})" for cause in ("A", "B")]
    table = ic.Table.from_sets({name: [name] for name in names})
    machine = ic.fsm.Machine.from_rows(
        [(name, name, names[0], name) for name in names] + [("x", names[0], "end", None)]
    )
    graph = ic.views.draw(networkx.Graph([names]))
    charts = ic.views.implication_chart(machine), ic.views.compatibility_graph(machine)
    for subject in (table, ic.views.bdd(table), ic.reduce(table), machine, graph, *charts):
        shown = " ".join(ic.views.draw(subject).texts)
        assert "A)" in shown
        assert "B)" in shown


def test_transitions_are_counted_as_the_user_wrote_them():
    rows = [(letter, at, (at + 1) % 4, at % 2) for at in range(4) for letter in "abcd"]
    halved = ic.fsm.minimize(ic.fsm.Machine.from_rows(rows))
    assert len(halved.machine.transitions) < 8
    assert {"Before: 4 states, 16 transitions", "After: 2 states, 8 transitions"} <= set(
        written(halved)
    )
    bits = ic.fsm.Machine.from_rows([("0", "a", "a", "1"), ("1", "a", "a", "1")])
    titles = [text for text in written(ic.fsm.minimize(bits)) if "transition" in text]
    assert titles == ["Unchanged: 1 state, 2 transitions"]


def test_a_reduction_gives_the_rule_and_the_reason_of_each_step():
    reduction = ic.reduce(ic.Table.from_clauses([[6], [1, 2], [2, 3], [3, 1], [1, 2, 3], [1, 6]]))
    assert len(reduction.steps) > 2
    for step in reduction.steps:
        assert {step.rule, step.reason} <= set(written(reduction))


@pytest.mark.parametrize("inputs", range(7))
def test_a_karnaugh_map_loops_each_on_point_and_no_off_point(inputs):
    values = random.Random(inputs).choices("011-", k=1 << inputs)
    function = ic.logic.LogicFunction.from_truth_table(values)
    picture = ic.views.karnaugh_map(function, ic.logic.minimize(function))
    shapes = [mark for mark in picture.marks if isinstance(mark, Shape)]
    loops = [list(zip(*shape.corners(), strict=True)) for shape in shapes if shape.fill == 0.13]
    cells = [mark for mark in texts(picture) if mark.size == 14 and mark.anchor == "middle"]
    assert sorted(cell.text for cell in cells) == sorted("".join(values).replace("-", "–"))
    for cell in cells:
        looped = any(min(xs) < cell.x < max(xs) and min(ys) < cell.y < max(ys) for xs, ys in loops)
        assert cell.text == "–" or looped == (cell.text == "1")


def test_what_has_no_picture_is_refused():
    with pytest.raises(ic.InputError, match="no picture of a str"):
        ic.views.draw("table.cnf")
    with pytest.raises(ic.InputError, match="takes 6 inputs"):
        ic.views.karnaugh_map(ic.logic.LogicFunction.from_minterms(7, [0]))
