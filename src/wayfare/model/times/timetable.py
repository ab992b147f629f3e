"""When the links of a network run."""

from abc import ABC, abstractmethod
from dataclasses import dataclass, fields, replace

import numpy as np
from numpy.typing import NDArray

from wayfare.errors import InputError
from wayfare.model.base.arrays import Indices, Ints, Mask
from wayfare.model.times.clock import DAY

NO_TIME = -(2**31)
NO_TRIP = -1
EVERY_DAY = 0b1111111
"""Weekdays are bits, with Monday the lowest."""
FIRST_DAY, LAST_DAY = -25_567, 84_005
"""1900-01-01 and 2199-12-31. A service with no dates of its own has these."""
LONGEST_SECONDS = 2**27
"""About four years. No ride, cut-off or change takes longer."""


def weekday_of(day: int) -> int:
    """From 0 for Monday. Day 0, the first of 1970, was a Thursday."""
    return (day + 3) % 7


class Timetable(ABC):
    """What a network knows of time. Days are counted from 1970-01-01."""

    @abstractmethod
    def take(self, kept: Indices, link_count: int) -> "Timetable":
        """The timetable of the links at these positions, out of `link_count`."""

    @abstractmethod
    def days_covered(self) -> tuple[int, int]:
        """The first and the last day on which a service starts."""


@dataclass(frozen=True, eq=False, repr=False)
class Departures(Timetable):
    """The schedule of a user's own table. Each array has an item for each link, and each time is in seconds.

    A link leaves on the `weekdays` from `first_day` to `last_day`, by the clock of the place that it leaves.
    """

    first_day: Ints
    last_day: Ints
    weekdays: NDArray[np.uint8]
    depart: Ints  # since midnight; NO_TIME where it may leave at any moment
    arrive: Ints  # since the same midnight, by the clock of the place that it reaches; or NO_TIME
    day_is_open: Mask  # `arrive` is a bare time of day, which may lie on a later day
    duration: Ints  # where the schedule gives days and no times; or NO_TIME
    depart_offset: Ints  # from UTC, where the cell states one; or NO_TIME
    arrive_offset: Ints
    cutoff: Ints  # how long before the departure one must be there
    handling: Ints  # how long after the arrival one is free
    trip: Ints  # links of one trip are one vehicle; or NO_TRIP
    scheduled: Mask  # it has days or times of its own
    guessed_cost: str | None = None  # what stands in as the cost of a table that has no price

    @classmethod
    def at_any_time(cls, count: int) -> "Departures":
        def filled(value: int) -> Ints:
            return np.full(count, value, np.int32)

        return cls(
            first_day=filled(FIRST_DAY),
            last_day=filled(LAST_DAY),
            weekdays=np.full(count, EVERY_DAY, np.uint8),
            depart=filled(NO_TIME),
            arrive=filled(NO_TIME),
            day_is_open=np.zeros(count, np.bool_),
            duration=filled(NO_TIME),
            depart_offset=filled(NO_TIME),
            arrive_offset=filled(NO_TIME),
            cutoff=filled(0),
            handling=filled(0),
            trip=filled(NO_TRIP),
            scheduled=np.zeros(count, np.bool_),
        )

    def arrays(self) -> dict[str, NDArray[np.generic]]:
        values = {part.name: getattr(self, part.name) for part in fields(self)}
        return {name: value for name, value in values.items() if isinstance(value, np.ndarray)}

    def is_in_range(self) -> bool:
        days = np.concatenate([self.first_day, self.last_day])
        spans = np.concatenate([self.depart, self.duration, self.cutoff, self.handling])
        offsets = np.concatenate([self.depart_offset, self.arrive_offset])
        return bool(
            ((days >= FIRST_DAY) & (days <= LAST_DAY)).all()
            and ((spans >= 0) | (spans == NO_TIME)).all()
            and min(self.cutoff.min(initial=0), self.handling.min(initial=0)) >= 0
            and (np.abs(offsets[offsets != NO_TIME]) < DAY).all()
            and max(spans.max(initial=0), np.abs(self.arrive[self.arrive != NO_TIME]).max(initial=0)) <= LONGEST_SECONDS
        )

    def take(self, kept: Indices, link_count: int = 0) -> "Departures":
        return replace(self, **{name: values[kept] for name, values in self.arrays().items()})  # type: ignore[arg-type]

    def days_covered(self) -> tuple[int, int]:
        """Links that run at any time count only if there are no others."""
        timed = self.scheduled | (self.first_day > FIRST_DAY) | (self.last_day < LAST_DAY)
        if not timed.any():
            return FIRST_DAY, LAST_DAY
        return int(self.first_day[timed].min()), int(self.last_day[timed].max())


@dataclass(frozen=True, eq=False, repr=False)
class UnreadSchedule(Timetable):
    """Columns of a schedule that cannot be read. Only a question with a time needs them, so the fault waits for one."""

    cause: str
    file: str | None
    row: int | None
    column: str | None
    option: str | None

    def fault(self) -> InputError:
        return InputError(self.cause, self.file, self.row, self.column, option=self.option)

    def take(self, kept: Indices, link_count: int) -> "UnreadSchedule":
        return self

    def days_covered(self) -> tuple[int, int]:
        return FIRST_DAY, LAST_DAY
