"""Runs the tour kernels together: one thread proves, the others improve. Plain Python, so that `judge` can use it."""

import math
import threading
import time
from array import array
from collections.abc import Callable, Iterator
from concurrent.futures import FIRST_COMPLETED, ThreadPoolExecutor, wait
from itertools import count, cycle

from wayfare.kernels.core.constants import UNREACHED
from wayfare.kernels.tours.annealing import Annealing
from wayfare.kernels.tours.beam import Beam, bytes_for_each_state
from wayfare.kernels.tours.bound import Bound
from wayfare.kernels.tours.problem import SearchControl, TourProblem

BEAM_BYTES = 700 * 2**20
"""For the layers in hand. The trail back through earlier layers has a limit of its own."""
ROUNDS_AT_A_TIME = 500
SMALL = 600
"""Up to this many tasks, the assignment bound and a second beam from the end are worth their time."""

Prover = Callable[["TourSearch"], None]


def _mirrored(order: "array[int]") -> "array[int]":
    return array("i", [len(order) - 1 - task for task in reversed(order)])


class TourSearch:
    """After `run`: the best `order`, its `cost` (UNREACHED if none was found), and a `bound` on every order."""

    def __init__(self, problem: TourProblem, seed: int = 0) -> None:
        self.problem, self.seed = problem, seed
        self.control, self.lock = SearchControl(), threading.Lock()
        self.prices = Bound(problem, self.control)
        self.cost, self.bound, self.order = UNREACHED, 0, array("i")
        self.from_beam: array[int] | None = None
        self.opened = threading.Event()
        self.interrupted = False

    def offer(self, order: "array[int] | None" = None, bound: int = 0) -> None:
        with self.lock:
            if order is not None:
                cost, order = self.problem.price(order)
                if cost < self.cost or not self.order:
                    self.cost, self.order = cost, order
                    self.control.beat(cost)
            self.bound = max(self.bound, bound + -bound % self.problem.cost_divisor if bound < UNREACHED else bound)
            if self.bound >= self.cost:
                self.control.stop()

    def _annealing(self, lane: int) -> Annealing:
        return Annealing(self.problem, self.control, self.prices.entry_prices(), (self.seed * 1009 + lane) % 2**64)

    def _beam(self, prices: Bound, width: int, opposite: "array[int] | None" = None) -> "array[int] | None":
        """Returns what the next beam from the other end can use."""
        if self.control.stopped or (outcome := Beam(prices, width, opposite).run()) is None:
            return None
        order, bound, excess = outcome
        if order is not None:
            self.from_beam = order = order if prices is self.prices else _mirrored(order)
        self.offer(order, bound)
        return None if opposite is None else excess

    def _ascend(self, prices: Bound) -> None:
        rounds, most = min(100 + self.problem.size // 4, 300), 40
        for _ in range(most if self.cost < UNREACHED else 0):
            order = self.order if prices is self.prices else _mirrored(self.order)
            hopeful = not self.control.stopped and prices.ascend(order, self.cost, rounds)
            self.offer(bound=prices.value)
            if not hopeful:
                break

    def _open(self) -> Annealing:
        """On one thread, so that a small tour is proven, and comes out the same, before any others start."""
        size = self.problem.size
        if size <= SMALL:
            self.prices.assignment()
        annealing = self._annealing(0)
        self.offer(annealing.run(min(10 * size, ROUNDS_AT_A_TIME)), self.prices.value)
        if size <= SMALL:
            self._beam(self.prices, 5_000_000 // size**2)
        return annealing

    def _widths(self) -> Iterator[int]:
        widest = BEAM_BYTES // bytes_for_each_state(self.problem)
        width = max(5_000_000 // self.problem.size**2, 1)
        while width < widest:
            yield width
            width *= 2
        yield from (widest, widest)

    def prove(self, widest: float = math.inf) -> None:
        """Raises the bound, then widens the beam, from the start and from the end in turn."""
        self._ascend(self.prices)
        sides, excess = [self.prices], None
        if self.problem.size <= SMALL and not self.control.stopped:
            sides.append(Bound(self.problem.mirrored(), self.control))
            sides[1].mirror(self.prices)
            self._ascend(sides[1])
            self.prices.mirror(sides[1])
            excess = array("q")
        for prices, width in zip(cycle(sides), self._widths()):
            if width <= widest:
                excess = self._beam(prices, width, excess)

    def _improve(self, annealing: Annealing, rounds: float = math.inf) -> None:
        adopted = None
        for done in count(0, ROUNDS_AT_A_TIME):
            if done >= rounds or self.control.stopped:
                break
            if (found := self.from_beam) is not adopted and found is not None:
                annealing.adopt(adopted := found)
            self.offer(annealing.run(int(min(rounds - done, ROUNDS_AT_A_TIME))))

    def _lead(self, iterations: int | None, prover: Prover, until_proof: bool) -> None:
        try:
            annealing = self._open()
        finally:
            self.opened.set()
        if iterations is not None:
            self._improve(annealing, iterations // 2)
            self.prove(widest=2000 * iterations / self.problem.size**2)
            self._improve(annealing, iterations - iterations // 2)
        else:
            prover(self)
            self._improve(annealing, 0 if until_proof else math.inf)
        self.control.stop()

    def _follow(self, lane: int) -> None:
        self.opened.wait()
        if not self.control.stopped:
            self._improve(self._annealing(lane))

    def run(
        self,
        deadline: float = math.inf,
        iterations: int | None = None,
        workers: int = 2,
        watch: Callable[["TourSearch"], None] = lambda _: None,
        prover: Prover = prove,
    ) -> None:
        """Until a proof, the `deadline` on the monotonic clock or Ctrl-C; with no deadline, until the widest beam.

        With `iterations`, one thread does a fixed amount of work, so that the outcome can be repeated.
        """
        lanes = range(1, max(workers, 2) if iterations is None else 1)
        with ThreadPoolExecutor(len(lanes) + 1) as pool:
            running = []
            try:
                running.append(pool.submit(self._lead, iterations, prover, deadline == math.inf))
                running += [pool.submit(self._follow, lane) for lane in lanes]
                while (left := deadline - time.monotonic()) > 0:
                    if wait(running, min(left, 0.1), FIRST_COMPLETED).done:
                        break
                    watch(self)
            except KeyboardInterrupt:
                self.interrupted = True
            finally:
                self.control.stop()
        for lane in running:
            lane.result()
