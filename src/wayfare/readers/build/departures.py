"""Reads the days and times of each row of a schedule."""

import re
from collections.abc import Mapping
from dataclasses import replace

import numpy as np
import pyarrow.compute as pc
from numpy.typing import NDArray

from wayfare.errors import InputError
from wayfare.kernels.text.decimals import NUMBER
from wayfare.model.base.arrays import Ints, Mask, text
from wayfare.model.base.spelling import loose
from wayfare.model.measures.units import HOUR as HOURS
from wayfare.model.times.clock import DAY, HOUR, time_of_day
from wayfare.model.times.timetable import (
    EVERY_DAY,
    FIRST_DAY,
    LAST_DAY,
    LONGEST_SECONDS,
    NO_TIME,
    Departures,
)
from wayfare.readers.tables.cells import read_names, sample
from wayfare.readers.tables.columns import Column
from wayfare.readers.tables.numbers import describe_cell, looks_numeric, read_amounts, read_numbers
from wayfare.readers.tables.schedule_roles import (
    DOES_NOT_RUN,
    RUNS,
    ScheduleColumns,
    holds_military_times,
)
from wayfare.readers.tables.table import Table
from wayfare.readers.tables.times import Whens, distinct_cells, known, read_whens
from wayfare.readers.tables.units import unit_in_header
from wayfare.readers.tables.weekdays import weekday_named, weekdays_in

_A_TIME = "a time such as 08:30 or 2024-06-05 08:30"
_A_DATE = "a date"
_UNREADABLE = -1
_WEEK = 7
_LONGEST_CUTOFF_ON_A_CLOCK = 5 * HOUR
"""A cut-off of 0:45 is a span of time, and one of 17:00 is a time of day."""


def _listed_weekdays(table: Table, column: Column) -> Ints:
    codes, cells = distinct_cells(column)
    found = [weekdays_in(cell) if cell else NO_TIME for cell in cells]
    days = np.array([_UNREADABLE if days is None else days for days in found], np.int32)[codes]
    expected = "expected weekdays such as Mon, Wed or 135"
    table.reject(days == _UNREADABLE, column, lambda index: f"{expected}, found {describe_cell(column, index)}")
    return days


def _flagged_weekdays(table: Table, columns: Mapping[int, Column]) -> Ints:
    """A row whose cells are all blank has no days of its own."""
    days = np.zeros(len(table), np.int32)
    stated = np.zeros(len(table), np.bool_)
    for weekday, column in columns.items():
        codes, cells = distinct_cells(column)
        runs, rests, blank = (
            np.array([loose(cell) in marks for cell in cells], np.bool_)[codes] for marks in (RUNS, DOES_NOT_RUN, {""})
        )

        def cause(index: int, column: Column = column) -> str:
            return f"expected 1 or 0, found {describe_cell(column, index)}"

        table.reject(~(runs | rests | blank), column, cause)
        days |= runs.astype(np.int32) << weekday
        stated |= ~blank
    return np.where(stated, days, NO_TIME)


def _read_span(table: Table, column: Column) -> Ints:
    """Seconds, rounded up, and 0 for a blank. Plain numbers are hours, unless the header has a unit."""
    values = read_amounts(table, column, read_numbers(table, column, HOURS), optional=True)
    unit = values.unit or HOURS
    if not unit.is_time:
        raise InputError(f"expected durations, found amounts in {unit}", table.file, column=column.name)
    seconds = np.ceil(np.round(np.where(values.status == NUMBER, values.floats(), 0) * float(unit.size), 3))
    table.reject(seconds > LONGEST_SECONDS, column, lambda index: f"{describe_cell(column, index)} is too long")
    return np.asarray(seconds.clip(0, LONGEST_SECONDS), np.int32)


def _is_span(column: Column) -> bool:
    cells = sample(column)
    clocks = [time_of_day(cell) for cell in cells if re.fullmatch(r"[\d:.]+", cell)]
    if unit_in_header(column.name) is None and any((seconds or 0) > _LONGEST_CUTOFF_ON_A_CLOCK for seconds in clocks):
        return False
    return 2 * sum(looks_numeric(cell) and cell.count(".") < 2 for cell in cells) >= len(cells)


class DepartureReader:
    """Reads the columns of a schedule, and marks the rows that make no sense as bad."""

    def __init__(self, table: Table, columns: ScheduleColumns) -> None:
        self.table = table
        self.columns = columns
        self.roles = columns.by_role
        self.leaving = self.times("depart").filled_from(read_whens(table, self.date_column(), _A_DATE))
        self.dated = known(self.leaving.day)
        self.stated_weekdays = self.weekdays()
        self.has_span_as_cutoff = "cutoff" in self.roles and _is_span(self.roles["cutoff"])
        self.closing = Whens.blank(len(table)) if self.has_span_as_cutoff else self.times("cutoff")
        self.timed_by_cutoff = self.set_times_by_cutoff()
        self.timed = known(self.leaving.seconds)

    def set_times_by_cutoff(self) -> Mask:
        """A day without a time lets a link leave at any moment of it, but a cut-off on a stated day needs one moment.

        Such a row leaves as soon on its day as the cut-off allows. Returns these rows.
        """
        leaving, closing, sole = self.leaving, self.closing, self.sole_weekday()
        rows = ~known(leaving.seconds) & known(sole) & (known(closing.day) | known(closing.weekday))
        on_the_day = np.where(known(closing.day), closing.day == leaving.day, closing.weekday == sole)
        soonest = np.where(on_the_day, np.where(known(closing.seconds), closing.seconds, DAY - 60), 0)
        self.leaving = replace(leaving, seconds=np.where(rows, soonest, leaving.seconds).astype(np.int32))
        return np.asarray(rows)

    def date_column(self) -> Column | None:
        if not self.columns.date_parts:
            return self.roles.get("date")
        parts = [column.text() for column in self.columns.date_parts]
        return Column(self.columns.date_parts[-1].name, pc.binary_join_element_wise(*parts, text("-")))

    def times(self, role: str) -> Whens:
        column = self.roles.get(role)
        return read_whens(self.table, column, _A_TIME, military=column is not None and holds_military_times(column))

    def reject(self, bad: Mask, role: str, cause: str) -> None:
        column = self.roles.get(role) or self.roles.get(f"{role}_date") or self.date_column()
        if column is not None:
            self.table.reject(bad, column, lambda index: f"{describe_cell(column, index)} {cause}")

    def weekdays(self) -> Ints:
        """NO_TIME for a row that names none."""
        if "days" in self.roles:
            days = _listed_weekdays(self.table, self.roles["days"])
        else:
            days = _flagged_weekdays(self.table, self.columns.weekdays)
        own = self.leaving.weekday
        return np.where(known(own), 1 << own.clip(0), days).astype(np.int32)

    def sole_weekday(self) -> Ints:
        """The one day of the week on which a row leaves, or NO_TIME."""
        sole = np.where(self.dated, (self.leaving.day + 3) % _WEEK, NO_TIME)
        for weekday in range(_WEEK):
            sole[~self.dated & (self.stated_weekdays == 1 << weekday)] = weekday
        return sole.astype(np.int32)

    def validity(self) -> tuple[Ints, Ints]:
        first, last = (read_whens(self.table, self.roles.get(role), _A_DATE).day for role in ("valid_from", "valid_to"))
        self.reject(known(first) & known(last) & (last < first), "valid_to", "is before the first valid day")
        day = self.leaving.day
        self.reject(self.dated & ((day < FIRST_DAY) | (day > LAST_DAY)), "depart", "is not between 1900 and 2199")
        first = np.maximum(first, day)
        last = np.minimum(np.where(known(last), last, LAST_DAY), np.where(self.dated, day, LAST_DAY))
        return first.clip(FIRST_DAY, LAST_DAY), last.clip(FIRST_DAY, LAST_DAY)

    def arriving(self) -> Whens:
        whens = self.times("arrive").filled_from(read_whens(self.table, self.roles.get("arrive_date"), _A_DATE))
        column = self.roles.get("arrive_days")
        if column is None:
            return whens
        codes, cells = distinct_cells(column)
        later = np.array([int(cell) if re.fullmatch(r"[-+]?[0-9]{1,3}", cell) else NO_TIME for cell in cells], np.int32)
        named = np.array([NO_TIME if (day := weekday_named(cell)) is None else day for cell in cells], np.int32)
        unfit = np.array([bool(cell) for cell in cells]) & ~known(later) & ~known(named)
        self.reject(unfit[codes], "arrive_days", "is neither a number of days nor a weekday")
        return whens.filled_from(replace(Whens.blank(len(codes)), days_later=later[codes], weekday=named[codes]))

    def days_after_leaving(self, whens: Whens, role: str, before: bool = False) -> NDArray[np.int64]:
        """How many days after the departure each cell lies, or NO_TIME. A weekday is the next such, or the last."""
        has_date, has_weekday, sole = known(whens.day), known(whens.weekday), self.sole_weekday()
        self.reject(has_date & ~self.dated, role, "has a date, and the departure has none")
        self.reject(has_weekday & ~known(sole), role, "names a weekday, and the departure has no single one")
        apart = whens.weekday.astype(np.int64) - sole
        is_later = whens.seconds > self.leaving.seconds
        if before:
            by_weekday = -((-apart - is_later) % _WEEK + is_later)
        else:
            is_earlier = known(whens.seconds) & (whens.seconds < self.leaving.seconds)
            by_weekday = (apart - is_earlier) % _WEEK + is_earlier
        by_date = whens.day.astype(np.int64) - self.leaving.day
        days = np.select([has_date & self.dated, has_weekday & known(sole)], [by_date, by_weekday], whens.days_later)
        too_far = (days != NO_TIME) & (np.abs(days) * DAY > LONGEST_SECONDS // 2)
        self.reject(too_far, role, "is years away from the departure")
        return np.where(too_far, 0, days)

    def cutoff(self) -> Ints:
        column = self.roles.get("cutoff")
        if column is None:
            return np.zeros(len(self.table), np.int32)
        if self.has_span_as_cutoff:
            self.table.note(f"{column.name!r} says how long before a departure one must be there")
            return _read_span(self.table, column)
        whens = self.closing
        days = self.days_after_leaving(whens, "cutoff", before=True)
        stated = known(whens.seconds) | (days != NO_TIME)
        self.reject(stated & ~self.timed, "cutoff", "is a cut-off, and the departure has no time")
        # A cut-off without a time lasts to the end of its day.
        clock = np.where(known(whens.seconds), whens.seconds, np.where(days == 0, self.leaving.seconds, DAY - 1))
        gap = self.leaving.seconds.astype(np.int64) - clock
        early = np.where(stated & self.timed, np.where(days == NO_TIME, gap % DAY, gap - days * DAY), 0)
        self.reject(early < 0, "cutoff", "is after the departure")
        return np.asarray(early.clip(0), np.int32)

    def departures(self) -> Departures:
        plain = Departures.at_any_time(len(self.table))
        first_day, last_day = self.validity()
        arriving = self.arriving()
        days = self.days_after_leaving(arriving, "arrive")
        has_day, has_time = days != NO_TIME, known(arriving.seconds)
        self.reject(has_time & ~self.timed, "arrive", "is a time of arrival, and the departure has no time")
        self.reject(has_day & ~self.timed & (days < 0), "arrive", "is before the departure")
        # An arrival without a time may be as late as the end of its day. From day to day, a link takes whole days.
        unstated = np.where(self.timed_by_cutoff, self.leaving.seconds, DAY - 60)
        arrive = np.where(has_day, days, 0) * DAY + np.where(has_time, arriving.seconds, unstated)
        has_days = known(self.stated_weekdays)
        return replace(
            plain,
            first_day=first_day,
            last_day=last_day,
            weekdays=(np.where(has_days & ~self.dated, self.stated_weekdays, EVERY_DAY) & EVERY_DAY).astype(np.uint8),
            depart=self.leaving.seconds,
            arrive=np.where(self.timed & (has_day | has_time), arrive, NO_TIME).astype(np.int32),
            day_is_open=has_time & ~has_day,
            duration=np.where(has_day & ~self.timed, days.clip(0) * DAY, NO_TIME).astype(np.int32),
            depart_offset=self.leaving.offset,
            arrive_offset=arriving.offset,
            cutoff=self.cutoff(),
            handling=_read_span(self.table, self.roles["handling"]) if "handling" in self.roles else plain.handling,
            trip=read_names(self.roles["trip"])[0][0] if "trip" in self.roles else plain.trip,
            scheduled=self.dated | self.timed | has_days,
        )
