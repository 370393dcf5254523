"""What encodings offer to the functions that take any problem."""

from __future__ import annotations

import re
from typing import TYPE_CHECKING

from implicit_cover.base.kind import Kind

if TYPE_CHECKING:
    from implicit_cover.base.result import Result
    from implicit_cover.drawing.picture import Picture
    from implicit_cover.files.text import Source
    from implicit_cover.fsm.machine import Machine


def is_encoded_pla(answer: Source) -> bool:
    """An answer for a machine is such a PLA, or else another machine."""
    from implicit_cover.base.options import Options
    from implicit_cover.files.format import extension_of
    from implicit_cover.fsm.formats import kiss2

    if (extension := extension_of(answer.name)) in (".pla", ".kiss2", ".kiss"):
        return extension == ".pla"
    has_header = re.search(rb"(?im)^[ \t]*\.i\s", answer.data)
    return bool(has_header) and not kiss2.recognizes(answer, Options())


def _draw(subject: object, result: Result | None) -> Picture | None:
    from implicit_cover.encoding.api import Encoding
    from implicit_cover.encoding.pictures import draw_encoding

    return draw_encoding(subject) if isinstance(subject, Encoding) else None


def _check(machine: Machine, source: Source, *, keep: str, **_: object) -> int:
    from implicit_cover.encoding.checker import check
    from implicit_cover.encoding.files import read_encoded
    from implicit_cover.fsm.quotient import reachable_part

    codes, cover = read_encoded(source, machine)
    check(reachable_part(machine) if keep == "reset" else machine, codes, cover)
    return sum("1" in term.outputs for term in cover.terms)


ENCODINGS = Kind(("implicit_cover.encoding",), _draw, check=_check)
