"""The covering table of a function, as two families of cubes: its points and its primes.

Each output is one more variable. A product that feeds an output leaves that variable free, and one
that does not has a 0 there. A row is a point with a 1 for just its own output. So the primes of
all outputs together are those of one function, and a prime covers the rows that it contains.

The values of a multi-valued input are variables in just the same way.
"""

from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass

from implicit_cover._native.cubes import Diagrams, OutOfSteps
from implicit_cover.base.errors import TooLarge
from implicit_cover.base.fold import fold
from implicit_cover.base.options import Options
from implicit_cover.logic.function import LogicFunction, Term

Spend = Callable[[float], None]

_STEPS_PER_NODE = 20


@dataclass(frozen=True)
class Chart:
    diagrams: Diagrams
    rows: int
    primes: int


@contextmanager
def within_budget(
    order: Sequence[int], options: Options, spend: Spend | None = None
) -> Iterator[Diagrams]:
    """New diagrams. Work on them in this block ends with `TooLarge` before it takes all memory."""
    diagrams = Diagrams(order)
    diagrams.limit_steps(_STEPS_PER_NODE * options.node_budget)
    diagrams.report_to(spend)
    try:
        yield diagrams
    except OutOfSteps:
        raise TooLarge("the diagrams of the primes outgrow the option node_budget") from None
    finally:
        diagrams.report_to(None)


def chart_of(function: LogicFunction, diagrams: Diagrams) -> Chart:
    """The diagrams' variables are the inputs and then the outputs."""
    inputs, outputs = function.inputs.width, function.outputs.width
    values = sum_of(diagrams, ["-" * function.binary + "1" * sum(function.sizes)])
    # Any set of values of a multi-valued input that holds a 0 is a 0 too.
    zeros = [diagrams.upward(own, values) for own in _points(function, diagrams, value=0)]
    primes = diagrams.primes(_avoiding(diagrams, inputs, zeros))
    for columns in (*function.fields, range(inputs, inputs + outputs)):
        primes = diagrams.subtract(
            primes, diagrams.family(["-" * columns.start + "0" * len(columns)])
        )
    return Chart(diagrams, rows_of(function, diagrams), primes)


def rows_of(function: LogicFunction, diagrams: Diagrams) -> int:
    ones = _points(function, diagrams, value=1)
    return diagrams.minterms(_one_of(diagrams, function.inputs.width, ones))


def _points(function: LogicFunction, diagrams: Diagrams, value: int) -> list[int]:
    """For each output, where it must have this value. A point has one value of each input."""
    singles = (_one_of(diagrams, columns.start, [1] * len(columns)) for columns in function.fields)
    possible, points = fold(diagrams.both, singles, 1), []
    for output in range(function.outputs.width):
        characters = function.characters(output)[1 - value]
        inside, outside = (sum_of(diagrams, function.cubes(output, own)) for own in characters)
        points.append(diagrams.both(possible, diagrams.only_first(inside, outside)))
    return points


def sum_of(diagrams: Diagrams, cubes: Sequence[str]) -> int:
    return diagrams.sum_of(diagrams.family(cubes))


def _one_of(diagrams: Diagrams, first: int, functions: Sequence[int]) -> int:
    """Exactly one of the variables from `first` on is true, and so is its function."""

    def join(left: tuple[int, int], right: tuple[int, int]) -> tuple[int, int]:
        (one, none), (other_one, other_none) = left, right
        either = diagrams.either(diagrams.both(one, other_none), diagrams.both(other_one, none))
        return either, diagrams.both(none, other_none)

    leaves = (
        (diagrams.both(variable, function), diagrams.only_first(1, variable))
        for variable, function in _with_variables(diagrams, first, functions)
    )
    return fold(join, leaves, (0, 1))[0]


def _avoiding(diagrams: Diagrams, first: int, functions: Sequence[int]) -> int:
    """None of the variables from `first` on is true together with its function."""
    clashes = (diagrams.both(*pair) for pair in _with_variables(diagrams, first, functions))
    return diagrams.only_first(1, fold(diagrams.either, clashes, 0))


def _with_variables(
    diagrams: Diagrams, first: int, functions: Sequence[int]
) -> Iterable[tuple[int, int]]:
    return ((diagrams.variable(at), function) for at, function in enumerate(functions, first))


def term_in(function: LogicFunction, cube: str) -> Term:
    binary, inputs = function.binary, function.inputs.width
    spelled = cube[:binary] + cube[binary:].replace("-", "1")
    return Term(spelled[:inputs], spelled[inputs:])


def terms_of(cubes: Sequence[str], function: LogicFunction) -> list[Term]:
    return [term_in(function, cube) for cube in cubes]
