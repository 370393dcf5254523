"""The sections RHS, RANGES and BOUNDS of an MPS file: the limits of rows and of variables."""

from collections.abc import Mapping

from implicit_cover.tables.formats.program import Number, NumberReader, Program

_VALUED_BOUNDS = ("UP", "LO", "FX", "LI", "UI")
_BARE_BOUNDS = ("FR", "MI", "PL", "BV")


class Limits:
    def __init__(self, program: Program, numbers: NumberReader, kinds: Mapping[str, str]) -> None:
        self._program = program
        self._numbers = numbers
        self._kinds = kinds
        """N, G, L or E for each row."""
        self._vectors: dict[str, list[str]] = {"RHS": [], "RANGES": [], "BOUNDS": []}
        self._values: dict[str, dict[str, tuple[int, str]]] = {"RHS": {}, "RANGES": {}}
        self._bounded: set[str] = set()
        self._bounded_below: set[str] = set()

    def pairs(self, line: int, words: list[str]) -> list[tuple[str, str]]:
        if len(words) == 2 and words[0] in self._kinds:  # As most lines are.
            return [(words[0], words[1])]
        if not words or len(words) % 2:
            raise self._program.error(line, "expected the names of rows, each with its number")
        for row in words[::2]:
            if row not in self._kinds:
                raise self._program.error(line, f"the row {row!r:.40} is not in ROWS")
        return list(zip(words[::2], words[1::2], strict=True))

    def _is_first_vector(self, section: str, line: int, name: str) -> bool:
        """Later vectors are alternatives that a solver takes only on request."""
        names = self._vectors[section]
        if name and name not in names:
            names.append(name)
            if len(names) == 2:
                self._program.warn(line, f"only the first {section} vector, {names[0]}, counts")
        return not name or name == names[0]

    def read_vector(self, section: str, line: int, words: list[str]) -> None:
        values = self._values[section]
        name = words[0] if len(words) % 2 else ""
        if name and words[0] in self._kinds and words[1:2] and words[1] not in self._kinds:
            name = ""  # a pair that lacks its number
        pairs = self.pairs(line, words[bool(name) :])
        if self._is_first_vector(section, line, name):
            for row, number in pairs:
                first, before = values.setdefault(row, (line, number))
                if before != number:
                    raise self._program.error(
                        line, f"line {first} gave {row} another {section} value"
                    )

    def read_bound(self, line: int, words: list[str]) -> None:
        program, kind, fields = self._program, words[0].upper(), words[1:]
        if kind in ("SC", "SI"):
            raise program.error(
                line, f"{' '.join(words)!r:.60}: semi-continuous variables are not read"
            )
        number = ""
        if kind in _VALUED_BOUNDS and fields:
            number = fields.pop()
        elif len(fields) == 3 or (len(fields) == 2 and fields[1] not in program.columns):
            fields.pop()  # some writers add a number that means nothing
        if kind not in _VALUED_BOUNDS + _BARE_BOUNDS or len(fields) not in (1, 2):
            raise program.error(line, "expected a bound such as 'UP BND x 5' or 'BV BND x'")
        if (name := fields[-1]) not in program.columns:
            cause = f"{' '.join(words[1:])!r:.60} bounds a column that is not in COLUMNS"
            program.source.doubt(line, cause, "adds that column")
            name = words[2] if kind in _BARE_BOUNDS and len(words) > 2 else name
        if self._is_first_vector("BOUNDS", line, fields[0] if len(fields) == 2 else ""):
            self._apply_bound(kind, name, number, line)

    def _apply_bound(self, kind: str, name: str, number: str, line: int) -> None:
        variable = self._program.variable(name, line)
        variable.is_integer |= kind in ("BV", "LI", "UI")
        self._bounded.add(name)
        if kind not in ("UP", "UI", "PL"):
            self._bounded_below.add(name)
            variable.low = self._numbers.limit(number, line, -1) if number else None
        if kind not in ("LO", "LI", "MI"):
            variable.high = self._numbers.limit(number, line, 1) if number else None
        if kind == "BV":
            variable.low, variable.high = 0, 1

    def of_row(self, name: str, place: int) -> tuple[Number | None, Number | None]:
        kind = self._kinds[name]
        line, number = self._values["RHS"].get(name, (place, "0"))
        low = None if kind == "L" else self._numbers.limit(number, line, -1)
        high = None if kind == "G" else self._numbers.limit(number, line, 1)
        if name in self._values["RANGES"]:
            level = self._numbers.in_row(number, line)
            line, number = self._values["RANGES"][name]
            width: Number = self._numbers.in_row(number, line)
            if kind == "L" or (kind == "E" and width < 0):
                low = level - max(width, -width)
            else:
                high = level + max(width, -width)
        return low, high

    def constant(self, objective: str) -> Number:
        line, number = self._values["RHS"].get(objective, (1, "0"))
        return -self._numbers.decimal(number, line)

    def set_default_bounds(self) -> None:
        program = self._program
        for variable in program.variables:
            if variable.is_integer and variable.name not in self._bounded:
                variable.high = 1  # the default between markers
            elif (variable.high or 0) < 0 and variable.name not in self._bounded_below:
                cause = f"{variable.name} has a negative upper bound, and no LO or MI"
                program.source.doubt(
                    variable.place, cause, "gives it no lower bound, in place of 0"
                )
                variable.low = None
