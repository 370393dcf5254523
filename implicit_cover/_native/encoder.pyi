from collections.abc import Sequence

class Annealer:
    """A machine under codes that change, and a cover that follows them."""

    @property
    def best_size(self) -> int: ...
    def best(self) -> tuple[list[str], list[tuple[str, str]]]:
        """The codes and the terms of the smallest cover since `adopt`."""
    def adopt(self, codes: Sequence[str], terms: Sequence[tuple[str, str]], /) -> None:
        """Go on from these codes, and a valid cover under them."""
    def run(self, work: float, uphill: float, /) -> float:
        """Let about this share of the moves add terms, and return the work that was done."""

def annealer_for(
    states: int,
    inputs: int,
    outputs: int,
    bits: int,
    transitions: Sequence[tuple[str, int, int, str]],
    pinned: Sequence[int],
    seed: int,
    /,
) -> Annealer | None:
    """None if the PLA would have over 512 inputs or 1,024 outputs. `pinned` states never move."""
