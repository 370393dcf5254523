"""The search over the phases of the outputs: each is covered either as it is or complemented."""

from dataclasses import replace

from implicit_cover.base.options import Options
from implicit_cover.base.search import Search
from implicit_cover.base.signals import Signals
from implicit_cover.engines.registry import Takes, takes
from implicit_cover.logic.function import LogicFunction, Term
from implicit_cover.logic.quick import Cover, Quick
from implicit_cover.logic.search import search_function

_LARGEST_RIVAL = 4
"""A first cover this many times the best is given up, since a complement may be exponential."""
_TRIES_PER_TERM = 10


class _Outgrown(Exception):
    pass


def search_phases(
    function: LogicFunction, engine: str, options: Options, search: Search[Cover]
) -> None:
    search.note(phase="quick")
    outputs = range(function.outputs.width)
    with search.attempt("quick") as attempt:
        Quick(function, options.seed).start(attempt)
        _flip_outputs(function, options.seed, attempt)
        for output in outputs:
            alone = _only(function, range(output, output + 1))
            phases = (replace(alone, complement=frozenset(own)) for own in ((), (0,)))
            attempt.prove(min(_bound(phase, attempt) for phase in phases))
    if takes(engine, Takes.TABLES) and not search.closed:
        search.note(phase="phases")
        _try_all(function, engine, options, search)


def _flip_outputs(function: LogicFunction, seed: int, search: Search[Cover]) -> None:
    """Descend by single flips, from the given phase and from its opposite."""
    outputs = frozenset(range(function.outputs.width))
    sizes: dict[frozenset[int], float] = {}

    def size(complement: frozenset[int]) -> float:
        if complement not in sizes:
            quick = Quick(replace(function, complement=complement), seed)
            sizes[complement] = float("inf")
            if _descends(quick, search):
                if quick.minimizer.size <= search.upper * 1.05:  # A walk seldom gains more.
                    quick.start(search)
                sizes[complement] = quick.minimizer.size
        return sizes[complement]

    for current in (function.complement, function.complement ^ outputs):
        before = None
        while current != before:
            before = current
            for output in sorted(outputs):
                current = min(current, current ^ {output}, key=size)


def _descends(quick: Quick, search: Search[Cover]) -> bool:
    """Whether it reaches a cover before it grows too large to compete."""
    minimizer, listed = quick.minimizer, quick.minimizer.size

    def spend(work: float) -> None:
        search.spend(work)
        if not minimizer.has_cover and minimizer.size > listed + _LARGEST_RIVAL * search.upper:
            raise _Outgrown

    search.spend(0)
    try:
        minimizer.descend(spend, 1)
    except _Outgrown:
        return False
    return True


def _bound(function: LogicFunction, search: Search[Cover]) -> int:
    """The points of an unfinished cover serve as well."""
    quick = Quick(function, 0)
    _descends(quick, search)
    return quick.minimizer.bound(search.spend, _TRIES_PER_TERM * quick.minimizer.size)


def _try_all(function: LogicFunction, engine: str, options: Options, search: Search[Cover]) -> None:
    """Branch and bound. What the first outputs need, whatever the others do, is a bound."""
    assert search.best is not None
    favourite, width = search.best.complement, function.outputs.width
    waiting = [(0, favourite)]
    while waiting:
        decided, complement = waiting.pop()
        phase = replace(function, complement=complement)
        if decided and _bound(_only(phase, range(decided)), search) >= search.upper:
            continue
        if decided < width:
            waiting += [(decided + 1, complement ^ {decided}), (decided + 1, complement)]
        elif not _settles(phase, engine, options, search):
            return
    with search.attempt("branch" if engine == "auto" else engine) as attempt:
        attempt.close()


def _settles(function: LogicFunction, engine: str, options: Options, search: Search[Cover]) -> bool:
    """Search one phase, and tell whether it is proved to hold no better cover."""

    def credited(cover: Cover) -> Cover:
        named.engine = part.finder
        return cover

    with search.attempt() as named, named.restriction(credited) as part:
        search_function(function, engine, options, part)
    return part.closed


def _only(function: LogicFunction, outputs: range) -> LogicFunction:
    terms = (Term(cube, values[outputs.start : outputs.stop]) for cube, values in function.terms)
    complement = frozenset(at - outputs.start for at in function.complement if at in outputs)
    return replace(
        function, outputs=Signals(len(outputs)), terms=tuple(terms), complement=complement
    )
