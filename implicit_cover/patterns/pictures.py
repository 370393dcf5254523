"""A netlist's size, with the patterns of a result."""

from collections import Counter

from implicit_cover.base.result import Result
from implicit_cover.circuits.netlist import Netlist
from implicit_cover.drawing.history import above_outcome
from implicit_cover.drawing.picture import Picture, counted, listing, some, stacked, titled
from implicit_cover.patterns.coverage import Coverage
from implicit_cover.patterns.spelling import spelled


def draw_netlist(netlist: Netlist, result: Result | None) -> Picture:
    ports = [(netlist.inputs, "input"), (netlist.outputs, "output")]
    kinds = Counter(
        "table" if gate.kind in ("ON", "OFF") else gate.kind for gate in netlist.gates.values()
    )
    head = titled(
        f"A netlist of {counted(len(netlist.gates), 'gate')}",
        Picture(),
        *(f"{counted(len(nets), noun)}: {some(nets, len(nets), 12)}." for nets, noun in ports),
        ", ".join(f"{count:,} {kind}" for kind, count in kinds.most_common()),
    )
    if result is None or result.selected is None:
        return head
    patterns = result.selected if isinstance(result.selected, list) else [result.selected]
    lines = [(at, spelled(netlist, pattern)) for at, pattern in enumerate(patterns, 1)]
    return stacked(head, listing(counted(len(lines), "pattern"), ["", "inputs"], lines))


def draw_coverage(result: Coverage) -> Picture:
    lines = [(name, own.status, _values(own.selected)) for name, own in result.faults.items()]
    title = f"{result.stats['detected']:,} of {counted(len(lines), 'fault')} detected"
    return above_outcome(listing(title, ["fault", "status", "pattern"], lines), result)


def _values(pattern: dict[str, int] | None) -> str:
    return " ".join(f"{net}={value}" for net, value in (pattern or {}).items())
