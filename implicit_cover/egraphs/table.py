"""An e-graph's table. It has a column for each class, and one for each node that has a rival."""

from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from functools import cached_property
from itertools import chain, combinations

from implicit_cover.egraphs.reduction import Classes, components_of
from implicit_cover.egraphs.terms import Choice
from implicit_cover.tables.inequality import Inequality, as_inequality
from implicit_cover.tables.table import Cover, Table, numbered_table, with_rows

_FEW = 6
"""Where rows would grow with the square of a class or a loop, they go only so far."""


class TermTable:
    """Its covers may be cyclic. A class pays for its cheapest node, and a node for the rest."""

    def __init__(self, classes: Classes, roots: Sequence[str]) -> None:
        self.classes, self.roots = classes, roots
        self.nodes = list(chain.from_iterable(classes.values()))
        costs = [min(node.cost for node in own) for own in classes.values()]
        self._classes = {eclass: at for at, eclass in enumerate(classes, 1)}
        self._nodes: dict[str, int] = {}
        for node in self.nodes:
            column = self._classes[node.eclass]
            if len(classes[node.eclass]) > 1:
                costs.append(node.cost - costs[column - 1])
                column = len(costs)
            self._nodes[node.name] = column
        self.table: Table = numbered_table(self._rows(), costs)
        if min(costs, default=0) < 0:
            self.table = with_rows(self.table, self._rows_against_extras())

    def cover_of(self, term: Iterable[Choice]) -> Cover:
        cover = bytearray(self.table.column_count)
        for node in term:
            cover[self._classes[node.eclass] - 1] = cover[self._nodes[node.name] - 1] = 1
        return bytes(cover)

    def nodes_in(self, cover: Cover) -> list[Choice]:
        chosen = (node for node in self.nodes if cover[self._nodes[node.name] - 1])
        return [node for node in chosen if cover[self._classes[node.eclass] - 1]]

    def rows_against(self, loop: Sequence[str]) -> Iterator[Inequality]:
        """A term that uses one of these classes has a lowest one, whose children lie outside."""
        inside = set(loop)
        nodes = (node for eclass in loop for node in self.classes[eclass])
        exits = [self._nodes[node.name] for node in nodes if inside.isdisjoint(node.children)]
        for column in map(self._classes.__getitem__, loop[:_FEW]):
            if column not in exits:
                yield as_inequality([-column, *exits])

    def columns_against(self, order: Iterable[str]) -> set[int]:
        """Without these no cycle forms, since within a strong component children come first."""
        ranks = {eclass: rank for rank, eclass in enumerate(order)}
        return {at for at, eclass, child in self._inner_edges if ranks[child] > ranks[eclass]}

    @cached_property
    def _inner_edges(self) -> list[tuple[int, str, str]]:
        """A node's column, its class, and a child in the same strong component."""
        homes = {at: home for home, own in enumerate(components_of(self.classes)) for at in own}
        return [
            (self._nodes[node.name], node.eclass, child)
            for node in self.nodes
            for child in node.children
            if homes.get(child, -1) == homes.get(node.eclass)
        ]

    def _rows(self) -> Iterator[list[int]]:
        yield from ([self._classes[root]] for root in self.roots)
        for eclass, own in self.classes.items():
            used = self._classes[eclass]
            if len(own) > 1:
                yield [-used, *(self._nodes[node.name] for node in own)]
            counts = Counter(child for node in own for child in node.children)
            for node in own:
                for child in node.children:
                    if counts[child] < len(own):
                        yield [-self._nodes[node.name], self._classes[child]]
            # This row adds no cover and takes none, but the LP can no longer split a shared child.
            for child, count in counts.items():
                if count == len(own) or (count > 1 and len(own) <= _FEW * count):
                    others = (self._nodes[at.name] for at in own if child not in at.children)
                    yield [-used, self._classes[child], *others]

    def _rows_against_extras(self) -> Iterator[Inequality]:
        """A negative cost counts only in the term, so a cover must hold nothing else."""
        parents: dict[str, list[int]] = {eclass: [] for eclass in self.classes}
        for node in self.nodes:
            for child in node.children:
                parents[child].append(self._nodes[node.name])
        roots = set(self.roots)
        for eclass, own in self.classes.items():
            used, unused = self._classes[eclass], [-self._nodes[node.name] for node in own]
            if eclass not in roots:
                yield as_inequality([-used, *parents[eclass]])
            if len(own) > _FEW:
                yield Inequality((1,) * (len(own) + 1), (used, *unused), len(own))
            elif len(own) > 1:
                yield from map(as_inequality, combinations([used, *unused], 2))
