"""What Verilog and BLIF share: named ports, and a sum of products for each output."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import NamedTuple

from implicit_cover.base.errors import WrongAnswer
from implicit_cover.base.signals import Signals
from implicit_cover.logic.function import LogicFunction, Term

Product = Mapping[str, str]
"""The value, 0 or 1, of each input that it tests."""


class Sum(NamedTuple):
    products: list[Product]
    is_inverted: bool


def cover_of(
    function: LogicFunction, inputs: Sequence[str], outputs: Mapping[str, Sum]
) -> tuple[LogicFunction, int]:
    """The cover, and the number of its distinct products.

    A multi-valued input has a wire for each value, of which just one is 1.
    """
    if len(inputs) != function.inputs.width:
        raise WrongAnswer(f"the answer has {len(inputs)} inputs, not {function.inputs.width}")
    fed: dict[str, list[str]] = {}
    for at, own in enumerate(outputs.values()):
        for product in own.products:
            cube = "".join(product.get(name, "-") for name in inputs)
            fed.setdefault(_with_values(function, cube), ["0"] * len(outputs))[at] = "1"
    cover = replace(
        function.covered_by(Term(cube, "".join(values)) for cube, values in fed.items()),
        inputs=function.inputs if function.sizes else Signals(len(inputs), tuple(inputs)),
        outputs=Signals(len(outputs), tuple(outputs)),
        inverted=frozenset(at for at, own in enumerate(outputs.values()) if own.is_inverted),
        states_phase=True,
    )
    return cover, len(fed)


def _with_values(function: LogicFunction, cube: str) -> str:
    inputs = cube[: function.binary]
    for columns in function.fields:
        wires = cube[columns.start : columns.stop]
        if wires.count("1") > 1:
            wires = "0" * len(wires)
        inputs += wires.replace("-", "0" if "1" in wires else "1")
    return inputs
