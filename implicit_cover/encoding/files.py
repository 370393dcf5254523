"""Files with codes: an encoded PLA, which has them in comments, and lists of codes."""

import re
from collections.abc import Hashable, Iterator, Mapping
from dataclasses import replace

from implicit_cover.base.errors import InputError
from implicit_cover.base.options import Options
from implicit_cover.files.reading import parse_source
from implicit_cover.files.text import Source
from implicit_cover.fsm.codes import codes_in_lines
from implicit_cover.fsm.formats.kiss2 import words_of
from implicit_cover.fsm.formats.symbol_legend import symbol_comments
from implicit_cover.fsm.machine import Machine
from implicit_cover.logic.formats import pla
from implicit_cover.logic.function import LogicFunction
from implicit_cover.logic.kind import FORMATS

_CODE_LINE = re.compile(r"(?i)\s*(?:#\s*)?\.code\s([^#]*)")


def encoded_pla(machine: Machine, codes: Mapping[Hashable, str], cover: LogicFunction) -> str:
    named = zip(words_of(machine.states), machine.states, strict=True)
    lines = (f"# .code {name} {codes[state]}".strip() for name, state in named)
    return "\n".join([*lines, *symbol_comments(machine), pla.render(cover)])


def code_lines(source: Source) -> list[tuple[int, list[str]]]:
    """The words of each `.code` line, be it a comment or not."""
    matches = ((number, _CODE_LINE.match(line)) for number, line in source.lines())
    return [(number, match[1].split()) for number, match in matches if match]


def states_by_name(machine: Machine) -> dict[str, Hashable]:
    """A state goes by its own name, and by the word that our files have for it."""
    names = {str(state): state for state in machine.states}
    return names | dict(zip(words_of(machine.states), machine.states, strict=True))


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


def read_codes(source: Source, machine: Machine) -> dict[Hashable, str]:
    """From the `.code` lines of any file, from JSON, or from lines of a state and its code."""
    names = states_by_name(machine)
    try:
        if source.data.lstrip().startswith(b"{"):
            codes = codes_in_lines(_in_json(source), names)
        else:
            codes = codes_in_lines(code_lines(source) or _in_pairs(source, names), names)
    except InputError as error:
        raise source.error(error.line, error.cause) from None
    if not codes:
        raise source.error(None, "the file gives no state a code")
    return codes


def _in_json(source: Source) -> Iterator[tuple[None, list[str]]]:
    """An object of codes, alone or under the key "codes" as `--json` prints it."""
    entries = source.json()
    if isinstance(entries.get("codes"), dict):
        entries = entries["codes"]
    for name, code in entries.items():
        if not isinstance(code, str):
            raise InputError(f"the code of {name:.60} must be a string, not {code!r:.40}")
        yield None, [name, code]


def _in_pairs(source: Source, names: Mapping[str, Hashable]) -> Iterator[tuple[int, list[str]]]:
    """The first line may be the heading of a table."""
    is_first = True
    for number, line in source.lines():
        if text := line.partition("#")[0].strip():
            pair = re.fullmatch(r'"?(.+?)"?\s*[\s,;:=]\s*"?(\w+)"?', text)
            words = list(pair.groups()) if pair else [text]
            if not (is_first and pair and words[0] not in names and words[1].isalpha()):
                yield number, words
            is_first = False
