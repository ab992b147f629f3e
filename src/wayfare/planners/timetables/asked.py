"""The options that put a question on the clock."""

import datetime
import math
from collections.abc import Mapping
from dataclasses import dataclass, fields
from typing import NamedTuple, TypeAlias

from wayfare.errors import InputError, warn
from wayfare.model.kinds.feed import Feed
from wayfare.model.measures.durations import seconds_of
from wayfare.model.network import Network, need_network
from wayfare.model.questions.names import Name
from wayfare.model.times.clock import DAY, GivenTime, Time, date_of, day_number, read_time
from wayfare.model.times.timetable import EVERY_DAY, FIRST_DAY, LAST_DAY, LONGEST_SECONDS, Departures
from wayfare.model.times.zones import Zone, instant_at, offset_at
from wayfare.options import spelled

Duration: TypeAlias = str | float | datetime.timedelta
"""`90s`, `30min`, `2h`, or a timedelta."""
Stays: TypeAlias = Mapping[str, Duration] | Mapping[Name, Duration] | None


class Asked(NamedTuple):
    """As the user gave them."""

    depart: Time | None = None
    arrive_by: Time | None = None
    depart_until: Time | None = None
    fastest: bool = False
    change_time: Duration | None = None
    walk: float | str | None = None
    stay: Stays = None

    @property
    def has_time(self) -> bool:
        return self.depart is not None or self.arrive_by is not None

    def is_timed(self, net: Network) -> bool:
        """Whether the question has a time. Refuses an option that means nothing without one."""
        if self == NO_TIME_ASKED and getattr(net, "timetable", None) is None:
            return False
        need_network(net)
        if self.depart_until is not None and self.depart is None:
            raise InputError(f"{spelled('depart_until')} needs {spelled('depart')}", option="depart")
        if self.has_time:
            return True
        for name, value in self._asdict().items():
            if value is not None and value is not False and value != {}:
                needs = f"{spelled('depart')} or {spelled('arrive_by')}"
                raise InputError(f"{spelled(name)} needs a time: give {needs}", option="depart")
        warn_of_unused_schedule(net)
        return False


NO_TIME_ASKED = Asked()


def warn_of_unused_schedule(net: Network) -> None:
    """A feed has nothing but its times, so there it is an error."""
    giving = f"{spelled('depart')} or {spelled('arrive_by')}"
    if isinstance(net.timetable, Feed):
        raise InputError(
            f"a question on a GTFS feed needs a time: give {giving}; {dates_covered(net)}", option="depart"
        )
    if net.timetable is not None:
        warn(f"the schedule is not used, so each link is taken to run at any time; {giving} uses it", "depart")


def whole_seconds(value: object, what: str, option: str) -> int:
    seconds = math.ceil(seconds_of(value, what, option=option))
    if seconds > LONGEST_SECONDS:
        raise InputError(f"{what} is longer than any timetable: {value!r}", option=option)
    return seconds


def dates_covered(net: Network) -> str:
    first, last = (FIRST_DAY, LAST_DAY) if net.timetable is None else net.derived("days", net.timetable.days_covered)
    if last < first:
        return "the timetable has no day on which anything runs"
    if first == last:
        return f"the timetable covers only {date_of(first)}"
    ends = [f"from {date_of(first)}" if first > FIRST_DAY else "", f"to {date_of(last)}" if last < LAST_DAY else ""]
    return f"the timetable covers the dates {' '.join(filter(None, ends))}" if any(ends) else ""


def _only_sensible_day(net: Network, option: str) -> int:
    """For a time without a date: the timetable's one day, or today if all days are alike."""
    timetable = net.timetable
    first, last = (FIRST_DAY, LAST_DAY) if timetable is None else timetable.days_covered()
    if first == last:
        return first
    by_weekday = isinstance(timetable, Departures) and (timetable.weekdays != EVERY_DAY).any()
    if (first, last) == (FIRST_DAY, LAST_DAY) and not by_weekday and not isinstance(timetable, Feed):
        return day_number(datetime.date.today())
    example = date_of(min(max(day_number(datetime.date.today()), first), last))
    cause = f"{spelled(option)} needs a date too, as in {example}T08:30; {dates_covered(net) or 'the days differ'}"
    raise InputError(cause, option=option)


def instant_of(net: Network, given: GivenTime, zone: Zone, option: str, after: int | None = None) -> int:
    """A date alone is the start of its day for a departure, and otherwise its end.

    A time alone is the first such time from the instant `after` on.
    """
    day = given.day
    if day is None:
        day = _only_sensible_day(net, option) if after is None else (after + offset_at(zone, after)) // DAY
    if not FIRST_DAY <= day <= LAST_DAY:
        raise InputError(f"{spelled(option)} must lie in the years 1900 to 2199", option=option)
    if given.offset is not None and zone is None:
        cause = f"the timetable has no time zones, so {spelled(option)} must be a local time, without an offset"
        raise InputError(cause, option=option)
    seconds = given.seconds if given.seconds is not None else 0 if option == "depart" else DAY - 1
    local = day * DAY + seconds
    instant = instant_at(zone, local) if given.offset is None else local - given.offset
    if given.day is None and after is not None and instant < after:
        return instant_of(net, GivenTime(day + 1, given.seconds, given.offset), zone, option)
    return instant


@dataclass(frozen=True)
class Times:
    """The times of a question, before it is known whose clock they are read by."""

    depart: GivenTime | None = None
    arrive_by: GivenTime | None = None
    depart_until: GivenTime | None = None

    @classmethod
    def of(cls, asked: Asked) -> "Times":
        given = {part.name: getattr(asked, part.name) for part in fields(cls)}
        return cls(**{name: read_time(value, name) for name, value in given.items() if value is not None})

    def between(self, net: Network, origin: Zone, destination: Zone) -> tuple[int | None, int | None, int | None]:
        """The instants of the start, of the deadline, and of the end of the window."""
        start = deadline = until = None
        if self.depart is not None:
            start = instant_of(net, self.depart, origin, "depart")
        if self.arrive_by is not None:
            deadline = instant_of(net, self.arrive_by, destination, "arrive_by", after=start)
        if self.depart_until is not None:
            until = instant_of(net, self.depart_until, origin, "depart_until", after=start)
        if start is not None and until is not None and until < start:
            raise InputError(f"{spelled('depart_until')} is before {spelled('depart')}", option="depart_until")
        return start, deadline, until
