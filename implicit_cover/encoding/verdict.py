"""Whether someone's encoded PLA does what a machine does, and how many terms it has."""

import re
from collections.abc import Hashable, Mapping
from dataclasses import replace

from implicit_cover.base.options import Options
from implicit_cover.encoding.checker import check
from implicit_cover.encoding.files import code_lines, states_by_name
from implicit_cover.files.reading import parse_source
from implicit_cover.files.text import Source
from implicit_cover.fsm.machine import Machine
from implicit_cover.fsm.quotient import reachable_part
from implicit_cover.logic.function import LogicFunction
from implicit_cover.logic.kind import FORMATS


def cost_of_answer(machine: Machine, source: Source, keep: str | None, **_: object) -> int:
    codes, cover = read_encoded(source, machine)
    check(reachable_part(machine) if keep == "reset" else machine, codes, cover)
    return sum("1" in term.outputs for term in cover.terms)


def read_encoded(source: Source, machine: Machine) -> tuple[Mapping[Hashable, str], LogicFunction]:
    """The codes and the cover of a PLA. If it has no `.code` lines, the machine's own stand in.

    Whether the codes are fit for use is for the checker to say.
    """
    names = states_by_name(machine)
    codes: dict[Hashable, str] = {}
    for line, words in code_lines(source):
        if not 0 < len(words) <= 2 or words[0] not in names:
            raise source.error(line, "this is not a state of the machine and its code")
        if codes.setdefault(names[words[0]], code := "".join(words[1:])) != code:
            raise source.error(line, f"{words[0]} has two codes")
    if not (codes or machine.codes):
        raise source.error(None, "the PLA needs a line '# .code STATE BITS' for each state")
    bare = replace(source, data=re.sub(rb"(?im)^[ \t]*(?=\.code\s)", b"#", source.data))
    return codes or machine.codes, parse_source(bare, "pla", FORMATS, Options()).as_cover()
