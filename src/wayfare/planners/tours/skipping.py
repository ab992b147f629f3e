"""Chooses the jobs to skip, where one vehicle cannot serve them all."""

import math
import time
from itertools import combinations

from wayfare import progress
from wayfare.errors import NoRoute
from wayfare.kernels.core.constants import UNREACHED
from wayfare.kernels.tours.threads import ROUNDS_AT_A_TIME
from wayfare.planners.tours.problems import Part
from wayfare.planners.tours.searcher import Plan, Searcher, none_found

ROUNDS_BEFORE_A_PROOF = 1000
MOST_CHOICES = 40_000
SHARE_FOR_A_PROOF = 0.7
"""Of the time that is left."""

Choice = tuple[Part, int]
"""The jobs to serve, and a bound on the cost of that."""


class Skipping:
    """Annealing finds a good choice. Where there are few that could be better, trying each then proves the best."""

    def __init__(self, searcher: Searcher, jobs: list[int]) -> None:
        self.searcher = searcher
        self.jobs = jobs
        self.whole = searcher.problems.part(jobs)
        self.annealing = searcher.annealing(self.whole, may_skip=True)
        self.best: list[int] = []
        self.rank = searcher.rank(self.best)
        self._offer(self.whole.in_all(self.annealing.run(0) or ()))

    def _offer(self, order: list[int]) -> None:
        rank = self.searcher.rank(order)
        if rank < self.rank:
            self.best, self.rank = order, rank

    def _anneal(self, rounds: float) -> None:
        settings = self.searcher.settings
        deadline = settings.deadline
        while rounds > 0 and time.monotonic() < deadline:
            self._offer(self.whole.in_all(self.annealing.run(int(min(rounds, ROUNDS_AT_A_TIME))) or ()))
            rounds -= ROUNDS_AT_A_TIME
            served = max(len(self.best) - 2, 0)
            progress.report(f"Serving {served:,} stops; Ctrl-C keeps the best", settings.share_of_time_used)

    def _sets_to_skip(self) -> list[tuple[int, ...]] | None:
        """Each that leaves no fewer stops than the best tour has, the smallest first. None if there are too many."""
        most = len(self.whole.tasks) - len(self.best)
        counts = range(min(most, len(self.jobs)) + 1)
        if sum(math.comb(len(self.jobs), count) for count in counts) > MOST_CHOICES:
            return None
        size = {job: len(self.searcher.problems.jobs.tasks_of(job)) for job in self.jobs}
        sets = (skipped for count in counts for skipped in combinations(self.jobs, count))
        sized = sorted((sum(size[job] for job in skipped), skipped) for skipped in sets)
        return [skipped for stops, skipped in sized if stops <= most]

    def _rivals(self, choices: list[Choice]) -> list[Choice]:
        """Those that may still beat the best tour."""
        return [(part, bound) for part, bound in choices if bound < UNREACHED and (-len(part.tasks), bound) < self.rank]

    def _look_at_each(self, sets: list[tuple[int, ...]], deadline: float) -> list[Choice] | None:
        """The choices that a narrow beam does not settle. None if the time runs out."""
        choices = []
        for skipped in sets:
            if time.monotonic() > deadline:
                return None
            part = self.searcher.problems.part([job for job in self.jobs if job not in skipped])
            if len(part.tasks) < len(self.best):
                break
            order, bound = part.quick_look(self.rank[1] if len(part.tasks) == len(self.best) else UNREACHED)
            self._offer(order or [])
            choices += self._rivals([(part, bound)])
        return self._rivals(choices)

    def _search_each(self, choices: list[Choice], searcher: Searcher) -> list[Choice]:
        """The choices that a full search does not settle either."""
        deadline = searcher.settings.deadline
        left = []
        for done, (part, bound) in enumerate(choices):
            if self._rivals([(part, bound)]) and time.monotonic() < deadline:
                plan = searcher.within(1 / (len(choices) - done)).search(part)
                self._offer(plan.order)
                if plan.interrupted:
                    raise KeyboardInterrupt
                bound = max(bound, plan.bound)
            left.append((part, bound))
        return self._rivals(left)

    def _prove(self) -> Plan | None:
        """A plan that is proven to serve the most stops, or None."""
        searcher = self.searcher.within(SHARE_FOR_A_PROOF)
        sets = self._sets_to_skip()
        choices = None if sets is None else self._look_at_each(sets, searcher.settings.deadline)
        if choices is None:
            return None
        rivals = self._search_each(choices, searcher)
        if any(len(part.tasks) > len(self.best) for part, _ in rivals):
            return None
        if not self.best:
            raise NoRoute(f"no tour fits, even without stops: {searcher.conflicts.why_not_alone([])}")
        return Plan(self.best, min([self.rank[1], *(bound for _, bound in rivals)]))

    def plan(self) -> Plan:
        settings = self.searcher.settings
        rounds = math.inf if settings.iterations is None else settings.iterations
        try:
            self._anneal(min(rounds, ROUNDS_BEFORE_A_PROOF))
            if proven := self._prove():
                return proven
            self._anneal(rounds)
        except KeyboardInterrupt:
            if not self.best:
                raise
            return Plan(self.best, 0, serves_most=False, interrupted=True)
        if not self.best:
            raise none_found(settings)
        return Plan(self.best, 0, serves_most=False)
