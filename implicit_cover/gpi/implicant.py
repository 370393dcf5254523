"""A generalized prime implicant, in the user's own names."""

from collections.abc import Hashable
from typing import NamedTuple


class GPI(NamedTuple):
    """A largest cube of inputs and present states that has its tag: `next_states` and `outputs`.

    >>> str(GPI("1-", ("a", "b"), ("c",), "01"))
    '1- {a,b} {c} 01'
    """

    inputs: str
    states: tuple[Hashable, ...]
    next_states: tuple[Hashable, ...]
    """Those that the machine goes to inside the cube."""
    outputs: str
    """A 1 for each output that is never 0 inside the cube."""

    def __str__(self) -> str:
        sets = (
            "{" + ",".join(map(str, states)) + "}" for states in (self.states, self.next_states)
        )
        return " ".join([self.inputs, *sets, self.outputs]).strip()
