from array import array

from wayfare.kernels.core.buffers import Flat
from wayfare.kernels.tours.problem import SearchControl
from wayfare.kernels.tours.timed import TimedProblem

class TimedAnnealing:
    def __init__(
        self, problem: TimedProblem, control: SearchControl, first_task: Flat, may_skip: bool, seed: int
    ) -> None: ...
    def adopt(self, order: Flat) -> None: ...
    def run(self, rounds: int) -> array[int] | None: ...
