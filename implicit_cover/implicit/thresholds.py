"""A linear inequality as a dd function."""

from collections.abc import Sequence

from implicit_cover.base.errors import TooLarge
from implicit_cover.bdd.backend import Manager, Set
from implicit_cover.tables.linear import threshold_diagram


def at_least(bdd: Manager, terms: Sequence[tuple[int, Set]], bound: int, max_nodes: int) -> Set:
    """The true literals weigh `bound` or more. The terms are (positive weight, literal), from the
    top level down."""
    if (diagram := threshold_diagram([weight for weight, _ in terms], bound, max_nodes)) is None:
        raise TooLarge(f"an inequality outgrows {max_nodes:,} nodes")
    root, nodes = diagram
    functions = [bdd.false, bdd.true]
    for term, low, high in nodes:
        functions.append(bdd.ite(terms[term][1], functions[high], functions[low]))
    return functions[root]
