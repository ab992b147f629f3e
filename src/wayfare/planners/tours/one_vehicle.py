"""The best order for one vehicle: of all the jobs, or of as many as fit."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

from wayfare.kernels.core.constants import UNREACHED
from wayfare.planners.tours.problems import Problems
from wayfare.planners.tours.searcher import Plan, Searcher, none_found
from wayfare.planners.tours.skipping import Skipping

FIRST_ROUNDS = 200
"""Where annealing finds no tour in so many rounds, it is worth asking whether there is any."""
# The shares of the time that is left:
SHARE_FOR_SERVING_ALL = 0.3
SHARE_BEFORE_THE_RELAXED_BOUND = 0.7


@dataclass(frozen=True)
class OneVehicle(Searcher):
    """Decides which jobs to search."""

    def _serve_every(self, served: Sequence[int]) -> Plan | list[int]:
        """A plan for these jobs, or some of them that clash."""
        part = self.problems.part(served)
        first = None if part.windows is None else self.annealing(part, may_skip=False).run(FIRST_ROUNDS)
        if first is None and (clashing := self.conflicts.find(served)) is not None:
            return clashing
        plan = self.search(part, part.in_all(first or ()))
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
        hopeless = set(self.conflicts.hopeless)
        served = [job for job in range(len(self.problems.jobs)) if job not in hopeless]
        plan = self.within(SHARE_FOR_SERVING_ALL)._serve_every(served)
        if isinstance(plan, list) or not (plan.order or plan.interrupted):
            return Skipping(self, served).plan()
        if not plan.order:
            raise KeyboardInterrupt
        if plan.interrupted or plan.bound == self.problems.cost(plan.order):
            return plan
        return self.search(self.problems.part(served), plan.order)

    def plan(self, allow_skips: bool) -> Plan:
        """Where the table lacks some unbeaten ways, the bound is that of ways as good as any could be."""
        ways = self.problems.ways
        if ways.complete:
            return self.serve_most() if allow_skips else self.serve_all()
        real = self.within(SHARE_BEFORE_THE_RELAXED_BOUND)
        plan = real.serve_most() if allow_skips else real.serve_all()
        relaxed = replace(self, problems=Problems(self.problems.jobs, ways.best_of_each()))
        jobs = self.problems.jobs
        served = jobs.served_by(plan.order)
        if plan.interrupted or len(served) + len(self.conflicts.hopeless if allow_skips else ()) < len(jobs):
            return replace(plan, bound=0)
        proof = relaxed.search(relaxed.problems.part(served), plan.order)
        return Plan(min(plan.order, proof.order, key=self.rank), proof.bound, interrupted=proof.interrupted)
