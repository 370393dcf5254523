"""An e-graph: classes of nodes that stand for equal terms."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import NamedTuple

from implicit_cover.base.display import Displayable

Term = Mapping[str, str]
"""From each class that it uses to its node."""


class Node(NamedTuple):
    op: str
    eclass: str
    children: tuple[str, ...]
    """Classes."""
    cost: int
    """Times the e-graph's `scale`."""
    subsumed: bool
    """No term may use it."""


@dataclass(frozen=True, repr=False)
class EGraph(Displayable):
    """Read one from the JSON that egg and egglog write. Its ids are strings.

    >>> from implicit_cover.egraphs.serialized import from_json
    >>> from_json({"nodes": {"x": {"eclass": 7}}, "root_eclasses": [7]}).roots
    ('7',)
    """

    nodes: Mapping[str, Node]
    roots: tuple[str, ...]
    scale: int

    @property
    def floor(self) -> int:
        return sum(node.cost for node in self.nodes.values() if node.cost < 0)

    def __repr__(self) -> str:
        classes = len({node.eclass for node in self.nodes.values()})
        return f"<EGraph: {len(self.nodes):,} nodes, {classes:,} classes>"
