"""`TourSearch` for a tour with hours and loads.

Method: the same threads, with the timed annealing and the timed beam. The beam runs from the start only, since a state
from the end would not know its time.

Invariants: an order counts only once `TimedProblem` has found that it fits. A `bound` of UNREACHED proves that none
does.
"""

import math
from array import array

from wayfare.kernels.core.constants import UNREACHED
from wayfare.kernels.tours.beam import Beam
from wayfare.kernels.tours.bound import Bound
from wayfare.kernels.tours.search import TourSearch
from wayfare.kernels.tours.threads import Improver, thread_seed
from wayfare.kernels.tours.timed_annealing import TimedAnnealing
from wayfare.kernels.tours.windows import Windows


class TimedSearch(TourSearch):
    """Serves every task. `first_task` divides the tasks into jobs, as `TimedAnnealing` takes it."""

    def __init__(self, windows: Windows, first_task: "array[int]", seed: int = 0) -> None:
        super().__init__(windows.problem, seed)
        self.windows = windows
        self.first_task = first_task

    def _price(self, order: "array[int]") -> tuple[int, "array[int]"]:
        if order == self.order:
            return self.cost, order
        return self.windows.timed.price(order)[0], order

    def _improver(self, thread: int) -> Improver:
        seed = thread_seed(self.seed, thread)
        return TimedAnnealing(self.windows.timed, self.control, self.first_task, may_skip=False, seed=seed)

    def _new_beam(self, prices: Bound, width: int, opposite: "array[int] | None") -> Beam:
        return Beam(prices, width, opposite, self.windows)

    def prove(self, work: float = math.inf) -> None:
        """Widens the beam. The prices are raised as soon as there is a tour to aim at."""
        raised = False
        for width in dict.fromkeys(self._widths(work)):
            if self.cost < UNREACHED and not raised:
                self._ascend(self.prices)
                raised = True
            self._beam(self.prices, width)
