"""The way from a graph to a best colouring, for each engine."""

from typing import NamedTuple

from implicit_cover._native import colours
from implicit_cover._native.cliques import greedy_clique
from implicit_cover.base.options import Options
from implicit_cover.base.search import Found, Search
from implicit_cover.engines.cliques import large_clique
from implicit_cover.engines.registry import Takes, takes
from implicit_cover.engines.scheduler import Role, run_schedule
from implicit_cover.graphs.colouring import bounds
from implicit_cover.graphs.colouring.by_sat import from_below
from implicit_cover.graphs.colouring.reduction import Colouring, completed, core_and_rest
from implicit_cover.graphs.numbered import Neighbours, mask_of, subgraph
from implicit_cover.runtime.memory import loading_libraries

_GREEDY_CLIQUE_STEPS, _CLIQUE_STEPS = 20_000_000, 100_000_000
"""The second is about a tenth of a second."""
_MOST_VERTICES_AS_MASKS = 20_000
"""Their masks take a bit for each pair."""
_MOST_CLAUSES = 20_000_000
_TABU_STEPS = 5_000_000
_SECONDS_PER_TABU_STEP = 1.5e-9
_FIRST_TRY = 0.05
"""Work for tabu search and for Mycielski's bound, before any solver is loaded."""


class Clique(NamedTuple):
    vertices: list[int]


class _Case(NamedTuple):
    graph: Neighbours
    clique: list[int]
    colours: int
    """It needs at least so many."""

    @property
    def is_dense(self) -> bool:
        """Independent sets are then small, which suits `price`."""
        return sum(map(len, self.graph)) >= 0.3 * len(self.graph) ** 2

    @property
    def fits_a_formula(self) -> bool:
        return sum(map(len, self.graph)) * self.colours <= 2 * _MOST_CLAUSES


def search_colouring(
    graph: Neighbours, engine: str, options: Options, search: Search[Colouring]
) -> None:
    """Close the search on a graph without loops."""
    with search.attempt("greedy") as attempt:
        _offer(colours.colour_by_saturation(graph), attempt)
    _bound_by(greedy_clique(graph, _GREEDY_CLIQUE_STEPS), search)
    if not takes(engine, Takes.COLOURINGS):
        from implicit_cover.graphs.colouring.table import search_by_table

        search_by_table(graph, engine, options, search)
    elif not search.closed:
        _search_core(graph, engine, options, search)


def _search_core(
    graph: Neighbours, engine: str, options: Options, search: Search[Colouring]
) -> None:
    search.note(phase="reduce")
    search.reads(["reduce"])
    vertices, gone = (
        core_and_rest(graph, int(search.lower)) if options.reduce else (list(range(len(graph))), [])
    )
    core = subgraph(graph, vertices)
    search.note(phase="search", core_nodes=len(core))

    def lift(found: Found) -> bool:
        with search.attempt(found.engine) as finder:
            _offer(completed(graph, vertices, gone, found.answer), finder)
        return True

    with search.relaxation(lift) as part:
        with part.attempt("greedy") as attempt:
            _offer(first := colours.colour_by_saturation(core), attempt)
        part.learn(best=part.best or first)
        part.spend(0)
        clique = greedy_clique(core, _GREEDY_CLIQUE_STEPS)
        if len(core) <= _MOST_VERTICES_AS_MASKS:
            masks = [mask_of(own, len(core)) for own in core]
            clique = max(clique, large_clique(masks, _CLIQUE_STEPS), key=len)
            _bound_by([vertices[at] for at in clique], search)
            with part.attempt("mycielski", _FIRST_TRY) as attempt:
                bounds.prove_by_mycielski(masks, attempt)
        part.spend(0)
        case = _Case(core, clique, int(part.lower))
        run_schedule(_DENSE if case.is_dense else _SPARSE, case, engine, options, part)


def _offer(colouring: Colouring, search: Search[Colouring]) -> None:
    numbers: dict[int, int] = {}
    renumbered = [numbers.setdefault(colour, len(numbers)) for colour in colouring]
    search.offer(len(numbers), renumbered)


def _bound_by(clique: list[int], search: Search[Colouring]) -> None:
    if len(clique) > search.lower:
        search.keep(Clique(clique))
        with search.attempt("clique") as attempt:
            attempt.prove(len(clique))


def _by_tabu(case: _Case, options: Options, search: Search[Colouring]) -> None:
    """Each try starts from the best colouring, and is given longer than the one before."""
    turns = 4
    while search.upper > 2 and not search.closed:
        upper, turns = search.upper, turns + turns // 2
        tabu = colours.Tabu(
            case.graph, search.best or (), int(upper) - 1, (options.seed + turns) % 2**32
        )
        for _ in range(turns):
            if (found := tabu.run(_TABU_STEPS)) is not None:
                _offer(found, search)
            search.spend(_SECONDS_PER_TABU_STEP * _TABU_STEPS)
            if search.upper < upper:
                break


def _by_sat(case: _Case, options: Options, search: Search[Colouring]) -> None:
    from_below(case.graph, case.clique, options.seed, search)


def _by_price(case: _Case, options: Options, search: Search[Colouring]) -> None:
    with loading_libraries():
        from implicit_cover.graphs.colouring.by_price import search_by_price
    search_by_price(case.graph, options, search)


_PRICE = Role("price", _by_price, spreads=True)
_SAT = Role("sat", _by_sat, when=["fits_a_formula"])
_TABU = Role("local search", _by_tabu, patience=1, opening=_FIRST_TRY, when=["local_search"])
_DENSE = [_PRICE.taking(2, 0, 5), _SAT, _TABU]
_SPARSE = [_PRICE.taking(1, 2, 5), _SAT, _TABU]
