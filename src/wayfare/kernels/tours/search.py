"""Runs the tour kernels together: one thread proves, the others improve. Plain Python, so that `judge` can use it.

Method: annealing finds tours, whose cost lets the beam prune. Prices and ever wider beams raise the bound, and the
beam's own tours go back to the annealing. The search ends when the bound meets the cost.

Invariants: `cost` is the price of `order`, worked out here and never taken from the kernel that found it. `bound` is
the greatest bound that any method gave, rounded up to a possible cost, and is never lowered to fit `cost`. A bound
above the cost is a bug, and raises `FalseBound`.
"""

import math
import threading
import time
from array import array
from collections.abc import Callable, Iterator
from concurrent.futures import FIRST_COMPLETED, ThreadPoolExecutor, wait
from itertools import cycle
from typing import Protocol

from wayfare.kernels.core.constants import UNREACHED
from wayfare.kernels.tours.annealing import Annealing
from wayfare.kernels.tours.beam import Beam, bytes_for_each_state
from wayfare.kernels.tours.bound import Bound
from wayfare.kernels.tours.problem import SearchControl, TourProblem

BEAM_BYTES = 700 * 2**20
"""Memory for a beam's current layers. The trail back through earlier layers has a limit of its own."""
FIRST_BEAM_STEPS = 5_000_000
"""The work of the narrowest beam. A beam tries about width * size**2 steps."""
BEAM_STEPS_PER_ITERATION = 2000
"""With a fixed number of iterations, how much work each of them allows the widest beam."""
ROUNDS_AT_A_TIME = 500
"""Rounds of annealing between two reports of its best order."""
MOST_ASCENTS = 40
SMALL = 600
"""Up to this many tasks, the assignment bound and a second beam from the end are worth their time."""

Prover = Callable[["TourSearch"], None]


class Improver(Protocol):
    """A local search that can be run a little at a time."""

    def adopt(self, order: "array[int]") -> None: ...
    def run(self, rounds: int) -> "array[int] | None": ...


def thread_seed(seed: int, thread: int) -> int:
    return (seed * 1009 + thread) % (1 << 64)


class FalseBound(RuntimeError):
    """A lower bound exceeds the cost of a known tour. No input can cause this: it is a bug."""


def _mirrored(order: "array[int]") -> "array[int]":
    """An order of the mirrored problem as one of the problem itself, or the other way round."""
    return array("i", [len(order) - 1 - task for task in reversed(order)])


class TourSearch:
    """After `run`: the best `order`, its `cost` (UNREACHED if none was found), and a `bound` on every order."""

    def __init__(self, problem: TourProblem, seed: int = 0) -> None:
        self.problem = problem
        self.seed = seed
        self.control = SearchControl()
        self.prices = Bound(problem, self.control)
        self.order = array("i")
        self.cost = UNREACHED
        self.bound = 0
        self.interrupted = False
        self._lock = threading.Lock()
        self._latest_beam_order: array[int] | None = None
        self._first_pass_done = threading.Event()

    def offer(self, order: "array[int] | None" = None, bound: int = 0) -> None:
        """Takes a better order or a higher bound, from any thread. Raises `FalseBound` if they contradict."""
        with self._lock:
            if order is not None:
                cost, order = self._price(order)
                if cost < self.cost or not self.order:
                    self.cost = cost
                    self.order = order
                    self.control.beat(cost)
            if bound < UNREACHED:
                bound += -bound % self.problem.cost_divisor  # up to the next cost that a tour can have
            bound = max(self.bound, bound)
            if bound >= self.cost:
                self.control.stop()
            if bound > self.cost:
                raise FalseBound(
                    f"the lower bound {bound} exceeds {self.cost}, the cost of a known tour; this is a bug in Wayfare"
                )
            self.bound = bound

    def _price(self, order: "array[int]") -> tuple[int, "array[int]"]:
        return self.problem.price(order)

    def _annealing(self, thread: int) -> Improver:
        return Annealing(self.problem, self.control, self.prices.entry_prices(), thread_seed(self.seed, thread))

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
            self._latest_beam_order = order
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
        annealing = self._annealing(0)
        self.offer(annealing.run(min(10 * size, ROUNDS_AT_A_TIME)), self.prices.value)
        if size <= SMALL:
            self._beam(self.prices, FIRST_BEAM_STEPS // size**2)
        return annealing

    def _widths(self) -> Iterator[int]:
        """Doubling widths, and then the widest that fits in memory twice: once for each end."""
        widest = BEAM_BYTES // bytes_for_each_state(self.problem)
        width = max(FIRST_BEAM_STEPS // self.problem.size**2, 1)
        while width < widest:
            yield width
            width *= 2
        yield from (widest, widest)

    def prove(self, widest: float = math.inf) -> None:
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
        for prices, width in zip(cycle(sides), self._widths()):
            if width <= widest:
                excess = self._beam(prices, width, excess)

    def _improve(self, annealing: Improver, rounds: float = math.inf) -> None:
        adopted = None
        while rounds > 0 and not self.control.stopped:
            latest = self._latest_beam_order
            if latest is not None and latest is not adopted:
                annealing.adopt(latest)
                adopted = latest
            self.offer(annealing.run(int(min(rounds, ROUNDS_AT_A_TIME))))
            rounds -= ROUNDS_AT_A_TIME

    def _proving_thread(self, iterations: int | None, prover: Prover, has_deadline: bool) -> None:
        try:
            annealing = self._first_pass()
        finally:
            self._first_pass_done.set()
        if iterations is not None:
            self._improve(annealing, iterations // 2)
            self.prove(widest=BEAM_STEPS_PER_ITERATION * iterations / self.problem.size**2)
            self._improve(annealing, iterations - iterations // 2)
        else:
            prover(self)
            if has_deadline:
                self._improve(annealing)
        self.control.stop()

    def _improving_thread(self, thread: int) -> None:
        self._first_pass_done.wait()
        if not self.control.stopped:
            self._improve(self._annealing(thread))

    def run(
        self,
        deadline: float = math.inf,
        iterations: int | None = None,
        workers: int = 2,
        watch: Callable[["TourSearch"], None] = lambda _: None,
        prover: Prover = lambda search: search.prove(),
    ) -> None:
        """Searches until a proof, Ctrl-C or the `deadline` on the monotonic clock; without one, to the widest beam.

        With `iterations`, one thread does a fixed amount of work, so that the outcome can be repeated.
        `watch` is called about ten times a second.
        """
        thread_count = max(workers, 2) if iterations is None else 1
        with ThreadPoolExecutor(thread_count) as pool:
            running = []
            try:
                running.append(pool.submit(self._proving_thread, iterations, prover, has_deadline=deadline < math.inf))
                running += [pool.submit(self._improving_thread, thread) for thread in range(1, thread_count)]
                while (left := deadline - time.monotonic()) > 0:
                    if wait(running, min(left, 0.1), FIRST_COMPLETED).done:
                        break
                    watch(self)
            except KeyboardInterrupt:
                self.interrupted = True
            finally:
                self.control.stop()
        for future in running:
            future.result()  # raises what its thread raised
