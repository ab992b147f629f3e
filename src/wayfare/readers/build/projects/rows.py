"""Leaves only the rows that are tasks or courses."""

from dataclasses import replace

import numpy as np
import pyarrow.compute as pc

from wayfare.model.arrays import Mask, matches, take, text, to_numpy
from wayfare.model.spelling import counted, loose
from wayfare.readers.tables.columns import Column
from wayfare.readers.tables.table import Table

_FEWEST_COLUMNS_FOR_HEADINGS = 4  # in a narrower table, a row with one cell may be a task that lacks its duration


def keep_rows(table: Table, kept: Mask) -> None:
    rows = np.flatnonzero(kept)
    table.rows = table.rows[rows]
    table.columns = [
        replace(column, cells=take(column.cells, rows), native=None if column.native is None else column.native[rows])
        for column in table.columns
    ]


def drop_second_table(table: Table) -> None:
    """GanttProject lists its resources under the tasks, after a gap and with a header that begins in the same way."""
    header = [loose(name) for name in table.headers[:2]]
    for index in (np.flatnonzero(np.diff(table.rows) > 1) + 1).tolist():
        cells = [loose(column.cell(index)) for column in table.columns]
        if table.has_header and cells[:2] == header and cells != list(map(loose, table.headers)):
            start = int(table.rows[index])
            table.note(f"passed over a second table, from row {start} on")
            table.faults = [fault for fault in table.faults if (fault.row or 0) < start]
            table.drop_last(len(table) - index)
            return


def drop_headings(table: Table, key: Column | None, may_lack_cells: bool) -> None:
    """Drops the rows that hold one cell and no more: the title of a phase, or an id alone."""
    filled = sum(~column.blanks() for column in table.columns)
    lone = np.asarray(filled <= 1)
    if key is not None and (may_lack_cells or len(table.columns) < _FEWEST_COLUMNS_FOR_HEADINGS):
        lone &= key.blanks() & ~matches(table.columns[-1].text(), r"\S") & matches(table.columns[0].text(), r"\pL")
    elif may_lack_cells:
        lone[:] = False
    if lone.any() and not lone.all():
        first = table.rows[lone.argmax()]
        table.warn(
            f"passed over {counted(int(lone.sum()), 'row')} with a single cell, as headings; the first is row {first}"
        )
        keep_rows(table, ~lone)


def drop_section_rows(table: Table) -> None:
    """In a wide course list, drops each repeat of the header, and the titles that stand alone in the first column."""
    if len(table.columns) < _FEWEST_COLUMNS_FOR_HEADINGS:
        return
    first, second, *others = table.columns
    is_repeat = to_numpy(pc.and_(pc.equal(first.text(), text(first.name)), pc.equal(second.text(), text(second.name))))
    is_title = np.logical_and.reduce([column.blanks() for column in (second, *others)])
    dropped = is_repeat | is_title
    if dropped.any() and not dropped.all():
        count, row = counted(int(dropped.sum()), "row"), table.rows[dropped.argmax()]
        table.warn(f"passed over {count} that only head a section; the first is row {row}")
        keep_rows(table, ~dropped)
