"""The kinds of cell that GTFS has. Each distinct cell is parsed once."""

import datetime
import re
from collections.abc import Callable

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from wayfare.model.base.arrays import Ints, Mask, encode, positions, take, texts, to_numpy, whole
from wayfare.model.base.spelling import counted
from wayfare.model.kinds.feed import LATEST_TIME
from wayfare.model.times.clock import HOUR, MINUTE, day_number
from wayfare.model.times.timetable import FIRST_DAY, LAST_DAY
from wayfare.readers.formats.gtfs.files import FeedFiles
from wayfare.readers.tables.cells import read_names, tidy
from wayfare.readers.tables.columns import Column
from wayfare.readers.tables.numbers import describe_cell
from wayfare.readers.tables.table import Table

BLANK = -1
_UNFIT = -2
_LARGEST_NUMBER = 2**31 - 1
_TIME = r"^(?P<hours>[0-9]{1,3}):(?P<minutes>[0-5]?[0-9])(?::(?P<seconds>[0-5]?[0-9]))?$"
_NUMBER = r"^\+?(?P<digits>[0-9]{1,10})(?:\.0*)?$"


def column_of(table: Table, header: str) -> Column:
    """An optional column that is missing is all blanks."""
    if header in table.headers:
        return table.columns[table.headers.index(header)]
    return Column(header, take(texts([""]), np.zeros(len(table), np.int32)))


def text_of(table: Table, header: str) -> pa.Array:
    return tidy(whole(column_of(table, header).text()))


def _parsed(table: Table, header: str, parse: Callable[[pa.Array], Ints], expected: str, needed: bool) -> Ints:
    if header not in table.headers and not needed:
        return np.full(len(table), BLANK, np.int32)
    column = column_of(table, header)
    codes, distinct = encode(column.text())
    distinct = pc.utf8_trim_whitespace(distinct)
    values = np.where(to_numpy(pc.binary_length(distinct)) == 0, BLANK, parse(distinct)).astype(np.int32)[codes]
    unfit = values < 0 if needed else values == _UNFIT
    table.reject(unfit, column, lambda index: f"expected {expected}, found {describe_cell(column, index)}")
    return np.maximum(values, BLANK)


def _group(groups: pa.Array, name: str) -> np.typing.NDArray[np.int64]:
    return to_numpy(pc.utf8_lpad(pc.struct_field(groups, name), 1, "0").cast(pa.int64()))


def _seconds(cells: pa.Array) -> Ints:
    groups = pc.extract_regex(cells, _TIME)
    seconds = _group(groups, "hours") * HOUR + _group(groups, "minutes") * MINUTE + _group(groups, "seconds")
    return np.where(to_numpy(groups.is_valid()) & (seconds <= LATEST_TIME), seconds, _UNFIT).astype(np.int32)


def read_times(table: Table, header: str, needed: bool = False) -> Ints:
    """Seconds since the start of the service day, or BLANK."""
    return _parsed(table, header, _seconds, f"a time such as 08:30:00, up to {LATEST_TIME // HOUR}:00:00", needed)


def read_numbers(table: Table, header: str, most: int = _LARGEST_NUMBER, needed: bool = False) -> Ints:
    """Whole numbers from 0 to `most`, or BLANK."""

    def parse(cells: pa.Array) -> Ints:
        groups = pc.extract_regex(cells, _NUMBER)
        numbers = _group(groups, "digits")
        return np.where(to_numpy(groups.is_valid()) & (numbers <= most), numbers, _UNFIT).astype(np.int32)

    expected = "a whole number, 0 or more" if most == _LARGEST_NUMBER else f"a whole number from 0 to {most:,}"
    return _parsed(table, header, parse, expected, needed)


def _days_since_the_first(cell: str) -> int:
    found = re.fullmatch(r"([0-9]{4})-?([0-9]{2})-?([0-9]{2})", cell)
    try:
        day = day_number(datetime.date(*map(int, found.groups()))) if found else None
    except ValueError:
        return _UNFIT
    return _UNFIT if day is None else min(max(day, FIRST_DAY), LAST_DAY) - FIRST_DAY


def read_days(table: Table, header: str) -> Ints:
    """Days since 1970. A date such as 99991231, which stands for "always", becomes the last that Wayfare knows."""

    def parse(cells: pa.Array) -> Ints:
        return np.array([_days_since_the_first(cell) for cell in cells.to_pylist()], np.int32)

    return _parsed(table, header, parse, "a date such as 20240605", needed=True) + np.int32(FIRST_DAY)


def look_up(table: Table, header: str, known: pa.Array) -> tuple[Ints, Mask]:
    """The position of each cell among the known ids, or -1; and which cells are blank."""
    if header not in table.headers:
        return np.full(len(table), -1, np.int32), np.ones(len(table), np.bool_)
    (codes,), names = read_names(column_of(table, header))
    return np.append(positions(names, known), np.int32(-1))[codes], codes < 0


def read_references(table: Table, header: str, known: pa.Array, file: str, needed: bool | Mask = True) -> Ints:
    """As `look_up`. An id that `file` lacks makes its row bad, as does a blank where one is needed."""
    found, blank = look_up(table, header, known)
    column = column_of(table, header)
    table.reject((found < 0) & ~blank, column, lambda index: f"{file} has no {describe_cell(column, index)}")
    table.reject(blank & needed, column, lambda _: "expected an id, found a blank")
    return found


def first_rows(table: Table, header: str) -> Mask:
    """The rows that first give each id. A later row with the same id is bad, unless all its cells are the same."""
    column = column_of(table, header)
    (codes,), names = read_names(column)
    table.reject(codes < 0, column, lambda _: "expected an id, found a blank")
    first = np.zeros(len(names) + 1, np.int64)
    first[codes[::-1]] = np.arange(len(codes))[::-1]
    first = first[codes]
    is_first: Mask = first == np.arange(len(codes))
    if not is_first.all():
        cells = [read_names(other)[0][0] for other in table.columns]
        differs = np.logical_or.reduce([values != values[first] for values in cells])
        table.reject(
            differs,
            column,
            lambda index: f"{describe_cell(column, index)} is already in row {table.rows[first[index]]}",
        )
    return is_first


def kept_rows(files: FeedFiles, table: Table, may_be_none: bool = False) -> Mask:
    """Raises for the bad rows, unless they are to be skipped."""
    all_bad = table.bad is not None and table.bad.all()
    if all_bad and may_be_none and table.options.skip_bad_rows:
        first = table.faults[0]
        table.warn(f"left out {counted(len(table), 'bad row')}; the first is row {first.row}: {first.cause}")
        files.skipped += len(table)
        return np.zeros(len(table), np.bool_)
    good = table.good_rows()
    files.skipped += table.skipped
    return np.ones(len(table), np.bool_) if good is None else good
