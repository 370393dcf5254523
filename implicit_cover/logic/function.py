"""A Boolean function with several outputs and don't cares, as the terms of a PLA give it."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field, replace
from functools import cached_property, reduce
from itertools import accumulate, pairwise, starmap
from operator import or_
from typing import Any, NamedTuple

from implicit_cover.base.conflicts import Conflict
from implicit_cover.base.display import Displayable
from implicit_cover.base.errors import InputError
from implicit_cover.base.signals import Signals
from implicit_cover.base.ternary import bits, excluded_by, excluded_by_value, meet
from implicit_cover.logic.arguments import (
    Minterm,
    Names,
    by_output,
    pair_of,
    point_of,
    signals_of,
    value_of,
)
from implicit_cover.logic.notation import Notation

KINDS = ("f", "fd", "fr", "fdr", "r", "dr")
FORMS = ("sop", "pos")
EVERYWHERE = "*"
"""Among the characters that terms have for an output, this stands for all points."""

_ZEROS_AS_ONES = str.maketrans("01-~", "1000")


class Term(NamedTuple):
    """A line of a PLA: a cube of 0, 1 and -, and one of 0, 1, - and ~ for each output.

    After the binary inputs, a multi-valued one has a 1 for each of its values that the term holds.

    >>> str(Term("1-0", "01"))
    '1-0 01'
    """

    inputs: str
    outputs: str

    def __str__(self) -> str:
        return f"{self.inputs} {self.outputs}".strip()


@dataclass(frozen=True)
class LogicFunction(Displayable):
    """Build one with a `from_` method, or read one from a PLA file."""

    inputs: Signals
    outputs: Signals
    terms: tuple[Term, ...] = field(repr=False)
    kind: str = "fd"
    """With "f", a 1 in a term is on. With "d", a - is a don't care. With "r", a 0 is off. A point
    that no term names is off without "r", on without "f", and else a don't care."""
    complement: frozenset[int] = frozenset()
    """The outputs whose complement a cover must give, as `.phase` asks."""
    inverted: frozenset[int] = frozenset()
    """In a cover, the outputs whose terms give that complement."""
    states_phase: bool = field(default=False, repr=False, compare=False)
    """`inverted` holds even if it is empty. A cover that states no phase has the one asked for."""
    labels: tuple[tuple[str, ...], ...] = field(default=(), repr=False)
    """The values of each multi-valued input. Each value is a column of `inputs`, after the binary
    ones."""
    form: str = field(default="sop", repr=False, compare=False)
    """How a cover is spelled. With "pos", each term is a sum in a product."""

    @classmethod
    def from_terms(
        cls,
        terms: Iterable[tuple[str, str]],
        inputs: Names | None = None,
        outputs: Names | None = None,
        kind: str = "fd",
    ) -> LogicFunction:
        """From the `terms` of a PLA whose `.type` is `kind`. `inputs` and `outputs` are names.

        >>> LogicFunction.from_terms([("1-", "10"), ("01", "11")], "ab", "fg").equations()
        ['f = a | ~a & b', 'g = ~a & b']
        """
        if kind not in KINDS:
            raise InputError(f"the kind is one of {', '.join(KINDS)}, not {kind!r}")
        listed = [Term(*pair_of(term, number)) for number, term in enumerate(terms, 1)]
        first = listed[0] if listed else Term("", "1")
        given = signals_of(len(first.inputs) if inputs is None else inputs)
        answers = signals_of(len(first.outputs) if outputs is None else outputs)
        for number, term in enumerate(listed, 1):
            if (len(term.inputs), len(term.outputs)) != (given.width, answers.width):
                sizes = f"{given.width} inputs and {answers.width} outputs"
                raise InputError(f"term {number} is {term}, but there are {sizes}")
        function = cls(given, answers, tuple(listed), kind)
        if conflict := conflict_of_terms(function):
            raise conflict.in_list(lambda at: f"term {at + 1}")
        return function

    @classmethod
    def from_minterms(
        cls,
        inputs: Names,
        on: Iterable[Minterm],
        dont_cares: Iterable[Minterm] = (),
        name: str = "f",
    ) -> LogicFunction:
        """One output, from points as numbers or lists of bits. The first input is the highest bit.

        It is 1 at the points `on`, free at `dont_cares`, and called `name`.

        >>> LogicFunction.from_minterms("abc", [3, [1, 1, 0]], dont_cares=[7]).equations()
        ['f = ~a & b & c | a & b & ~c']
        """
        given = signals_of(inputs)
        terms = [
            Term(point_of(minterm, given.width), value)
            for minterms, value in ((on, "1"), (dont_cares, "-"))
            for minterm in minterms
        ]
        return cls(given, signals_of([name]), tuple(terms))

    @classmethod
    def from_truth_table(
        cls, values: Iterable[Any] | Mapping[str, Iterable[Any]], inputs: Names | None = None
    ) -> LogicFunction:
        """From the values at the points 0, 1, 2, ..., or a dict of those for each output.

        None, "-" or "x" is a don't care. The first input is the highest bit. `inputs` are their
        names.

        >>> LogicFunction.from_truth_table({"sum": "0110", "carry": [0, 0, 0, 1]}, "ab").equations()
        ['sum = ~a & b | a & ~b', 'carry = a & b']
        """
        columns = {name: list(map(value_of, column)) for name, column in by_output(values).items()}
        first = next(iter(columns.values()), "0")
        given = signals_of(max(len(first) - 1, 0).bit_length() if inputs is None else inputs)
        for name, column in columns.items():
            if len(column) != 1 << given.width:
                raise InputError(f"{name} has {len(column)} values, not 2^{given.width}")
        rows = enumerate(map("".join, zip(*columns.values(), strict=True)))
        terms = (Term(point_of(at, given.width), row) for at, row in rows if row.strip("0"))
        return cls(given, signals_of(columns), tuple(terms))

    @classmethod
    def from_bdd(
        cls, on: Any, dont_cares: Any = None, inputs: Iterable[str] | None = None
    ) -> LogicFunction:
        """From a dd function, or a dict of one for each output. `dont_cares` is either, too.

        `inputs` names the variables in their order.

        >>> import implicit_cover as ic
        >>> bdd = ic.bdd.manager()
        >>> bdd.declare("a", "b")
        >>> LogicFunction.from_bdd(bdd.add_expr("a => b")).equations()
        ['f = ~a | b']
        """
        from implicit_cover.logic.expressions import BDD

        return cls.from_terms(*BDD.terms(by_output(on), dont_cares, inputs))

    @classmethod
    def from_sympy(
        cls, on: Any, dont_cares: Any = None, inputs: Iterable[Any] | None = None
    ) -> LogicFunction:
        """From a SymPy expression, or a dict of one for each output. `dont_cares` is either, too.

        `inputs` names the symbols in their order.

        >>> from sympy.abc import a, b
        >>> LogicFunction.from_sympy({"odd": a ^ b}).equations()
        ['odd = ~a & b | a & ~b']
        """
        from implicit_cover.logic.expressions import SYMPY

        return cls.from_terms(*SYMPY.terms(by_output(on), dont_cares, inputs))

    @property
    def sizes(self) -> list[int]:
        """How many values each multi-valued input has."""
        return list(map(len, self.labels))

    @property
    def binary(self) -> int:
        """The number of binary inputs."""
        return self.inputs.width - sum(self.sizes)

    @cached_property
    def fields(self) -> list[range]:
        """The columns of each multi-valued input."""
        return list(starmap(range, pairwise(accumulate(self.sizes, initial=self.binary))))

    @cached_property
    def input_names(self) -> tuple[str, ...]:
        """The given ones, or else x0, x1, ..."""
        return self.inputs.names or tuple(f"x{at}" for at in range(self.inputs.width))

    @cached_property
    def output_names(self) -> tuple[str, ...]:
        """The given ones, or else f0, f1, ..."""
        return self.outputs.names or tuple(f"f{at}" for at in range(self.outputs.width))

    @property
    def literal_count(self) -> int:
        """The input literals of the terms that have a 1. Each value that a term lacks is one."""
        cubes = (self.as_cube(cube) for cube, values in self.as_cover().terms if "1" in values)
        return sum(len(cube) - cube.count("-") for cube in cubes)

    def as_cube(self, inputs: str) -> str:
        """A term's inputs as a cube over the columns, which only rules out the values it lacks."""
        if not self.labels:
            return inputs
        return inputs[: self.binary] + inputs[self.binary :].replace("1", "-")

    def cubes(self, output: int, characters: str = "1") -> list[str]:
        """The input cubes of the terms that have one of these characters for the output."""
        if characters == EVERYWHERE:
            return ["-" * self.inputs.width]
        return [self.as_cube(cube) for cube, values in self.terms if values[output] in characters]

    def characters(self, output: int) -> tuple[tuple[str, str], tuple[str, str]]:
        """Where a cover must give 1 for this output, and where it must give 0.

        Each is inside the terms with some characters, and outside those with some others.
        """
        free = "-" if "d" in self.kind else ""
        ones = ("1", free) if "f" in self.kind else (EVERYWHERE, "0" + free)
        zeros = ("0", "") if "r" in self.kind else (EVERYWHERE, "1" + free)
        return (zeros, ones) if output in self.complement else (ones, zeros)

    def asking_for(self, inverted: Iterable[int]) -> LogicFunction:
        """The same function, whose covers are to give the complements of just these outputs."""
        return replace(self, complement=frozenset(inverted) ^ self.inverted)

    def phase_of(self, negated: frozenset[int]) -> str:
        """As `.phase` spells it."""
        return "".join("10"[at in negated] for at in range(self.outputs.width))

    def covered_by(self, terms: Iterable[tuple[str, str]]) -> LogicFunction:
        """The function that a cover of this one gives, with the same names."""
        cover = replace(
            self, terms=tuple(map(Term._make, terms)), kind="fd", complement=frozenset()
        )
        stated = self.states_phase or bool(self.complement)
        return replace(cover, inverted=self.complement ^ self.inverted, states_phase=stated)

    def as_cover(self) -> LogicFunction:
        """Itself, unless it lists only its 0s. Those are then a cover of its complement."""
        if "f" in self.kind:
            return self
        terms = tuple(Term(cube, values.translate(_ZEROS_AS_ONES)) for cube, values in self.terms)
        inverted = self.inverted ^ frozenset(range(self.outputs.width))
        return replace(self.covered_by(terms), inverted=inverted, states_phase=True)

    def product(self, cube: str) -> str:
        """A cube in the names of the inputs.

        >>> LogicFunction.from_minterms("abc", []).product("1-0")
        'a & ~c'
        """
        return Notation(self.input_names, self.fields).product(cube)

    def equations(self) -> list[str]:
        """Each output as the sum of the terms that have a 1 for it, or as a product of sums."""
        cover, is_pos = self.as_cover(), self.form == "pos"
        notation = Notation(self.input_names, self.fields)
        formula = notation.product_of_sums if is_pos else notation.sum_of_products
        return [
            f"{'~' * ((at in cover.inverted) != is_pos)}{name} = {formula(cover.cubes(at))}"
            for at, name in enumerate(cover.output_names)
        ]


def conflict_of_terms(function: LogicFunction) -> Conflict | None:
    """Two terms that contradict each other, if there are any."""
    if function.kind not in ("fr", "fdr"):
        return None
    binary = function.binary
    apart = excluded_by_value([term.inputs for term in function.terms])
    opposed = excluded_by_value([term.outputs.replace("~", "-") for term in function.terms])
    for later, (cube, values) in enumerate(function.terms):
        rivals = excluded_by(values, opposed) & (1 << later) - 1
        rivals &= ~excluded_by(cube[:binary], apart[:binary])
        for columns in function.fields:
            rivals &= reduce(or_, (apart[at][0] for at in columns if cube[at] == "1"), 0)
        for earlier in bits(rivals):
            other = function.terms[earlier]
            for name, own, theirs in zip(function.output_names, values, other.outputs, strict=True):
                if {own, theirs} == {"0", "1"}:
                    point = meet(function.as_cube(cube), function.as_cube(other.inputs))
                    point = point[:binary] + point[binary:].replace("-", "1")
                    says = f"output {name} at {point} is {own}"
                    return Conflict(later, earlier, says, theirs)
    return None
