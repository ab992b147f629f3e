"""The days that a schedule's own start and finish dates span. They are not applied, but they check the answer."""

from dataclasses import replace

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc
from numpy.typing import NDArray

from wayfare.errors import InputError, collecting_warnings
from wayfare.model.base.arrays import to_numpy
from wayfare.readers.tables.columns import Column
from wayfare.readers.tables.dates import read_dates
from wayfare.readers.tables.plans.columns import SAMPLED_ROWS, head_of, hinted, holds_dates
from wayfare.readers.tables.table import Table

# MS Project writes a weekday before the date, or the time of day after it, in the language of the user.
_BESIDE_THE_DATE = r"^[^\d\s]{2,3}\.? (\d+[./]\d)|,? \d\d?:\d\d.*$"


def _dates_alone(column: Column) -> Column:
    return Column(column.name, pc.replace_substring_regex(column.text(), _BESIDE_THE_DATE, r"\1"))


def _start_and_finish(table: Table) -> list[Column]:
    """By their headers, or else the only two columns of dates."""
    dated = [column for column in table.columns if holds_dates(_dates_alone(head_of(column, SAMPLED_ROWS)))]
    starts, finishes = ([column for column in hinted(table, role) if column in dated] for role in ("start", "finish"))
    if starts and finishes:
        dated = [starts[0], finishes[0]]
    elif starts or finishes:  # a start and a deadline, or a finish and its baseline
        return []
    return [_dates_alone(column) for column in dated]


def _days(dates: pa.Array) -> NDArray[np.datetime64]:
    return to_numpy(dates.cast(pa.int64())).astype("datetime64[us]").astype("datetime64[D]")


def _span(table: Table, ends: list[Column], day_first: bool) -> tuple[int, int] | None:
    trial = replace(table, options=replace(table.options, day_first=day_first), notes=[])
    try:
        with collecting_warnings():
            columns = [read_dates(trial, column).drop_null() for column in ends]
    except InputError:
        return None
    if not all(pa.types.is_timestamp(dates.type) and len(dates) for dates in columns):
        return None
    first, end = _days(columns[0]).min(), _days(columns[1]).max() + np.timedelta64(1, "D")
    return (int(np.busday_count(first, end)), int((end - first).astype(int))) if first < end else None


def own_dates(table: Table) -> tuple[int, int] | None:
    """The weekdays and all the days from the first start to the last finish, if the table has such dates."""
    ends = _start_and_finish(table)
    if len(ends) != 2:
        return None
    # Where day and month could be swapped, the wrong order scatters the dates over the year.
    spans = [span for day_first in (True, False) if (span := _span(table, ends, day_first))]
    return min(spans, default=None)
