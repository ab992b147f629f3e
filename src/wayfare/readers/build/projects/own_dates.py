"""The days that a schedule's own start and finish dates span. They are not applied, but they check the answer."""

from dataclasses import replace

import numpy as np
import pyarrow as pa
from numpy.typing import NDArray

from wayfare.errors import InputError, collecting_warnings
from wayfare.model.arrays import to_numpy
from wayfare.readers.tables.columns import Column
from wayfare.readers.tables.dates import read_dates
from wayfare.readers.tables.plans.columns import hinted, holds_dates
from wayfare.readers.tables.table import Table


def _days(dates: pa.Array) -> NDArray[np.datetime64]:
    return to_numpy(dates.cast(pa.int64())).astype("datetime64[us]").astype("datetime64[D]")


def _span(table: Table, starts: Column, finishes: Column, day_first: bool) -> tuple[int, int] | None:
    trial = replace(table, options=replace(table.options, day_first=day_first), notes=[])
    try:
        with collecting_warnings():
            columns = [read_dates(trial, column).drop_null() for column in (starts, finishes)]
    except InputError:
        return None
    if not all(pa.types.is_timestamp(dates.type) and len(dates) for dates in columns):
        return None
    first, end = _days(columns[0]).min(), _days(columns[1]).max() + 1
    return (int(np.busday_count(first, end)), int((end - first).astype(int))) if first < end else None


def own_dates(table: Table) -> tuple[int, int] | None:
    """The weekdays and all the days from the first start to the last finish, if the table has such dates."""
    starts, finishes = (next(filter(holds_dates, hinted(table, role)), None) for role in ("start", "finish"))
    if starts is None or finishes is None:
        return None
    # Where day and month could be swapped, the wrong order scatters the dates over the year.
    spans = [span for day_first in (True, False) if (span := _span(table, starts, finishes, day_first))]
    return min(spans, default=None)
