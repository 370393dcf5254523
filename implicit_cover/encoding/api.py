"""`encode`: from a machine to state codes and a checked small PLA."""

import os
from collections.abc import Hashable, Mapping
from dataclasses import dataclass, field, replace
from functools import partial
from typing import Any, Unpack

from implicit_cover.base.budget import Settings, configure
from implicit_cover.base.errors import InputError, require_kind
from implicit_cover.base.result import Result
from implicit_cover.base.search import Found
from implicit_cover.encoding.answer import checked_cover, symbol_stats
from implicit_cover.encoding.bounds import counting_bound
from implicit_cover.encoding.files import encoded_pla
from implicit_cover.encoding.function import (
    Encoded,
    area_per_term,
    encoded_function,
)
from implicit_cover.encoding.request import Bits, Codes, request_of, styled
from implicit_cover.encoding.search import TermBound, search_codes
from implicit_cover.engines.registry import Takes, require_engine
from implicit_cover.engines.running import run_search
from implicit_cover.files.format import with_extension
from implicit_cover.files.saving import save
from implicit_cover.files.text import PathLike
from implicit_cover.fsm.circuit import Circuit
from implicit_cover.fsm.formats import blif, kiss2, verilog
from implicit_cover.fsm.kind import MACHINES
from implicit_cover.fsm.machine import Machine
from implicit_cover.logic.answer import tidied
from implicit_cover.logic.function import LogicFunction
from implicit_cover.logic.kind import FUNCTIONS
from implicit_cover.logic.quick import Cover, minimizer_of

FORMATS = ("pla", "verilog", "blif", "kiss2")
"""Those in which an encoding is written."""
_SECONDS_TO_FINISH_ROW = 4e-5


@dataclass(frozen=True, kw_only=True)
class Encoding(Result):
    """`cost` is the number of terms, and `selected` lists them. A stopped run has them too.

    >>> toggle = Machine.from_rows([("1", "a", "b", "0"), ("1", "b", "a", "1")])
    >>> result = encode(toggle, codes="binary")
    >>> result.codes, result.cover.equations()
    ({'a': '0', 'b': '1'}, ['next0 = ~state0', 'out0 = state0'])
    """

    machine: Machine = field(repr=False)
    """The given one, with the codes."""
    cover: LogicFunction = field(repr=False)
    """From the inputs and the present code to the next code and the outputs."""

    @property
    def codes(self) -> Mapping[Hashable, str]:
        """The bits of each state."""
        return self.machine.codes

    def to_dict(self) -> dict[str, Any]:
        """The object that `--json` prints."""
        return super().to_dict() | {"codes": {str(at): code for at, code in self.codes.items()}}

    def write(self, path: PathLike, format: str | None = None, **style: Any) -> None:
        """Save it as a PLA, as KISS2 with codes, or as Verilog or BLIF.

        `format` is by default that of the `path`. `style` are the keywords of a `Circuit`.
        """
        claimed = with_extension((*MACHINES.formats, *FUNCTIONS.formats), os.fspath(path))
        format = format or next((each.name for each in claimed), None)
        if format in ("verilog", "blif"):
            circuit = Circuit(self.machine, self.cover.terms, **style)
            text = (verilog if format == "verilog" else blif).render(circuit)
        elif format not in ("pla", "kiss2"):
            raise InputError(f"an encoding is written as {', '.join(FORMATS)}", os.fspath(path))
        elif style:
            raise InputError(f"{next(iter(style))} is for Verilog and BLIF", os.fspath(path))
        elif format == "pla":
            text = encoded_pla(self.machine, self.codes, self.cover)
        else:
            text = kiss2.render(self.machine)
        save(path, text)


def encode(
    machine: Machine,
    engine: str = "auto",
    *,
    bits: Bits = None,
    codes: Codes = None,
    reset_code: str | None = None,
    **settings: Unpack[Settings],
) -> Encoding:
    """State codes, and a PLA with few terms in which unused codes are don't cares.

    The codes have the fewest bits, or `bits`. With `bits="any"` the PLA's area counts instead of
    its terms. `codes` is "binary", "gray", "one-hot", or a dict for some or all states. The run
    ends by itself in about ten seconds, unless `time_limit` is longer. `reset_code` is the reset
    state's code.

    >>> rows = [("1", "a", "b", "0"), ("1", "b", "c", "0"), ("1", "c", "a", "1")]
    >>> result = encode(Machine.from_rows(rows), reset_code="00")
    >>> result.status, result.cost, result.codes["a"]
    ('optimal', 3, '00')
    """
    options, budget = configure(settings)
    require_engine(engine, Takes.TABLES | Takes.CODES)
    request = request_of(require_kind(machine, Machine), bits, codes, reset_code)
    if options.cost != "terms":
        raise InputError("encode counts terms; give its PLA to pla for the fewest literals")
    limits = budget.sparing(_SECONDS_TO_FINISH_ROW * len(machine.transitions))
    outcome = run_search(partial(search_codes, machine, request), engine, options, limits)
    search = outcome.search
    if (best := search.best) is None:  # The rows themselves are a cover.
        words = request.obeying(styled("binary", len(machine.states), request.bits))
        best = Encoded(words, minimizer_of(encoded_function(machine, words)).terms())
        search.accept(Found(len(best.terms), best, "input"))

    length, is_proved = len(best.codes[0]), search.closed
    encoded = replace(machine, codes=dict(zip(machine.states, best.codes, strict=True)))
    function = encoded_function(machine, best.codes)
    tidy = tidied(function, Cover(best.terms, frozenset()), search, budget)
    cover = checked_cover(machine, Encoded(best.codes, sorted(tidy.terms, reverse=True)))
    terms = len(cover.terms)
    lower = search.lower
    if request.by_area:  # The search has counted area, and the result counts terms.
        bound = search.kept(TermBound)
        lower = terms if is_proved else bound.terms if bound else 0
    search.restate(max(lower, counting_bound(machine)), terms)
    area = terms * area_per_term(machine, length)
    search.note(states=len(best.codes), code_bits=length, literals=cover.literal_count, area=area)
    search.stats.update(symbol_stats(machine))
    # The fewest terms are the least area only if no shorter codes exist.
    is_open = request.by_area and not is_proved and length > request.bits
    result = outcome.result(
        Encoding,
        terms,
        complete=not is_open,
        selected=list(cover.terms),
        machine=encoded,
        cover=cover,
    )
    return replace(result, status="feasible") if is_open else result
