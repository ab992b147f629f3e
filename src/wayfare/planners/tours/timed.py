"""A tour with opening hours and loads, for one vehicle or several."""

import math
import re
from array import array
from dataclasses import dataclass, replace
from fractions import Fraction
from itertools import accumulate, chain

from wayfare import limits
from wayfare.errors import InputError, LimitExceeded, NoRoute, warn
from wayfare.kernels.core.constants import UNREACHED
from wayfare.kernels.tours.tasks import ANYWHERE
from wayfare.model.measures.durations import parse_duration
from wayfare.model.questions.stops import Moment, Span, Stop
from wayfare.model.times.clock import GivenTime, parse_time, read_time
from wayfare.options import spelled
from wayfare.planners.arguments import amount, whole_number
from wayfare.planners.restrictions import RestrictedNetwork
from wayfare.planners.tours.conflicts import Conflicts
from wayfare.planners.tours.finding_ways import WayFinder
from wayfare.planners.tours.fleet import refuse_for_a_fleet, share_out
from wayfare.planners.tours.jobs import CARRIED, CLOSE, LOADED, OPEN, STAY, Calls, Jobs, check_capacity_is_used
from wayfare.planners.tours.one_vehicle import OneVehicle
from wayfare.planners.tours.ordering import TourSettings, add_precedences, refuse_cycles, warn_of_interruption
from wayfare.planners.tours.problems import Problems
from wayfare.planners.tours.scales import Clock, at_speed, travel_time_of
from wayfare.planners.tours.searcher import Plan
from wayfare.results.fleet import Fleet
from wayfare.results.visits import Skipped, TimedTour, Visit

SLOWEST_SPEED = 0.1
_PLAIN_NUMBER = re.compile(r"[0-9]{1,18}(\.[0-9]{1,18})?")


def _moment(value: object, option: str) -> Moment:
    """A time of day, with a date or not; or else a duration or a plain number, counted from the start."""
    if _PLAIN_NUMBER.fullmatch(str(value)):
        return Span(Fraction(str(value)), in_seconds=False)
    if parse_time(str(value)) is None and (seconds := parse_duration(value)) is not None:
        return Span(seconds, in_seconds=True)
    return read_time(value, option)


def _speed(value: object) -> float:
    speed = float(amount(value, "the speed", option="speed"))
    if not SLOWEST_SPEED <= speed < math.inf:
        raise InputError(f"the speed must be {SLOWEST_SPEED} km/h or more, not {value!r}", option="speed")
    return speed


@dataclass(frozen=True, kw_only=True)
class Duty:
    """What the vehicles must keep to, besides what each stop asks for."""

    depart: GivenTime | None
    arrive_by: Moment | None
    speed: float | None  # in km/h
    capacity: Fraction | None
    vehicles: int | None
    allow_skips: bool

    @classmethod
    def of(
        cls,
        *,
        depart: object,
        arrive_by: object,
        speed: object,
        capacity: object,
        vehicles: int | None,
        allow_skips: bool,
    ) -> "Duty":
        """From the user's arguments."""
        most = None if capacity is None else amount(capacity, "the capacity", option="capacity")
        return cls(
            depart=None if depart is None else read_time(depart, "depart"),
            arrive_by=None if arrive_by is None else _moment(arrive_by, "arrive_by"),
            speed=None if speed is None else _speed(speed),
            capacity=None if most is None or most.is_infinite() else Fraction(most),
            vehicles=None if vehicles is None else whole_number(vehicles, "vehicles", least=1, option="vehicles"),
            allow_skips=allow_skips,
        )

    @property
    def is_given(self) -> bool:
        return self.allow_skips or any(
            part is not None for part in (self.depart, self.arrive_by, self.speed, self.capacity, self.vehicles)
        )


def _jobs(restricted: RestrictedNetwork, calls: Calls, chains: list[list[int]], duty: Duty) -> Jobs:
    restricted.check_stops(site for site, _ in calls.in_order)
    check_capacity_is_used(calls, duty.capacity)
    departure = calls.departure(duty.depart)
    stops = [*(stop for _, stop in calls.in_order), Stop("the end", close=duty.arrive_by)]
    if departure is not None and restricted.net.timetable is not None:
        cause = "on a timetable, a tour cannot have opening hours, loads, skips or several vehicles"
        raise InputError(cause, option="depart")
    net = restricted.net
    travel = travel_time_of(net, departure, stops) if duty.speed is None else at_speed(net, duty.speed)
    clock = None if travel is None else Clock.of(*travel, departure, stops)
    jobs = Jobs.of(calls, clock, duty.capacity, duty.arrive_by)
    add_precedences(restricted.view, jobs.tasks, chains)
    refuse_cycles(restricted.view, jobs.tasks, option="before")
    return jobs


@dataclass(frozen=True)
class _Answers:
    """Turns orders of tasks into trips."""

    finder: WayFinder
    problems: Problems
    conflicts: Conflicts
    free_change: bool

    def _visits(self, order: list[int], costs: list[int], times: list[int]) -> list[Visit]:
        """Each visit begins as early as it can. `costs` and `times` are those of the way to each task."""
        jobs, restricted = self.problems.jobs, self.finder.restricted
        clock = jobs.clock
        has_loads = any(stop.load is not None for stop in jobs.stops)
        load = int(jobs.needs[order, CARRIED].sum())
        leave = int(jobs.needs[0, OPEN])
        visits = []
        for task, cost, time in zip(order, costs, times, strict=True):
            need = jobs.needs[task].tolist()
            arrive = leave + time
            start = max(arrive, need[OPEN])
            leave = start + need[STAY]
            load += need[LOADED] - need[CARRIED]
            if start > need[CLOSE] or not 0 <= load <= jobs.capacity:
                raise RuntimeError("a bug in Wayfare: the tour that was found breaks the hours or the capacity")
            if jobs.tasks.places[task] != ANYWHERE:
                visit = Visit(
                    place=restricted.places[jobs.tasks.places[task]],
                    arrive=None if clock is None else clock.shows(arrive),
                    start=None if clock is None else clock.shows(start),
                    leave=None if clock is None else clock.shows(leave),
                    wait=None if clock is None else clock.length(start - arrive),
                    load=jobs.load(load) if has_loads else None,
                    cost=restricted.net.cost.value(cost),
                    columns=dict(jobs.stops[task].columns),
                )
                visits.append(visit)
        return visits

    def skipped(self, orders: list[list[int]]) -> list[Skipped]:
        jobs = self.problems.jobs
        left_out = sorted(set(range(len(jobs))).difference(jobs.served_by(chain(*orders))))
        hopeless = self.conflicts.hopeless if left_out else []
        skipped = []
        for job in left_out:
            reason = self.conflicts.why_not_alone([job]) if job in hopeless else "there is no room beside the others"
            for task in jobs.tasks_of(job):
                name = self.finder.restricted.places[jobs.tasks.places[task]]
                skipped.append(Skipped(name, reason, jobs.stops[task].row, dict(jobs.stops[task].columns)))
        return skipped

    def trip(self, plan: Plan) -> TimedTour:
        jobs, ways = self.problems.jobs, self.problems.ways
        cost, nodes, taken = self.problems.whole.timed.price(array("i", plan.order))
        if cost >= UNREACHED:
            raise RuntimeError("a bug in Wayfare: the tour that was found does not fit")
        legs = self.finder.steps(ways, nodes, taken)
        places = [jobs.tasks.places[task] for task in plan.order]
        steps_before = accumulate(map(len, legs), initial=0)
        stops = [stop for stop in zip(places, steps_before, strict=True) if stop[0] != ANYWHERE]
        if not stops:  # a free start and a free end, with nothing between them
            raise NoRoute(f"no stop can be served: {self.conflicts.why_not_alone([0])}")
        return TimedTour(
            network=self.finder.restricted.view,
            units=cost,
            steps=array("i", chain(*legs)),
            stop_places=[place for place, _ in stops],
            steps_before=[count for _, count in stops],
            free_change_at_stops=self.free_change,
            bound_units=plan.bound,
            interrupted=plan.interrupted,
            open_end=jobs.open_end,
            visits=self._visits(plan.order, [0, *ways.cost[taken].tolist()], [0, *ways.time[taken].tolist()]),
            may_serve_more=not plan.serves_most,
        )


def _plan(
    restricted: RestrictedNetwork, jobs: Jobs, duty: Duty, free_change: bool, settings: TourSettings
) -> TimedTour | Fleet:
    is_fleet = duty.vehicles is not None and duty.vehicles > 1
    finder = WayFinder(restricted, jobs, free_change, settings.workers)
    if is_fleet:
        refuse_for_a_fleet(finder)
    problems = Problems(jobs, finder.ways(every=not is_fleet))
    conflicts = Conflicts(restricted, problems)
    if duty.vehicles is not None and is_fleet:
        plans = share_out(problems, conflicts, duty.vehicles, duty.allow_skips, settings)
    else:
        plans = [OneVehicle(problems, conflicts, settings).plan(duty.allow_skips)]
    answers = _Answers(finder, problems, conflicts, free_change)
    trips = [answers.trip(plan) for plan in plans]
    skipped = answers.skipped([plan.order for plan in plans])
    if skipped:
        warn(f"{len(skipped):,} of the {len(jobs.stops) - 2:,} stops are not served", option="allow_skips")
    if any(plan.interrupted for plan in plans):
        warn_of_interruption()
    if duty.vehicles is None:
        return replace(trips[0], skipped=skipped)
    return Fleet(restricted.view, trips, skipped, optimal=not is_fleet and trips[0].optimal)


def timed_tour(
    restricted: RestrictedNetwork,
    calls: Calls,
    chains: list[list[int]],
    duty: Duty,
    free_change: bool,
    settings: TourSettings,
) -> TimedTour | Fleet:
    """`chains` are the places of each rule of order."""
    if settings.cp_sat:
        cause = f"{spelled('cp_sat')} cannot be combined with hours, loads, skips or several vehicles"
        raise InputError(cause, option="cp_sat")
    if chains and (duty.vehicles or 1) > 1:
        cause = f"{spelled('before')} cannot be combined with several vehicles; a sequence of two keeps stops in order"
        raise InputError(cause, option="before")
    calls = calls.with_depot().with_places(chain(*chains))
    limits.TIMED_STOPS.check(len(calls.in_order) - 2, "the tour")
    restricted = restricted.as_places([site for site, _ in calls.in_order if site != ANYWHERE])
    try:
        return _plan(restricted, _jobs(restricted, calls, chains, duty), duty, free_change, settings)
    except OverflowError as error:
        raise LimitExceeded(str(error)) from None
