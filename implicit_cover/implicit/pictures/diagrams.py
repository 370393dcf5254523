"""A BDD as in textbooks, with no complemented edges, and its shortest path to 1."""

import math
from collections.abc import Iterator, Mapping
from itertools import groupby, islice

from implicit_cover.base.costs import Cost, unscale
from implicit_cover.base.errors import InputError, TooLarge
from implicit_cover.base.search import Search
from implicit_cover.bdd.backend import NodeBudget, Outgrown, Set, fixed_order, is_manager
from implicit_cover.bdd.diagram import FALSE, TRUE, Diagram
from implicit_cover.bdd.paths import ShortestPaths
from implicit_cover.drawing.layout import Edge, Node, in_layers
from implicit_cover.drawing.lettering import told_apart, width_of
from implicit_cover.drawing.marks import BLUE, INK, MUTED, Mark, Shape, Text, as_part, box, ellipse
from implicit_cover.drawing.picture import Picture, counted, number, paragraph, some, titled
from implicit_cover.implicit.conjunction import conjunction
from implicit_cover.implicit.constraints import Constraints, constraints_of
from implicit_cover.tables.table import Table

_MAX_NODES, _MAX_LEVELS, _MAX_ACROSS = 300, 40, 30
_MAX_NODES_WITH_ZERO = 8
"""Edges to 0 cross everything else, so a larger BDD is drawn without them."""
_NODE_BUDGET = 200_000
_RADIUS = 13


def bdd(subject: Set | Constraints | Table, costs: Mapping[str, Cost] | None = None) -> Picture:
    """The BDD of a dd function, of some constraints, or of all rows of a listed table.

    `costs` go with a function, and default to 1 for each true variable.

    >>> bdd(Table.from_clauses([[1, 2], [-1, 3]], costs={2: 5}))
    <Picture: BDD of 3 nodes, shortest path 2>
    """
    if costs is not None and isinstance(subject, Table | Constraints):
        raise InputError("a table or a set of constraints brings its own costs")
    try:
        if isinstance(subject, Table):
            problem = constraints_of(subject, _NODE_BUDGET)
            names = {name: _variable(subject.column_name(int(name))) for name in problem.costs}
            return _drawn(problem, names, subject.offset, subject.scale * (-1) ** subject.maximize)
        if not isinstance(subject, Constraints):
            if not is_function(subject):
                raise InputError(f"a {type(subject).__name__} has no BDD")
            subject = Constraints(subject.bdd, [subject], costs)
        return _drawn(subject, {name: name for name in subject.costs}, 0, subject.scale)
    except (Outgrown, TooLarge):
        return titled(f"BDD of over {_NODE_BUDGET:,} nodes", paragraph("It is too large to draw."))


def is_function(subject: object) -> bool:
    return hasattr(subject, "dag_size") and is_manager(getattr(subject, "bdd", None))


def _variable(name: object) -> str:
    """A bare number would look like a terminal."""
    return f"x{name}" if isinstance(name, int) else str(name)


def _drawn(problem: Constraints, names: Mapping[str, str], offset: int, scale: int) -> Picture:
    """A negative `scale` turns costs back into the gains of a table that maximizes."""

    def value(cost: int) -> str:
        return number(unscale(cost if scale > 0 else -cost, abs(scale)))

    manager, plain = problem.bdd, problem.without_negative_costs()
    with fixed_order(manager):
        budget = NodeBudget(manager, _NODE_BUDGET)
        function = conjunction(manager.true, problem.constraints, budget, Search())
        if function.dag_size > _NODE_BUDGET:
            raise Outgrown
        diagram = Diagram(function, problem.costs)
        flipped = conjunction(manager.true, plain.constraints, budget, Search())
        paths = ShortestPaths(flipped, plain.costs, plain.costs)
    title, path = f"BDD of {counted(len(diagram.inner), 'node')}", {}
    notes = ["A dashed edge sets its variable to 0, and a solid one to 1, at that variable's cost."]
    if paths.cost == math.inf:
        title += ", no path to 1"
    else:
        true = {name for name, cost in problem.costs.items() if cost < 0} ^ set(next(iter(paths)))
        title += f", shortest path {value(offset + sum(problem.costs[name] for name in true))}"
        chosen = some((names[name] for name in diagram.names if name in true), len(true), 12)
        notes.append(f"The blue path chooses {chosen or 'nothing'}.")
        path = _path(diagram, true)
    shown = _top_nodes(diagram)
    if len(shown) > _MAX_NODES_WITH_ZERO:
        notes.append("Edges to 0 are left out.")
    if len(shown) < len(diagram.inner):
        notes.append("Only the top levels are drawn.")
    captions = [(names[name], value(problem.costs[name])) for name in diagram.names]
    return titled(title, Picture(_marks(diagram, shown, path, captions)), *notes)


def _path(diagram: Diagram, true: set[str]) -> dict[int, int]:
    """The child that each node on the way leads to."""
    path, node = {}, diagram.root
    while node != TRUE:
        edges = diagram.high if diagram.names[diagram.depth[node]] in true else diagram.low
        path[node] = edges[node]
        node = path[node]
    return path | {TRUE: TRUE}


def _top_nodes(diagram: Diagram) -> list[int]:
    """As many whole levels as fit."""
    nodes: list[int] = []
    for _, members in islice(groupby(diagram.inner, diagram.depth.__getitem__), _MAX_LEVELS):
        level = list(members)
        if len(level) > _MAX_ACROSS or len(nodes) + len(level) > _MAX_NODES:
            break
        nodes += level
    return nodes


def _marks(
    diagram: Diagram, shown: list[int], path: Mapping[int, int], captions: list[tuple[str, str]]
) -> Iterator[Mark]:
    depths = sorted({diagram.depth[node] for node in shown})
    names = {node: captions[diagram.depth[node]][0] for node in shown}
    short = told_apart(names.values(), 14)
    labels = {node: short[name] for node, name in names.items()}
    nodes = {
        node: Node(max(_RADIUS, width_of(text) / 2 + 8), _RADIUS, depths.index(diagram.depth[node]))
        for node, text in labels.items()
    }
    edges = [(node, side[node]) for node in shown for side in (diagram.low, diagram.high)]
    if len(shown) > _MAX_NODES_WITH_ZERO:
        edges = [(node, child) for node, child in edges if child != FALSE]
    for child in [child for _, child in edges] or [diagram.root]:
        if child not in labels:
            labels[child] = {FALSE: "0", TRUE: "1"}.get(child, "…")
            nodes[child] = Node(11, 11, len(depths), "box")
    layout = in_layers(nodes, [Edge(*edge) for edge in edges])
    for (node, child), curve in zip(edges, layout.curves, strict=True):
        colour, outline, width = (BLUE, 1, 2.6) if path.get(node) == child else (INK, 0.55, 1.1)
        dashed = child == diagram.low[node]
        yield Shape(curve, colour, outline, width=width, dashed=dashed, part=f"n{node}-n{child}")
    for node, (x, y) in layout.centres.items():
        colour, fill = (BLUE, 0.2) if node in path else (INK, 0.05)
        drawn: list[Mark] = [Text(x, y, labels[node], anchor="middle")]
        if node in (FALSE, TRUE):
            drawn.insert(0, box(x - 11, y - 11, 22, 22, colour=colour, fill=fill, width=1.3))
        elif node in names:
            across = nodes[node].across
            drawn.insert(0, ellipse(x, y, across, _RADIUS, colour=colour, fill=fill, width=1.3))
        yield from as_part(drawn, f"n{node}", names.get(node, ""))
    left = min(x - nodes[node].across for node, (x, _) in layout.centres.items())
    left = min([left, *(x for curve in layout.curves for _, points in curve for x, _ in points)])
    for depth, y in {diagram.depth[node]: layout.centres[node][1] for node in shown}.items():
        yield Text(left - 24, y, f"cost {captions[depth][1]}", 11, "end", opacity=MUTED)
