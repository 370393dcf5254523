from collections.abc import Sequence

_Neighbours = Sequence[Sequence[int]]

def colour_by_saturation(graph: _Neighbours, /) -> list[int]: ...

class Tabu:
    def __init__(
        self, graph: _Neighbours, start: Sequence[int], colours: int, seed: int, /
    ) -> None: ...
    def run(self, steps: int, /) -> list[int] | None: ...
