"""GPIs grown by the two-level minimizer, for covers that need no table."""

from collections import Counter
from collections.abc import Sequence

from implicit_cover.base.ternary import clash
from implicit_cover.encoding.covers import quick_cover
from implicit_cover.encoding.function import Encoded, Terms, symbolic_function
from implicit_cover.fsm.machine import UNSPECIFIED, Transition
from implicit_cover.gpi.chart import Layout
from implicit_cover.logic.chart import Spend, term_in
from implicit_cover.logic.quick import minimizer_of


class Grower:
    """It grows terms of the layout's function, which have a 1 for each next state to avoid."""

    def __init__(self, layout: Layout) -> None:
        self.machine = machine = layout.machine
        self._function, self._states = layout.function, range(len(machine.states))
        self._minimizer = minimizer_of(layout.function)
        arrivals = Counter(row.target for row in machine.transitions)
        self._rarest = sorted(self._states, key=arrivals.__getitem__)[:2]

    def is_gpi(self, cube: str) -> bool:
        return self._around([term_in(self._function, cube)]) == [cube]

    def one_hot_cover(self) -> list[str]:
        """Each move is in a GPI that meets no other next state, so one-hot codes fit the cover."""

        def avoided(target: int) -> str:
            return "".join("01"[target not in (at, UNSPECIFIED)] for at in self._states)

        rows = [avoided(row.target) + row.outputs for row in self.machine.transitions]
        return self._around(
            symbolic_function(self.machine, rows, self._function.outputs.width).terms
        )

    def plain_cover(self, spend: Spend | None = None) -> list[str]:
        """With `spend`, the rows are minimized first. This takes at least two states.

        A row with no 1 needs a term that avoids some next state, so two more outputs ask for terms
        that avoid the rarest and the second rarest.
        """
        rarest = self._rarest

        def wanted(row: Transition) -> str:
            is_served = "1" in row.outputs or row.target == UNSPECIFIED
            asked = None if is_served else rarest[row.target == rarest[0]]
            return "".join("0" if row.target == at else "-1"[at == asked] for at in rarest)

        def widened(values: str) -> str:
            avoided = dict(zip(rarest, values, strict=False))
            return "".join(avoided.get(at, "0") for at in self._states) + values[2:]

        rows = [wanted(row) + row.outputs for row in self.machine.transitions]
        function = symbolic_function(self.machine, rows, 2 + self.machine.outputs.width)
        terms = quick_cover(function, spend) if spend else function.terms
        return self._around([(cube, widened(values)) for cube, values in terms])

    def around_encoded(self, encoded: Encoded) -> list[str]:
        """A GPI for each term. It meets only next states that have all the term's code bits."""
        width, length = self.machine.inputs.width, len(encoded.codes[0])

        def states(cube: str, inside_and_outside: Sequence[str]) -> str:
            return "".join(inside_and_outside[clash(cube, code)] for code in encoded.codes)

        terms = []
        for cube, values in encoded.terms:
            avoided = states(values[:length].replace("0", "-"), "01")
            terms.append((cube[:width] + states(cube[width:], "10"), avoided + values[length:]))
        return self._around(terms)

    def _around(self, terms: Terms) -> list[str]:
        """They take inputs before states, as small groups are easier to encode."""
        primes = self._minimizer.primes_around(terms)
        return [self._function.as_cube(cube) + values.replace("1", "-") for cube, values in primes]
