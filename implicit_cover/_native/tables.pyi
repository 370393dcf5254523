from array import array
from collections.abc import Callable
from typing import Any

class NormalRows:
    def __init__(self, block: object, literal_of: array[int], inequality: type, /) -> None: ...
    def scaled(
        self, lows: array[int], highs: array[int], numbers: array[int], scale: int, /
    ) -> tuple[array[int], array[int], list[Any], list[Any]]: ...

def scan_lp_rows(
    text: str, start: int, end: int, column: Callable[[str, int], int], numbers: object, /
) -> tuple[int, *tuple[Any, ...]]: ...
def scan_mps(
    text: str, reader: object, number_at: Callable[[str, int], int], /
) -> tuple[array[int], array[int], array[int]]: ...
def unsatisfied_rows(starts: array[int], literals: array[int], cover: bytes, /) -> array[int]: ...
def scan_dimacs(
    text: bytes, first_byte: int, weighted: bool, top: int, /
) -> tuple[array[int], array[int], array[int], array[int], int]: ...
