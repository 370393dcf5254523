"""What the lines of each section of an MPS file say about the program."""

from dataclasses import replace

from implicit_cover._native.tables import scan_mps_columns
from implicit_cover.base.options import Options
from implicit_cover.files.text import Source
from implicit_cover.tables.formats.mps_limits import Limits
from implicit_cover.tables.formats.program import NumberReader, Program
from implicit_cover.tables.formats.row_block import Row, RowBlock

SENSES = ("OBJSENSE", "OBJSENS", "OBJSEN")

_Line = tuple[int, list[str]]


class Sections:
    def __init__(self, source: Source, options: Options) -> None:
        self._program = Program(source, lambda line: max(line, 1))
        self._numbers = NumberReader(self._program, options.fractions)
        self._rows: dict[str, Row] = {}
        """Those that constrain."""
        self._block: RowBlock | None = None
        """The terms of those rows, if compiled code has read them."""
        self._kinds: dict[str, str] = {}
        self._objective: _Line | None = None
        self._has_sense = self._in_integers = False
        self._limits = Limits(self._program, self._numbers, self._kinds)

    def plain_columns(self, text: str, start: int, line: int) -> tuple[int, int]:
        """Reads COLUMNS in compiled code if nothing in it is unusual. Returns where to go on."""
        program, objective = self._program, self._objective[1][0] if self._objective else ""
        if program.variables or not text.isascii():
            return start, line
        scanned = scan_mps_columns(text, start, line, list(self._rows), objective)
        if not scanned.is_whole:
            return start, line
        names = zip(scanned.names.words, scanned.names.places, scanned.is_integer, strict=True)
        for name, place, is_integer in names:
            program.variable(name, place).is_integer = bool(is_integer)
        costs = list(map(self._numbers.decimal, scanned.costs.words, scanned.costs.places))
        for column, price in zip(scanned.priced_columns, scanned.prices, strict=True):
            program.variables[column].add_cost(costs[price])
        numbers = self._numbers.with_negatives(scanned.numbers)
        self._block = RowBlock(*scanned.arrays(), numbers, (), (), [], [])
        return scanned.end, scanned.end_line

    def without_comment(self, section: str, words: list[str]) -> list[str]:
        """A dollar starts a comment, unless it starts a name."""
        is_entry = section == "COLUMNS" and len(words) > 2 and words[1] in self._kinds
        for at, word in enumerate(words):
            is_name = word in self._kinds or word in self._program.columns
            is_new_name = at == 1 and not section.startswith("OBJ")
            if word[0] == "$" and not (is_entry if at == 0 else is_name or is_new_name):
                return words[:at]
        return words

    def read(self, section: str, line: int, words: list[str]) -> None:
        if section == "COLUMNS":
            self._column(line, words)
        elif section in ("ROWS", "LAZYCONS", "USERCUTS"):
            self._row(line, words)
        elif section in ("RHS", "RANGES"):
            self._limits.read_vector(section, line, words)
        elif section == "BOUNDS":
            self._limits.read_bound(line, words)
        elif section == "INDICATORS":
            self._indicator(line, words)
        elif section in (*SENSES, "*SENSE"):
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

    def _column(self, line: int, words: list[str]) -> None:
        program, name = self._program, words[0]
        if (
            len(words) == 3
            and words[1].upper().strip("'") == "MARKER"
            and words[1] not in self._kinds
        ):
            if (marker := words[2].upper().strip("'")) not in ("INTORG", "INTEND"):
                raise program.error(line, f"the marker {marker!r:.40} is not read")
            self._in_integers = marker == "INTORG"
            return
        column = program.column(name, line)
        variable = program.variables[column - 1]
        variable.is_integer |= self._in_integers
        for row, number in self._limits.pairs(line, words[1:]):
            if row in self._rows:
                self._rows[row].columns.append(column)
                self._rows[row].weights.append(self._numbers.in_row(number, line))
            elif self._objective and [row] == self._objective[1]:
                variable.cost += self._numbers.decimal(number, line)

    def _indicator(self, line: int, words: list[str]) -> None:
        program = self._program
        if len(words) != 4 or words[0].upper() != "IF" or words[3] not in ("0", "1"):
            raise program.error(line, "expected an indicator such as 'IF row x 1'")
        row = self._rows.get(words[1])
        if row is None or row.condition or words[2] not in program.columns:
            raise program.error(line, "an indicator needs a known column, and a row of its own")
        row.condition = program.columns[words[2]], words[3] == "1"

    def finished(self) -> Program:
        program = self._program
        if self._objective:
            line, (name,) = self._objective
            if self._kinds.get(name) != "N":
                raise program.error(line, f"the objective {name} is no row of the type N")
            program.constant = self._limits.constant(name)
        for name, row in self._rows.items():
            self._limits.set_limits(row, name)
        program.rows = self._whole_rows()
        self._limits.set_default_bounds()
        return program

    def _whole_rows(self) -> list[Row | RowBlock]:
        rows = list(self._rows.values())
        if self._block is None:
            return [*rows]
        block = replace(
            self._block,
            names=list(self._rows),
            places=[row.place for row in rows],
            lows=[row.low for row in rows],
            highs=[row.high for row in rows],
        )
        if len(rows) + 1 == len(block.starts) and not any(
            row.condition or row.columns for row in rows
        ):
            return [block]
        for row, scanned in zip(rows, block.rows(), strict=False):
            row.columns += scanned.columns
            row.weights += scanned.weights
        return [*rows]
