"""The best order for one vehicle: of all the jobs, or of as many as fit."""

import math
import time
from array import array
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import combinations

from wayfare import progress
from wayfare.errors import LimitExceeded, NoRoute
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

FIRST_ROUNDS = 200
"""Where annealing finds no tour in so many rounds, it is worth asking whether there is any."""
ROUNDS_AT_A_TIME = 200
ROUNDS_BEFORE_A_PROOF = 1000
MOST_CHOICES_OF_SKIPS = 40_000
# The shares of the time that is left:
SHARE_FOR_SERVING_ALL = 0.3
SHARE_FOR_CHOOSING_SKIPS = 0.7
SHARE_BEFORE_THE_RELAXED_BOUND = 0.7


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
class OneVehicle:
    problems: Problems
    conflicts: Conflicts
    settings: TourSettings

    def _within(self, share: float) -> "OneVehicle":
        return replace(self, settings=self.settings.with_share(share))

    def _search(self, part: Part, known: Sequence[int] = ()) -> Plan:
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

    def _annealing(self, part: Part, may_skip: bool) -> TimedAnnealing:
        seed = thread_seed(self.settings.seed, 0)
        return TimedAnnealing(part.timed, SearchControl(), part.first_task, may_skip, seed)

    def _serve_every(self, served: Sequence[int]) -> Plan | list[int]:
        """A plan for these jobs, or some of them that clash."""
        part = self.problems.part(served)
        first = None if part.windows is None else self._annealing(part, may_skip=False).run(FIRST_ROUNDS)
        if first is None and (clashing := self.conflicts.find(served)) is not None:
            return clashing
        plan = self._search(part, part.in_all(first or ()))
        return list(served) if plan.bound >= UNREACHED else plan

    def serve_all(self) -> Plan:
        """Raises `NoRoute` if no tour fits, and `LimitExceeded` if none was found."""
        plan = self._serve_every(range(len(self.problems.jobs)))
        if isinstance(plan, list):
            self.conflicts.refuse_the_hopeless(vehicles=1)
            raise self.conflicts.explained(plan)
        if not plan.order:
            raise KeyboardInterrupt if plan.interrupted else none_found(self.settings)
        return plan

    def serve_most(self) -> Plan:
        """Serves as many stops as it can, and among such tours takes the cheapest."""
        hopeless = set(self.conflicts.hopeless())
        served = [job for job in range(len(self.problems.jobs)) if job not in hopeless]
        plan = self._within(SHARE_FOR_SERVING_ALL)._serve_every(served)
        if isinstance(plan, list) or not (plan.order or plan.interrupted):
            return self._with_skips(served)
        if not plan.order:
            raise KeyboardInterrupt
        if plan.interrupted or plan.bound == self.problems.cost(plan.order):
            return plan
        return self._search(self.problems.part(served), plan.order)

    def _with_skips(self, jobs: list[int]) -> Plan:
        part = self.problems.part(jobs)
        annealing = self._annealing(part, may_skip=True)
        order = part.in_all(annealing.run(0) or ())
        rounds = math.inf if self.settings.iterations is None else self.settings.iterations
        try:
            for order in self._anneal(annealing, part, min(rounds, ROUNDS_BEFORE_A_PROOF)):  # noqa: B007
                pass
            proven = self._within(SHARE_FOR_CHOOSING_SKIPS)._try_every_choice(jobs, order)
            if proven is not None:
                return proven
            for order in self._anneal(annealing, part, rounds):
                progress.report(f"Serving {len(order) - 2:,} stops", self.settings.share_of_time_used)
        except KeyboardInterrupt:
            if not order:
                raise
            return Plan(order, 0, serves_most=False, interrupted=True)
        if not order:
            raise none_found(self.settings)
        return Plan(order, 0, serves_most=False)

    def _anneal(self, annealing: TimedAnnealing, part: Part, rounds: float) -> Iterator[list[int]]:
        deadline = self.settings.deadline
        while rounds > 0 and time.monotonic() < deadline:
            yield part.in_all(annealing.run(int(min(rounds, ROUNDS_AT_A_TIME))) or ())
            rounds -= ROUNDS_AT_A_TIME

    def _choices(self, jobs: list[int], most_skipped: int) -> list[tuple[int, tuple[int, ...]]] | None:
        """Each way to skip no more than so many stops, as their number and their jobs. None if there are too many."""
        counts = range(min(most_skipped, len(jobs)) + 1)
        if sum(math.comb(len(jobs), count) for count in counts) > MOST_CHOICES_OF_SKIPS:
            return None
        size = {job: len(self.problems.jobs.tasks_of(job)) for job in jobs}
        sized = (
            (sum(map(size.__getitem__, chosen)), chosen) for count in counts for chosen in combinations(jobs, count)
        )
        return sorted(choice for choice in sized if choice[0] <= most_skipped)

    def _rank(self, order: list[int]) -> tuple[int, int]:
        """Less is better."""
        return -len(order), self.problems.cost(order) if order else UNREACHED

    def _try_every_choice(self, jobs: list[int], best: list[int]) -> Plan | None:
        """Proves how many stops fit, by trying each choice of jobs to skip. None if that takes too long."""
        task_count = len(self.problems.jobs.with_ends(jobs))
        choices = self._choices(jobs, task_count - len(best))
        if choices is None:
            return None
        deadline = self.settings.deadline
        unsettled = []
        for skipped_count, skipped in choices:
            if task_count - skipped_count < len(best):
                break
            if time.monotonic() > deadline:
                return None
            part = self.problems.part([job for job in jobs if job not in skipped])
            order, bound = part.quick_look(self._rank(best)[1] if len(part.tasks) == len(best) else UNREACHED)
            best = min(best, order or [], key=self._rank)
            if bound < UNREACHED:
                unsettled.append((part, bound))
        return self._settle(unsettled, best)

    def _settle(self, unsettled: list[tuple[Part, int]], best: list[int]) -> Plan | None:
        """Searches in full each choice, with its bound, that may still beat `best`."""

        def may_beat(part: Part, bound: int) -> bool:
            return bound < UNREACHED and (-len(part.tasks), bound) < self._rank(best)

        deadline = self.settings.deadline
        unsettled = [choice for choice in unsettled if may_beat(*choice)]
        for index, (part, bound) in enumerate(unsettled):
            if may_beat(part, bound) and time.monotonic() < deadline:
                plan = self._within(1 / (len(unsettled) - index))._search(part)
                best = min(best, plan.order, key=self._rank)
                unsettled[index] = part, max(bound, plan.bound)
                if plan.interrupted:
                    raise KeyboardInterrupt
        rivals = [(part, bound) for part, bound in unsettled if may_beat(part, bound)]
        if not best:
            if rivals:
                return None
            raise NoRoute(f"no tour fits, even without stops: {self.conflicts.why_not_alone([])}")
        if any(len(part.tasks) > len(best) for part, _ in rivals):
            return Plan(best, 0, serves_most=False)
        return Plan(best, min([self._rank(best)[1], *(bound for _, bound in rivals)]))

    def plan(self, allow_skips: bool) -> Plan:
        """Where the table lacks some unbeaten ways, the bound is that of ways as good as any could be."""
        ways = self.problems.ways
        if ways.complete:
            return self.serve_most() if allow_skips else self.serve_all()
        real = self._within(SHARE_BEFORE_THE_RELAXED_BOUND)
        plan = real.serve_most() if allow_skips else real.serve_all()
        relaxed = replace(self, problems=Problems(self.problems.jobs, ways.best_of_each()))
        jobs = self.problems.jobs
        tasks = set(plan.order)
        served = [job for job in range(len(jobs)) if jobs.first_task[job] in tasks]
        if plan.interrupted or len(served) + len(self.conflicts.hopeless() if allow_skips else ()) < len(jobs):
            return replace(plan, bound=0)
        proof = relaxed._search(relaxed.problems.part(served), plan.order)
        return Plan(min(plan.order, proof.order, key=self._rank), proof.bound, interrupted=proof.interrupted)
