from array import array

class WordTable:
    words: list[str]
    places: list[int]

class ScannedMatrix:
    end: int
    names: WordTable
    numbers: WordTable
    def arrays(self) -> tuple[array[int], array[int], array[int]]: ...

class LpRows(ScannedMatrix):
    labels: list[str]
    places: list[int]
    lows: list[int]
    highs: list[int]

class MpsColumns(ScannedMatrix):
    end_line: int
    is_whole: bool
    is_integer: list[int]
    costs: WordTable
    priced_columns: list[int]
    prices: list[int]

def scan_lp_rows(text: str, start: int, end: int, known_names: list[str], /) -> LpRows: ...
def scan_mps_columns(
    text: str, start: int, line: int, rows: list[str], objective: str, /
) -> MpsColumns: ...
def normalize_rows(
    starts: array[int],
    columns: array[int],
    weights: array[int],
    lows: array[int],
    highs: array[int],
    numbers: array[int],
    literal_of: array[int],
    scale: int,
    /,
) -> tuple[
    array[int],
    array[int],
    array[int],
    list[tuple[int, ...]],
    list[tuple[int, ...]],
    array[int],
    array[int],
]: ...
def unsatisfied_rows(starts: array[int], literals: array[int], cover: bytes, /) -> array[int]: ...
def scan_dimacs(
    text: bytes, first_byte: int, weighted: bool, top: int, /
) -> tuple[array[int], array[int], array[int], array[int], int]: ...
