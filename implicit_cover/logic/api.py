"""`minimize`: from a function to a checked smallest two-level cover."""

from dataclasses import dataclass, field, replace
from functools import partial
from typing import Unpack

from implicit_cover.base.budget import Settings, configure
from implicit_cover.base.errors import InputError, require_kind
from implicit_cover.base.options import Options
from implicit_cover.base.result import Result
from implicit_cover.base.search import Found, Proved, Search
from implicit_cover.engines.registry import Takes, require_engine, takes
from implicit_cover.engines.running import Spreading, run_search
from implicit_cover.files.text import PathLike
from implicit_cover.logic.answer import finished, given_cover, seconds_to_finish
from implicit_cover.logic.function import FORMS, LogicFunction
from implicit_cover.logic.phases import search_phases
from implicit_cover.logic.quick import Cover, Leanest
from implicit_cover.logic.search import Independent, search_function

PHASES = ("given", "best")

_SMALL_CHARACTERS = 1_000_000
"""The minimizer takes this many in within milliseconds."""


@dataclass(frozen=True, kw_only=True)
class Minimized(Result):
    """`cost` is the number of terms, and `selected` lists them.

    >>> minimize(LogicFunction.from_truth_table("0011")).cover.terms
    (Term(inputs='1-', outputs='1'),)
    """

    original: LogicFunction = field(repr=False)
    cover: LogicFunction | None = field(repr=False)
    """The terms with the function's names. It is valid even if the run was stopped, and None only
    if that happened before a complement that the terms do not spell out was known."""

    def in_its_phase(self, function: LogicFunction) -> LogicFunction:
        """The function, asking for the phase that the cover has."""
        return function.asking_for(self.cover.inverted) if self.cover else function


def minimize(
    function: LogicFunction,
    engine: str = "auto",
    *,
    form: str = "sop",
    phase: str = "given",
    cluster: object = None,
    checkpoint: PathLike | None = None,
    **settings: Unpack[Settings],
) -> Minimized:
    """A sum of products with the fewest terms, from which no literal or connection can go.

    With `options={"cost": "literals"}`, it has the fewest input literals among those. The engine
    "quick" looks for a good cover, and not for a proof. `form="pos"` gives a product of sums, and
    `phase="best"` complements each output for which that saves terms.

    >>> majority = LogicFunction.from_minterms("abc", [3, 5, 6], dont_cares=[7])
    >>> result = minimize(majority)
    >>> result.status, result.cost, result.cover.equations()
    ('optimal', 3, ['f = a & b | a & c | b & c'])
    >>> minimize(majority, "quick", form="pos").cover.equations()
    ['f = (a | b) & (a | c) & (b | c)']
    """
    options, budget = configure(settings)
    require_kind(function, LogicFunction)
    require_engine(engine, Takes.TABLES | Takes.FUNCTIONS)
    for keyword, given, known in (("form", form, FORMS), ("phase", phase, PHASES)):
        if given not in known:
            raise InputError(
                f"there is no {keyword} {given!r}; the {keyword}s are {', '.join(known)}"
            )
    if options.cost == "literals" and (not takes(engine, Takes.TABLES) or phase == "best"):
        raise InputError("cost=literals needs an exact engine, and the given phase")
    posed = function.asking_for(range(function.outputs.width)) if form == "pos" else function
    is_small = len(posed.terms) * (posed.inputs.width + posed.outputs.width) <= _SMALL_CHARACTERS
    question = posed.terms, posed.sizes, posed.kind, sorted(posed.complement), phase
    outcome = run_search(
        partial(_search, posed, phase),
        engine,
        options,
        budget.sparing(seconds_to_finish(posed)),
        small=is_small,
        spreading=Spreading(cluster, checkpoint, lambda: question),
    )

    search, leanest = outcome.search, outcome.search.kept(Leanest)
    if search.best is None and (own := given_cover(posed)) is not None:
        search.accept(Found(len(own.terms), own, "input"))
    if independent := search.kept(Independent):
        search.accept(Proved(independent.points, "quick"))
    found, is_tidy = finished(posed, leanest.cover if leanest else search.best, search, budget)
    if found is None:
        return outcome.result(Minimized, None, original=function, cover=None)
    if is_tidy and phase == "given":
        search.accept(Proved(min(len(found.terms), 1), search.closer))
    cover = replace(posed, complement=found.complement).covered_by(
        sorted(found.terms, reverse=True)
    )
    cover = replace(cover, form=form, states_phase=cover.states_phase or bool(function.complement))
    search.stats["literals"] = cover.literal_count
    if cover.inverted or phase == "best":
        search.stats["output_phase"] = cover.phase_of(cover.inverted)
    is_lean = options.cost != "literals" or bool(leanest and leanest.is_proved)
    result = outcome.result(
        Minimized,
        len(cover.terms),
        complete=is_tidy and is_lean,
        selected=list(cover.terms),
        original=function,
        cover=cover,
    )
    return result if is_lean else replace(result, status="feasible")


def _search(
    function: LogicFunction, phase: str, engine: str, options: Options, search: Search[Cover]
) -> None:
    with search.attempt() as attempt:
        (search_phases if phase == "best" else search_function)(function, engine, options, attempt)
    if options.cost == "literals" and search.best is not None and search.closed:
        from implicit_cover.logic.exact import search_literals

        search_literals(function, search.best, engine, options, search)
