"""Whether someone's patterns detect what they should, and what they cost."""

from typing import Any

from implicit_cover.base.errors import InputError, WrongAnswer
from implicit_cover.base.search import Search
from implicit_cover.circuits.netlist import Netlist
from implicit_cover.engines.sampling.space import Extender
from implicit_cover.files.claims import is_json, require_claimed_cost, selected_and_cost
from implicit_cover.files.text import Source
from implicit_cover.patterns.checker import Pattern, check_patterns, detections
from implicit_cover.patterns.joint import Detection
from implicit_cover.patterns.stuck_at import Fault, collapsed, name_of, parse_fault


def cost_of_answer(netlist: Netlist, source: Source, fault: str | None, **_: object) -> int:
    """The answer is our JSON, or a line of 0, 1 and X for each pattern."""
    selected, claimed = (
        selected_and_cost(source) if is_json(source) else (_from_lines(netlist, source), None)
    )
    if not isinstance(selected, list | dict):
        raise source.error(None, "selected must be a pattern, or several")
    if fault is not None:
        patterns = _as_patterns(source, selected if isinstance(selected, list) else [selected])
        if len(patterns) != 1:
            raise WrongAnswer(f"one fault takes one pattern, not {len(patterns)}")
        check_patterns(netlist, [(parse_fault(netlist, fault), patterns[0])])
        cost = len(patterns[0])
    elif isinstance(selected, list):
        missed = collapsed(netlist)
        for pattern in _as_patterns(source, selected):
            shown = detections(netlist, [(at, pattern) for at in missed])
            missed = [at for at, shows in zip(missed, shown, strict=True) if not shows]
        _require_redundant(netlist, missed)
        cost = len(selected)
    elif any(isinstance(value, int) for value in selected.values()):
        raise InputError("say with --fault which fault this pattern is meant to detect")
    else:
        faults = [parse_fault(netlist, name) for name in selected]
        patterns = _as_patterns(source, list(selected.values()))
        check_patterns(netlist, list(zip(faults, patterns, strict=True)))
        _require_redundant(netlist, sorted(set(collapsed(netlist)) - set(faults), key=str))
        cost = sum(map(len, patterns))
    require_claimed_cost(cost, claimed)
    return cost


def _require_redundant(netlist: Netlist, missed: list[Fault]) -> None:
    for fault in missed:
        if Extender(Detection(netlist, [fault]), Search()).can_meet([0]):
            raise WrongAnswer(f"no pattern detects {name_of(netlist, fault)}, which is testable")


def _as_patterns(source: Source, given: list[Any]) -> list[Pattern]:
    if not all(isinstance(pattern, dict) for pattern in given):
        raise source.error(None, "a pattern is an object from input names to 0 or 1")
    return given


def _from_lines(netlist: Netlist, source: Source) -> list[Pattern]:
    patterns: list[Pattern] = []
    for number, line in source.lines():
        if word := "".join(line.partition("#")[0].split()):
            if len(word) != len(netlist.inputs) or word.strip("01Xx-"):
                raise source.error(number, f"a pattern has {len(netlist.inputs)} of 0, 1 and X")
            given = zip(netlist.inputs, word, strict=True)
            patterns.append({net: int(value) for net, value in given if value in "01"})
    return patterns
