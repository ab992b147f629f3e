from array import array
from enum import IntEnum

from wayfare.kernels.core.buffers import Flat
from wayfare.kernels.paths.search import Search

class Wanted(IntEnum):
    CHEAPEST = 0
    QUICKEST = 1
    UNBEATEN = 2

class WaySearch:
    def __init__(self, search: Search, arc_time: Flat, first: Flat, nodes: Flat) -> None: ...
    def row(
        self, nodes: Flat, wanted: Wanted, most_labels: int
    ) -> tuple[array[int], array[int], array[int]] | None: ...
    def steps(self, nodes: Flat, wanted: Wanted, column: int, cost: int) -> array[int]: ...
