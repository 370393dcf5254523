"""The way from a graph to a best colouring, for each engine."""

from contextlib import suppress
from functools import partial
from typing import NamedTuple

from implicit_cover._native import colours
from implicit_cover.base.errors import TooLarge
from implicit_cover.base.options import Options
from implicit_cover.base.search import Found, Search
from implicit_cover.engines.cliques import large_clique
from implicit_cover.graphs.colouring import bounds
from implicit_cover.graphs.colouring.reduction import Colouring, completed, core_and_rest
from implicit_cover.graphs.numbered import Neighbours, mask_of, subgraph
from implicit_cover.runtime.memory import loading_libraries
from implicit_cover.runtime.race import Racer, race

_GREEDY_CLIQUE_STEPS, _CLIQUE_STEPS = 20_000_000, 100_000_000
"""The second is about a tenth of a second."""
_MOST_VERTICES_AS_MASKS = 20_000
"""Their masks take a bit for each pair."""
_MOST_CLAUSES = 20_000_000
_TABU_STEPS = 5_000_000
_SECONDS_PER_TABU_STEP = 1.5e-9
_FIRST_TRY = 0.05
"""Work for tabu search and for Mycielski's bound, before any solver is loaded."""
_DENSE = 0.3
"""From this share of all pairs, independent sets are small, so `price` joins at once."""


class Clique(NamedTuple):
    vertices: list[int]


def search_colouring(
    graph: Neighbours, engine: str, options: Options, search: Search[Colouring]
) -> None:
    """Close the search on a graph without loops."""
    with search.attempt("greedy") as attempt:
        _offer(colours.colour_by_saturation(graph), attempt)
    _bound_by(colours.greedy_clique(graph, _GREEDY_CLIQUE_STEPS), search)
    if engine not in ("auto", "sat", "price"):
        from implicit_cover.graphs.colouring.table import search_by_table

        search_by_table(graph, engine, options, search)
    elif not search.closed:
        _search_core(graph, engine, options, search)


def _search_core(
    graph: Neighbours, engine: str, options: Options, search: Search[Colouring]
) -> None:
    search.note(phase="reduce")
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
        part.best = part.best or first
        part.spend(0)
        clique = colours.greedy_clique(core, _GREEDY_CLIQUE_STEPS)
        if len(core) <= _MOST_VERTICES_AS_MASKS:
            masks = [mask_of(own, len(core)) for own in core]
            clique = max(clique, large_clique(masks, _CLIQUE_STEPS), key=len)
            _bound_by([vertices[at] for at in clique], search)
            with part.attempt("mycielski", _FIRST_TRY) as attempt:
                bounds.prove_by_mycielski(masks, attempt)
        part.spend(0)
        if engine == "auto" and options.local_search:
            with part.attempt("local search", _FIRST_TRY) as attempt:
                _by_tabu(core, options, attempt)
        race(_racers(core, clique, engine, options, part), part, options.threads)


def _racers(
    graph: Neighbours, clique: list[int], engine: str, options: Options, search: Search[Colouring]
) -> list[Racer[Colouring]]:
    sat = Racer("sat", partial(_by_sat, graph, clique, options))
    if engine != "auto":
        return [sat if engine == "sat" else Racer("price", partial(_by_price, graph, options))]
    ends = sum(map(len, graph))
    is_dense = ends >= _DENSE * len(graph) ** 2
    racers = [
        Racer(
            "price",
            partial(_by_price_if_it_fits, graph, options),
            2 if is_dense else 1,
            0 if is_dense else 2,
            patience=5,
        )
    ]
    if ends * search.lower <= 2 * _MOST_CLAUSES:
        racers.append(sat)
    if options.local_search:
        racers.append(Racer("local search", partial(_by_tabu, graph, options), patience=1))
    return racers


def _offer(colouring: Colouring, search: Search[Colouring]) -> None:
    numbers: dict[int, int] = {}
    renumbered = [numbers.setdefault(colour, len(numbers)) for colour in colouring]
    search.offer(len(numbers), renumbered)


def _bound_by(clique: list[int], search: Search[Colouring]) -> None:
    if len(clique) > search.lower:
        search.keep(Clique(clique))
        with search.attempt("clique") as attempt:
            attempt.prove(len(clique))


def _by_tabu(graph: Neighbours, options: Options, search: Search[Colouring]) -> None:
    """Each try starts from the best colouring, and is given longer than the one before."""
    turns = 4
    while search.upper > 2 and not search.closed:
        upper, turns = search.upper, turns + turns // 2
        tabu = colours.Tabu(
            graph, search.best or (), int(upper) - 1, (options.seed + turns) % 2**32
        )
        for _ in range(turns):
            if (found := tabu.run(_TABU_STEPS)) is not None:
                _offer(found, search)
            search.spend(_SECONDS_PER_TABU_STEP * _TABU_STEPS)
            if search.upper < upper:
                break


def _by_sat(
    graph: Neighbours, clique: list[int], options: Options, search: Search[Colouring]
) -> None:
    with loading_libraries():
        from implicit_cover.graphs.colouring.by_sat import from_below
    from_below(graph, clique, options.seed, search)


def _by_price(graph: Neighbours, options: Options, search: Search[Colouring]) -> None:
    with loading_libraries():
        from implicit_cover.graphs.colouring.by_price import search_by_price
    search_by_price(graph, options, search)


def _by_price_if_it_fits(graph: Neighbours, options: Options, search: Search[Colouring]) -> None:
    with suppress(TooLarge):
        _by_price(graph, options, search)
