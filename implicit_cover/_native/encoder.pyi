from collections.abc import Sequence

class Annealer:
    """A machine under codes that change, and a cover that follows them."""

    def __init__(
        self,
        inputs: int,
        outputs: int,
        transitions: Sequence[tuple[str, int, int, str]],
        codes: Sequence[str],
        terms: Sequence[tuple[str, str]],
        pinned: Sequence[int],
        seed: int,
        /,
    ) -> None:
        """The terms are a valid cover under the codes. `pinned` states never move."""
    @property
    def best_size(self) -> int: ...
    def best(self) -> tuple[list[str], list[tuple[str, str]]]:
        """The codes and the terms of the smallest cover so far."""
    def run(self, work: float, uphill: float, /) -> float:
        """Let about this share of the moves add terms, and return the work that was done."""
