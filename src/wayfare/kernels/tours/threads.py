"""Runs the tour kernels together: one thread proves, the others improve. Plain Python, so that `judge` can use it.

Invariants: `cost` is the price of `order`, worked out here and never taken from the kernel that found it. `bound` is
the greatest bound that any method gave, rounded up to a possible cost, and is never lowered to fit `cost`. A bound
above the cost is a bug, and raises `FalseBound`.
"""

import math
import threading
import time
from abc import ABC, abstractmethod
from array import array
from collections.abc import Callable
from concurrent.futures import FIRST_COMPLETED, ThreadPoolExecutor, wait
from typing import Protocol, Self

from wayfare.kernels.core.constants import UNREACHED
from wayfare.kernels.tours.problem import SearchControl

ROUNDS_AT_A_TIME = 500
"""Rounds of local search between two reports of its best order."""


class Improver(Protocol):
    """A local search that can be run a little at a time."""

    def adopt(self, order: "array[int]") -> None: ...
    def run(self, rounds: int) -> "array[int] | None": ...


def thread_seed(seed: int, thread: int) -> int:
    return (seed * 1009 + thread) % (1 << 64)


class FalseBound(RuntimeError):
    """A lower bound exceeds the cost of a known tour. No input can cause this: it is a bug."""


class ThreadedSearch(ABC):
    """After `run`: the best `order`, its `cost` (UNREACHED if none was found), and a `bound` on every order."""

    def __init__(self, seed: int, cost_divisor: int = 1) -> None:
        self.seed = seed
        self.cost_divisor = cost_divisor  # every cost is a multiple of this
        self.control = SearchControl()
        self.order = array("i")
        self.cost = UNREACHED
        self.bound = 0
        self.interrupted = False
        self._lock = threading.Lock()
        self._order_to_adopt: array[int] | None = None
        self._first_pass_done = threading.Event()

    @abstractmethod
    def _price(self, order: "array[int]") -> tuple[int, "array[int]"]:
        """The cost of an order, and the order as it is to be kept."""

    @abstractmethod
    def _improver(self, thread: int) -> Improver: ...

    @abstractmethod
    def _first_pass(self) -> Improver:
        """Offers a first order, before the other threads start. Returns the improver of this thread."""

    @abstractmethod
    def prove(self, work: float = math.inf) -> None:
        """Raises the bound, with about as much work as so many rounds of local search."""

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
                bound += -bound % self.cost_divisor  # up to the next cost that a tour can have
            bound = max(self.bound, bound)
            if bound >= self.cost:
                self.control.stop()
            if bound > self.cost:
                raise FalseBound(
                    f"the lower bound {bound} exceeds {self.cost}, the cost of a known tour; this is a bug in Wayfare"
                )
            self.bound = bound

    def _improve(self, improver: Improver, rounds: float = math.inf) -> None:
        adopted = None
        while rounds > 0 and not self.control.stopped:
            latest = self._order_to_adopt
            if latest is not None and latest is not adopted:
                improver.adopt(latest)
                adopted = latest
            self.offer(improver.run(int(min(rounds, ROUNDS_AT_A_TIME))))
            rounds -= ROUNDS_AT_A_TIME

    def _proving_thread(
        self, iterations: int | None, prover: Callable[[Self], None] | None, has_deadline: bool
    ) -> None:
        try:
            improver = self._first_pass()
        finally:
            self._first_pass_done.set()
        if iterations is not None:
            self._improve(improver, iterations // 2)
            self.prove(iterations)
            self._improve(improver, iterations - iterations // 2)
        else:
            (prover or type(self).prove)(self)
            if has_deadline:
                self._improve(improver)
        self.control.stop()

    def _improving_thread(self, thread: int) -> None:
        self._first_pass_done.wait()
        if not self.control.stopped:
            self._improve(self._improver(thread))

    def run(
        self,
        deadline: float = math.inf,
        iterations: int | None = None,
        workers: int = 2,
        watch: Callable[[Self], None] = lambda _: None,
        prover: Callable[[Self], None] | None = None,
    ) -> None:
        """Searches until a proof, Ctrl-C or the `deadline` on the monotonic clock; without one, until `prove` ends.

        With `iterations`, one thread does a fixed amount of work, so that the outcome can be repeated.
        `watch` is called about ten times a second. A `prover` takes the place of `prove`.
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
