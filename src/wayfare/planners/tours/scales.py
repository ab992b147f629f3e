"""Times and loads as the whole numbers that the kernels take, and back."""

import math
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from fractions import Fraction

import numpy as np

from wayfare.errors import InputError, LimitExceeded, concerning, warn
from wayfare.kernels.core.constants import NO_LIMIT, UNREACHED
from wayfare.model.measures import units
from wayfare.model.measures.amounts import SHOWN_DIGITS, Amounts, Number
from wayfare.model.measures.units import KILOMETRE
from wayfare.model.network import Network
from wayfare.model.questions.stops import Moment, Span, Stop
from wayfare.model.times.clock import DAY, HOUR, MINUTE, GivenTime, date_of
from wayfare.model.travel import plain_travel_measure, time_measures, travel_measure
from wayfare.options import spelled

FINEST_PARTS = HOUR * 10**4
"""Amounts that need more parts of a step than this come from floats, and are rounded."""
DECIMALS_OF_A_MINUTE = 6


def parts_needed(amounts: Iterable[Fraction]) -> int:
    """Into how many parts 1 must be cut, for every amount to be a whole number of them."""
    return min(math.lcm(*(amount.denominator for amount in amounts)), FINEST_PARTS)


def number_of(amount: Fraction) -> Number:
    return int(amount) if amount.denominator == 1 else float(amount)


def check_total(total: float, what: str) -> None:
    if total >= NO_LIMIT // 4:
        raise LimitExceeded(f"the {what} are too large, or have too many decimals, to add up exactly")


def _times(stops: Sequence[Stop]) -> list[tuple[Stop, Moment]]:
    return [(stop, time) for stop in stops for time in (stop.open, stop.close, stop.stay) if time is not None]


def _needs_seconds(departure: GivenTime | None, stops: Sequence[Stop]) -> bool:
    """Whether some time is no plain number."""
    return departure is not None or any(not isinstance(time, Span) or time.in_seconds for _, time in _times(stops))


def travel_time_of(net: Network, departure: GivenTime | None, stops: Sequence[Stop]) -> tuple[str, Amounts] | None:
    """The measure that times are counted in. None if there is no plain one, and the tour needs none."""
    plain = plain_travel_measure(net)
    if plain is not None or (departure is None and not any(stop.has_times for stop in stops)):
        return plain
    if _is_length(net.cost) and not time_measures(net) and _needs_seconds(departure, stops):
        cause = f"the links have a length, but no travel time: give {spelled('speed', 40)}"
        raise InputError(f"{cause}, or name a measure with {spelled('travel_time', 'MEASURE')}", option="speed")
    if list(net.measures.values()) != [net.cost]:
        return travel_measure(net)
    cause = f"no measure is plainly a time, so the hours are counted in {net.cost_name!r}"
    advice = (
        f"{spelled('speed', 40)} counts minutes"
        if _is_length(net.cost)
        else f"{spelled('travel_time', net.cost_name)} confirms that"
    )
    warn(f"{cause}; {advice}", option="travel_time")
    return net.cost_name, net.cost


def at_speed(net: Network, speed: float) -> tuple[str, Amounts]:
    """The minutes that each link takes at a speed in km/h. Its length is a measure, or the built-in km."""
    lengths = (amounts for amounts in (net.cost, *net.measures.values()) if _is_length(amounts))
    with concerning("speed"):
        length = next(lengths, None) or net.measure("km")[1]
    kilometres = length.floats(length.links) * float((length.unit or KILOMETRE).size / KILOMETRE.size)
    steps = np.rint(kilometres / speed * (HOUR / MINUTE) * 10**DECIMALS_OF_A_MINUTE)
    is_open = np.isfinite(steps)
    check_total(steps[is_open].sum(), "travel times")
    links = np.where(is_open, steps, UNREACHED).astype(np.int64)
    return "minutes", Amounts(
        links, np.zeros_like(length.changes), DECIMALS_OF_A_MINUTE, rounded=True, unit=units.MINUTE
    )


def _is_length(amounts: Amounts) -> bool:
    return amounts.unit is not None and amounts.unit.base == KILOMETRE.base


def _seconds_in_one(name: str, travel: Amounts) -> Fraction:
    if travel.seconds is not None:
        return travel.seconds
    if travel.unit is not None:
        cause = f"{name!r} is in {travel.unit}, so times of day and durations cannot be counted in it"
        raise InputError(f"{cause}; give the links a travel time, or give {spelled('speed', 40)}", option="speed")
    warn(f"{name!r} has no unit, and is taken to be in minutes; a header such as '{name} (h)' states one")
    return Fraction(MINUTE)


def _clock_text(seconds: int) -> str:
    return f"{seconds // HOUR:02}:{seconds // MINUTE % 60:02}:{seconds % MINUTE:02}"


def _offset_text(offset: int | None) -> str:
    if offset is None:
        return ""
    return f"{'-' if offset < 0 else '+'}{_clock_text(abs(offset))[:5]}"


@dataclass(frozen=True)
class Clock:
    """Counts the time since the start of a tour in ticks."""

    travel: Amounts
    departure: GivenTime | None  # without one, times are plain numbers
    seconds: Fraction  # in an amount of 1 of the travel time
    ticks_in_a_step: int = 1  # of the travel time

    @classmethod
    def of(cls, name: str, travel: Amounts, departure: GivenTime | None, stops: Sequence[Stop]) -> "Clock":
        """A clock that is fine enough for the times of these stops."""
        times = _times(stops)
        for stop, time in times:
            _check_comparable(stop, time, departure)
        in_seconds = _needs_seconds(departure, stops)
        clock = cls(travel, departure, _seconds_in_one(name, travel) if in_seconds else Fraction(1))
        if travel.rounded:
            return clock
        return replace(clock, ticks_in_a_step=parts_needed(clock.amount(time) / travel.exact_step for _, time in times))

    def amount(self, time: Moment) -> Fraction:
        """In the unit of the travel time, counted from the start."""
        if isinstance(time, Span):
            return time.amount / self.seconds if time.in_seconds else time.amount
        assert self.departure is not None
        seconds = (time.seconds or 0) - (self.departure.seconds or 0)
        if time.day is not None and self.departure.day is not None:
            seconds += (time.day - self.departure.day) * DAY
        if time.offset is not None and self.departure.offset is not None:
            seconds -= time.offset - self.departure.offset
        return seconds / self.seconds

    def ticks(self, time: Moment) -> int:
        ticks = round(self.amount(time) / self.travel.exact_step * self.ticks_in_a_step)
        check_total(abs(ticks), "times")
        return ticks

    def last_tick(self, time: Moment) -> int:
        """As `ticks`, for a closing time. A date alone lasts all day, and rounded travel times get some slack."""
        if isinstance(time, GivenTime) and time.seconds is None:
            time = replace(time, seconds=DAY)
        ticks = self.ticks(time)
        return ticks + abs(ticks) // 10**SHOWN_DIGITS if self.travel.rounded else ticks

    def _exact(self, ticks: int) -> Fraction:
        return ticks * self.travel.exact_step / self.ticks_in_a_step

    def length(self, ticks: int) -> Number:
        """A length of time, in the unit of the travel time."""
        return self.travel.value(ticks) if self.ticks_in_a_step == 1 else number_of(self._exact(ticks))

    def shows(self, ticks: int) -> Number | str:
        """A plain number, or with a departure the nearest second in ISO 8601. Without a date, hours go on past 24."""
        if self.departure is None:
            return self.length(ticks)
        seconds = (self.departure.seconds or 0) + round(self._exact(ticks) * self.seconds)
        if self.departure.day is None:
            return _clock_text(seconds) + _offset_text(self.departure.offset)
        days, seconds = divmod(seconds, DAY)
        try:
            date = date_of(self.departure.day + days)
        except OverflowError:
            raise LimitExceeded("the tour would end after the year 9999") from None
        return f"{date}T{_clock_text(seconds)}{_offset_text(self.departure.offset)}"

    def says(self, ticks: int) -> str:
        """`shows`, for a message."""
        shown = self.shows(ticks)
        return shown.replace("T", " ").removesuffix(":00") if isinstance(shown, str) else f"{shown:.10g}"


def _check_comparable(stop: Stop, time: Moment, departure: GivenTime | None) -> None:
    if isinstance(time, Span):
        return
    if departure is None:
        cause = f"times of day need a time to start at: give {spelled('depart', '08:00')}, or open hours to the start"
        raise stop.error(cause, option="depart")
    if time.day is not None and departure.day is None:
        cause = f"this time has a date, so the departure needs one: {spelled('depart', f'{date_of(time.day)}T08:00')}"
        raise stop.error(cause, option="depart")
    if time.offset is not None and departure.offset is None:
        raise stop.error("this time has an offset from UTC, so the departure needs one too", option="depart")
