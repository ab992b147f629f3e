"""Why no tour fits: one stop, or a small set of stops, that cannot be served."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from wayfare.errors import NoRoute
from wayfare.kernels.core.constants import NO_LIMIT, UNREACHED
from wayfare.model.base.arrays import Mask
from wayfare.model.base.spelling import counted, listing
from wayfare.options import spelled
from wayfare.planners.restrictions import RestrictedNetwork
from wayfare.planners.tours.jobs import CARRIED, CLOSE, OPEN, STAY, Jobs
from wayfare.planners.tours.problems import Problems

MOST_WORK = 250_000
"""Of all checks together. A check of n tasks counts n * n, and a little more."""
WORK_OF_ANY_CHECK = 1500
JOBS_IN_A_RUN = 12
MOST_NAMED = 12


@dataclass
class Conflicts:
    """Looks for sets of jobs that no vehicle can serve together, whatever else it serves.

    That is sound because the checks run on times that no detour can beat, which also stand in for the costs.
    """

    restricted: RestrictedNetwork
    problems: Problems
    work: int = 0

    @property
    def jobs(self) -> Jobs:
        return self.problems.jobs

    @cached_property
    def relaxed(self) -> Problems:
        return Problems(self.jobs, self.problems.ways.soonest())

    def _most_travel(self, tasks: list[int]) -> int:
        """How much time the hours leave for travel, or NO_LIMIT."""
        needs = self.jobs.needs[tasks]
        ends = int(needs[-1, CLOSE])
        if self.jobs.open_end:
            ends = min(ends, int((needs[1:-1, CLOSE] + needs[1:-1, STAY]).max(initial=needs[0, OPEN] + needs[0, STAY])))
        return NO_LIMIT if ends >= NO_LIMIT else max(ends - int(needs[0, OPEN] + needs[:-1, STAY].sum()), 0)

    def clash(self, served: Sequence[int]) -> bool:
        """Whether it is proven that these jobs do not fit together."""
        part = self.relaxed.part(served)
        self.work += len(part.tasks) ** 2 + WORK_OF_ANY_CHECK
        most = self._most_travel(part.tasks)
        if most >= NO_LIMIT:
            return part.quick_look()[1] >= UNREACHED
        return part.quick_look(most + 1, ascend=len(served) > JOBS_IN_A_RUN)[1] > most

    @cached_property
    def hopeless(self) -> list[int]:
        """The jobs that do not fit even alone."""
        alone = {job: self.jobs.with_ends([job]) for job in range(len(self.jobs))}
        # The real ways are tried first, because the relaxed ones take long to make.
        doubtful = [job for job, order in alone.items() if self.problems.cost(order) >= UNREACHED]
        return [job for job in doubtful if self.relaxed.cost(alone[job]) >= UNREACHED]

    def find(self, among: Sequence[int]) -> list[int] | None:
        """Some jobs that clash: a few that close at about the same time, or else all."""
        by_close = sorted(among, key=lambda job: self.jobs.needs[self.jobs.tasks_of(job), CLOSE].min())
        if self.clash(by_close):
            return by_close
        for begin in range(0, len(by_close) - JOBS_IN_A_RUN // 2, JOBS_IN_A_RUN // 3):
            run = by_close[begin : begin + JOBS_IN_A_RUN]
            if self.work < MOST_WORK and self.clash(run):
                return run
        return None

    def narrowed(self, clashing: list[int]) -> list[int]:
        """Leaves out ever smaller runs of the jobs, for as long as the rest still clash."""
        self.work = 0
        length = len(clashing)
        while length > 1:
            length = (length + 1) // 2
            begin = 0
            while begin < len(clashing) and self.work < MOST_WORK:
                rest = clashing[:begin] + clashing[begin + length :]
                if self.clash(rest):
                    clashing = rest
                else:
                    begin += length
        return sorted(clashing)

    def _name(self, task: int) -> str:
        return repr(self.restricted.places[self.jobs.tasks.places[task]])

    def _job_name(self, job: int) -> str:
        return " > ".join(self.restricted.places[self.jobs.tasks.places[task]] for task in self.jobs.tasks_of(job))

    def why_not_alone(self, served: Sequence[int]) -> str:
        """Why a tour of one job, or of none, does not fit."""
        jobs, clock = self.jobs, self.jobs.clock
        tasks = jobs.with_ends(served)
        time, before = int(jobs.needs[0, OPEN]), None
        for task in tasks:
            if before is not None:
                travel = self.relaxed.ways.least_time(before, task)
                if travel >= UNREACHED:
                    return str(self.restricted.no_route(jobs.tasks.places[before], jobs.tasks.places[task]))
                time = max(time + int(jobs.needs[before, STAY]) + travel, int(jobs.needs[task, OPEN]))
            if clock is not None and time > jobs.needs[task, CLOSE]:
                return self._too_late(task, before, clock.says(int(jobs.needs[task, CLOSE])), clock.says(time))
            before = task
        return f"{self._job_name(served[0])!r} cannot be served" if served else "the end cannot be reached in time"

    def _too_late(self, task: int, before: int | None, closes: str, earliest: str) -> str:
        if before is None:
            return f"{self._name(task)} closes at {closes}, before the tour can leave at {earliest}"
        if task < len(self.jobs.stops) - 1:
            return f"{self._name(task)} closes at {closes}, and cannot be reached before {earliest}"
        after = f"after {self._name(before)}, " if before else ""
        return f"{after}the tour ends at {earliest} at the earliest, and must end by {closes}"

    def _why_not_together(self, clashing: list[int]) -> str:
        jobs = self.jobs
        names = [self._job_name(job) for job in clashing]
        limits = {"the hours": jobs.has_deadlines, "the capacity": jobs.may_overload}
        within = " and ".join(limit for limit, holds in limits.items() if holds) or "the links that there are"
        stops = f"{'both' if len(names) == 2 else 'all of'} {listing(names, most=MOST_NAMED)}"
        return f"one vehicle cannot serve {stops} within {within}"

    def overload(self, vehicles: int) -> str | None:
        jobs = self.jobs
        carried = int(jobs.needs[:, CARRIED].sum())
        if carried <= vehicles * jobs.capacity:
            return None
        holders = "the vehicle holds" if vehicles == 1 else f"{vehicles} vehicles hold"
        room = jobs.load(vehicles * jobs.capacity)
        return f"the loads carried from the start add up to {jobs.load(carried)}, and {holders} {room}"

    def refuse_the_hopeless(self, vehicles: int) -> None:
        """Raises if the loads are too much, or a job does not fit even alone."""
        hopeless = self.hopeless
        if hopeless:
            others = f" ({counted(len(hopeless) - 1, 'other stop')} cannot be served either)" if hopeless[1:] else ""
            raise no_tour(f"{self.why_not_alone(hopeless[:1])}{others}", more_vehicles_help=False)
        if overload := self.overload(vehicles):
            raise no_tour(overload)

    def _clashing_pairs(self) -> Mask:
        """For each two jobs, whether their hours or the loads that they carry from the start keep them apart."""
        ways, needs, first_task = self.relaxed.ways, self.jobs.needs, self.jobs.first_task
        travel = ways.extreme(ways.time, quickest=True)[np.ix_(ways.site, ways.site)]
        too_late = (needs[:, OPEN] + needs[:, STAY])[:, None] + travel > needs[:, CLOSE]
        apart = (too_late & too_late.T) | (needs[:, CARRIED, None] + needs[:, CARRIED] > self.jobs.capacity)
        by_job = np.logical_or.reduceat(np.logical_or.reduceat(apart, first_task), first_task, axis=1)[:-1, :-1]
        return by_job & ~np.eye(len(by_job), dtype=np.bool_)

    def refuse_too_few(self, vehicles: int) -> None:
        """Raises if it finds more jobs than vehicles, of which no two can share one."""
        clashing = self._clashing_pairs()
        clashes = clashing.sum(axis=1)
        for job in np.flatnonzero(clashes >= vehicles).tolist():
            apart, others = [job], clashing[job]
            while others.any() and len(apart) <= vehicles:
                apart.append(int((clashes * others).argmax()))
                others = others & clashing[apart[-1]]
            if len(apart) > vehicles:
                names = listing(map(self._job_name, sorted(apart)), most=MOST_NAMED)
                raise no_tour(f"no two of {names} fit one vehicle, and there are {vehicles}", more_vehicles_help=False)

    def explained(self, clashing: list[int]) -> NoRoute:
        few = self.narrowed(clashing)
        if len(few) <= 1:
            return no_tour(self.why_not_alone(few), more_vehicles_help=False)
        return no_tour(self._why_not_together(few))


def no_tour(cause: str, more_vehicles_help: bool = True) -> NoRoute:
    advice = f"{spelled('allow_skips')} serves as many stops as fit"
    if more_vehicles_help:
        advice += f", and {spelled('vehicles')} can share them out"
    return NoRoute(f"it is impossible to serve every stop: {cause}; {advice}", option="allow_skips")
