"""Dates and years in their usual spellings. The order of day and month is decided for a whole column."""

import calendar
import datetime
import re
from contextlib import suppress

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from wayfare.model.arrays import encode, to_arrow
from wayfare.model.spelling import loose
from wayfare.options import spelled
from wayfare.readers.tables.numbers import NO_VALUE
from wayfare.readers.tables.table import Column, Table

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
_ERA = re.compile(r"(?:(?:ad|c\.|ca\.) ?)?(-?\d{1,6}) ?(bce?|ad|ce|年)?")


def _seconds(year: int, month: int, day: int) -> int | None:
    try:
        return calendar.timegm(datetime.date(year, month, day).timetuple())
    except ValueError:
        return None


def _year(digits: str) -> int:
    """Two digits are read as spreadsheets do: 30 is 1930 and 29 is 2029."""
    return int(digits) + (0 if len(digits) > 2 else 1900 if int(digits) >= 30 else 2000)


def _both_ways(cell: str) -> tuple[float | None, float | None]:
    """Seconds since 1970, with the day first and with the month first."""
    cell, clock = _WEEKDAY.sub("", loose(cell)), 0.0
    if found := _CLOCK.search(cell):
        hour, minute, second, half, zone, zone_minutes = found.groups()
        hours = int(hour) % 12 + 12 * (half == "pm") if half else int(hour)
        offset = (abs(int(zone)) * 60 + int(zone_minutes or 0)) * (-1 if zone[0] == "-" else 1) if zone else 0
        cell, clock = cell[: found.start()], (hours * 60 + int(minute) - offset) * 60 + float(second or 0)
    days: list[int | None] = [None]
    if found := _YEAR_FIRST.fullmatch(cell):
        days = [_seconds(int(found[1]), int(found[2]), int(found[3] or 1))]
    elif found := _YEAR_LAST.fullmatch(cell):
        one, other, year = int(found[1]), int(found[3]), _year(found[4])
        days = [_seconds(year, other, one)] + [_seconds(year, one, other)] * (found[2] != ".")
    elif found := _NAMED.fullmatch(cell):
        month = next((number for number, stem in enumerate(_MONTH_STEMS, 1) if re.match(stem, found[2])), 0)
        days = [_seconds(_year(found[4]), month, int(found[1] or found[3] or 1))]
    elif found := re.fullmatch(r"(?:(\d\d?)[-/.])?(\d{4})", cell):
        days = [_seconds(int(found[2]), int(found[1] or 1), 1)]
    day_first, month_first = (None if day is None else day + clock for day in (days[0], days[-1]))
    return day_first, month_first


def year_of(cell: str) -> int | None:
    """`1066`, `AD 800` or `44 BC`."""
    found = _ERA.fullmatch(loose(cell))
    return found and int(found[1]) * (-1 if found[2] in ("bc", "bce") else 1)


def looks_like_date(cell: str) -> bool:
    return len(cell) < 60 and (_both_ways(cell) != (None, None) or year_of(cell) is not None)


def read_dates(table: Table, column: Column) -> pa.Array:
    """Timestamps, or integers where all are years. Raises for a cell that is neither, or whose reading is in doubt."""
    codes, distinct = encode(pc.utf8_trim_whitespace(column.text()))
    with suppress(pa.ArrowInvalid):
        return distinct.cast(pa.timestamp("us")).take(to_arrow(codes))
    cells: list[str] = distinct.to_pylist()
    blank = np.array([re.match(NO_VALUE, cell) is not None for cell in cells])
    years = [year_of(cell) for cell in cells]
    if all(year is not None or none for year, none in zip(years, blank, strict=True)):
        return to_arrow(np.array([year or 0 for year in years], np.int64)[codes], blank[codes])
    both = np.array([_both_ways(cell) for cell in cells], np.float64)[codes].T
    failed = np.isnan(both) & ~blank[codes]
    if table.options.day_first is not None:
        order = 0 if table.options.day_first else 1
    else:
        order = int(failed[1].sum() < failed[0].sum())
        differs = (both[0] != both[1]) & ~blank[codes]
        if differs.any() and not failed.any():
            first = int(differs.argmax())
            raise table.error(
                first,
                column,
                f"{column.cell(first)!r} could have the day or the month first; "
                f"choose with {spelled('day_first', True)} or {spelled('day_first', False)}",
                option="day_first",
            )
    if failed[order].any():
        first = int(failed[order].argmax())
        raise table.error(first, column, f"expected a date like the others, found {column.cell(first)!r}")
    if not np.array_equal(both[0], both[1], equal_nan=True):
        table.note(f"dates in {column.name!r} have the {('day', 'month')[order]} first")
    if any(re.search(r"[-/. ]\d\d$", cell) and not re.search(r"\d{4}", cell) for cell in cells):
        table.warn(f"two-digit years in {column.name!r} are read as 1930 to 2029")
    microseconds = np.rint(np.nan_to_num(both[order]) * 1e6).astype(np.int64)
    return to_arrow(microseconds, blank[codes]).cast(pa.timestamp("us"))
