"""The detection of faults as clauses, with two rails for each net: "it is 0" and "it is 1".

Only the fault's cone is copied for the faulty circuit. A net on the way to an output must differ
between the two, with both values known, and saying so lets the solver see early what that takes.
"""

from collections.abc import Callable, Iterable, Sequence
from functools import reduce
from itertools import filterfalse
from typing import NamedTuple

from implicit_cover.base.reaching import reached
from implicit_cover.circuits.netlist import Gate, Netlist
from implicit_cover.patterns.products import products_of
from implicit_cover.patterns.stuck_at import Fault

_TRUE = 1


class Rails(NamedTuple):
    """A literal for each value of a net, so that `rails[value]` says that it has that value."""

    zero: int
    one: int


class Encoding:
    """Faults that are added share the good circuit."""

    def __init__(self, netlist: Netlist) -> None:
        self._netlist = netlist
        self._outputs = set(netlist.outputs)
        self.clauses: list[Sequence[int]] = [[_TRUE]]
        self.variables = 1
        self.good: dict[str, Rails] = {}
        self._known: dict[Rails, int] = {}

    def detection_of(self, fault: Fault) -> int:
        """A literal that can be true just if the pattern detects the fault."""
        gates, cone = self._netlist.gates, self._cone_of(fault.site)
        if not cone:
            return -_TRUE
        self._add_good(cone)
        stuck = Rails(-_TRUE, _TRUE) if fault.value else Rails(_TRUE, -_TRUE)
        faulty = {} if fault.pin else {fault.net: stuck}
        for net in cone:
            if net not in faulty:
                pins = [faulty.get(source) or self.good[source] for source in gates[net].inputs]
                if fault.pin and fault.site == net:
                    pins[fault.pin[1]] = stuck
                faulty[net] = self._gate(gates[net], pins)
        differs = {net: self._new() for net in cone}
        for net, own in differs.items():
            good, bad = self.good[net], faulty[net]
            self.clauses += ([-own, self.known(good)], [-own, self.known(bad)])
            self.clauses += ([-own, good.zero, bad.zero], [-own, good.one, bad.one])
            if net not in self._outputs:
                readers = (gate for gate, _ in self._netlist.readers[net] if gate in differs)
                self.clauses.append([-own, *map(differs.__getitem__, readers)])
        self.clauses.append([-differs[fault.site], self.good[fault.net][1 - fault.value]])
        return differs[fault.site]

    def known(self, rails: Rails) -> int:
        """A literal that says that the net is not X."""
        if (key := Rails(*sorted(rails))) not in self._known:
            self._known[key] = self._any(rails)
        return self._known[key]

    def _cone_of(self, site: str) -> list[str]:
        """The nets between the site and an output, each after those that it reads."""
        readers = self._netlist.readers
        following = self._closure([site], lambda net: (gate for gate, _ in readers[net]))
        seen: set[str] = set()
        for net in reversed(following):
            if net in self._outputs or any(at in seen for at, _ in readers[net]):
                seen.add(net)
        return [net for net in following if net in seen]

    def _add_good(self, nets: Iterable[str]) -> None:
        gates, good = self._netlist.gates, self.good

        def sources(net: str) -> Iterable[str]:
            return gates[net].inputs if net in gates and net not in good else ()

        for net in filterfalse(good.__contains__, self._closure(nets, sources)):
            if net in gates:
                good[net] = self._gate(gates[net], [good[at] for at in gates[net].inputs])
            else:
                good[net] = rails = Rails(self._new(), self._new())
                self.clauses.append([-rails.zero, -rails.one])

    def _closure(self, nets: Iterable[str], step: Callable[[str], Iterable[str]]) -> list[str]:
        """The nets and all that the steps lead to, in the netlist's order."""
        return sorted(reached(nets, step), key=self._netlist.places.__getitem__)

    def _gate(self, gate: Gate, pins: Sequence[Rails]) -> Rails:
        if (products := products_of(gate)) is None:
            odd = reduce(self._exclusive_or, pins)
            return odd if gate.kind == "XOR" else Rails(odd.one, odd.zero)
        holds = self._any(
            [self._all([pins[pin][at] for pin, at in cube]) for cube in products.cubes]
        )
        fails = self._all(
            [self._any([pins[pin][1 - at] for pin, at in cube]) for cube in products.cubes]
        )
        if len(pins) > 1:
            self.clauses.append([-holds, -fails])  # It follows, but only by search.
        return Rails(fails, holds) if products.gives else Rails(holds, fails)

    def _exclusive_or(self, first: Rails, second: Rails) -> Rails:
        result = Rails(self._new(), self._new())
        self._known[result] = known = self._all([self.known(first), self.known(second)])
        self.clauses += ([-known, *result], [-result.zero, -result.one])
        self.clauses += ([-rail, known] for rail in result)
        for one in (0, 1):
            for other in (0, 1):
                self.clauses.append([-first[one], -second[other], result[one ^ other]])
        return result

    def _all(self, literals: Sequence[int], sign: int = 1) -> int:
        """Their conjunction. With the sign -1 it is the dual, their disjunction."""
        if len(literals) == 1:
            return literals[0]
        neutral = sign * _TRUE
        if -neutral in literals:
            return -neutral
        needed = [at for at in dict.fromkeys(literals) if at != neutral]
        if len(needed) <= 1:
            return needed[0] if needed else neutral
        gate = self._new()
        self.clauses += [(-sign * gate, sign * at) for at in needed]
        self.clauses.append((sign * gate, *[-sign * at for at in needed]))
        return gate

    def _any(self, literals: Sequence[int]) -> int:
        return self._all(literals, -1)

    def _new(self) -> int:
        self.variables += 1
        return self.variables
