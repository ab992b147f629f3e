"""Columns of a stops table that hold times of day, whatever their headers: they may be its opening hours."""

import re
from collections.abc import Sequence

from wayfare.model.base.arrays import texts
from wayfare.model.base.spelling import words
from wayfare.model.times.clock import parse_time
from wayfare.readers.tables.cells import sample
from wayfare.readers.tables.columns import Column

_RANGE = re.compile(r"([^-–]+?)\s*(?:[-–]| to )\s*([^-–]+)")
_OPENS = set(
    "start from begin earliest after open opens von ab beginn fruhestens inicio desde apertura abertura debut "
    "ouverture dalle inizio van vanaf od".split()
)
_CLOSES = set(
    "end to until till latest before close closes bis ende spatestens fin hasta cierre fim ate fechamento "
    "fermeture alle fine chiusura tot do".split()
)
_NO_OPENING_HOURS = {"lunch", "break", "pause", "closed", "actual", "shift", "driver", "previous"}


def _is_clock_time(cell: str) -> bool:
    return not cell.isdecimal() and (time := parse_time(cell)) is not None and time.seconds is not None


def _is_clock_range(cell: str) -> bool:
    return (found := _RANGE.fullmatch(cell)) is not None and all(map(_is_clock_time, found.groups()))


def holds_clock_times(column: Column) -> bool:
    """Single ones, or ranges such as `9:00-17:00`."""
    cells = sample(column)
    return 2 * sum(_is_clock_time(cell) or _is_clock_range(cell) for cell in cells) > len(cells)


def likely_hours(columns: Sequence[Column]) -> dict[str, Column]:
    """The one column of times whose header speaks of a start, and the one of an end. Empty without both."""
    clocks = [column for column in columns if _NO_OPENING_HOURS.isdisjoint(words(column.name))]
    clocks = list(filter(holds_clock_times, clocks))
    opens, closes = ([one for one in clocks if marks.intersection(words(one.name))] for marks in (_OPENS, _CLOSES))
    return {"open": opens[0], "close": closes[0]} if len(opens) == len(closes) == 1 and opens != closes else {}


def split_range(column: Column) -> dict[str, Column]:
    """Hours such as `9:00-17:00` as a column for each end. Empty unless some cell is of that kind."""
    cells = [cell.strip() for cell in column.text().to_pylist()]
    ranges = [_RANGE.fullmatch(cell) for cell in cells]
    if not any(ranges):
        return {}
    # Any other cell stays whole and gets a mark, so that it is reported and not taken for one time.
    ends = [
        found.groups() if found else (cell and f"{cell} (no range)", "")
        for cell, found in zip(cells, ranges, strict=True)
    ]
    opens, closes = zip(*ends, strict=True)
    return {"open": Column(column.name, texts(opens)), "close": Column(column.name, texts(closes))}
