"""Berkeley PLA files, as espresso reads and writes them."""

import re
from collections.abc import Iterable, Iterator

from implicit_cover.base.errors import InputError, require_kind
from implicit_cover.base.options import Options
from implicit_cover.files.text import Source
from implicit_cover.logic.formats.pla_reader import Reader
from implicit_cover.logic.function import LogicFunction

_NEXT_KEYWORD = re.compile(r"(?i)\s\.(i|o|mv|p|type|phase|ilb|ob|label|kiss|e|end)(?!\S)")
_KEYWORD_OR_TERM = rb"\.(?!e(nd)?\b)[a-z]|-*[01][-0-4~| \t]+(#|$)|-+[ \t|]+[01]"


def parse(source: Source, options: Options) -> LogicFunction:
    reader = Reader(source)
    statements = _statements(source)
    for number, keyword, text in statements:
        if keyword in (".e", ".end"):
            reader.has_ended = True
            break
        try:
            if keyword:
                reader.take_keyword(number, keyword, text)
            else:
                reader.take_term(number, text)
        except InputError as error:
            raise source.error(error.line or number, error.cause) from None
    for number, keyword, text in statements:
        if keyword != "#.phase":
            source.skip_rest(number, ".e", _KEYWORD_OR_TERM)
            break
        reader.take_keyword(number, keyword, text)
    return reader.function()


def _statements(source: Source) -> Iterator[tuple[int, str, str]]:
    """The line, the keyword and the rest of each. A term has no keyword."""
    for number, line in source.lines():
        line = line.strip()
        if line.startswith("."):
            while line:
                keyword = re.split(r"[\s#]", line, maxsplit=1)[0]
                rest = line[len(keyword) :]
                following = _NEXT_KEYWORD.search(rest.partition("#")[0])
                end = following.start() if following else len(rest)
                yield number, keyword.lower(), rest[:end]
                line = rest[end:].strip()
        elif noted := line.startswith("#") and re.fullmatch(r"(?i)#\.phase\s([01\s]+)", line):
            yield number, "#.phase", noted[1]
        elif text := line.partition("#")[0].rstrip():
            yield number, "", text


def render(problem: object) -> str:
    function = require_kind(problem, LogicFunction, preface="PLA holds")
    binary, outputs = function.binary, function.outputs.width
    lines = [f".i {binary}", f".o {outputs}"]
    if sizes := function.sizes:
        lines = [" ".join(map(str, [".mv", binary + len(sizes) + 1, binary, *sizes, outputs]))]
    naming = {".ilb": function.inputs.names[:binary], ".ob": function.outputs.names}
    naming |= {f".label var={at}": own for at, own in enumerate(function.labels, binary)}
    for keyword, names in naming.items():
        for name in names:
            if (
                not re.fullmatch(r"[^\s\0]+", name)
                or name == "#"
                or _NEXT_KEYWORD.match(f" {name}")
            ):
                raise InputError(
                    f"a name in a PLA file is one word and no keyword, not {name!r:.40}"
                )
        if names:
            lines.append(" ".join([keyword, *names]))
    if function.kind != "fd":
        lines.append(f".type {function.kind}")
    if function.complement:
        lines.append(f".phase {function.phase_of(function.complement)}")
    if function.inverted or (function.states_phase and not function.complement):
        # Like espresso, note in a comment the phase that a cover already has.
        lines.append(f"#.phase {function.phase_of(function.inverted)}")
    terms: Iterable[str] = map(str, function.terms)
    if sizes:
        spans = [range(binary), *function.fields]
        terms = (
            " ".join([*(cube[span.start : span.stop] for span in spans), values]).strip()
            for cube, values in function.terms
        )
    return "\n".join([*lines, f".p {len(function.terms)}", *terms, ".e\n"])
