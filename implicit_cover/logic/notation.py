"""A cover as formulas, with `&`, `|` and `~`."""

from __future__ import annotations

import re
from collections.abc import Sequence
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from implicit_cover.logic.function import LogicFunction


class Notation:
    """`names` are those of the input columns, and `constants` spell 0 and 1."""

    def __init__(
        self, cover: LogicFunction, names: Sequence[str] = (), constants: Sequence[str] = "01"
    ) -> None:
        self._cover, self._constants = cover, constants
        # A name such as `x > 1` needs brackets.
        self._names = names or [
            f"({name})" if re.search(r" [<>] ", name) else name for name in cover.input_names
        ]

    def product(self, cube: str) -> str:
        factors = self._literals(cube, "0")
        for columns in self._cover.fields:
            held = [self._names[at] for at in columns if cube[at] != "0"] or [self._constants[0]]
            if "0" in cube[columns.start : columns.stop]:
                factors.append(f"({' | '.join(held)})" if len(held) > 1 else held[0])
        return " & ".join(factors) or self._constants[1]

    def clause(self, cube: str) -> list[str]:
        """The literals of the sum that is 0 on just this cube."""
        lacked = (self._names[at] for at in range(self._cover.binary, len(cube)) if cube[at] == "0")
        return [*self._literals(cube, "1"), *lacked] or [self._constants[0]]

    def sum_of_products(self, output: int) -> str:
        return " | ".join(map(self.product, self._cover.cubes(output))) or self._constants[0]

    def product_of_sums(self, output: int) -> str:
        """The complement of the output's terms."""
        clauses = map(self.clause, self._cover.cubes(output))
        sums = (f"({' | '.join(each)})" if len(each) > 1 else each[0] for each in clauses)
        return " & ".join(sums) or self._constants[1]

    def equations(self) -> list[str]:
        cover, is_pos = self._cover, self._cover.form == "pos"
        formula = self.product_of_sums if is_pos else self.sum_of_products
        return [
            f"{'~' * ((at in cover.inverted) != is_pos)}{name} = {formula(at)}"
            for at, name in enumerate(cover.output_names)
        ]

    def _literals(self, cube: str, negated: str) -> list[str]:
        pairs = zip(self._names, cube[: self._cover.binary], strict=False)
        return ["~" * (bit == negated) + name for name, bit in pairs if bit != "-"]
