"""The timetable of a public transport feed: vehicles that call at one stop after another."""

from dataclasses import dataclass, replace

import numpy as np
import pyarrow as pa
from numpy.typing import NDArray

from wayfare.model.base.arrays import Indices, Ints, Mask
from wayfare.model.network import Network
from wayfare.model.times.clock import DAY
from wayfare.model.times.timetable import Timetable, weekday_of

NO_LINK = -1
LATEST_TIME = 21 * DAY
"""No time of a feed lies further from the start of its service day."""

# The time of a transfer, where it has none in seconds.
USUAL_TIME, FORBIDDEN, SEATED = -1, -2, -3


@dataclass(frozen=True, eq=False, repr=False)
class Calendar:
    """Service s runs on its `weekdays` from `first_day` to `last_day`. Exceptions add or remove single days."""

    first_day: Ints
    last_day: Ints
    weekdays: NDArray[np.uint8]
    excepted_service: Ints
    excepted_day: Ints
    is_added: Mask

    def __len__(self) -> int:
        return len(self.weekdays)

    def running(self, first: int, count: int) -> Mask:
        """For each service, whether it runs on each of `count` days."""
        days = np.arange(first, first + count)
        on_weekday = self.weekdays[:, None] >> (weekday_of(first) + np.arange(count)) % 7 & 1
        runs: Mask = (on_weekday == 1) & (self.first_day[:, None] <= days) & (days <= self.last_day[:, None])
        in_view = (self.excepted_day >= first) & (self.excepted_day < first + count)
        runs[self.excepted_service[in_view], self.excepted_day[in_view] - first] = self.is_added[in_view]
        return runs

    def days_covered(self, services: Indices) -> tuple[int, int]:
        weekly = services[self.weekdays[services] > 0]
        added = self.excepted_day[self.is_added & np.isin(self.excepted_service, services)]
        days = np.concatenate([self.first_day[weekly], self.last_day[weekly], added])
        return (int(days.min()), int(days.max())) if len(days) else (0, -1)


@dataclass(frozen=True, eq=False, repr=False)
class Patterns:
    """Pattern p is the calls first_call[p]:first_call[p + 1], which vehicles of one route make in this order."""

    first_call: Ints
    route: Ints
    trip: Ints  # the one trip that has this pattern, where a transfer names that trip; or -1
    zone: Ints  # whose clock its times follow
    place: Ints  # by call, as are the rest
    may_board: Mask
    may_alight: Mask
    link: Ints  # to the next call; NO_LINK after the last, and where a filter has removed the link

    def __len__(self) -> int:
        return len(self.route)

    def of_calls(self) -> Ints:
        return np.repeat(np.arange(len(self), dtype=np.int32), np.diff(self.first_call))


@dataclass(frozen=True, eq=False, repr=False)
class Runs:
    """Run r is `count` vehicles of one trip, `headway` seconds apart. A trip without a frequency is a run of one.

    The first starts `start` seconds after "noon minus 12 hours" of a day on which its service runs. A vehicle is at
    call c of its pattern from arrive[times[r] + c] to depart[times[r] + c] seconds after its start.
    """

    pattern: Ints
    trip: Ints
    service: Ints
    start: Ints
    headway: Ints
    count: Ints
    times: Ints
    arrive: Ints
    depart: Ints

    def __len__(self) -> int:
        return len(self.pattern)

    @property
    def last_start(self) -> NDArray[np.int64]:
        return self.start + (self.count.astype(np.int64) - 1) * self.headway


@dataclass(frozen=True, eq=False, repr=False)
class Transfers:
    """Rules for changing from one place to another. A route or a trip of -1 matches any."""

    from_place: Ints
    to_place: Ints
    from_route: Ints
    to_route: Ints
    from_trip: Ints
    to_trip: Ints
    seconds: Ints  # or USUAL_TIME, FORBIDDEN or SEATED

    def __len__(self) -> int:
        return len(self.seconds)


@dataclass(frozen=True, eq=False, repr=False)
class Feed(Timetable):
    """One GTFS feed or several. The network has a link from each call of a pattern to the next."""

    station: Ints  # by place: the station that it is a platform of, or else itself
    patterns: Patterns
    runs: Runs
    calendar: Calendar
    transfers: Transfers
    zones: tuple[str, ...]
    trip_names: pa.Array
    trip_rows: Ints  # in trips.txt
    streets: Network | None = None  # that walks follow

    def take(self, kept: Indices, link_count: int) -> "Feed":
        numbers = np.full(link_count + 1, NO_LINK, np.int32)  # the last slot answers for NO_LINK itself
        numbers[kept] = np.arange(len(kept))
        return replace(self, patterns=replace(self.patterns, link=numbers[self.patterns.link]))

    def days_covered(self) -> tuple[int, int]:
        return self.calendar.days_covered(np.unique(self.runs.service))
