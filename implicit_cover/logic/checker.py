"""Checks that a sum of products gives a function. Shares only the model with the engines.

Few inputs are checked on whole truth tables, and many by splitting cubes. No diagram is involved.
"""

from collections.abc import Callable, Sequence
from operator import itemgetter

from implicit_cover._native.points import first_point
from implicit_cover.base.errors import WrongAnswer, require_kind
from implicit_cover.logic.function import EVERYWHERE, LogicFunction

_GIVEN = "g"
"""Marks the outputs that a term of the answer feeds, so that it can stand among the function's."""
_AS_GIVEN = str.maketrans("10-", f"{_GIVEN}~~")


class WrongCover(WrongAnswer):
    """At the point `inputs`, the answer gives the wrong value for `output`."""

    def __init__(self, output: str, inputs: str, expected: int) -> None:
        super().__init__(output, inputs, expected)
        self.output = output
        self.inputs = inputs
        self.expected = expected

    @property
    def witness(self) -> dict[str, object]:
        return {"output": self.output, "inputs": self.inputs}

    def __str__(self) -> str:
        demand = f"on input {self.inputs}, output {self.output} must be {self.expected}"
        return f"{demand}, but the answer gives {1 - self.expected}"


def check(function: LogicFunction, answer: LogicFunction) -> None:
    """Raise `WrongAnswer` unless the 1s of the answer's terms give all that `function` specifies.

    Signals are matched by name if both have the same names, and else by position. An answer that
    states its phase is taken at its word, and any other has the phase that `function` asks for.

    >>> either = LogicFunction.from_truth_table("0111")
    >>> try:
    ...     check(either, LogicFunction.from_terms([("1-", "1")]))
    ... except WrongCover as wrong:
    ...     print(wrong)
    on input 01, output f must be 1, but the answer gives 0
    """
    require_kind(function, LogicFunction)
    require_kind(answer, LogicFunction, preface="the answer must be")
    inputs = _positions(function.input_names, answer.input_names, "inputs")
    outputs = _positions(function.output_names, answer.output_names, "outputs")
    answer = answer.as_cover()
    if answer.sizes != function.sizes:
        raise WrongAnswer("the answer has other multi-valued inputs than the function")
    if answer.states_phase or answer.inverted:
        negated = (at for at, theirs in enumerate(outputs) if theirs in answer.inverted)
        function = function.asking_for(negated)
    cube_of, values_of = _reordering(inputs), _reordering(outputs)
    check_terms(function, [(cube_of(cube), values_of(values)) for cube, values in answer.terms])


def check_terms(
    function: LogicFunction,
    terms: Sequence[tuple[str, str]],
    poll: Callable[[], object] = lambda: None,
) -> None:
    """The terms have the function's own order and phase. `poll` may raise to stop the check."""
    whole = "-" * function.binary + "1" * sum(function.sizes), EVERYWHERE * function.outputs.width
    given = [(cube, values.translate(_AS_GIVEN)) for cube, values in terms]
    questions: list[tuple[int, str, str, str]] = []
    for output in range(function.outputs.width):
        (on, not_on), (off, not_off) = function.characters(output)
        questions += (output, on, EVERYWHERE, not_on + _GIVEN), (output, off, _GIVEN, not_off)
    listed = [whole, *function.terms, *given]
    if found := first_point(function.binary, function.sizes, listed, questions, poll):
        output, is_missing = found[0] // 2, found[0] % 2 == 0
        is_negated = (output in function.complement) != (output in function.inverted)
        raise WrongCover(function.output_names[output], found[1], int(is_missing != is_negated))


def _positions(ours: Sequence[str], theirs: Sequence[str], kind: str) -> Sequence[int]:
    if len(ours) != len(theirs):
        raise WrongAnswer(f"the answer has {len(theirs)} {kind}, not {len(ours)}")
    position = {name: at for at, name in enumerate(theirs)}
    if len(position) == len(ours) and position.keys() == set(ours):
        return [position[name] for name in ours]
    return range(len(ours))


def _reordering(positions: Sequence[int]) -> Callable[[str], str]:
    if list(positions) == sorted(positions):
        return str
    picked = itemgetter(*positions)
    return lambda text: "".join(picked(text))
