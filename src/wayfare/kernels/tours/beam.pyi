from array import array

from wayfare.kernels.tours.bound import Bound
from wayfare.kernels.tours.problem import TourProblem
from wayfare.kernels.tours.windows import Windows

def bytes_for_each_state(problem: TourProblem) -> int: ...

class Beam:
    def __init__(
        self, prices: Bound, width: int, opposite: array[int] | None = None, windows: Windows | None = None
    ) -> None: ...
    def run(self) -> tuple[array[int] | None, int, array[int]] | None: ...
