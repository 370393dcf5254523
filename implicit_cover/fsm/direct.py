"""The `sat` engine: "state s is in class c", for a fixed number of classes (Abel and Reineke).

The states of a clique are pinned to classes of their own, and each other class holds the first
state that those before it leave out.
Closure clauses come input by input, once a model breaks them.
"""

from abc import ABC, abstractmethod
from itertools import zip_longest
from typing import Generic, TypeVar

from implicit_cover.base.options import Options
from implicit_cover.base.search import Search
from implicit_cover.base.ternary import bits
from implicit_cover.engines.backends.cadical import Solver
from implicit_cover.fsm.case import Case
from implicit_cover.fsm.machine import UNSPECIFIED
from implicit_cover.fsm.machine_case import MachineCase
from implicit_cover.fsm.merging import ClosedCover

_SECONDS_PER_CLAUSE = 1e-6
_CONFLICTS_PER_LOOK = 5000

SomeCase = TypeVar("SomeCase", bound=Case)


class Formula(ABC, Generic[SomeCase]):
    """Classes of compatible states, which hold the required ones. A subclass closes them."""

    @classmethod
    def from_below(cls, case: SomeCase, options: Options, search: Search[ClosedCover]) -> None:
        """Raise the bound one class at a time. The last size is left to `from_above`."""
        while search.lower + 1 < search.upper:
            size = int(search.lower)
            formula = cls(case, options.seed, size, search)
            while search.lower == size and size + 1 < search.upper:
                formula.advance()

    @classmethod
    def from_above(cls, case: SomeCase, options: Options, search: Search[ClosedCover]) -> None:
        """Ask one formula for ever smaller covers, so that what it has learnt carries over."""
        while not search.closed:
            # Without a good cover, a formula for all the states would be far larger than needed.
            size = int(min(search.upper - 1, 2 * search.lower, len(case.originals)))
            formula = cls(case, options.seed, size, search)
            while search.lower <= size and not search.closed:
                formula.limit_to(search.upper - 1)
                formula.advance()

    def __init__(self, case: SomeCase, seed: int, size: int, search: Search[ClosedCover]) -> None:
        incompatible, clique = case.incompatible, case.clique
        self.case = case
        self.search = search
        # On so many binary clauses, a round of inprocessing costs more than most whole searches.
        self.solver = solver = Solver(search, phase=0, inprocessing=0, seed=seed)
        everyone = (1 << len(incompatible)) - 1
        allowed = [everyone & ~incompatible[state] for state in clique]
        allowed += [everyone] * (size - len(clique))
        self.classes = [{state: solver.new_variable() for state in bits(m)} for m in allowed]
        """For each class, the variable of each state that may be in it."""
        self._memberships = solver.variables

        for state, members in zip(clique, self.classes, strict=False):
            solver.add([members[state]])
        for state in case.required:
            solver.add([members[state] for members in self.classes if state in members])
        for mask, members in zip(allowed, self.classes, strict=True):
            for state, inside in members.items():
                rivals = incompatible[state] & mask & (1 << state) - 1
                for rival in bits(rivals):
                    solver.add([-inside, -members[rival]])
                search.spend(rivals.bit_count() * _SECONDS_PER_CLAUSE)

        # The states that fit the fewest pinned classes are the likeliest to need one of their own.
        def ease(state: int) -> tuple[int, int]:
            foes = incompatible[state]
            return -(foes & pinned).bit_count(), -foes.bit_count()

        pinned = sum(1 << state for state in clique)
        if size > len(clique) + 1:
            self._break_symmetry(len(clique), sorted(bits(everyone & ~pinned), key=ease))

    def limit_to(self, size: float) -> None:
        while len(self.classes) > size:
            for inside in self.classes.pop().values():
                self.solver.add([-inside])

    def advance(self) -> None:
        """Solve for a while. Report a cover or a bound, or add the clauses that a model breaks."""
        satisfiable = self.solver.solve(conflicts=_CONFLICTS_PER_LOOK)
        if satisfiable:
            model = self.solver.model(self._memberships)
            cover = (
                {state for state, inside in members.items() if model[inside - 1]}
                for members in self.classes
            )
            broken = self.case.offer(list(filter(None, cover)), self.search)
            self.search.spend(self.case.work)
            for minterm in broken:
                self.close_under(minterm)
        elif satisfiable is not None:
            self.search.prove(len(self.classes) + 1)

    @abstractmethod
    def close_under(self, minterm: str) -> None:
        """Add the clauses of each class for this input."""

    def house(self, image: dict[int, int], surely: int = UNSPECIFIED) -> None:
        """Some class holds all the states whose variables here are true, as that of `surely` is."""
        solver = self.solver
        needed = image.keys() if surely == UNSPECIFIED else {surely}
        followers = [other for other in self.classes if not other.keys().isdisjoint(needed)]
        links = [solver.new_variable() for _ in followers]
        if links:
            solver.add(links)
        for implied in () if links else image.values():
            solver.add([-implied])
        for link, follower in zip(links, followers, strict=True):
            for target, implied in image.items():
                inside_follower = [follower[target]] if target in follower else []
                solver.add([-link, -implied, *inside_follower])
        self.search.spend(len(links) * len(image) * _SECONDS_PER_CLAUSE)

    def _break_symmetry(self, pinned: int, order: list[int]) -> None:
        """Each free class holds the first state that is in no earlier class, but in some class."""
        solver, free = self.solver, self.classes[pinned:]
        waiting = {}
        for state in order:
            waiting[state] = is_waiting = solver.new_variable()
            earlier = [members[state] for members in self.classes[:pinned] if state in members]
            solver.add([-is_waiting, *(members[state] for members in free)])
            for inside in earlier:
                solver.add([-is_waiting, -inside])
            for members in free:
                solver.add([is_waiting, -members[state], *earlier])
        for members in free[:-1]:
            one_came_first: list[int] = []
            for state in order:
                was_waiting, inside = waiting[state], members[state]
                solver.add([-was_waiting, inside, *one_came_first])
                up_to_here = solver.new_variable()
                solver.add([-up_to_here, was_waiting, *one_came_first])
                one_came_first = [up_to_here]
                waiting[state] = is_waiting = solver.new_variable()
                solver.add([-is_waiting, was_waiting])
                solver.add([-is_waiting, -inside])
                solver.add([is_waiting, -was_waiting, inside])


class MachineFormula(Formula[MachineCase]):
    def close_under(self, minterm: str) -> None:
        targets = self.case.next_states(minterm)
        for members, pinned in zip_longest(self.classes, self.case.clique):
            # States with one next state share a variable: "the image holds that state".
            image: dict[int, int] = {}
            for state, inside in members.items():
                if (target := targets[state]) != UNSPECIFIED:
                    if target not in image:
                        image[target] = self.solver.new_variable()
                    self.solver.add([-inside, image[target]])
            self.house(image, UNSPECIFIED if pinned is None else targets[pinned])
