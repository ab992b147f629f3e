"""The departure and the deadline that each row of a batch gives itself."""

import re
from dataclasses import replace

from wayfare.model.base.spelling import listing, squeezed
from wayfare.model.questions.queries import RowTimes
from wayfare.model.times.clock import GivenTime
from wayfare.model.times.timetable import NO_TIME
from wayfare.readers.tables.cells import sample
from wayfare.readers.tables.columns import Column
from wayfare.readers.tables.table import Table
from wayfare.readers.tables.times import Whens, day_comes_first, read_whens, when_in

_A_TIME = "a time such as 2024-06-05 08:30"
# For each role, patterns for its header, the likeliest first.
_HEADERS = {
    "depart": (
        r"(earliest)?(depart|departs|departure|dep|leave|etd)(at|after|time|date|datetime)?",
        r"(cargo)?(ready|available|pickup|ship|shipping|dispatch|release|start|earliest)(at|from|on|time|date|datetime)?",
        r"order(ed)?(date|time|on)|when|datetime|time|date",
    ),
    "arrive_by": (
        r"(arrive|arrival|deliver|delivery|due|needed|required)by(date|time)?|(delivery|arrival)?deadline|latest(arrival)?",
        r"(required|requested|promised|latest)(delivery|arrival)(date|time)?|due(date|time)?",
        r"(delivery|arrival|arrive|eta)(date|time)?",
    ),
}


def _holds_times(column: Column) -> bool:
    """A time of day alone may also be a duration, unless the header says more than `time`."""
    whens = [when_in(cell) for cell in sample(column)]
    if squeezed(column.name) == "time":
        return any(when is not None and when.has_date for when in whens)
    return 2 * sum(when is not None for when in whens) >= max(len(whens), 1)


def _columns(table: Table, role: str) -> list[Column]:
    """The column of a role, or two if the date and the time of day are apart."""
    if role in table.options.columns:
        return [table.column(table.options.columns[role], table.options.columns_option)]
    for pattern in _HEADERS[role]:
        headed = [column for column in table.columns if re.fullmatch(pattern, squeezed(column.name))]
        if found := [column for column in headed if _holds_times(column)]:
            helping = ("date", "time") if role == "depart" else ()
            return found + [
                column for column in table.columns if squeezed(column.name) in helping and column not in found
            ]
    return []


def _given(whens: Whens) -> list[GivenTime | None]:
    parts = (values.tolist() for values in (whens.day, whens.seconds, whens.offset))
    rows = ([None if part == NO_TIME else part for part in row] for row in zip(*parts, strict=True))
    return [
        None if day is None and seconds is None else GivenTime(day, seconds, offset) for day, seconds, offset in rows
    ]


def _read(table: Table, columns: list[Column]) -> list[GivenTime | None]:
    """A further column adds only the part, date or time of day, that no cell has so far."""
    whens = Whens.blank(len(table))
    for column in columns:
        has_dates = any(when.has_date for when in map(when_in, sample(column)) if when)
        if column is columns[0] or ((whens.day if has_dates else whens.seconds) == NO_TIME).all():
            whens = whens.filled_from(read_whens(table, column, _A_TIME))
    return _given(whens)


def read_row_times(table: Table) -> list[RowTimes] | None:
    """None if the table has no such columns. A cell that cannot be read is a fault of its row alone."""
    leaving, arriving = _columns(table, "depart"), _columns(table, "arrive_by")
    if not leaving and not arriving:
        return None
    options = table.options
    if options.day_first is None:
        options = replace(options, day_first=day_comes_first(leaving + arriving))
    copy = replace(table, options=options, faults=[], bad=None)
    departs, deadlines = _read(copy, leaving), _read(copy, arriving)
    causes = {fault.row: f"{fault.column!r}: {fault.cause}" for fault in copy.faults}
    unreadable = f"expected {_A_TIME} in {listing([column.name for column in leaving + arriving], 'and')}"
    bad = [False] * len(table) if copy.bad is None else copy.bad.tolist()
    faults = [
        causes.get(row, unreadable) if is_bad else None for row, is_bad in zip(table.rows.tolist(), bad, strict=True)
    ]
    return list(map(RowTimes, departs, deadlines, faults))
