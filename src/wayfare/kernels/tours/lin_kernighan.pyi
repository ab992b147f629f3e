from array import array

from wayfare.kernels.core.buffers import Flat
from wayfare.kernels.tours.neighbours import Neighbours
from wayfare.kernels.tours.problem import SearchControl

class LinKernighan:
    def __init__(
        self, neighbours: Neighbours, control: SearchControl, seed: int, order: Flat | None = None
    ) -> None: ...
    def adopt(self, order: Flat) -> None: ...
    def run(self, rounds: int) -> array[int]: ...
