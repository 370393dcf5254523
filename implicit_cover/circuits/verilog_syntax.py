"""Reads a two-level Verilog module: single-bit ports, and `assign`s of `&`, `|` and `~`."""

import re
from typing import NamedTuple

from implicit_cover.base.errors import InputError
from implicit_cover.circuits.netlist import Gate, Netlist
from implicit_cover.files.text import Source

_TOKEN = re.compile(rb"//[^\n]*|/\*.*?\*/|(\\\S+|1'[bdh][01]|[\w$]+|&&|\|\||\S)", re.DOTALL)
_SYNONYMS = {"&&": "&", "||": "|", "!": "~"}
_DEEPEST = 100
"""Brackets. Two levels need three."""

_Product = dict[str, str]
"""The value, 0 or 1, of each input that it tests."""


class _Formula(NamedTuple):
    """Its 1s and its 0s as sums of products, or None where that would need multiplying out."""

    ones: list[_Product] | None
    zeros: list[_Product] | None
    prefers_zeros: bool = False
    """It is written as a complement, or as a product of bracketed sums."""


def read_module(source: Source) -> Netlist:
    """It has one gate for each output, which reads all the inputs."""
    reader = _Reader(source)
    while reader.ahead != "endmodule":
        reader.take_statement()
    inputs, gates = tuple(reader.ports["input"]), {}
    for name in reader.ports["output"]:
        if name not in reader.signals:
            raise reader.error(f"the output {name!r:.40} is never assigned")
        ones, zeros, prefers_zeros = reader.signals[name]
        is_inverted = zeros is not None and (prefers_zeros or ones is None)
        products = (zeros if is_inverted else ones) or ()
        cubes = ("".join(product.get(net, "-") for net in inputs) for product in products)
        gates[name] = Gate("OFF" if is_inverted else "ON", inputs, tuple(cubes))
    return Netlist(inputs, tuple(gates), gates)


class _Reader:
    def __init__(self, source: Source) -> None:
        self.ports: dict[str, dict[str, None]] = {"input": {}, "output": {}}
        self.signals: dict[str, _Formula] = {}
        self.ahead = ""
        self._source, self._position = source, 0
        self._tokens = (match for match in _TOKEN.finditer(source.data) if match[1])
        self._take()

    def error(self, cause: str) -> InputError:
        return self._source.error(self._source.line_at(self._position), cause)

    def take_statement(self) -> None:
        if self.ahead not in ("module", "input", "output", "wire", "assign"):
            raise self.error(f"{self.ahead!r:.40} has no place in a two-level answer")
        if self._accepts("module"):
            self._name()
        direction = ""
        while not self._accepts(";"):
            if self.ahead in self.ports:
                direction = self._take()
            elif not any(map(self._accepts, ("(", ")", ",", "wire", "assign"))):
                self._take_signal(direction)

    def _take_signal(self, direction: str) -> None:
        name = self._name()
        if direction:
            self.ports[direction][name] = None
        if (direction == "input" or self.ahead == "=") and name in self.signals:
            raise self.error(f"{name!r:.40} is driven twice")
        if direction == "input":
            self.signals[name] = _Formula([{name: "1"}], [{name: "0"}])
        elif self._accepts("="):
            self.signals[name] = self._sum(0)

    def _sum(self, depth: int) -> _Formula:
        parts = [self._product(depth)]
        while self._accepts("|"):
            parts.append(self._product(depth))
        return parts[0] if len(parts) == 1 else self._either(parts)

    def _product(self, depth: int) -> _Formula:
        parts = [self._factor(depth)]
        while self._accepts("&"):
            parts.append(self._factor(depth))
        if len(parts) == 1:
            return parts[0]
        zeros, ones, _ = self._either([_Formula(part.zeros, part.ones) for part in parts])
        return _Formula(ones, zeros, all(part.prefers_zeros for part in parts))

    def _factor(self, depth: int) -> _Formula:
        is_negated = False
        while self._accepts("~"):
            is_negated = not is_negated
        if depth < _DEEPEST and self._accepts("("):
            formula = self._sum(depth + 1)._replace(prefers_zeros=True)
            if not self._accepts(")"):
                raise self.error(f"&, | or ) is expected, not {self.ahead!r:.40}")
        elif re.fullmatch(r"(1'[bdh])?[01]", self.ahead):
            formula = _Formula([{}], []) if self._take().endswith("1") else _Formula([], [{}])
        elif (name := self._name()) in self.signals:
            formula = self.signals[name]
        else:
            raise self.error(f"{name!r:.40} is no input, and is not assigned above")
        return formula._replace(ones=formula.zeros, zeros=formula.ones) if is_negated else formula

    def _either(self, parts: list[_Formula]) -> _Formula:
        ones = zeros = None
        if all(part.ones is not None for part in parts):
            distinct = {frozenset(each.items()): each for part in parts for each in part.ones or ()}
            ones = list(distinct.values())
        if all(part.zeros is not None and len(part.zeros) < 2 for part in parts):
            tests = {test for part in parts for each in part.zeros or () for test in each.items()}
            is_possible = all(part.zeros for part in parts) and len(dict(tests)) == len(tests)
            zeros = list[_Product]([dict(tests)] if is_possible else [])
        if ones is None and zeros is None:
            raise self.error("this formula has more than two levels")
        return _Formula(ones, zeros)

    def _name(self) -> str:
        if not re.fullmatch(r"\\\S+|[A-Za-z_][\w$]*", self.ahead):
            raise self.error(f"the name of a single bit is expected, not {self.ahead!r:.40}")
        return self._take().removeprefix("\\")

    def _accepts(self, token: str) -> bool:
        return self.ahead == token and bool(self._take())

    def _take(self) -> str:
        if (match := next(self._tokens, None)) is None:
            raise self.error("the file ends before endmodule")
        taken, token, self._position = self.ahead, match[1].decode(errors="replace"), match.start()
        self.ahead = _SYNONYMS.get(token, token)
        return taken
