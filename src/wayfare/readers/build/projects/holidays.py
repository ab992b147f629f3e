"""A file of holidays: a date in each row, with or without a header and other columns."""

import datetime
from dataclasses import replace

import pyarrow as pa

from wayfare.errors import InputError
from wayfare.readers.options import TableOptions
from wayfare.readers.registry import read_table
from wayfare.readers.tables.dates import looks_like_date, read_dates
from wayfare.readers.tables.plans.columns import holds_dates
from wayfare.readers.tables.roles import Kind

_HOLIDAYS = Kind(
    ("holidays",), (), lambda cells: not any(map(looks_like_date, cells)), single_column=True
)  # a row without a date is a header
_LONGEST_BREAK = 366


def read_holidays(source: object, options: TableOptions) -> list[datetime.date]:
    """Two columns of dates are the first and the last day of each break."""
    table = read_table(source, _HOLIDAYS, options)
    if table.has_header and any(map(looks_like_date, table.headers)):
        table = read_table(source, _HOLIDAYS, replace(options, header_row=0))
    columns = [dates for column in table.columns if holds_dates(column) if (dates := read_dates(table, column))]
    if len(columns) not in (1, 2) or not all(pa.types.is_timestamp(dates.type) for dates in columns):
        cause = "expected one column of dates, or two with the first and the last day of each break"
        raise InputError(cause, table.file, option="holidays")
    table.good_rows()
    days = []
    for index, (first, last) in enumerate(zip(columns[0].to_pylist(), columns[-1].to_pylist(), strict=True)):
        length = None if first is None else ((last or first).date() - first.date()).days
        if length is None or not 0 <= length <= _LONGEST_BREAK:
            raise table.error(index, None, "expected a date, or a break of at most a year", option="holidays")
        days += [first.date() + datetime.timedelta(step) for step in range(length + 1)]
    return days
