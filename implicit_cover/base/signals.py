"""A machine's inputs or its outputs: named wires, or symbols that wires encode."""

from __future__ import annotations

from collections.abc import Hashable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import Any

from implicit_cover.base.errors import InputError
from implicit_cover.base.ternary import minterms


@dataclass(frozen=True)
class Signals:
    width: int
    names: tuple[str, ...] = ()
    """The names of the wires, if the user gave any."""
    symbols: tuple[Hashable, ...] = ()
    """If there are any, the wires carry the index of one of them in binary."""
    spellings: Mapping[str, str] = field(default_factory=dict, compare=False, repr=False)
    """How a file spelled a value, where that was not the plain way."""
    one_by_one: bool = field(default=False, compare=False, repr=False)
    """The user knows these bits as symbols, such as 0 and 1, so a cube is given as its minterms."""

    def named(self, names: Sequence[str]) -> Signals:
        if names and len(names) != self.width:
            raise InputError(f"there are {len(names)} names for {self.width} signals")
        return replace(self, names=tuple(map(str, names)))

    @property
    def legend(self) -> dict[str, str]:
        """The symbol of each code."""
        return {f"{at:0{self.width}b}": str(symbol) for at, symbol in enumerate(self.symbols)}

    def value_of(self, cube: str) -> Any:
        """The cube itself, or the symbol that it encodes. An unspecified symbol is None."""
        if not self.symbols:
            return cube
        if "-" in cube:
            return None
        # Another tool's answer may use a code that stands for no symbol.
        return self.symbols[code] if (code := int(cube, 2)) < len(self.symbols) else cube

    def values_in(self, cube: str) -> list[Any]:
        """The cube itself, or all the symbols that it holds."""
        listed = self.symbols or self.one_by_one
        return list(map(self.value_of, minterms(cube))) if listed else [cube]

    def minterm_of(self, value: Any) -> str:
        if value in self.symbols:
            return f"{self.symbols.index(value):0{self.width}b}"
        if self.symbols or not is_cube(value) or "-" in value or len(value) != self.width:
            raise InputError(f"{value!r} is not an input of the machine")
        return str(value)


def is_cube(value: object) -> bool:
    return isinstance(value, str) and not value.strip("01-")


def encode(values: Iterable[Any]) -> tuple[Signals, dict[Any, str]]:
    """Signals that can carry the values, and the cube of each. None is unspecified."""
    distinct = [value for value in dict.fromkeys(values) if value is not None]
    if all(is_cube(value) and len(value) == len(distinct[0]) for value in distinct):
        signals = Signals(len(distinct[0]) if distinct else 0)
        return signals, {value: value for value in distinct} | {None: "-" * signals.width}
    for value in distinct:
        if "-" in str(value)[1:] and all(map(is_cube, distinct)):  # -1 may be a number
            raise InputError(f"the cube {value} differs in width from another")
    if all(isinstance(value, int) for value in distinct):  # so that 0 and 1 are their own codes
        distinct = [type(distinct[0])(0), *distinct] if distinct == [1] else sorted(distinct)
    return encode_symbols(distinct)


def encode_symbols(values: Iterable[Any]) -> tuple[Signals, dict[Any, str]]:
    """Like `encode`, for values that are symbols whatever they look like."""
    symbols = tuple(dict.fromkeys(values))
    width = max(len(symbols) - 1, 1).bit_length()
    cubes = {symbol: f"{code:0{width}b}" for code, symbol in enumerate(symbols)}
    return Signals(width, symbols=symbols), cubes | {None: "-" * width}
