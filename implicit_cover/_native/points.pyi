from collections.abc import Callable, Sequence

def first_point(
    binary: int,
    sizes: Sequence[int],
    terms: Sequence[tuple[str, str]],
    questions: Sequence[tuple[int, str, str, str]],
    poll: Callable[[], object],
    /,
) -> tuple[int, str] | None:
    """The index of the first question that some point answers, and that point.

    A question is an output and three sets of characters, each of which stands for the terms that
    have one of them there. It asks for a point in the first two, and not in the third. `sizes` are
    those of the multi-valued inputs. `poll` may raise to stop the search.
    """

def point_outside(cube: str, others: Sequence[str], /) -> str | None:
    """A point of the cube that none of the others holds, if there is one."""
