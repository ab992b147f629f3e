from wayfare.kernels.tours.problem import TourProblem
from wayfare.kernels.tours.timed import TimedProblem

class NoTourFits(Exception): ...

class Windows:
    timed: TimedProblem
    problem: TourProblem
    def __init__(self, timed: TimedProblem) -> None: ...
