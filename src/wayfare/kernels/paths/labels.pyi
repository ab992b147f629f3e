from array import array
from collections.abc import Sequence

from wayfare.kernels.core.buffers import Flat
from wayfare.kernels.paths.search import Search

class LabelSearch:
    settled: int
    stored: int
    bound: int
    def __init__(
        self,
        search: Search,
        stops: Sequence[int],
        free_change: bool,
        weights: list[Flat],
        ceilings: Sequence[int],
        objectives: int,
        compared: int,
        tolerance: float,
    ) -> None: ...
    def advance(self, count: int) -> bool: ...
    def trips(self) -> list[tuple[list[int], array[int], list[int]]]: ...
