"""The table that every source becomes before its cells are understood."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field, replace

import numpy as np
import pyarrow as pa

from wayfare.errors import InputError, warn
from wayfare.model.attributes import Attributes
from wayfare.model.base.arrays import Indices, Ints, Mask
from wayfare.model.base.spelling import counted, find_header, listing
from wayfare.model.geometry.shapes import Shapes
from wayfare.model.turns import Turns
from wayfare.options import spelled
from wayfare.readers.files.sheet_indents import Indents
from wayfare.readers.options import TableOptions
from wayfare.readers.tables.columns import Column

LISTED_BAD_ROWS = 10
_ROWS_FOR_EACH_COLUMN = 4
_SPARE_ROWS = 50


@dataclass(eq=False)
class Table:
    file: str
    columns: list[Column]
    rows: Ints  # as the user's editor numbers them
    options: TableOptions
    has_header: bool = True
    separator: str | None = None  # of delimited text
    decimal: str | None = None  # where the format itself fixes the decimal mark
    fixed: dict[str, Column | None] = field(default_factory=dict)  # roles that the format fixes
    original: pa.Table | None = None  # with the source's own types, where it has them
    notes: list[str] = field(default_factory=list)
    skipped: int = 0  # rows that were left out
    faults: list[InputError] = field(default_factory=list)  # the errors of the first few bad rows
    unreadable: int = 0  # bad rows that could not even be split into cells
    bad: Mask | None = None
    may_skip: bool = True  # false where leaving out a row would change the answer's meaning
    from_spreadsheet: bool = False  # a number kept as text there may be spelled in any locale
    computed: bool = False  # the reader itself worked out the amounts, and rounded them
    widest_row: int = 0  # of the unreadable ones
    rows_are_tuples: bool = False  # which is how programs list links, and seldom how they hold a matrix
    as_it_stands: Callable[[], "Table"] | None = None  # every row of a source that may be square, with no header
    indents: Callable[[], Indents] | None = None  # of the sheet that it is on
    rejections: list[tuple[Mask, Column | None, Callable[[int], str]]] = field(default_factory=list)
    excused: Mask | None = None  # rows that the user does not want, and whose faults do not count
    excused_bad: Mask | None = None  # those of them that have a fault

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

    def may_be_square(self) -> bool:
        """Whether it is small enough to be examined as a matrix."""
        width = max(len(self.columns), self.widest_row)
        return len(self) + self.unreadable < _ROWS_FOR_EACH_COLUMN * width + _SPARE_ROWS

    def keep(self, rows: Indices, ready: Mapping[Column, Column] | None = None) -> None:
        """Drops all other rows. The columns are made anew, except those whose successors are `ready`."""
        old = [*self.columns, *filter(None, self.fixed.values())]
        new = {column: (ready or {}).get(column) or column.take(rows) for column in old}
        self.columns = [new[column] for column in self.columns]
        self.fixed = {role: column and new[column] for role, column in self.fixed.items()}
        self.rows = self.rows[rows]
        self.bad = None if self.bad is None else self.bad[rows]

    def drop_last(self, count: int) -> None:
        kept = len(self) - count
        self.rows = self.rows[:kept]
        self.columns = [
            replace(column, cells=column.cells[:kept], native=None if column.native is None else column.native[:kept])
            for column in self.columns
        ]

    def reject(self, bad: Mask, column: Column | None, cause: Callable[[int], str]) -> None:
        """Marks bad rows. `good_rows` decides what becomes of them."""
        if not bad.any():
            return
        self.rejections.append((bad, column, cause))
        if self.excused is not None and self.excused_bad is not None:
            self.excused_bad |= bad & self.excused
            bad = bad & ~self.excused
        fresh = np.flatnonzero(bad if self.bad is None else bad & ~self.bad)
        if len(fresh):
            self.bad = bad if self.bad is None else self.bad | bad
            self.faults += [self.error(index, column, cause(index)) for index in fresh[:LISTED_BAD_ROWS].tolist()]

    def excuse(self, rows: Mask) -> None:
        """These rows are not bad, whatever has been or will be found in them."""
        self.excused, self.excused_bad = rows, np.zeros_like(rows)
        rejections, self.rejections = self.rejections, []
        if rejections and all(len(bad) == len(rows) for bad, _, _ in rejections):  # else rows have moved since
            self.faults = [fault for fault in self.faults if fault.row not in self.rows]
            self.bad = None
            for rejection in rejections:
                self.reject(*rejection)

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
        elif could_skip and len(self) > 1:
            lines[0] += f"; {spelled('skip_bad_rows')} leaves the row out"
        option = "skip_bad_rows" if could_skip else None
        return InputError("\n".join(lines), self.file, first.row, first.column, option=option)


def numbered_rows(count: int) -> Ints:
    return np.arange(1, count + 1, dtype=np.int32)


@dataclass(eq=False)
class NetworkTables:
    """The tables that one source gives for a network, and what its format says about them."""

    links: Table
    places: Table | None = None
    changes: Table | None = None
    mode_names: Table | None = field(default=None, kw_only=True)
    cost: str | None = None  # what the format costs its links in, unless the user chooses
    mode_lists: Callable[[list[str]], list[list[str]]] | None = None  # from distinct cells to the modes in each
    mode_groups: dict[str, tuple[str, ...]] = field(default_factory=dict)  # names that stand for several modes
    may_lack_coordinates: bool = False  # links without coordinates are a known trait of the format, not bad rows
    holds_given_places: bool = False  # the format has itself read the places that the user gave
    added_places: Table | None = None  # those that the user gave, beside the source's own
    shapes: Shapes | None = None  # a line for each row of the links
    turns: Turns = field(default_factory=Turns)  # with the links numbered as their rows
    attributes: Attributes = field(default_factory=Attributes)  # of each row, and never taken for a role or a measure
    credit: str | None = None
    is_matrix: bool = False
    lists_tasks: bool = False  # the rows of `links` are tasks
    is_layer: bool = False  # of a GIS
    two_way_unless_stated: bool = False  # as drawn lines are

    def _present(self) -> list[Table]:
        return [
            table
            for table in (self.links, self.places, self.added_places, self.changes, self.mode_names)
            if table is not None
        ]

    def notes(self) -> tuple[str, ...]:
        return tuple(dict.fromkeys(note for table in self._present() for note in table.notes))

    def skipped_rows(self) -> int:
        return sum(table.skipped for table in self._present())
