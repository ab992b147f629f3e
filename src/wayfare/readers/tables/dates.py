"""Dates and years in their usual spellings. The order of day and month is decided for a whole column."""

import calendar
import datetime
import re
from contextlib import suppress

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from wayfare.model.base.arrays import Mask, encode, to_arrow
from wayfare.model.base.spelling import loose
from wayfare.options import spelled
from wayfare.readers.tables.columns import Column
from wayfare.readers.tables.numbers import NO_VALUE
from wayfare.readers.tables.table import Table

_MONTH_STEMS = (
    "jan|ene|gen", "feb|fev", "mar|mrz|maer", "apr|avr|abr", "may|mai|mag|mei", "jun|juin|giu", "jul|juil|lug",
    "aug|aou|ago", "sep|set", "oct|okt|ott|out", "nov", "dec|dez|dic",
)  # fmt: skip
_CLOCK = re.compile(r"(?:t|,? +)(\d\d?):(\d\d)(?::(\d\d(?:\.\d+)?))? ?(am|pm)? ?(?:z|utc|gmt|([-+]\d\d):?(\d\d)?)?$")
_WEEKDAY = re.compile(r"^(mon|tue|wed|thu|fri|sat|sun)[a-z]*\.?,? +")
_YEAR_FIRST = re.compile(r"(\d{4})[-/.年 ] ?(\d\d?)(?:[-/.月 ] ?(\d\d?)[.日]?|月)?")
_YEAR_LAST = re.compile(r"(\d\d?)([-/.]) ?(\d\d?)\2 ?(\d{4}|\d\d)")
_NAMED = re.compile(
    r"(?:(\d\d?)(?:st|nd|rd|th|er|\.)?[- /]?(?:of |de )?)?([a-z]{3,10})\.?[- /]?"
    r"(?:(\d\d?)(?:st|nd|rd|th)?,?[- ])?(?:de )?(\d{4}|\d\d)"
)
_MONTH_AND_YEAR = re.compile(r"(?:(\d\d?)[-/.])?(\d{4})")
_DAY_FIRST = 0
_MONTH_FIRST = 1
_ERA = re.compile(r"(?:(?:ad|c\.|ca\.) ?)?(-?\d{1,6}) ?(bce?|ad|ce|年)?")


def _seconds(year: int, month: int, day: int) -> int | None:
    try:
        return calendar.timegm(datetime.date(year, month, day).timetuple())
    except ValueError:
        return None


def _year(digits: str) -> int:
    """Two digits are read as spreadsheets do: 30 is 1930 and 29 is 2029."""
    year = int(digits)
    if len(digits) > 2:
        return year
    return 1900 + year if year >= 30 else 2000 + year


def _clock_seconds(clock: re.Match[str]) -> float:
    """The seconds since midnight in UTC."""
    hour, minute, second, half_of_day, zone_hours, zone_minutes = clock.groups()
    hours = int(hour)
    if half_of_day:
        hours = hours % 12 + (12 if half_of_day == "pm" else 0)
    minutes = hours * 60 + int(minute)
    if zone_hours:
        offset = abs(int(zone_hours)) * 60 + int(zone_minutes or 0)
        minutes += offset if zone_hours.startswith("-") else -offset
    return minutes * 60 + float(second or 0)


def _midnights(date: str) -> tuple[int | None, int | None]:
    """The start of the day in seconds since 1970, with the day first and with the month first."""
    midnight = None
    if found := _YEAR_FIRST.fullmatch(date):
        midnight = _seconds(int(found[1]), int(found[2]), int(found[3] or 1))
    elif found := _YEAR_LAST.fullmatch(date):
        first, second, year = int(found[1]), int(found[3]), _year(found[4])
        midnight = _seconds(year, month=second, day=first)
        if found[2] != ".":  # a date with points always has the day first
            return midnight, _seconds(year, month=first, day=second)
    elif found := _NAMED.fullmatch(date):
        month = next((number for number, stem in enumerate(_MONTH_STEMS, 1) if re.match(stem, found[2])), 0)
        midnight = _seconds(_year(found[4]), month, int(found[1] or found[3] or 1))
    elif found := _MONTH_AND_YEAR.fullmatch(date):
        midnight = _seconds(int(found[2]), int(found[1] or 1), 1)
    return midnight, midnight


def _both_ways(cell: str) -> tuple[float | None, float | None]:
    """Seconds since 1970, with the day first and with the month first."""
    date = _WEEKDAY.sub("", loose(cell))
    time_of_day = 0.0
    if clock := _CLOCK.search(date):
        date = date[: clock.start()]
        time_of_day = _clock_seconds(clock)
    day_first, month_first = (None if midnight is None else midnight + time_of_day for midnight in _midnights(date))
    return day_first, month_first


def year_of(cell: str) -> int | None:
    """`1066`, `AD 800` or `44 BC`."""
    found = _ERA.fullmatch(loose(cell))
    if found is None:
        return None
    return -int(found[1]) if found[2] in ("bc", "bce") else int(found[1])


def looks_like_date(cell: str) -> bool:
    return len(cell) < 60 and (_both_ways(cell) != (None, None) or year_of(cell) is not None)


def _order(table: Table, column: Column, failed: Mask, differs: Mask) -> int:
    """The order that the user gave, or in which fewer cells fail. `failed` has a row of cells for each order."""
    if table.options.day_first is not None:
        return _DAY_FIRST if table.options.day_first else _MONTH_FIRST
    if differs.any() and not failed.any():
        first = int(differs.argmax())
        choices = f"{spelled('day_first', True)} or {spelled('day_first', False)}"
        cause = f"{column.cell(first)!r} could have the day or the month first; choose with {choices}"
        raise table.error(first, column, cause, option="day_first")
    return _MONTH_FIRST if failed[_MONTH_FIRST].sum() < failed[_DAY_FIRST].sum() else _DAY_FIRST


def read_dates(table: Table, column: Column) -> pa.Array:
    """Timestamps, or integers where all are years. Raises for a cell that is neither, or whose reading is in doubt."""
    codes, distinct = encode(pc.utf8_trim_whitespace(column.text()))
    with suppress(pa.ArrowInvalid):
        return distinct.cast(pa.timestamp("us")).take(to_arrow(codes))
    cells: list[str] = distinct.to_pylist()
    blank = np.array([re.match(NO_VALUE, cell) is not None for cell in cells])
    years = [year_of(cell) for cell in cells]
    if all(year is not None or is_blank for year, is_blank in zip(years, blank, strict=True)):
        return to_arrow(np.array([year or 0 for year in years], np.int64)[codes], blank[codes])
    both = np.array([_both_ways(cell) for cell in cells], np.float64)[codes].T
    failed = np.isnan(both) & ~blank[codes]
    order = _order(table, column, failed, differs=(both[_DAY_FIRST] != both[_MONTH_FIRST]) & ~blank[codes])
    if failed[order].any():
        first = int(failed[order].argmax())
        raise table.error(first, column, f"expected a date like the others, found {column.cell(first)!r}")
    if not np.array_equal(both[_DAY_FIRST], both[_MONTH_FIRST], equal_nan=True):
        table.note(f"dates in {column.name!r} have the {'day' if order == _DAY_FIRST else 'month'} first")
    if any(re.search(r"[-/. ]\d\d$", cell) and not re.search(r"\d{4}", cell) for cell in cells):
        table.warn(f"two-digit years in {column.name!r} are read as 1930 to 2029")
    microseconds = np.rint(np.nan_to_num(both[order]) * 1e6).astype(np.int64)
    return to_arrow(microseconds, blank[codes]).cast(pa.timestamp("us"))
