from array import array
from collections.abc import Callable
from typing import Any

_Extract = tuple[array[int], array[int], array[int], array[int]]
"""Row starts, literals, and the original number of each row and column."""

class Reduction:
    @property
    def infeasible(self) -> bool: ...
    @property
    def offset(self) -> int: ...
    def take_core(self) -> _Extract: ...
    def removals(self) -> array[int]: ...
    def lift(self, cover: bytes, /) -> bytes: ...

class Learner:
    def __init__(self, table: Any, options: Any, /) -> None: ...
    @property
    def conflicts(self) -> int: ...
    @property
    def clause_deletions(self) -> int: ...
    def settled(self) -> bytes:
        """For each column, the 0 or 1 that it has in every better cover, or 2 if it is free."""

    def add_column(self) -> int:
        """Its literal. It costs nothing, and covers leave it out."""

    def add_row(self, literals: list[int], /) -> None: ...
    def start_proof(
        self, start: Any, chosen: array[int] | None, write: Callable[[bytes, int, Any], None], /
    ) -> None:
        """`write` gets whole steps, and the id and the value of any lower bound among them."""

    def end_proof(self) -> None:
        """Once a method has returned, or a logged bound has met the cover."""

    def save(self) -> None: ...
    def restore(self) -> None:
        """Forget the rows, clauses and cores that came after `save`."""

    def learn_inequality(self, inequality: Any, /) -> None: ...
    def narrow_strata(self, share: float, /) -> None:
        """The weights of one stratum of the cores go down to this share of its heaviest."""

    def is_network(self) -> bool: ...
    def search_by(self, method: str, search: Any, /) -> bool:
        """Whether it has proved the best cover. The method is a choice of the option `bound`, or
        "nearby" for covers near the best one, or "network" if `is_network`."""

def reduce(table: Any, options: Any, spend: Callable[[float], None], /) -> Reduction: ...
def blocks(table: Any, few_columns: int, /) -> list[_Extract]: ...
def shape(table: Any, /) -> tuple[int, bool, bool]:
    """How many columns have a 0, whether most rows are soft, and whether it is a small graph."""

def branch_and_bound(table: Any, options: Any, search: Any, /) -> int: ...
def branch_for(
    table: Any, options: Any, work: float, pieces: int, search: Any, /
) -> list[tuple[array[int], int]]: ...
def local_search(table: Any, start: bytes, seed: int, search: Any, /) -> None: ...
def eliminate_columns(table: Any, most_cells: int, search: Any, /) -> bool: ...
def symmetries(
    table: Any, work: float, spend: Callable[[float], None], /
) -> tuple[list[array[int]], list[array[int]]]: ...
