"""The `sat` engine: "state s is in class c", for a fixed number of classes (Abel and Reineke).

The states of a clique are pinned to classes of their own, and the other classes are ordered by
their first state. Closure clauses come input by input, once a model breaks them.
"""

from collections.abc import Iterator

from implicit_cover.base.search import Search
from implicit_cover.base.ternary import bits
from implicit_cover.engines.backends.cadical import Solver
from implicit_cover.fsm.behaviour import Behaviour
from implicit_cover.fsm.machine import UNSPECIFIED
from implicit_cover.fsm.merging import ClosedCover

_SECONDS_PER_CLAUSE = 1e-6
_CONFLICTS_PER_LOOK = 5000


def from_below(
    behaviour: Behaviour, clique: list[int], seed: int, search: Search[ClosedCover]
) -> None:
    """Raise the bound one class at a time. The last size is left to `from_above`."""
    while search.lower + 1 < search.upper:
        size = int(search.lower)
        formula = _Formula(behaviour, clique, size, seed, search)
        while search.lower == size and size + 1 < search.upper:
            formula.advance()


def from_above(
    behaviour: Behaviour, clique: list[int], seed: int, search: Search[ClosedCover]
) -> None:
    """Ask one formula for ever smaller covers, so that what it has learnt carries over."""
    while not search.closed:
        # Without a good cover, a formula for all the states would be far larger than needed.
        size = int(min(search.upper - 1, 2 * search.lower, behaviour.count))
        formula = _Formula(behaviour, clique, size, seed, search)
        while search.lower <= size and not search.closed:
            formula.limit_to(search.upper - 1)
            formula.advance()


class _Formula:
    def __init__(
        self,
        behaviour: Behaviour,
        clique: list[int],
        size: int,
        seed: int,
        search: Search[ClosedCover],
    ) -> None:
        self._behaviour = behaviour
        self._search = search
        self._solver = solver = Solver(search, phase=0, seed=seed)
        everyone = (1 << behaviour.count) - 1
        allowed = [everyone & ~behaviour.incompatible[state] for state in clique]
        allowed += [everyone] * (size - len(clique))
        self._classes = [{state: solver.new_variable() for state in bits(m)} for m in allowed]
        """For each class, the variable of each state that may be in it."""
        self._memberships = solver.variables

        for state, members in zip(clique, self._classes, strict=False):
            solver.add([members[state]])
        for state in range(behaviour.count):
            solver.add([members[state] for members in self._classes if state in members])
        for mask, members in zip(allowed, self._classes, strict=True):
            for state, inside in members.items():
                rivals = behaviour.incompatible[state] & mask & (1 << state) - 1
                for rival in bits(rivals):
                    solver.add([-inside, -members[rival]])
                search.spend(rivals.bit_count() * _SECONDS_PER_CLAUSE)
        for later in range(len(clique) + 1, size):
            self._order(self._classes[later - 1], self._classes[later])

    def limit_to(self, size: float) -> None:
        while len(self._classes) > size:
            for inside in self._classes.pop().values():
                self._solver.add([-inside])

    def advance(self) -> None:
        """Solve for a while. Report a cover or a bound, or add the clauses that a model breaks."""
        satisfiable = self._solver.solve(conflicts=_CONFLICTS_PER_LOOK)
        if satisfiable:
            model = self._solver.model(self._memberships)
            cover = [
                {state for state, inside in members.items() if model[inside - 1]}
                for members in self._classes
            ]
            if broken := next(self._unclosed_inputs(cover), None):
                self._close_under(broken)
            else:
                found = [tuple(sorted(states)) for states in cover if states]
                self._search.offer(len(found), found)
        elif satisfiable is not None:
            self._search.prove(len(self._classes) + 1)

    def _order(self, earlier: dict[int, int], later: dict[int, int]) -> None:
        """The first state of `earlier` does not come after that of `later`."""
        begun: list[int] = []
        for state, inside in earlier.items():
            has_begun = self._solver.new_variable()
            self._solver.add([-has_begun, inside, *begun])
            self._solver.add([-later[state], has_begun])
            begun = [has_begun]

    def _unclosed_inputs(self, cover: list[set[int]]) -> Iterator[tuple[int, ...]]:
        for targets in self._behaviour.successors:
            images = ({targets[state] for state in states} - {UNSPECIFIED} for states in cover)
            if not all(any(image <= states for states in cover) for image in images):
                yield targets

    def _close_under(self, targets: tuple[int, ...]) -> None:
        solver = self._solver
        for members in self._classes:
            # States with one next state share a variable: "the image holds that state".
            image: dict[int, int] = {}
            for state, inside in members.items():
                if (target := targets[state]) != UNSPECIFIED:
                    if target not in image:
                        image[target] = solver.new_variable()
                    solver.add([-inside, image[target]])
            followers = [other for other in self._classes if not image.keys().isdisjoint(other)]
            links = [solver.new_variable() for _ in followers]
            if image:
                solver.add(links)
            for link, follower in zip(links, followers, strict=True):
                for target, implied in image.items():
                    inside_follower = [follower[target]] if target in follower else []
                    solver.add([-link, -implied, *inside_follower])
            self._search.spend(len(links) * len(image) * _SECONDS_PER_CLAUSE)
