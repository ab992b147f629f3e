"""The table that every source becomes before its cells are understood."""

import datetime
import math
import numbers
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, field, replace
from decimal import Decimal

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from wayfare.errors import InputError, warn
from wayfare.model.arrays import Ints, Mask, text, texts, to_arrow, to_numpy
from wayfare.model.spelling import counted, find_header, listing
from wayfare.options import spelled
from wayfare.readers.options import TableOptions

LISTED_BAD_ROWS = 10


@dataclass(frozen=True, eq=False)
class Column:
    name: str
    cells: pa.Array | pa.ChunkedArray
    native: Mask | None = None  # text cells that were numbers in the source, and so have no local spelling

    def text(self) -> pa.Array | pa.ChunkedArray:
        """Every cell as a string, "" for a blank."""
        return as_text(self.cells)

    def cell(self, index: int) -> str:
        return str(as_text(self.cells[index : index + 1])[0].as_py()).strip()

    def blanks(self) -> Mask:
        return ~to_numpy(pc.binary_length(pc.utf8_trim_whitespace(self.text()))).astype(np.bool_)


def as_text(cells: pa.Array | pa.ChunkedArray) -> pa.Array | pa.ChunkedArray:
    if pa.types.is_floating(cells.type):
        values = to_numpy(cells, np.nan)
        known = values[~np.isnan(values)]
        integral = bool(((known == np.rint(known)) & (np.abs(known) < 2.0**53)).all())
        cells = to_arrow(np.nan_to_num(values).astype(np.int64) if integral else values, np.isnan(values))
    cells = cells.cast(pa.string())
    return cells.fill_null(text("")) if cells.null_count else cells


def _spell(value: object) -> str:
    if value is None or isinstance(value, str):
        return value or ""
    if isinstance(value, float | np.floating):
        return (
            "" if math.isnan(value) else str(int(value) if value.is_integer() and math.fabs(value) < 2**53 else value)
        )
    if isinstance(value, bool | np.bool_):
        return "true" if value else "false"
    if isinstance(value, datetime.timedelta):
        seconds = abs(value).total_seconds()
        return f"{'-' * (value.days < 0)}{seconds // 3600:.0f}:{seconds // 60 % 60:02.0f}:{seconds % 60:09.6f}"
    if isinstance(value, list | set | np.ndarray):
        return "; ".join(map(_spell, value))
    return value.decode("utf-8", "replace") if isinstance(value, bytes) else str(value)


def column_of(name: str, values: Sequence[object]) -> Column:
    """A column from Python values of any kinds."""
    kinds = {kind for kind in set(map(type, values)) if issubclass(kind, numbers.Real | Decimal)}
    native = np.array([type(value) in kinds for value in values], np.bool_) if kinds else None
    return Column(name, texts(map(_spell, values)), native)


def distinct_names(headers: Iterable[object]) -> list[str]:
    names: dict[str, None] = {}
    for number, header in enumerate(headers, 1):
        name = " ".join(_spell(header).split()) or f"column {number}"
        names[f"{name} ({number})" if name in names else name] = None
    return list(names)


@dataclass(eq=False)
class Table:
    file: str
    columns: list[Column]
    rows: Ints  # as the user's editor numbers them
    options: TableOptions
    has_header: bool = True
    separator: str | None = None
    decimal: str | None = None  # where the format itself fixes the decimal mark
    fixed: dict[str, Column | None] = field(default_factory=dict)  # roles that the format fixes
    original: pa.Table | None = None  # with the source's own types, where it has them
    notes: list[str] = field(default_factory=list)
    skipped: int = 0
    faults: list[InputError] = field(default_factory=list)
    unreadable: int = 0  # bad rows that are in no column
    bad: Mask | None = None
    may_skip: bool = True
    from_spreadsheet: bool = False  # a number kept as text there may be spelled in any locale

    def __len__(self) -> int:
        return len(self.rows)

    @property
    def headers(self) -> list[str]:
        return [column.name for column in self.columns]

    def note(self, assumption: str) -> None:
        """Records how the table was read, for `info`."""
        message = f"{self.file}: {assumption}"
        if message not in self.notes:
            self.notes.append(message)

    def warn(self, doubt: str, option: str | None = None) -> None:
        """Makes a note, and also issues it as a warning, once."""
        message = f"{self.file}: {doubt}"
        if message not in self.notes:
            self.notes.append(message)
            warn(message, option)

    def find(self, name: str | int) -> Column | None:
        """By header, or else by number from 1."""
        found = find_header(str(name), self.headers) if isinstance(name, str) else None
        if found is not None:
            return self.columns[self.headers.index(found)]
        if str(name).isdecimal() and 1 <= int(name) <= len(self.columns):
            return self.columns[int(name) - 1]
        return None

    def column(self, name: str | int, option: str | None = None) -> Column:
        found = self.find(name)
        if found is None:
            raise InputError(
                f"there is no column {name!r}; the columns are {listing(self.headers)}", self.file, option=option
            )
        return found

    def error(self, index: int, column: Column | None, cause: str, option: str | None = None) -> InputError:
        return InputError(cause, self.file, int(self.rows[index]), column.name if column else None, option=option)

    def drop_last(self, count: int) -> None:
        kept = len(self) - count
        self.rows = self.rows[:kept]
        self.columns = [
            replace(column, cells=column.cells[:kept], native=None if column.native is None else column.native[:kept])
            for column in self.columns
        ]

    def reject(self, bad: Mask, column: Column | None, cause: Callable[[int], str]) -> None:
        """Marks bad rows. `good_rows` decides what becomes of them."""
        fresh = np.flatnonzero(bad if self.bad is None else bad & ~self.bad)
        if len(fresh):
            self.bad = bad if self.bad is None else self.bad | bad
            self.faults += [self.error(index, column, cause(index)) for index in fresh[:LISTED_BAD_ROWS].tolist()]

    def good_rows(self) -> Mask | None:
        """The rows to keep, or None for all. Raises for the bad ones, unless the user chose to skip them."""
        if not self.faults:
            return None
        count = self.unreadable + (0 if self.bad is None else int(self.bad.sum()))
        listed = sorted(self.faults, key=lambda fault: fault.row or 0)[:LISTED_BAD_ROWS]
        all_bad = count == len(self) + self.unreadable
        if all_bad or not (self.options.skip_bad_rows and self.may_skip):
            raise self._bad_rows_error(listed, count)
        self.skipped += count
        first = listed[0]
        self.warn(f"left out {counted(count, 'bad row')}; the first is row {first.row}: {first.cause}", "skip_bad_rows")
        return None if self.bad is None else ~self.bad

    def _bad_rows_error(self, listed: Sequence[InputError], count: int) -> InputError:
        first, *others = listed
        lines = [first.cause, *(f"  {InputError(fault.cause, None, fault.row, fault.column)}" for fault in others)]
        could_skip = self.may_skip and not self.options.skip_bad_rows
        if count > 1:
            advice = f"; {spelled('skip_bad_rows')} leaves them out" if could_skip else ""
            lines.append(f"{count:,} bad rows in all{advice}")
        option = "skip_bad_rows" if could_skip else None
        return InputError("\n".join(lines), self.file, first.row, first.column, option=option)


def numbered_rows(count: int) -> Ints:
    return np.arange(1, count + 1, dtype=np.int32)


@dataclass(eq=False)
class Bundle:
    """The tables that one source gives for a network, and what its format says about them."""

    links: Table
    places: Table | None = None
    changes: Table | None = None
    cost: str | None = None  # what the format costs its links in, unless the user chooses
    mode_lists: Callable[[list[str]], list[list[str]]] | None = None  # from distinct cells to the modes in each
    may_lack_coordinates: bool = False  # links without coordinates are a known trait of the format, not bad rows
    holds_given_places: bool = False  # the format has itself read the places that the user gave
