from collections.abc import Callable, Sequence

_Spend = Callable[[float], object] | None

class Minimizer:
    """A function and its best cover so far, in the spelling of a PLA.

    Each long method gives `spend` its work about a hundred times a second. That may look at the
    cover, which is valid once `has_cover` is true, and may raise to stop the method.
    """

    def __init__(
        self,
        binary: int,
        sizes: Sequence[int],
        terms: Sequence[tuple[str, str]],
        outputs: Sequence[tuple[tuple[str, str], tuple[str, str]]],
        seed: int,
        /,
    ) -> None:
        """`sizes` are those of the multi-valued inputs, and then the number of outputs.

        `outputs` has the function's `characters` for each.
        """
    @property
    def has_cover(self) -> bool: ...
    @property
    def size(self) -> int: ...
    @property
    def work(self) -> float: ...
    def terms(self) -> list[tuple[str, str]]: ...
    def adopt(self, cover: Sequence[tuple[str, str]], /) -> None:
        """Go on from another valid cover."""
    def primes_around(self, terms: Sequence[tuple[str, str]], /) -> list[tuple[str, str]]:
        """One for each term that is an implicant, and is in none of the primes before it."""
    def descend(self, spend: _Spend, patience: int, /) -> None:
        """Expand and reduce, until this many rounds in a row have gained next to nothing."""
    def walk(self, spend: _Spend, steps: int, /) -> None:
        """Search locally for a smaller cover."""
    def bound(self, spend: _Spend, tries: int, /) -> int:
        """A number of independent points. Each try may find one more."""
    def tidy(self, spend: _Spend, /) -> None:
        """Drop each literal and each connection that can go."""
