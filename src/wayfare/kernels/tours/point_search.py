"""The search for a short tour of many points, which needs no matrix.

Method: Lin and Kernighan's search improves a greedy tour, while spanning trees raise the bound.
"""

import math
from array import array

from wayfare.kernels.tours.distances import Distances
from wayfare.kernels.tours.lin_kernighan import LinKernighan
from wayfare.kernels.tours.neighbours import Neighbours
from wayfare.kernels.tours.spanning import SpanningBound
from wayfare.kernels.tours.threads import Improver, ThreadedSearch, thread_seed

TASKS_FOR_THE_WORK_OF_A_ROUND = 40
"""A spanning tree of so many tasks takes about as long as a round of the local search."""


class PointSearch(ThreadedSearch):
    """`distances` must come from coordinates."""

    def __init__(self, distances: Distances, seed: int = 0) -> None:
        super().__init__(seed)
        self.distances = distances
        self.neighbours = Neighbours(distances)

    def _price(self, order: "array[int]") -> tuple[int, "array[int]"]:
        return self.distances.price(order), order

    def _improver(self, thread: int) -> Improver:
        return LinKernighan(self.neighbours, self.control, thread_seed(self.seed, thread), self.order or None)

    def _first_pass(self) -> Improver:
        improver = self._improver(0)
        self.offer(improver.run(0))
        return improver

    def prove(self, work: float = math.inf) -> None:
        trees = SpanningBound(self.neighbours, self.control, self.cost)
        may_rise = True
        while may_rise and work >= 0:
            may_rise = trees.ascend(self.cost)
            self.offer(bound=trees.value)
            work -= self.distances.size / TASKS_FOR_THE_WORK_OF_A_ROUND
        self._order_to_adopt = self.order
