"""A cover as formulas, with `&`, `|` and `~`."""

import re
from collections.abc import Iterable, Sequence


class Notation:
    """`names` are those of the input columns, and `fields` those of each multi-valued input."""

    def __init__(self, names: Sequence[str], fields: Sequence[range]) -> None:
        self._fields = fields
        self._binary = fields[0].start if fields else len(names)
        # A name such as `x > 1` needs brackets.
        self._names = [f"({name})" if re.search(r" [<>] ", name) else name for name in names]

    def product(self, cube: str) -> str:
        factors = self._literals(cube, "0")
        for columns in self._fields:
            held = [self._names[at] for at in columns if cube[at] != "0"] or ["0"]
            if "0" in cube[columns.start : columns.stop]:
                factors.append(f"({' | '.join(held)})" if len(held) > 1 else held[0])
        return " & ".join(factors) or "1"

    def clause(self, cube: str) -> list[str]:
        """The literals of the sum that is 0 on just this cube."""
        lacked = (self._names[at] for at in range(self._binary, len(cube)) if cube[at] == "0")
        return [*self._literals(cube, "1"), *lacked] or ["0"]

    def sum_of_products(self, cubes: Iterable[str]) -> str:
        return " | ".join(map(self.product, cubes)) or "0"

    def product_of_sums(self, cubes: Iterable[str]) -> str:
        """The complement of the cubes' sum."""
        clauses = map(self.clause, cubes)
        sums = (f"({' | '.join(each)})" if len(each) > 1 else each[0] for each in clauses)
        return " & ".join(sums) or "1"

    def _literals(self, cube: str, negated: str) -> list[str]:
        pairs = zip(self._names, cube[: self._binary], strict=False)
        return ["~" * (bit == negated) + name for name, bit in pairs if bit != "-"]
