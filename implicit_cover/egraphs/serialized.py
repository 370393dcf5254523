"""The JSON of egraph-serialize."""

from collections.abc import Callable, Mapping
from numbers import Number
from typing import Any

from implicit_cover.base.costs import exact, scale_costs
from implicit_cover.base.errors import InputError
from implicit_cover.base.limits import MAX_TOTAL_COST
from implicit_cover.base.options import Options
from implicit_cover.egraphs.egraph import EGraph, Node
from implicit_cover.files.text import Source


def parse(source: Source, options: Options) -> EGraph:
    return from_json(source.json(), source.line_of_key)


def from_json(given: Any, line_of: Callable[[str], int | None] = lambda key: None) -> EGraph:
    """A node with no `cost` costs 1, as it does in egraph-serialize."""
    for key, kind in (("nodes", Mapping), ("root_eclasses", list | tuple)):
        if not isinstance(given, Mapping) or not isinstance(given.get(key), kind):
            cause = "an e-graph needs an object of nodes, and a list of root_eclasses"
            raise InputError(cause, line=line_of(key))
    entries = {_id(name): entry for name, entry in given["nodes"].items()}
    if len(entries) < len(given["nodes"]):
        raise InputError("two nodes have the same id, once as a number and once as a string")
    try:
        classes, nodes, spelled = dict[str, str](), dict[str, Node](), dict[str, None]()
        for name, entry in entries.items():
            classes[name] = _checked_class(entry)
            if (cost := str(entry.get("cost", 1))) not in spelled:
                exact(cost)
                spelled[cost] = None
        scaled, scale = scale_costs(list(spelled))
        costs = dict(zip(spelled, scaled, strict=True))
        for name, entry in entries.items():
            children = tuple(_class_of(child, classes) for child in entry.get("children", ()))
            op, subsumed = str(entry.get("op", name)), entry.get("subsumed", False)
            nodes[name] = Node(
                op, classes[name], children, costs[str(entry.get("cost", 1))], subsumed
            )
    except InputError as error:
        raise InputError(f"in the node {name:.80}, {error.cause}", line=line_of(name)) from None
    if sum(abs(node.cost) for node in nodes.values()) >= MAX_TOTAL_COST // 4:
        raise InputError("as whole multiples of one unit, the costs are beyond the limit of 2^122")
    return EGraph(nodes, tuple(dict.fromkeys(map(_id, given["root_eclasses"]))), scale)


def _checked_class(entry: Any) -> str:
    if not isinstance(entry, dict) or "eclass" not in entry:
        raise InputError("the eclass is missing")
    if not isinstance(entry.get("children", ()), list | tuple):
        raise InputError("the children must be a list")
    if not isinstance(entry.get("subsumed", False), bool):
        raise InputError("subsumed must be true or false")
    return _id(entry["eclass"])


def _class_of(child: object, classes: Mapping[str, str]) -> str:
    if (name := _id(child)) not in classes:
        raise InputError(f"the child {name:.80} is no node")
    return classes[name]


def _id(given: object) -> str:
    if type(given) is str or (isinstance(given, str | Number) and not isinstance(given, bool)):
        return str(given)
    raise InputError(f"the id {given!r:.40} is neither a string nor a number")
