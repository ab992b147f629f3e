"""The search for the best order of a `TourProblem`. Plain Python, so that `judge` can use it.

Method: local search finds tours, whose cost lets the beam prune. Prices and ever wider beams raise the bound, and the
beam's own tours go back to the local search. The search ends when the bound meets the cost.
"""

import math
from array import array
from collections.abc import Callable
from itertools import cycle

from wayfare.kernels.core.constants import UNREACHED
from wayfare.kernels.tours.annealing import Annealing
from wayfare.kernels.tours.beam import Beam, bytes_for_each_state
from wayfare.kernels.tours.bound import Bound
from wayfare.kernels.tours.distances import Distances
from wayfare.kernels.tours.lin_kernighan import LinKernighan
from wayfare.kernels.tours.neighbours import Neighbours
from wayfare.kernels.tours.problem import TourProblem
from wayfare.kernels.tours.threads import ROUNDS_AT_A_TIME, Improver, ThreadedSearch, thread_seed

BEAM_BYTES = 700 * 2**20
"""Memory for a beam's current layers. The trail back through earlier layers has a limit of its own."""
FIRST_BEAM_STEPS = 5_000_000
"""The work of the narrowest beam. A beam tries about width * size**2 steps."""
BEAM_STEPS_PER_ITERATION = 2000
"""With a fixed number of iterations, how much work each of them allows the widest beam."""
MOST_ASCENTS = 40
SMALL = 600
"""Up to this many tasks, the assignment bound and a second beam from the end are worth their time. With more, Lin and
Kernighan's search does better than annealing, where it applies."""

Prover = Callable[["TourSearch"], None]


def _mirrored(order: "array[int]") -> "array[int]":
    """An order of the mirrored problem as one of the problem itself, or the other way round."""
    return array("i", [len(order) - 1 - task for task in reversed(order)])


class TourSearch(ThreadedSearch):
    def __init__(self, problem: TourProblem, seed: int = 0) -> None:
        super().__init__(seed, problem.cost_divisor)
        self.problem = problem
        self.prices = Bound(problem, self.control)
        distances = Distances.of_problem(problem) if problem.size > SMALL else None
        self._neighbours = None if distances is None else Neighbours(distances)

    def _price(self, order: "array[int]") -> tuple[int, "array[int]"]:
        return self.problem.price(order)

    def _improver(self, thread: int) -> Improver:
        seed = thread_seed(self.seed, thread)
        if self._neighbours is not None:
            return LinKernighan(self._neighbours, self.control, seed)
        return Annealing(self.problem, self.control, self.prices.entry_prices(), seed)

    def _new_beam(self, prices: Bound, width: int, opposite: "array[int] | None") -> Beam:
        return Beam(prices, width, opposite)

    def _beam(self, prices: Bound, width: int, opposite: "array[int] | None" = None) -> "array[int] | None":
        """Runs one beam. Given the other end's excesses as `opposite`, returns its own for the next beam from there."""
        if self.control.stopped:
            return None
        outcome = self._new_beam(prices, width, opposite).run()
        if outcome is None:
            return None
        order, bound, excess = outcome
        if order is not None:
            if prices is not self.prices:
                order = _mirrored(order)
            self._order_to_adopt = order
        self.offer(order, bound)
        return None if opposite is None else excess

    def _ascend(self, prices: Bound) -> None:
        if self.cost >= UNREACHED:
            return  # the ascent needs a tour to aim at
        rounds = min(100 + self.problem.size // 4, 300)
        for _ in range(MOST_ASCENTS):
            order = self.order if prices is self.prices else _mirrored(self.order)
            may_rise = not self.control.stopped and prices.ascend(order, self.cost, rounds)
            self.offer(bound=prices.value)
            if not may_rise:
                break

    def _first_pass(self) -> Improver:
        """Runs before the other threads start, so that a small tour is proven, and is the same on every run."""
        size = self.problem.size
        if size <= SMALL:
            self.prices.assignment()
        improver = self._improver(0)
        self.offer(improver.run(min(10 * size, ROUNDS_AT_A_TIME)), self.prices.value)
        if size <= SMALL:
            self._beam(self.prices, FIRST_BEAM_STEPS // size**2)
        return improver

    def _widths(self, work: float) -> list[int]:
        """Doubling widths, and then the widest that fits in memory twice: once for each end."""
        widest = BEAM_BYTES // bytes_for_each_state(self.problem)
        widths = [max(FIRST_BEAM_STEPS // self.problem.size**2, 1)]
        while widths[-1] < widest:
            widths.append(2 * widths[-1])
        allowed = BEAM_STEPS_PER_ITERATION * work / self.problem.size**2
        return [width for width in (*widths[:-1], widest, widest) if width <= allowed]

    def prove(self, work: float = math.inf) -> None:
        """Raises the bound, then widens the beam, from the start and from the end in turn."""
        self._ascend(self.prices)
        sides = [self.prices]
        excess = None
        if self.problem.size <= SMALL and not self.control.stopped:
            from_end = Bound(self.problem.mirrored(), self.control)
            from_end.mirror(self.prices)
            self._ascend(from_end)
            self.prices.mirror(from_end)
            sides.append(from_end)
            excess = array("q")
        for prices, width in zip(cycle(sides), self._widths(work)):
            excess = self._beam(prices, width, excess)
