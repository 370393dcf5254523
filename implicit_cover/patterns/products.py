"""Every gate but the exclusive ors as a sum of products, which has the same three-valued table."""

from functools import lru_cache
from typing import NamedTuple

from implicit_cover.circuits.netlist import Gate


class Products(NamedTuple):
    cubes: tuple[tuple[tuple[int, int], ...], ...]
    """Each lists pins with the value that they must have."""
    gives: int
    """The gate's value where a cube holds."""


_ONE_PRODUCT = {
    "AND": (1, 1),
    "BUF": (1, 1),
    "NAND": (1, 0),
    "NOT": (1, 0),
    "OR": (0, 0),
    "NOR": (0, 1),
}
"""The value that all pins must have, and what the gate gives then."""


def products_of(gate: Gate) -> Products | None:
    return _products(gate.kind, len(gate.inputs), gate.cubes)


@lru_cache(maxsize=4096)
def _products(kind: str, pins: int, cubes: tuple[str, ...]) -> Products | None:
    if kind in _ONE_PRODUCT:
        value, gives = _ONE_PRODUCT[kind]
        return Products((tuple((pin, value) for pin in range(pins)),), gives)
    if kind in ("XOR", "XNOR"):
        return None
    listed = (tuple((pin, int(at)) for pin, at in enumerate(cube) if at != "-") for cube in cubes)
    return Products(tuple(listed), int(kind == "ON"))
