"""What the lines of each section of an MPS file say about the program."""

import re
from collections.abc import Callable

from implicit_cover.base.options import Options
from implicit_cover.files.text import Source
from implicit_cover.tables.formats.mps_limits import Limits
from implicit_cover.tables.formats.program import NumberReader, Program, Row

_SENSES = ("OBJSENSE", "OBJSENS", "OBJSEN")
_WITH_ARGUMENT = ("NAME", *_SENSES, "OBJNAME", "QSECTION", "QCMATRIX", "CSECTION")
_HEADINGS = {
    *_WITH_ARGUMENT,
    *("ROWS", "LAZYCONS", "USERCUTS", "COLUMNS", "RHS", "RANGES", "BOUNDS", "INDICATORS", "ENDATA"),
    *("SOS", "SETS", "QUADOBJ", "QMATRIX", "GENCONS", "PWLOBJ", "SCENARIOS"),
}
_PULP_SENSE = re.compile(r"(?i)\*SENSE:\s*(\S+)")
"""PuLP gives the direction only in a comment."""

_Line = tuple[int, list[str]]


class Sections:
    def __init__(self, source: Source, options: Options, split: Callable[[str], list[str]]) -> None:
        self._program = Program(source, lambda line: max(line, 1))
        self._numbers = NumberReader(self._program, options.fractions)
        self._split, self._section = split, ""
        self._rows: dict[str, Row] = {}
        """Those that constrain."""
        self._column_name: str | None = None
        self._kinds: dict[str, str] = {}
        self._objective: _Line | None = None
        self._has_sense = self._in_integers = self._has_ended = False
        self._limits = Limits(self._program, self._numbers, self._kinds)

    def program(self) -> Program:
        program, rows = self._program, self._rows
        for line, text in program.source.lines():
            words = self._split(text)
            # Nearly all lines go on with the column of the line before.
            if len(words) > 2 and words[0] == self._column_name and "$" not in text:
                self._entry(line, words)
            else:
                self._column_name = None
                self._read_line(line, text, words)
        if self._objective:
            line, (name,) = self._objective
            if self._kinds.get(name) != "N":
                raise program.error(line, f"the objective {name} is no row of the type N")
            program.constant = self._limits.constant(name)
        for name, row in rows.items():
            row.low, row.high = self._limits.of_row(name, row.place)
            program.rows.append(row)
        self._limits.set_default_bounds()
        return program

    def _read_line(self, line: int, text: str, words: list[str]) -> None:
        section = self._section
        if "$" in text:
            words = self._without_comment(section, words)
        if not words or self._has_ended:
            return
        if words[0][0] == "*":
            if section in ("", "NAME") and (sense := _PULP_SENSE.match(text.strip())):
                self._sense("*SENSE", line, [sense[1]])
        elif section == "ENDATA":
            self._program.source.skip_rest(line, section, rb"(%s)\b" % "|".join(_HEADINGS).encode())
            self._has_ended = True
        elif words[0].upper() in _HEADINGS and _is_heading(words, text, section):
            self._section = section = words[0].upper()
            if section.startswith("OBJ") and words[1:] and words[1][0] != "$":
                self._read(section, line, words[1:])
        elif section == "COLUMNS":
            self._entry(line, words)
        else:
            self._read(section, line, words)

    def _without_comment(self, section: str, words: list[str]) -> list[str]:
        """A dollar starts a comment, unless it starts a name."""
        second = words[1] if section == "COLUMNS" and len(words) > 2 else ""
        is_entry = second in self._kinds or second == "'MARKER'"
        for at, word in enumerate(words):
            is_name = word in self._kinds or word in self._program.columns
            is_new_name = at == 1 and not section.startswith("OBJ")
            if word[0] == "$" and not (is_entry if at == 0 else is_name or is_new_name):
                return words[:at]
        return words

    def _read(self, section: str, line: int, words: list[str]) -> None:
        if section in ("ROWS", "LAZYCONS", "USERCUTS"):
            self._row(line, words)
        elif section in ("RHS", "RANGES"):
            self._limits.read_vector(section, line, words)
        elif section == "BOUNDS":
            self._limits.read_bound(line, words)
        elif section == "INDICATORS":
            self._indicator(line, words)
        elif section in _SENSES:
            self._sense(section, line, words)
        elif section == "OBJNAME" and len(words) == 1 and not self._program.variables:
            self._objective = line, words
        elif section == "OBJNAME":
            raise self._program.error(line, "OBJNAME gives one row, before COLUMNS")
        elif section in ("", "NAME"):
            raise self._program.error(
                line, f"expected a section such as ROWS, not {words[0]!r:.40}"
            )
        else:
            raise self._program.error(line, f"{section} is not read; state it as linear rows")

    def _sense(self, section: str, line: int, words: list[str]) -> None:
        direction = words[0][:3].upper()
        if len(words) > 1 or direction not in ("MIN", "MAX"):
            raise self._program.error(line, "the direction is MIN or MAX")
        if section != "*SENSE" or not self._has_sense:
            self._program.maximize, self._has_sense = direction == "MAX", True

    def _row(self, line: int, words: list[str]) -> None:
        kind = words[0].upper()
        if kind == "N" and len(words) == 6:
            raise self._program.error(line, "several objectives with priorities are not read")
        if len(words) != 2 or kind not in ("N", "G", "L", "E"):
            raise self._program.error(line, "expected N, G, L or E, and the name of a row")
        if (name := words[1]) in self._kinds:
            raise self._program.error(line, f"the row {name} is declared twice")
        self._kinds[name] = kind
        if kind != "N":
            self._rows[name] = Row(name, line, [], [])
        elif self._objective is None:
            self._objective = line, [name]
        elif self._objective[1][0] in self._kinds and self._objective[1] != [name]:
            self._program.warn(
                line, f"the free row {name} limits nothing, and is not the objective"
            )

    def _entry(self, line: int, words: list[str]) -> None:
        if len(words) == 3 and words[1] not in self._kinds and _bare(words[1]) == "MARKER":
            if (marker := _bare(words[2])) not in ("INTORG", "INTEND"):
                raise self._program.error(line, f"the marker {marker!r:.40} is not read")
            self._in_integers, self._column_name = marker == "INTORG", None
            return
        if words[0] != self._column_name:
            self._column_name = words[0]
            self._program.variable(words[0], line).is_integer |= self._in_integers
        column = self._program.columns[words[0]]
        for name, number in self._limits.pairs(line, words[1:]):
            if row := self._rows.get(name):
                row.columns.append(column)
                row.weights.append(self._numbers.in_row(number, line))
            elif self._objective and name == self._objective[1][0]:
                self._program.variables[column - 1].add_cost(self._numbers.decimal(number, line))

    def _indicator(self, line: int, words: list[str]) -> None:
        program = self._program
        if len(words) != 4 or words[0].upper() != "IF" or words[3] not in ("0", "1"):
            raise program.error(line, "expected an indicator such as 'IF row x 1'")
        _, row, column, value = words
        if row not in self._rows or self._rows[row].condition or column not in program.columns:
            raise program.error(line, "an indicator needs a known column, and a row of its own")
        self._rows[row].condition = program.columns[column], value == "1"


def _bare(word: str) -> str:
    return word.upper().strip("'")


def _is_heading(words: list[str], text: str, section: str) -> bool:
    """In free MPS a column called `name` or a vector called `RHS` may also start a line."""
    keyword = words[0].upper()
    if len(words) == 1 or words[1][0] == "$":
        return not (section == "OBJNAME" and text[0].isspace())
    if section == "COLUMNS" and len(words) > 2:
        return False
    return keyword in _WITH_ARGUMENT and not (section and text[0].isspace())
