"""Trips through stops in a given order, with a time of departure or a deadline."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace

from wayfare.errors import InputError, NoRoute, warn
from wayfare.model.network import Network
from wayfare.model.questions.names import Name, Names
from wayfare.model.times.clock import DAY, clock_text
from wayfare.model.times.zones import Zone, moment_at, offset_at
from wayfare.planners.routes.budget import SearchBudget
from wayfare.planners.routes.criteria import Limits, find_criterion
from wayfare.planners.timetables.asked import Stays, Times, dates_covered, whole_seconds
from wayfare.planners.timetables.choosing import Request
from wayfare.planners.timetables.goals import split_limits, trading, unbeaten, with_criteria
from wayfare.planners.timetables.plans import CHANGES, PRICE, TIME, Goal, Plan, Spot, Way
from wayfare.planners.timetables.searcher import Searcher, Telling
from wayfare.results.journey import Journey
from wayfare.results.journeys import Journeys


def shown_time(zone: Zone, instant: int) -> str:
    return f"{moment_at(zone, instant).date()} {clock_text(instant + offset_at(zone, instant))}"


def outside_the_dates(net: Network, zone: Zone, instant: int) -> str:
    """Says so if the instant is on a day that the timetable does not cover."""
    if net.timetable is None:
        return ""
    first, last = net.derived("days", net.timetable.days_covered)
    if first <= (instant + offset_at(zone, instant)) // DAY <= last:
        return ""
    return dates_covered(net) + (f", and not {moment_at(zone, instant):%Y-%m-%d}" if first <= last else "")


def read_stays(searcher: Searcher, stays: Stays, spots: Sequence[Spot]) -> list[int]:
    """The seconds at each of these stops."""
    if stays is not None and not isinstance(stays, Mapping):
        raise InputError(f"stay must map stops to durations, such as {{'Rome': '2h'}}, not {stays!r}", option="stay")
    seconds = [0] * len(spots)
    for name, duration in (stays or {}).items():
        named = [stop for stop, spot in enumerate(spots) if spot.name == str(name)]
        if not named:
            wanted = searcher.spot(name, "stay")
            named = [
                stop for stop, spot in enumerate(spots) if (spot.places, spot.point) == (wanted.places, wanted.point)
            ]
        if not named:
            raise InputError(f"{name!r} has a stay, and is no stop on the way", option="stay")
        for stop in named:
            seconds[stop] = whole_seconds(duration, f"the stay at {name!r}", "stay")
    searcher.check_stays(seconds)
    return seconds


@dataclass(frozen=True)
class TimedQuestion:
    searcher: Searcher
    plan: Plan
    goal: Goal
    start: int | None
    deadline: int | None
    until: int | None = None  # the end of a window of departures
    most_minutes: float | None = None  # a limit on the cost, where there is no price
    kind: str = "Route"
    ends_on_stop: bool = False

    @classmethod
    def of(
        cls,
        net: Network,
        request: Request,
        stops: Sequence[tuple[Name, str]],
        *,
        free_change_at_stops: bool,
        limits: Limits,
        budget: SearchBudget,
        kind: str = "Route",
    ) -> "TimedQuestion":
        """Each stop comes with the option that gave it."""
        searcher, asked = request.searcher(net), request.asked
        spots = [searcher.spot(name, option) for name, option in stops]
        searcher.check_stops(spots)
        plan = Plan.in_order(spots, [0, *read_stays(searcher, asked.stay, spots[1:-1]), 0])
        criteria, most_minutes = split_limits(searcher, limits)
        goal = Goal(asked.fastest or not searcher.has_price, free_change_at_stops=free_change_at_stops, budget=budget)
        times = Times.of(asked).between(net, spots[0].zone, spots[-1].zone)
        return cls(searcher, plan, with_criteria(goal, criteria), *times, most_minutes=most_minutes, kind=kind)

    def _ways(self) -> list[Way]:
        """With a deadline alone, they are found from the end, and their times are negated."""
        if self.start is None:
            assert self.deadline is not None
            return self.searcher.ways(self.plan.backwards(), self.goal, -self.deadline, None, backward=True)
        if self.until is None:
            return self.searcher.ways(self.plan, self.goal, self.start, self.deadline)
        return self.searcher.ways_in_window(self.plan, self.goal, self.start, self.until, self.deadline)

    def _forwards(self, backward_way: Way) -> Way:
        """Of the ways that leave as late as this one and are as good, the one that arrives first."""
        net = self.searcher.net
        traded = [name for name in self.goal.objectives if name not in (TIME, PRICE)]
        ceilings = [replace(find_criterion(net, name), name=name, ceiling=backward_way.totals[name]) for name in traded]
        goal = replace(with_criteria(self.goal, ceilings), time_first=False, objectives=())
        return self.searcher.ways(self.plan, goal, -backward_way.end, self.deadline)[0]

    def _journey(self, way: Way) -> Journey:
        telling = Telling(self.start if self.until is None else None, False, self.kind, self.ends_on_stop)
        if self.start is None:
            way, telling = self._forwards(way), replace(telling, asked=self.deadline, counts_back=True)
        return self.searcher.journey(self.plan, self.goal, way, telling)

    def _journeys(self, ways: Sequence[Way]) -> list[Journey]:
        """Raises if there are none."""
        if self.most_minutes is not None:
            ways = [way for way in ways if way.taken <= 60 * self.most_minutes]
        if not ways:
            raise self.no_route()
        return [self._journey(way) for way in ways]

    def _outside_the_dates(self) -> str:
        spot, instant = (self.plan.spots[-1], self.deadline) if self.start is None else (self.plan.spots[0], self.start)
        return outside_the_dates(self.searcher.net, spot.zone, instant or 0)

    def warn_of_dates(self) -> None:
        if doubt := self._outside_the_dates():
            warn(doubt, option="arrive_by" if self.start is None else "depart")

    def best(self) -> Journey:
        return self._journeys(self._ways()[:1])[0]

    def window(self) -> Journeys:
        """Every trip that leaves in the window, and that no other beats in departure, arrival and price."""
        objectives = [TIME] if self.goal.time_first else [PRICE, TIME]
        return replace(self, goal=replace(self.goal, objectives=objectives))._front(against=[])

    def trade_off(self, against: Names) -> Journeys:
        goal = trading(self.searcher, self.goal, against)
        traded = list(goal.objectives[1:])
        if self.until is not None and TIME not in goal.objectives:
            goal = replace(goal, objectives=[*goal.objectives, TIME])
        return replace(self, goal=goal)._front(traded)

    def _front(self, against: Sequence[str]) -> Journeys:
        ways = unbeaten(self._ways(), self.goal.objectives)
        first = self.goal.objectives[0]
        if self.until is None:
            ways.sort(key=lambda way: way.end if first == TIME else way.totals[first])
        else:
            ways = sorted((way for way in ways if way.first <= self.until), key=lambda way: (way.first, way.end))
        journeys = self._journeys(ways)
        self.warn_of_dates()
        shape = {"by_departure": self.start is None, "in_window": self.until is not None}
        return Journeys(self.searcher.net, list(journeys), against=against, **shape)

    def _soonest(self, goal: Goal) -> Way | None:
        """The fastest way without a deadline or a window."""
        relaxed = replace(self, goal=replace(goal, time_first=True, objectives=()), until=None)
        if self.start is not None:
            relaxed = replace(relaxed, deadline=None)
        return next(iter(relaxed._ways()), None)

    def _why_none(self) -> tuple[str, str | None]:
        """The end of a sentence that says what cannot be reached, and the option that stands in the way."""
        first, last = self.plan.spots[0], self.plan.spots[-1]
        has_a_bound = self.deadline is not None or self.until is not None or self.most_minutes is not None
        soonest = self._soonest(self.goal) if has_a_bound else None  # without one, that search has just failed
        if soonest and self.start is not None and self.deadline is not None and soonest.end > self.deadline:
            by, earliest = (shown_time(last.zone, instant) for instant in (self.deadline, soonest.end))
            return f" by {by}; the earliest possible arrival is {earliest}", "arrive_by"
        if soonest and self.most_minutes is not None and self.until is None:
            return f" within the limits; it takes {soonest.taken / 60:.10g} minutes at least", "limits"
        if soonest and self.until is not None:
            journey = self.searcher.journey(self.plan, self.goal, soonest, Telling(None))
            return f" by a trip in this window; the next leaves at {journey.depart:%Y-%m-%d %H:%M}", "depart_until"
        unlimited = replace(self.goal, criteria=())
        exists = self.goal.criteria and self._soonest(replace(unlimited, order_only=True))  # which is quicker to tell
        if exists and (free := self._soonest(unlimited)):
            return f" within the limits; the fastest trip has {free.totals[CHANGES]} changes", "limits"
        if self.start is None and (missed := self._earliest_of_all()):
            return missed, "arrive_by"
        if reason := self.searcher.why_none(self.plan):
            return f": {reason}", "walk"
        when = f"by {shown_time(last.zone, self.deadline or 0)}"
        if self.start is not None:
            when = f"after {shown_time(first.zone, self.start)}"
        within = f"within {self.searcher.horizon // DAY} days {when}" if self.searcher.has_near_horizon else when
        outside = self._outside_the_dates()
        covered = outside or dates_covered(self.searcher.net)
        at_fault = ("arrive_by" if self.start is None else "depart") if outside else None
        ruled_out = " with what is ruled out" if self.searcher.restricted.has_restrictions else ""
        return f" {within}{ruled_out}{'; ' + covered if covered else ''}", at_fault

    def _earliest_of_all(self) -> str:
        """For a deadline alone that is missed: when the first trip of the timetable arrives."""
        assert self.deadline is not None
        last = self.plan.spots[-1]
        soonest = replace(self, start=self.deadline - self.searcher.horizon // 2)._soonest(self.goal)
        if soonest is None or soonest.end <= self.deadline:
            return ""
        by, earliest = (shown_time(last.zone, instant) for instant in (self.deadline, soonest.end))
        outside = self._outside_the_dates()
        return f" by {by}; the earliest possible arrival is {earliest}{'; ' + outside if outside else ''}"

    def no_route(self) -> NoRoute:
        first, *between, last = (spot.name for spot in self.plan.spots)
        ending, option = self._why_none()
        through = " through the stops" if between else ""
        return NoRoute(f"{last!r} cannot be reached from {first!r}{through}{ending}", first, last, option=option)

    def answer_or_window(self) -> Journey | Journeys:
        return self.answer() if self.until is None else self.window()

    def answer(self) -> Journey:
        journey = self.best()
        self.warn_of_dates()
        return journey
