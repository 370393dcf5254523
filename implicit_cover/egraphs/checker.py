"""Whether a term is valid, and what it costs. It shares only the model with the search."""

from decimal import Decimal
from graphlib import CycleError, TopologicalSorter

from implicit_cover.base.costs import unscale
from implicit_cover.base.errors import WrongAnswer
from implicit_cover.egraphs.egraph import EGraph, Term
from implicit_cover.files.claims import require_claimed_cost, selected_and_cost
from implicit_cover.files.text import Source


def checked_cost(egraph: EGraph, term: Term) -> int:
    """A class that no root reaches is no part of the term, and costs nothing."""
    for eclass, name in term.items():
        if name not in egraph.nodes or egraph.nodes[name].eclass != eclass:
            raise WrongAnswer(f"the class {eclass} has no node {name}")
    children: dict[str, tuple[str, ...]] = {}
    needed = list(egraph.roots)
    while needed:
        if (eclass := needed.pop()) in children:
            continue
        if eclass not in term:
            raise WrongAnswer(f"the term needs the class {eclass}, but selects no node of it")
        if egraph.nodes[term[eclass]].subsumed:
            raise WrongAnswer(f"the node {term[eclass]} is subsumed")
        children[eclass] = egraph.nodes[term[eclass]].children
        needed += children[eclass]
    try:
        TopologicalSorter(children).prepare()
    except CycleError as error:
        raise WrongAnswer(
            f"these classes form a cycle: {' <- '.join(error.args[1]):.200}"
        ) from None
    return sum(egraph.nodes[term[eclass]].cost for eclass in children)


def cost_of_answer(egraph: EGraph, source: Source, **_: object) -> int | Decimal:
    selected, claimed = selected_and_cost(source)
    if not isinstance(selected, dict):
        raise source.error(None, "selected must be an object from each class to its node")
    term = {eclass: str(name) for eclass, name in selected.items()}
    cost = unscale(checked_cost(egraph, term), egraph.scale)
    require_claimed_cost(cost, claimed)
    return cost
