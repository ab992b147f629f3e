"""Leaves the rows that are tasks or courses, all of them and no others."""

import re
from dataclasses import replace

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from wayfare.errors import WayfareError
from wayfare.model.base.arrays import Mask, matches, text, texts, to_numpy, whole
from wayfare.model.base.spelling import counted, loose
from wayfare.readers.tables.cells import sample
from wayfare.readers.tables.columns import Column, distinct_names
from wayfare.readers.tables.plans.headers import hints_at_anything
from wayfare.readers.tables.table import Table

_FEWEST_COLUMNS_FOR_HEADINGS = 4  # in a narrower table, a row with one cell may be a task that lacks its duration
_SUBTOTAL = (
    r"(?i)^\s*((sub|grand|semester|term|year|phase)[- \d]*)?(totals?|totale|summe|gesamt|итого|合计|小计)"
    r"( (credits?|credit hours|units|hours|days|ects))?:?\s*$"
)


def keep_rows(table: Table, kept: Mask) -> None:
    table.keep(np.flatnonzero(kept))


def with_long_rows(table: Table) -> Table | None:
    """The table with unnamed columns for the cells that run past its last one, where a list may have spilled."""
    if not table.unreadable or table.as_it_stands is None:
        return None
    try:
        wide = table.as_it_stands()
    except WayfareError:
        return None
    keep_rows(wide, wide.rows >= min([*table.rows[:1], *(fault.row or 0 for fault in table.faults)]))
    names = distinct_names([*table.headers, *[""] * (len(wide.columns) - len(table.columns))])
    columns = [replace(column, name=name) for column, name in zip(wide.columns, names, strict=True)]
    return replace(wide, columns=columns, has_header=table.has_header, notes=table.notes)


def _pattern(cell: str) -> str:
    """`CS 101` and `MATH 7` look alike."""
    return re.sub(r"[^\W\d]+", "a", re.sub(r"\d+", "0", cell))


def with_first_row(table: Table) -> Table:
    """Among rows that are all text, the first may have been taken for a header. Then it becomes a row again."""
    cells = ["" if column.is_unnamed else column.name for column in table.columns]
    if not table.has_header or table.options.header_row or not len(table) or hints_at_anything(filter(None, cells)):
        return table
    first, *others = table.columns
    is_named = any(cells[0] in re.split("[;,] ?", cell) for column in others for cell in sample(column))
    if not is_named and not ("0" in _pattern(cells[0]) and _pattern(cells[0]) in map(_pattern, sample(first))):
        return table
    columns = [
        Column(name, pa.concat_arrays([texts([cell]), whole(column.text())]))
        for name, cell, column in zip(distinct_names([""] * len(cells)), cells, table.columns, strict=True)
    ]
    table.note("the first row is no header, although it looks like one")
    return replace(table, columns=columns, rows=np.insert(table.rows, 0, table.rows[0] - 1), has_header=False)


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
    if may_lack_cells or len(table.columns) < _FEWEST_COLUMNS_FOR_HEADINGS:
        lone &= key is not None and key.blanks()  # a name alone may be a task here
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


def drop_subtotals(table: Table, key: Column, title: Column | None, linking: list[Column]) -> bool:
    """Drops the totals of each term, which wait for nothing. True if there were any."""
    totals = matches(key.text(), _SUBTOTAL)
    if title is not None:
        totals = totals | (matches(title.text(), _SUBTOTAL) & key.blanks())
    if not totals.any():
        return False
    for column in linking:
        totals = totals & column.blanks() & ~matches(column.text(), _SUBTOTAL).any()
    if not totals.any() or totals.all():
        return False
    count, row = counted(int(totals.sum()), "row"), table.rows[totals.argmax()]
    table.warn(f"passed over {count} of totals; the first is row {row}")
    keep_rows(table, ~totals)
    return True
