"""The kernels' problem for all the jobs of a tour, or for some of them."""

from array import array
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import accumulate

import numpy as np

from wayfare.kernels.core.constants import UNREACHED
from wayfare.kernels.tours.beam import Beam
from wayfare.kernels.tours.bound import Bound
from wayfare.kernels.tours.problem import SearchControl
from wayfare.kernels.tours.timed import TimedProblem
from wayfare.kernels.tours.windows import NoTourFits, Windows
from wayfare.planners.tours.jobs import Jobs
from wayfare.planners.tours.ways import Ways

QUICK_BEAM_STEPS = 2_000_000
QUICK_ASCENT_ROUNDS = 150


@dataclass(frozen=True)
class Part:
    """Some jobs as a problem of their own, in which the tasks are numbered anew."""

    tasks: list[int]  # the number of each among all tasks
    first_task: "array[int]"
    timed: TimedProblem

    def in_all(self, order: Sequence[int]) -> list[int]:
        return [self.tasks[task] for task in order]

    @cached_property
    def windows(self) -> Windows | None:
        """None if it shows without a search that no tour fits."""
        try:
            return Windows(self.timed)
        except NoTourFits:
            return None

    def quick_look(self, ceiling: int = UNREACHED, ascend: bool = False) -> tuple[list[int] | None, int]:
        """One narrow beam: an order that costs less than `ceiling` if it finds one, and a bound on every order."""
        windows = self.windows
        if windows is None:
            return None, UNREACHED
        control = SearchControl()
        control.beat(ceiling)
        prices = Bound(windows.problem, control)
        prices.assignment()
        if ascend:
            prices.ascend(array("i", range(len(self.tasks))), ceiling + ceiling // 8, QUICK_ASCENT_ROUNDS)
        outcome = Beam(prices, QUICK_BEAM_STEPS // len(self.tasks) ** 2 + 1, windows=windows).run()
        assert outcome is not None  # nothing stops this beam
        order, bound, _ = outcome
        return None if order is None else self.in_all(order), bound


@dataclass(frozen=True)
class Problems:
    jobs: Jobs
    ways: Ways

    @cached_property
    def whole(self) -> Part:
        return self.part(range(len(self.jobs)))

    @cached_property
    def _later_tasks(self) -> dict[int, list[int]]:
        later: dict[int, list[int]] = {}
        for task, following in self.jobs.tasks.pairs:
            later.setdefault(task, []).append(following)
        return later

    def _precedences(self, number: dict[int, int]) -> list[tuple[int, int]]:
        """Among the tasks that have a new number. An order holds across a task that is left out."""
        pairs = []
        for task in number:
            waiting, seen = [task], set()
            while waiting:
                for later in self._later_tasks.get(waiting.pop(), ()):
                    if later in number:
                        pairs.append((number[task], number[later]))
                    elif later not in seen:
                        seen.add(later)
                        waiting.append(later)
        return pairs

    def part(self, served: Sequence[int]) -> Part:
        jobs = self.jobs
        tasks = jobs.with_ends(served)
        pairs = self._precedences({task: number for number, task in enumerate(tasks)})
        before, after = np.array(pairs, np.int32).reshape(-1, 2).T.copy()
        timed = TimedProblem(self.ways.table, self.ways.site[tasks], jobs.needs[tasks], jobs.capacity, before, after)
        return Part(tasks, array("i", accumulate([1, *(len(jobs.tasks_of(job)) for job in served)])), timed)

    def cost(self, order: Sequence[int]) -> int:
        """UNREACHED if the order does not fit."""
        return self.whole.timed.price(array("i", order))[0]
