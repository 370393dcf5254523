"""Files with codes: an encoded PLA, which has them in comments, and lists of codes."""

import re
from collections.abc import Hashable, Iterator, Mapping

from implicit_cover.base.errors import InputError
from implicit_cover.files.text import Source
from implicit_cover.fsm.codes import codes_in_lines
from implicit_cover.fsm.formats.kiss2 import words_of
from implicit_cover.fsm.formats.symbol_legend import symbol_comments
from implicit_cover.fsm.machine import Machine
from implicit_cover.logic.formats import pla
from implicit_cover.logic.function import LogicFunction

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


def read_codes(source: Source, machine: Machine) -> dict[Hashable, str]:
    """From the `.code` lines of any file, from JSON, or from lines of a state and its code."""
    names = states_by_name(machine)
    with source.blamed():
        if source.data.lstrip().startswith(b"{"):
            codes = codes_in_lines(_in_json(source), names)
        else:
            codes = codes_in_lines(code_lines(source) or _in_pairs(source, names), names)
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
