"""What the widgets do, without a browser."""

import re
import sys
from dataclasses import replace
from itertools import product

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from IPython.core.formatters import DisplayFormatter

import implicit_cover as ic
from implicit_cover.drawing.marks import BLUE, Shape, Text
from tests.samples import complete_machine

WIDGET = "application/vnd.jupyter.widget-view+json"
RING = ic.Table.from_clauses([[1, 2], [2, 3], [3, 4], [4, 5], [5, 1], [6]])
COLUMNS = range(1, 6)

literals = st.sampled_from([*COLUMNS, -1, -2, -3])
tables = st.tuples(
    st.lists(st.lists(literals, min_size=1, max_size=3, unique_by=abs), min_size=1, max_size=7),
    st.fixed_dictionaries(dict.fromkeys(COLUMNS, st.sampled_from([1, 1, 2, 0, -1]))),
)
clicks = st.tuples(st.sampled_from(["choose", "reject", "next", "back"]), st.integers(0, 4))


def said(widget):
    return " ".join(widget.picture().texts)


def chosen(widget):
    marks = widget.picture().marks
    return {int(mark.hint) for mark in marks if mark.colour == BLUE and getattr(mark, "bold", 0)}


def satisfies(cover, rows):
    return all(any((abs(at) in cover) == (at > 0) for at in row) for row in rows)


def endings(table, clicked=()):
    """The widget after each way to settle the columns that the reductions leave."""
    widget = ic.views.step_through(table)
    for click in clicked:
        widget.act("end")
        widget.act(*click.split(":"))
    widget.act("end")
    if "No rule applies" not in said(widget):
        return [widget]
    first = next(mark.part for mark in widget.picture().marks if mark.part).split(":")[1]
    ways = ([*clicked, f"{verb}:{first}"] for verb in ("choose", "reject"))
    return [end for way in ways for end in endings(table, way)]


@settings(max_examples=20)
@given(tables)
def test_some_clicks_lead_to_the_optimum_and_none_to_a_false_cover(posed):
    rows, costs = posed
    subsets = ({at for at in COLUMNS if bits[at - 1]} for bits in product((0, 1), repeat=5))
    totals = [sum(map(costs.get, cover)) for cover in subsets if satisfies(cover, rows)]
    reached = []
    for widget in endings(ic.Table.from_clauses(rows, costs)):
        if told := re.search(r"cover of cost (\S+)\. The optimum is (\S+)\.", said(widget)):
            assert satisfies(chosen(widget), rows)
            reached.append(sum(map(costs.get, chosen(widget))))
            assert told.groups() == (str(reached[-1]), str(min(totals)))
    assert min(reached, default=None) == min(totals, default=None)


@settings(max_examples=12)
@given(tables, st.lists(clicks, max_size=6))
def test_any_clicks_end_in_a_cover_or_an_empty_row_and_can_be_undone(posed, clicked):
    widget = ic.views.step_through(ic.Table.from_clauses(*posed))
    first = said(widget)
    for verb, column in [*clicked, *(("choose", at) for at in range(5)), ("end", "")]:
        widget.act(verb, str(column))
    assert ("This is a cover" in said(widget)) == satisfies(chosen(widget), posed[0])
    widget.act("start")
    assert said(widget) == first


def test_a_step_is_announced_taken_and_taken_back():
    widget = ic.views.step_through(ic.ImplicitTable.from_table(RING))
    first = said(widget)
    assert "Next: essential chooses column 6" in first
    widget.act("next")
    assert (chosen(widget), "No rule applies" in said(widget)) == ({6}, True)
    assert [control.enabled for control in widget.controls()] == [True, True, False, False]
    widget.act("back")
    assert said(widget) == first


def trace(widget):
    """The table above the diagrams, by the heads of its rows."""
    lines = {}
    for mark in widget.picture().marks:
        if isinstance(mark, Text) and not mark.part:
            lines.setdefault(mark.y, []).append(mark.text)
    return {head: cells for head, *cells in lines.values()}


def bold_states(widget):
    shapes = [mark for mark in widget.picture().marks if isinstance(mark, Shape)]
    return [mark.hint for mark in shapes if mark.width == 4]


def test_both_machines_follow_the_inputs():
    rows = [(letter, at, (at + 1) % 4, f"{letter}{at % 2}") for at in range(4) for letter in "ab"]
    widget = ic.views.side_by_side(ic.fsm.minimize(ic.fsm.Machine.from_rows(rows)), "ab")
    widget.act(*widget.controls()[-1].action.split(":"))
    shown = trace(widget)
    assert shown["Before: output"] == shown["After: output"] == ["a0", "b1", "b0"]
    assert (shown["Before: state"], shown["After: state"]) == (list("0123"), list("0101"))
    assert bold_states(widget) == ["3", "1"]
    widget.act("back")
    assert bold_states(widget) == ["2", "0"]


def test_a_dfa_stays_dead_after_a_missing_edge():
    dfa = ic.fsm.Dfa.from_rows([("a", 0, 1), ("b", 0, 2), ("a", 1, 3), ("a", 2, 3)], [3])
    widget = ic.views.side_by_side(ic.fsm.minimize(dfa), "baaa")
    shown = trace(widget)
    assert shown["Before: output"] == shown["After: output"]
    assert shown["After: output"] == ["reject", "reject", "accept", "reject", "reject"]
    assert (bold_states(widget), "no edge for this word" in said(widget)) == ([], True)


def test_a_controller_takes_the_choice_that_its_minimum_makes():
    rows = [("ask", "a", "b", "yes"), ("ask", "a", "a", "wait"), ("ask", "b", "a", "no")]
    result = ic.fsm.minimize(ic.fsm.Controller.from_rows(rows))
    shown = trace(ic.views.side_by_side(result, ["ask"] * 2))
    assert (shown["Before: state"], shown["Before: output"]) == (["a"] * 3, ["wait"] * 2)


def test_many_inputs_are_typed_and_a_bad_one_is_told():
    machine = ic.fsm.Machine.from_rows([("1-----", "a", "b", "1"), ("------", "b", None, "0")])
    widget = ic.views.side_by_side(ic.fsm.minimize(machine))
    assert widget.controls()[-1].is_field
    widget.act("type", "10")
    assert "'10' is not an input" in said(widget)
    for _ in range(3):
        widget.act("type", "100000")
    assert trace(widget)["Before: output"] == ["1", "0", "-"]
    assert "any output will do" in said(widget)


def test_a_watch_draws_each_run():
    with ic.views.watch() as progress:
        result = ic.solve(RING, progress=progress)
        progress(replace(result.history[-1], seconds=0, lower_bound=2, cost=None))
    assert re.findall(r"bound \d, best .", said(progress)) == ["bound 4, best 4", "bound 2, best -"]


@pytest.mark.parametrize("installed", [True, False])
def test_each_leaves_a_still_picture(installed, monkeypatch, caplog):
    if not installed:
        monkeypatch.setitem(sys.modules, "anywidget", None)
    result = ic.fsm.minimize(complete_machine(3, 2))
    for widget in (ic.views.step_through(RING), ic.views.side_by_side(result)):
        data, _ = DisplayFormatter().format(widget)
        assert widget.picture().texts[0] in data["text/html"]
        assert (WIDGET in data) == installed == ("[notebook]" not in caplog.text)


def test_what_cannot_be_played_with_is_refused():
    with pytest.raises(ic.InputError, match="not 1 row × 65 columns"):
        ic.views.step_through(ic.Table.from_clauses([range(1, 66)]))
    with pytest.raises(ic.InputError, match="a sample has no machine"):
        ic.views.side_by_side(ic.fsm.minimize(ic.fsm.Sample.from_words([("a", True)])))
    with pytest.raises(ic.InputError, match="'z' is not an input"):
        ic.views.side_by_side(ic.fsm.minimize(complete_machine(3, 2)), "z")
