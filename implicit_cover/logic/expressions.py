"""Turns dd functions and SymPy expressions into terms, without listing their points."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass
from functools import reduce
from graphlib import TopologicalSorter
from typing import Any

from implicit_cover._native.cubes import Diagrams
from implicit_cover.base.errors import InputError
from implicit_cover.base.reaching import reached

_MOST_TERMS = 5_000_000

_Variable = Callable[[object], int]


@dataclass(frozen=True)
class Language:
    variables: Callable[[Sequence[Any]], list[str]]
    """Those that some expressions use, in their natural order."""
    operands: Callable[[Any], Sequence[Any]]
    build: Callable[[Diagrams, _Variable, Any, list[int]], int]
    """The diagram of an expression, given those of its operands."""
    name: Callable[[Any], str] = str
    """Gives the name of an input that the user lists."""

    def terms(
        self, on: Mapping[str, Any], dont_cares: Any, inputs: Iterable[Any] | None
    ) -> tuple[list[tuple[str, str]], list[str], list[str]]:
        """The terms, the inputs and the outputs."""
        if not isinstance(dont_cares, Mapping):
            dont_cares = {} if dont_cares is None else dict.fromkeys(on, dont_cares)
        for name in dont_cares.keys() - on.keys():
            raise InputError(f"there are don't cares for {name}, which is no output")
        used = self.variables([*on.values(), *dont_cares.values()])
        names = used if inputs is None else list(map(self.name, inputs))
        for name in sorted(set(used).difference(names)):
            raise InputError(f"the variable {name} is not among the inputs")
        position = {name: at for at, name in enumerate(names)}
        diagrams = Diagrams(
            list(dict.fromkeys([*map(position.__getitem__, used), *range(len(names))]))
        )
        terms: list[tuple[str, str]] = []
        for at, output in enumerate(on):
            for value, expressions in (("1", on), ("-", dont_cares)):
                if output in expressions:
                    function = self._diagram(diagrams, position, expressions[output])
                    cover = diagrams.irredundant(function, function)
                    if diagrams.count(cover) > _MOST_TERMS:
                        raise InputError(f"{output} takes more than {_MOST_TERMS:,} terms to write")
                    values = ("0" * at + value).ljust(len(on), "0")
                    terms += [(cube, values) for cube in diagrams.cubes(cover)]
        return terms, names, list(on)

    def _diagram(self, diagrams: Diagrams, position: Mapping[str, int], root: Any) -> int:
        def variable(name: object) -> int:
            return diagrams.variable(position[str(name)])

        operands = {node: self.operands(node) for node in reached([root], self.operands)}
        built: dict[Any, int] = {}
        for node in TopologicalSorter(operands).static_order():
            built[node] = self.build(diagrams, variable, node, [built[at] for at in operands[node]])
        return built[root]


def _choice(diagrams: Diagrams, condition: int, then: int, otherwise: int) -> int:
    return diagrams.either(
        diagrams.both(condition, then), diagrams.only_first(otherwise, condition)
    )


def _bdd_variables(functions: Sequence[Any]) -> list[str]:
    for function in functions:
        if not hasattr(function, "negated"):
            raise InputError(f"a dd function is needed, not a {type(function).__name__}")
        if function.bdd is not functions[0].bdd:
            raise InputError("the dd functions belong to different managers")
    used = set().union(*(function.support for function in functions))
    return sorted(used, key=lambda name: functions[0].bdd.level_of_var(name))


def _bdd_operands(node: Any) -> Sequence[Any]:
    return () if node.var is None else (node.high, node.low)


def _build_bdd(diagrams: Diagrams, variable: _Variable, node: Any, operands: list[int]) -> int:
    plain = _choice(diagrams, variable(node.var), *operands) if operands else 1
    return diagrams.only_first(1, plain) if node.negated else plain


def _sympy_variables(expressions: Sequence[Any]) -> list[str]:
    for given in expressions:
        if not isinstance(given, int) and not hasattr(given, "is_Symbol"):
            raise InputError(f"a SymPy expression is needed, not a {type(given).__name__}")
    return sorted(set(map(_sympy_name, filter(_is_atom, reached(expressions, _sympy_operands)))))


def _sympy_operands(node: Any) -> Sequence[Any]:
    return () if _is_atom(node) else getattr(node, "args", ())


def _is_atom(node: Any) -> bool:
    return getattr(node, "is_Symbol", False) or getattr(node, "is_Relational", False)


def _atom_and_sign(node: Any) -> tuple[Any, bool]:
    """SymPy turns `~(x < 1)` into `x >= 1`, so a relation and its negation are one input."""
    if node.is_Symbol:
        return node, True
    relation = node.canonical
    if relation.rel_op in ("!=", "<=", ">="):
        return relation.negated.canonical, False
    return relation, True


def _sympy_name(given: Any) -> str:
    return str(_atom_and_sign(given)[0] if _is_atom(given) else given)


def _build_sympy(diagrams: Diagrams, variable: _Variable, node: Any, operands: list[int]) -> int:
    def negated(function: int) -> int:
        return diagrams.only_first(1, function)

    def differ(first: int, second: int) -> int:
        return _choice(diagrams, first, negated(second), second)

    if _is_atom(node):
        atom, sign = _atom_and_sign(node)
        return variable(atom) if sign else negated(variable(atom))
    if not operands and node in (0, 1):
        return int(node)
    match type(node).__name__:
        case "BooleanTrue" | "BooleanFalse":
            return int(bool(node))
        case "Not":
            return negated(*operands)
        case "And":
            return reduce(diagrams.both, reversed(operands))
        case "Or":
            return reduce(diagrams.either, reversed(operands))
        case "Xor":
            return reduce(differ, operands)
        case "Implies":
            return negated(diagrams.only_first(*operands))
        case "Equivalent":
            return negated(reduce(diagrams.either, [differ(operands[0], at) for at in operands]))
        case "ITE":
            return _choice(diagrams, *operands)
    raise InputError(f"{node!s:.60} is no Boolean expression of symbols and relations")


BDD = Language(_bdd_variables, _bdd_operands, _build_bdd)
SYMPY = Language(_sympy_variables, _sympy_operands, _build_sympy, _sympy_name)
