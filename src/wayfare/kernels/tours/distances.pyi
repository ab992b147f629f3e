from enum import IntEnum

from wayfare.kernels.core.buffers import Flat
from wayfare.kernels.tours.problem import TourProblem

class Metric(IntEnum):
    ROUNDED = 0
    ROUNDED_UP = 1
    ON_A_SPHERE = 2

class Distances:
    size: int
    @staticmethod
    def of_points(points: Flat, metric: Metric, scale: float, free_start: bool, free_end: bool) -> Distances: ...
    @staticmethod
    def of_problem(problem: TourProblem) -> Distances | None: ...
    def price(self, order: Flat) -> int: ...
