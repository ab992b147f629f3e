"""Runs the kernels on some of the jobs of one vehicle."""

from array import array
from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Self

from wayfare.errors import LimitExceeded
from wayfare.kernels.core.constants import UNREACHED
from wayfare.kernels.tours.problem import SearchControl
from wayfare.kernels.tours.search import TourSearch
from wayfare.kernels.tours.threads import thread_seed
from wayfare.kernels.tours.timed_annealing import TimedAnnealing
from wayfare.kernels.tours.timed_search import TimedSearch
from wayfare.options import spelled
from wayfare.planners.tours.conflicts import Conflicts
from wayfare.planners.tours.ordering import TourSettings, run_search
from wayfare.planners.tours.problems import Part, Problems


@dataclass(frozen=True)
class Plan:
    order: list[int]  # of tasks; empty if none was found
    bound: int  # on the cost of any tour that serves as many stops; UNREACHED if there is none
    serves_most: bool = True  # whether it is proven that no tour serves more stops
    interrupted: bool = False


def none_found(settings: TourSettings, what: str = "tour") -> LimitExceeded:
    option = "time_limit" if settings.iterations is None else "iterations"
    cause = f"no {what} that fits was found in the time given, though there may be one"
    advice = f"raise {spelled(option)}, or give {spelled('allow_skips')} to serve as many stops as fit"
    return LimitExceeded(f"{cause}; {advice}", option=option)


@dataclass(frozen=True)
class Searcher:
    problems: Problems
    conflicts: Conflicts
    settings: TourSettings

    def within(self, share: float) -> Self:
        """With this share of the time that is left."""
        return replace(self, settings=self.settings.with_share(share))

    def rank(self, order: list[int]) -> tuple[int, int]:
        """Less is better: more stops, and then a lower cost."""
        return -len(order), self.problems.cost(order) if order else UNREACHED

    def annealing(self, part: Part, may_skip: bool) -> TimedAnnealing:
        seed = thread_seed(self.settings.seed, 0)
        return TimedAnnealing(part.timed, SearchControl(), part.first_task, may_skip, seed)

    def search(self, part: Part, known: Sequence[int] = ()) -> Plan:
        """For every job of a part. `known` is an order of its tasks that fits."""
        windows = part.windows
        if windows is None:
            return Plan([], UNREACHED)
        jobs, seed = self.problems.jobs, self.settings.seed
        is_plain = not (jobs.has_deadlines or jobs.may_overload)
        search = TourSearch(windows.problem, seed) if is_plain else TimedSearch(windows, part.first_task, seed)
        if known:
            number = {task: number for number, task in enumerate(part.tasks)}
            search.offer(array("i", [number[task] for task in known]))
        run_search(search, self.conflicts.restricted.net.cost, self.settings)
        order = part.in_all(search.order) if search.cost < UNREACHED else []
        return Plan(order, search.bound, interrupted=search.interrupted)
