"""The rules by which a user states a family of sets, and whether one set obeys them.

They are plain data, so that BDDs are built only once all rules are known, and within a run's
limits. `obeys` is the checker's side, and shares no code with that building.
"""

from collections.abc import Callable, Hashable, Iterable, Sequence
from dataclasses import dataclass
from typing import Any

import networkx

from implicit_cover.base.errors import TooLarge
from implicit_cover.implicit.sets.layout import Held

MOST_STATES = 5_000_000
"""Python builds these one by one, so more would take minutes."""


@dataclass(frozen=True, eq=False)
class Weighing:
    weights: dict[int, int]
    least: int | None
    most: int | None


@dataclass(frozen=True, eq=False)
class Clauses:
    """The variable `place + 1` says that the set holds that element."""

    clauses: list[list[int]]
    hidden: range
    """The variables after those, which may have any values that satisfy the clauses."""


@dataclass(frozen=True, eq=False)
class Automaton:
    """It reads one element in each layer. The states of a layer count from 1, and 0 rejects."""

    layers: list[list[list[int]]]
    """For each state, the next one for each number of copies."""
    accepted: list[bool]


@dataclass(frozen=True, eq=False)
class Connected:
    graph: networkx.Graph
    """Its nodes are the places."""


@dataclass(frozen=True, eq=False)
class Outside:
    family: "Rules"


Condition = Weighing | Clauses | Automaton | Connected | Outside
Rules = tuple[Condition, ...]
"""The family of the sets that obey them all."""


def either(*families: Rules) -> Rules:
    return (Outside(tuple(map(Outside, families))),)


def unfolded(
    start: Hashable,
    step: Callable[[Any, int, int], Hashable | None],
    accepts: Callable[[Any], bool],
    copies: Iterable[tuple[int, int]],
) -> Automaton:
    """`step(state, place, taken)` reads the places in the order of `copies`, which limits each."""
    layers, states, size = [], [start], 0
    for place, most in copies:
        numbers: dict[Hashable, int] = {None: 0}
        choices = range(most + 1)
        layers.append(
            [
                [numbers.setdefault(step(state, place, at), len(numbers)) for at in choices]
                for state in states
            ]
        )
        states = list(numbers)[1:]
        if (size := size + len(states)) > MOST_STATES:
            raise TooLarge(f"the automaton reaches over {MOST_STATES:,} states")
    return Automaton(layers, [bool(accepts(state)) for state in states])


def obeys(held: Held, rules: Rules) -> bool:
    return all(_meets(held, condition) for condition in rules)


def _meets(held: Held, condition: Condition) -> bool:
    match condition:
        case Weighing(weights, least, most):
            total = sum(weights.get(place, 0) * copies for place, copies in held.items())
            return (least is None or total >= least) and (most is None or total <= most)
        case Clauses():
            return _satisfies(held, condition)
        case Automaton(layers, accepted):
            state = 1
            for place, layer in enumerate(layers):
                state = state and layer[state - 1][held.get(place, 0)]
            return state > 0 and accepted[state - 1]
        case Connected(graph):
            return bool(held and networkx.is_connected(graph.subgraph(held)))
        case Outside(family):
            return not obeys(held, family)


def _satisfies(held: Held, condition: Clauses) -> bool:
    hidden = condition.hidden
    true = {at if at - 1 in held else -at for at in range(1, hidden.start)}
    left = [clause for clause in condition.clauses if true.isdisjoint(clause)]
    if left and hidden:
        from pysat.solvers import Minisat22

        with Minisat22(bootstrap_with=left) as solver:
            return bool(solver.solve(list(true)))
    return not left


def shrinks(rules: Rules) -> bool:
    """Whether the form of the rules shows that each subset of a member is a member."""

    def is_safe(condition: Condition) -> bool:
        match condition:
            case Weighing(weights, least, _):
                return (least or 0) <= 0 <= min(weights.values(), default=0)
            case Clauses(clauses):
                return all(literal < 0 for clause in clauses for literal in clause)
        return False

    return all(map(is_safe, rules))


def fitting_copies(rules: Rules, copies: Sequence[int]) -> list[int]:
    """No member holds an element more often. Fewer digits make a smaller BDD."""
    fitting = list(copies)
    for condition in rules:
        if isinstance(condition, Weighing) and min(condition.weights.values(), default=0) >= 0:
            for place, weight in condition.weights.items():
                if weight and condition.most is not None:
                    fitting[place] = min(fitting[place], max(condition.most // weight, 0))
    return fitting
