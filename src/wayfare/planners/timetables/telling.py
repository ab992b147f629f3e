"""Keeps the time while a journey is put together, leg by leg."""

import datetime

from wayfare.model.measures.amounts import Number
from wayfare.model.times.zones import moment_at
from wayfare.planners.timetables.plans import CHANGES, Plan, Way
from wayfare.planners.timetables.searcher import Telling
from wayfare.results.journey import Call, TimedLeg, Timing, minutes_in


class Logbook:
    """The legs and stops so far. The journey is taken to start when its first leg needs it to."""

    def __init__(self, plan: Plan, way: Way) -> None:
        self.plan = plan
        self.way = way
        self.start = self.now = way.first  # `now` is when one is free to go on
        self.legs: list[TimedLeg] = []
        self.served: list[tuple[int, int]] = []  # each stop after the first, with its instant of arrival
        self.legs_before = [0]

    def wait_until(self, leaves: int, be_there_by: int) -> Number:
        """The minutes of waiting before the next leg."""
        if not self.legs:
            delay = max(be_there_by - self.now, 0)
            self.start += delay
            self.now += delay
            self.served = [(stop, instant + delay) for stop, instant in self.served]
        return minutes_in(max(leaves - self.now, 0))

    def add(self, leg: TimedLeg, free_at: int) -> None:
        self.legs.append(leg)
        self.now = free_at

    def serve(self, stop: int) -> None:
        self.served.append((stop, self.now))
        self.legs_before.append(len(self.legs))
        self.now += self.plan.stays[stop]

    def _moment(self, stop: int, instant: int) -> datetime.datetime:
        return moment_at(self.plan.spots[stop].zone, instant)

    def timing(self, telling: Telling, has_price: bool) -> Timing:
        way, plan = self.way, self.plan
        calls = [
            Call(plan.spots[stop].name, self._moment(stop, instant), self._moment(stop, instant + plan.stays[stop]))
            for stop, instant in [(0, self.start), *self.served]
        ]
        asked = self.start if telling.asked is None else telling.asked
        seconds = asked - self.start if telling.counts_back else way.end - asked
        return Timing(
            self.legs,
            calls,
            way.totals[CHANGES],
            depart_until=self._moment(0, way.last) if way.last > way.first else None,
            minutes_as_cost=None if has_price else minutes_in(seconds),
            points=list(dict.fromkeys(spot.joined for spot in plan.spots if spot.joined)),
            kind=telling.kind,
            ends_on_stop=telling.ends_on_stop,
        )
