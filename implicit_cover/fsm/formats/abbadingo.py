"""Labelled words in the format of Abbadingo: `WORDS LETTERS`, then `LABEL LENGTH LETTER...`."""

import re
from collections.abc import Iterator

from implicit_cover.base.errors import InputError, require_kind
from implicit_cover.base.options import Options
from implicit_cover.files.text import Source
from implicit_cover.fsm.sample import Run, Sample, sample_of

_UNLABELLED = ("-1", "?")
_MAX_UNUSED_LETTERS = 10_000


def parse(source: Source, options: Options) -> Sample:
    """Labels other than 0 and 1 are the outputs of a Moore machine."""
    statements = _statements(source)
    first, header = next(statements, (1, []))
    if len(header) != 2:
        raise source.error(first, "the first line must give the numbers of words and of letters")
    count, size = (source.whole_number(first, word, "a count") for word in header)
    lines, labels, words = [], [], []
    for line, (label, *rest) in statements:
        length = source.whole_number(line, rest[0] if rest else "", "the length of a word")
        if length != len(rest) - 1:
            raise source.error(line, f"the word has {len(rest) - 1} letters, not {length}")
        lines.append(line)
        labels.append(None if label in _UNLABELLED else label)
        words.append(tuple(rest[1:]))
    source.compare_rows(first, "words", count, len(words))
    letters = {letter for word in words for letter in word}
    if slashed := {letter for letter in letters if "/" in letter}:
        line, step = next(
            (at, own)
            for at, word in zip(lines, words, strict=True)
            for own in word
            if own in slashed
        )
        cause = f"{step!r:.40} is a step input/output, which belongs in a .traces file"
        source.doubt(line, cause, "takes it for a letter")
    if len(letters) > size:
        source.compare_count(first, "letters", size, len(letters))
    numbered = list(map(str, range(min(size, len(letters) + _MAX_UNUSED_LETTERS))))
    is_dfa = set(labels) <= {"0", "1", None} and not options.moore
    runs = [
        Run(word, {} if label is None else {len(word): int(label) if is_dfa else label})
        for label, word in zip(labels, words, strict=True)
    ]
    alphabet = numbered if letters <= set(numbered) else []
    return sample_of("dfa" if is_dfa else "moore", runs, lambda at: at.in_file(lines), alphabet)


def _statements(source: Source) -> Iterator[tuple[int, list[str]]]:
    for line, text in source.lines():
        if (words := text.split()) and not words[0].startswith("#"):
            yield line, words


def recognizes(source: Source, options: Options) -> bool:
    """A rail file has lines of this shape too, but it counts them last, and has no 0 or letter."""
    statements = _statements(source)
    _, header = next(statements, (1, []))
    if len(header) != 2 or not all(word.isdigit() for word in header):
        return False
    count, fitting, is_rail = 0, 0, True
    for count, (_, words) in enumerate(statements, 1):
        fitting += words[1:2] == [str(len(words) - 2)]
        if count > 2 * fitting + 1:
            return False
        is_rail &= words[0] not in _UNLABELLED and all(
            at.isdigit() and at != "0" for at in words[2:]
        )
    if is_rail:
        return 0 < count == fitting and header[0] == str(count) != header[1]
    # One damaged line should get this reader's message.
    return fitting == count or (fitting > 0 and header[0] == str(count))


def render(problem: object) -> str:
    sample = require_kind(problem, Sample, preface="an Abbadingo file holds")
    if sample.kind == "mealy":
        raise InputError("an Abbadingo file holds labelled words, not a Mealy machine's traces")
    lines = []
    for word, seen in sample.runs:
        for length, label in seen.items() or [(len(word), None)]:
            text = int(label) if sample.kind == "dfa" and label is not None else label
            fields = ["-1" if label is None else str(text), str(length), *map(str, word[:length])]
            is_misread = label is not None and (fields[0] in _UNLABELLED or fields[0][:1] == "#")
            is_misread |= any("/" in letter for letter in fields[2:])
            if is_misread or not all(re.fullmatch(r"\S+", field) for field in fields):
                raise InputError(f"an Abbadingo file cannot hold {fields!r:.60}; use .traces")
            lines.append(" ".join(fields))
    letters = len(sample.tree.inputs.symbols) or len({at for run in sample.runs for at in run.word})
    return "\n".join([f"{len(lines)} {letters}", *lines, ""])
