"""Cells that say when: a date, a weekday, a time of day, or several of these."""

import re
from collections.abc import Iterable
from dataclasses import dataclass, fields, replace

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from wayfare.model.base.arrays import Ints, Mask, encode, take, texts, to_numpy
from wayfare.model.times.clock import DAY, HOUR, MINUTE, parse_time, split_offset, time_of_day
from wayfare.model.times.timetable import NO_TIME
from wayfare.readers.tables.columns import Column
from wayfare.readers.tables.dates import looks_like_date, read_dates, year_of
from wayfare.readers.tables.numbers import NO_VALUE, describe_cell
from wayfare.readers.tables.table import Table
from wayfare.readers.tables.weekdays import weekday_named

_DAYS_LATER = re.compile(r" ?\(?([-+]\d) ?(?:d|days?)?\)?$| ?\(?(\+\d\d) ?(?:d|days)\)?$", re.ASCII)
_CLOCK_AT_END = re.compile(r"(?:^|[t ])(\d{1,3}[:h]\d\d(?::\d\d(?:\.\d+)?)?(?: ?[ap]\.?m\.?)?|\d\d? ?[ap]m)$", re.ASCII)
_WITHOUT_COLON = re.compile(r"(?:([01]?\d|2[0-4])\.?)?([0-5]\d)|(\d)", re.ASCII)
_DAY_AND_MONTH = re.compile(r"\s*(\d\d?)[-/](\d\d?)[-/]\d\d", re.ASCII)
_LONGEST_CELL = 80
_MONTHS = 12


@dataclass(frozen=True)
class When:
    """One cell. A part that it lacks is NO_TIME."""

    date: str = ""  # still to be read, with the order of day and month that the whole column has
    day: int = NO_TIME
    weekday: int = NO_TIME
    seconds: int = NO_TIME
    offset: int = NO_TIME
    days_later: int = NO_TIME  # as in 06:15+1

    @property
    def has_date(self) -> bool:
        return bool(self.date) or self.day != NO_TIME

    @property
    def has_time(self) -> bool:
        return self.seconds != NO_TIME


@dataclass(frozen=True)
class Whens:
    """The parts of `When`, for each row."""

    day: Ints
    weekday: Ints
    seconds: Ints
    offset: Ints
    days_later: Ints

    @classmethod
    def blank(cls, count: int) -> "Whens":
        return cls(*(np.full(count, NO_TIME, np.int32) for _ in fields(cls)))

    def filled_from(self, other: "Whens") -> "Whens":
        pairs = ((getattr(self, part.name), getattr(other, part.name)) for part in fields(self))
        return Whens(*(np.where(known(own), own, others) for own, others in pairs))


def known(values: Ints) -> Mask:
    return np.asarray(values != NO_TIME)


def military_time(cell: str) -> int | None:
    """`0810`, `810` or `8.10`, in seconds since midnight."""
    found = _WITHOUT_COLON.fullmatch(cell)
    return None if found is None else int(found[1] or 0) * HOUR + int(found[2] or found[3]) * MINUTE


def _with_day(when: When, text: str) -> When | None:
    if not text:
        return when
    if (given := parse_time(text)) is not None and given.day is not None:
        return replace(when, day=given.day)
    if (weekday := weekday_named(text)) is not None:
        return replace(when, weekday=weekday)
    return replace(when, date=text) if looks_like_date(text) and year_of(text) is None else None


def when_in(cell: str) -> When | None:
    """None if the cell says no such thing.

    >>> when = when_in("Thu 6:15 pm")
    >>> when.weekday, when.seconds, when_in("06:15 (+2)").days_later
    (3, 65700, 2)
    """
    if len(cell) > _LONGEST_CELL:
        return None
    text = " ".join(cell.lower().split())
    days_later = NO_TIME
    if ":" in text and (later := _DAYS_LATER.search(text)):
        text, days_later = text[: later.start()], int(later[1] or later[2])
    text, offset = split_offset(text)
    clock = _CLOCK_AT_END.search(text)
    if clock is None:
        return _with_day(When(), text) if text else None
    seconds = time_of_day(clock[1])
    if seconds is None:
        return None
    when = When(seconds=seconds, offset=NO_TIME if offset is None else offset, days_later=days_later)
    return _with_day(when, text[: clock.start()].rstrip(", "))


def distinct_cells(column: Column) -> tuple[Ints, list[str]]:
    """The number of each row's cell among the distinct ones, where "" stands for any kind of blank."""
    codes, distinct = encode(pc.utf8_trim_whitespace(column.text()))
    return codes, ["" if re.match(NO_VALUE, cell) else cell for cell in distinct.to_pylist()]


def day_comes_first(columns: Iterable[Column]) -> bool | None:
    """What any date in these columns proves of the order of day and month."""
    dates = [found for column in columns for cell in distinct_cells(column)[1] if (found := _DAY_AND_MONTH.match(cell))]
    if any(int(date[1]) > _MONTHS for date in dates):
        return True
    return False if any(int(date[2]) > _MONTHS for date in dates) else None


def _days_of(table: Table, column: Column, dates: pa.Array) -> Ints:
    stamps = read_dates(table, Column(column.name, dates)).cast(pa.timestamp("s")).cast(pa.int64())
    return np.where(to_numpy(stamps.is_null()), NO_TIME, to_numpy(stamps) // DAY).astype(np.int32)


def read_whens(table: Table, column: Column | None, expected: str, military: bool = False) -> Whens:
    """A cell that cannot be read makes its row bad. With `military`, 810 is ten past eight."""
    if column is None:
        return Whens.blank(len(table))
    codes, cells = distinct_cells(column)

    def parsed(cell: str) -> When | None:
        if military and (seconds := military_time(cell)) is not None:
            return When(seconds=seconds)
        return when_in(cell) if cell else When()

    found = [parsed(cell) for cell in cells]
    unfit = np.array([when is None for when in found], np.bool_)[codes]
    table.reject(unfit, column, lambda index: f"expected {expected}, found {describe_cell(column, index)}")
    whens = [when or When() for when in found]
    # A spreadsheet or a DataFrame gives each plain date the time 00:00.
    if all(when.has_date and when.seconds == 0 for when in whens if when.has_time):
        whens = [replace(when, seconds=NO_TIME) for when in whens]
    parts = Whens(*(np.array([getattr(when, part.name) for when in whens], np.int32)[codes] for part in fields(Whens)))
    if any(when.date for when in whens):
        days = _days_of(table, column, take(texts(when.date for when in whens), codes))
        parts = replace(parts, day=np.where(known(days), days, parts.day))
    return parts
