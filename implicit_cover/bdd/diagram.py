"""A BDD copied into flat arrays, for the walks that dd lacks or does in floating point.

Complemented edges are unfolded, and no walk recurses.
"""

from array import array
from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping

from implicit_cover.bdd.backend import Manager, Set, in_order

FALSE, TRUE = 0, 1


class Diagram:
    """`function` over the variables `names`, which must include its support.

    Nodes are numbers that index `depth`, `low` and `high`. A node at depth `d` tests `names[d]`,
    and the two terminals lie at depth `len(names)`.
    """

    def __init__(self, function: Set, names: Iterable[str]) -> None:
        bdd = function.bdd
        self.names = in_order(bdd, names)
        self.inner = inner = array("i")
        """Every node but the terminals, from the top down."""
        waiting: dict[str | None, dict[Set, int]] = defaultdict(dict)
        waiting[None] = {bdd.false: FALSE, bdd.true: TRUE}
        self.root = waiting[function.var].setdefault(function, 2)
        size = max(self.root + 1, 2)
        depths, lows, highs = array("i"), array("i"), array("i")
        for depth, name in enumerate(self.names):
            for node, number in waiting.pop(name, {}).items():
                low, high = (~node.low, ~node.high) if node.negated else (node.low, node.high)
                lows.append(child := waiting[low.var].setdefault(low, size))
                size += child == size
                highs.append(child := waiting[high.var].setdefault(high, size))
                size += child == size
                depths.append(depth)
                inner.append(number)
        self.depth, self.low, self.high = (array("i", [len(self.names)]) * size for _ in range(3))
        for number, depth, low, high in zip(inner, depths, lows, highs, strict=True):
            self.depth[number], self.low[number], self.high[number] = depth, low, high

    def __len__(self) -> int:
        return len(self.depth)

    def count(self) -> int:
        """The exact number of satisfying assignments."""
        shares = [0] * len(self)  # of all assignments, how many a node's function holds
        shares[TRUE] = 1 << len(self.names)
        low, high = self.low, self.high
        for node in reversed(self.inner):
            shares[node] = (shares[low[node]] + shares[high[node]]) >> 1
        return shares[self.root]

    def members(self, bits: Mapping[str, int]) -> Iterator[int]:
        """Each satisfying assignment in turn, as the sum of the `bits` of its true variables."""
        stack = [(self.root, 0, 0)]
        while stack:
            node, depth, member = stack.pop()
            if node == FALSE:
                continue
            if depth == len(self.names):
                yield member
                continue
            tested = self.depth[node] == depth
            raised = member | bits[self.names[depth]]
            stack.append((self.high[node] if tested else node, depth + 1, raised))
            stack.append((self.low[node] if tested else node, depth + 1, member))

    def all_members(self, bits: Mapping[str, int]) -> list[int]:
        """What `members` yields, in another order. Moving whole lists is up to 40 times as fast."""
        prefixes = {self.root: [0]} if self.root != FALSE else {}
        for depth, name in enumerate(self.names):
            bit = bits[name]
            longer: dict[int, list[int]] = defaultdict(list)
            for node, members in prefixes.items():
                tested = self.depth[node] == depth
                low, high = (self.low[node], self.high[node]) if tested else (node, node)
                if low != FALSE:
                    longer[low] += members
                if high != FALSE:
                    longer[high] += [member | bit for member in members]
            prefixes = longer
        return prefixes.get(TRUE, [])

    def function_in(self, bdd: Manager) -> Set:
        """The BDD again, in any manager that has the variables. A diagram can be pickled."""
        functions = {FALSE: bdd.false, TRUE: bdd.true}
        variables = [bdd.var(name) for name in self.names]
        for node in reversed(self.inner):
            high, low = functions[self.high[node]], functions[self.low[node]]
            functions[node] = bdd.ite(variables[self.depth[node]], high, low)
        return functions[self.root]
