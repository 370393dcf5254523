from collections.abc import Callable, Sequence

def first_fault(
    binary: int,
    sizes: Sequence[int],
    function: Sequence[tuple[str, str]],
    kind: str,
    is_complement: Sequence[bool],
    cover: Sequence[tuple[str, str]],
    by_table: bool,
    poll: Callable[[], object],
    /,
) -> tuple[int, str, bool] | None:
    """An output and a point at which the cover is wrong, and whether it lacks that point.

    `sizes` are those of the multi-valued inputs. `poll` may raise to stop the check.
    """
