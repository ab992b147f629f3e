"""The stops of a tour with hours and loads, checked and set out as tasks."""

from array import array
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from fractions import Fraction
from itertools import accumulate, pairwise
from typing import NamedTuple

import numpy as np

from wayfare.errors import InputError, warn
from wayfare.kernels.core.constants import NO_LIMIT
from wayfare.kernels.tours.tasks import ANYWHERE, Tasks
from wayfare.model.base.arrays import Units
from wayfare.model.measures.amounts import Number
from wayfare.model.questions.stops import Moment, Stop
from wayfare.model.times.clock import GivenTime
from wayfare.options import spelled
from wayfare.planners.tours.scales import Clock, check_total, number_of, parts_needed

OPEN, CLOSE, STAY, CARRIED, LOADED = range(5)
"""The columns of `Jobs.needs`."""


class Call(NamedTuple):
    """A stop, and the site at which it was found."""

    site: int
    stop: Stop


@dataclass(frozen=True)
class Calls:
    """All that a tour is to serve. Either end may be ANYWHERE."""

    start: Call
    sequences: list[list[Call]]
    loose: list[Call]
    end: Call

    @property
    def in_order(self) -> list[Call]:
        return [self.start, *(call for calls in self.sequences for call in calls), *self.loose, self.end]

    def with_depot(self) -> "Calls":
        """The first loose row for the start gives its hours, and so does one for the end unless it has a load.

        A loose stop that asks for nothing is left out where its place is served anyway.
        """
        loose = list(self.loose)
        start = _take_row(loose, self.start) or self.start
        if start.stop.load:
            cause = "a row for the start gives the hours of the depot, and cannot have a load"
            raise start.stop.error(f"{cause}; for what a vehicle holds, give {spelled('capacity')}")
        if self.end.site == start.site:
            end = Call(start.site, replace(start.stop, open=None, stay=None))
        else:
            end = _take_row(loose, self.end, without_load=True) or self.end
            if start.stop.close is not None:
                warn("the tour does not come back to its start, so the closing time there only limits when it leaves")
        served = {site for calls in self.sequences for site, _ in calls}
        served.update(site for site, stop in loose if stop.has_needs or stop.columns)
        kept = []
        for call in loose:
            if call.stop.has_needs or call.stop.columns or call.site not in served:
                kept.append(call)
                served.add(call.site)
        return Calls(start, self.sequences, kept, end)

    def with_places(self, sites: Iterable[int]) -> "Calls":
        """With a loose stop at each of these sites that has none."""
        served = {call.site for call in self.in_order[1:-1]}
        added = [Call(site, Stop(site)) for site in dict.fromkeys(sites) if site not in served]
        return replace(self, loose=self.loose + added)

    def departure(self, depart: GivenTime | None) -> GivenTime | None:
        """When the clock starts: as asked, or else when the depot opens."""
        opens = self.start.stop.open
        return opens if depart is None and isinstance(opens, GivenTime) else depart


def _take_row(loose: list[Call], end: Call, without_load: bool = False) -> Call | None:
    for call in loose:
        if call.site == end.site and not (without_load and call.stop.load):
            loose.remove(call)
            return call
    return None


def _check_load(stop: Stop, aboard: Fraction, capacity: Fraction | None) -> None:
    """`aboard` is what the stop's own job has in the vehicle, at its most or after this stop."""
    if capacity is not None and aboard > capacity:
        what = "is" if aboard == stop.load else f"brings that of its sequence to {number_of(aboard)},"
        cause = f"the load of {number_of(stop.load or Fraction())} {what} above the capacity of {number_of(capacity)}"
        raise stop.error(cause, option="capacity")


def check_loads(calls: Calls, capacity: Fraction | None) -> None:
    for _, stop in calls.loose:
        if (stop.load or 0) < 0:
            cause = "more is dropped than was picked up: a loose stop's load is carried from the start, and so is"
            raise stop.error(f"{cause} positive; a pickup and its delivery need a sequence")
        _check_load(stop, stop.load or Fraction(), capacity)
    for sequence in calls.sequences:
        loads = [stop.load or Fraction() for _, stop in sequence]
        for (_, stop), load, aboard in zip(sequence, loads, accumulate(loads), strict=True):
            if aboard < 0:
                amounts = f"{number_of(-load)}, and its sequence has only {number_of(aboard - load)} aboard"
                raise stop.error(f"more is dropped than was picked up: this stop drops {amounts}")
            _check_load(stop, aboard, capacity)


def _hours(stop: Stop, clock: Clock) -> tuple[int, int, int]:
    opens = -NO_LIMIT if stop.open is None else clock.ticks(stop.open)
    closes = NO_LIMIT if stop.close is None else clock.last_tick(stop.close)
    if closes < opens:
        hint = "; for a time after midnight, count on past 24, as in 26:00" if isinstance(stop.close, GivenTime) else ""
        raise stop.error(f"this stop closes before it opens{hint}")
    return max(opens, 0), closes, 0 if stop.stay is None else clock.ticks(stop.stay)


@dataclass(frozen=True)
class Jobs:
    """Task 0 is the start, and the last task is the end. A job is a sequence or a loose stop."""

    tasks: Tasks
    stops: list[Stop]  # by task
    first_task: "array[int]"  # job j has the tasks first_task[j]:first_task[j + 1]
    needs: Units  # a row for each task, in ticks and in parts of a load
    capacity: int
    load_parts: int  # in a load of 1
    clock: Clock | None  # None where the network has no travel time, and the stops need none

    @classmethod
    def of(cls, calls: Calls, clock: Clock | None, capacity: Fraction | None, arrive_by: Moment | None) -> "Jobs":
        check_loads(calls, capacity)
        stops = [stop for _, stop in calls.in_order]
        first_task = array("i", accumulate([1, *map(len, calls.sequences), *[1] * len(calls.loose)]))
        pairs = [pair for begin, end in pairwise(first_task) for pair in pairwise(range(begin, end))]
        loads = [stop.load or Fraction() for stop in stops]
        load_parts = parts_needed([*loads, capacity or Fraction()])
        check_total(float(sum(map(abs, loads)) * load_parts), "loads")
        needs = np.zeros((len(stops), 5), np.int64)
        needs[:, CLOSE] = NO_LIMIT
        if clock is not None:
            needs[:, [OPEN, CLOSE, STAY]] = [_hours(stop, clock) for stop in stops]
            if arrive_by is not None:
                needs[-1, CLOSE] = min(needs[-1, CLOSE], clock.last_tick(arrive_by))
        first_loose = first_task[len(calls.sequences)]
        for task, load in enumerate(loads):
            needs[task, LOADED if task < first_loose else CARRIED] = round(load * load_parts)
        most = NO_LIMIT if capacity is None else min(round(capacity * load_parts), NO_LIMIT)
        return cls(
            Tasks([site for site, _ in calls.in_order], pairs), stops, first_task, needs, most, load_parts, clock
        )

    def __len__(self) -> int:
        return len(self.first_task) - 1

    def tasks_of(self, job: int) -> range:
        return range(self.first_task[job], self.first_task[job + 1])

    def served_by(self, order: Iterable[int]) -> list[int]:
        tasks = set(order)
        return [job for job in range(len(self)) if self.first_task[job] in tasks]

    def with_ends(self, jobs: Sequence[int]) -> list[int]:
        """The start, the tasks of these jobs, and the end."""
        return [0, *(task for job in jobs for task in self.tasks_of(job)), len(self.stops) - 1]

    @property
    def open_end(self) -> bool:
        return self.tasks.places[-1] == ANYWHERE

    @property
    def has_deadlines(self) -> bool:
        return bool((self.needs[:, CLOSE] < NO_LIMIT).any())

    @property
    def may_overload(self) -> bool:
        return int(self.needs[:, [CARRIED, LOADED]].clip(0).sum()) > self.capacity

    def load(self, parts: int) -> Number:
        return number_of(Fraction(int(parts), self.load_parts))


def check_capacity_is_used(calls: Calls, capacity: Fraction | None) -> None:
    if capacity is not None and all(stop.load is None for _, stop in calls.in_order):
        cause = f"no stop has a load, so {spelled('capacity')} would have no effect; give the stops table a load column"
        raise InputError(cause, option="capacity")
