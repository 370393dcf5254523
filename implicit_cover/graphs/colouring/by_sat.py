"""Colouring by SAT: "vertex v has colour c". A clique's colours are fixed."""

from collections.abc import Sequence

from implicit_cover.base.search import Search
from implicit_cover.engines.backends.cadical import Solver
from implicit_cover.graphs.colouring.reduction import Colouring
from implicit_cover.graphs.numbered import Neighbours

_CONFLICTS_PER_LOOK = 5000
_SECONDS_PER_CLAUSE = 1e-6


def from_below(
    graph: Neighbours, clique: Sequence[int], seed: int, search: Search[Colouring]
) -> None:
    """Ask for as many colours as the bound, since the tightest formula propagates best."""
    while not search.closed:
        count = int(search.lower)
        solver = Solver(search, seed=seed)
        choices = _encoded(graph, clique, count, solver, search)
        answer = None
        while answer is None and search.lower == count:
            answer = solver.solve(conflicts=_CONFLICTS_PER_LOOK)
        if answer:
            model = solver.model(solver.variables)
            search.offer(
                count, [next(c for c, at in own.items() if model[at - 1]) for own in choices]
            )
        elif answer is not None:
            search.prove(count + 1)


def _encoded(
    graph: Neighbours, clique: Sequence[int], count: int, solver: Solver, search: Search[Colouring]
) -> list[dict[int, int]]:
    """Returns, for each vertex, the variable of each colour that it may have."""
    fixed = {vertex: colour for colour, vertex in enumerate(clique)}
    choices: list[dict[int, int]] = []
    for vertex, own in enumerate(graph):
        allowed = (
            {fixed[vertex]} if vertex in fixed else set(range(count)) - set(map(fixed.get, own))
        )
        choices.append({colour: solver.new_variable() for colour in sorted(allowed)})
        solver.add(list(choices[vertex].values()))
        for other in own:
            for colour in allowed.intersection(choices[other]) if other < vertex else ():
                solver.add([-choices[vertex][colour], -choices[other][colour]])
        search.spend(_SECONDS_PER_CLAUSE * len(own) * len(allowed) / 2)
    return choices
