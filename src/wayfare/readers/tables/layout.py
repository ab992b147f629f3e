"""Undoes the layout of a table that was made to be read by people: comments, headings, totals and notes."""

import re
from collections.abc import Mapping, Sequence

import numpy as np
import pyarrow.compute as pc

from wayfare.errors import InputError
from wayfare.model.base.arrays import Indices, Mask, encode, matches, positions, take, text, to_numpy, whole
from wayfare.model.base.spelling import counted, loose
from wayfare.readers.tables.columns import Column
from wayfare.readers.tables.header_row import mostly_numeric
from wayfare.readers.tables.numbers import looks_numeric, read_numbers
from wayfare.readers.tables.table import Table

_LONGEST_FOOTER = 20  # rows
_LEAST_SHARE_OF_BLANKS = 0.3  # fewer are slips, and no way of writing
_SAMPLED_CELLS = 20
_MOST_EXAMINED_COMMENTS = 200  # if all of these are rows, so are the rest
_END_MARK = re.compile(r"(?i)eof|end( of (input|file|data))?")
_TOTAL = re.compile(
    r"(grand |sub-? ?)?(totals?|totale|totaal|totalt|sum|summe|suma|somme|gesamt\w*|razem|итого|всего|"
    r"合計|合计|总计|합계)\b.{0,20}"
)


def _holds(column: Column, cell: str) -> bool:
    return bool(pc.any(pc.equal(column.text(), text(cell))).as_py())


def _is_commented_out(table: Table, index: int, plain: Indices) -> bool:
    """Whether a row that begins with `# ` is a comment or was put out of use, and is no row like the rest."""
    first, *others = table.columns
    cell = first.cell(index)
    if any(_holds(column, cell) for column in others):
        return False
    numeric = [column for column in others if mostly_numeric([column.cell(at) for at in plain[:_SAMPLED_CELLS]])]
    if not numeric or not all(looks_numeric(column.cell(index)) for column in numeric if column.cell(index)):
        return True
    bare = cell.lstrip("# ")
    if looks_numeric(bare) or not any(column.cell(index) for column in numeric):
        return True
    return any(_holds(column, bare) for column in table.columns)


def drop_comments(table: Table, unquoted: Mask | None = None) -> int:
    """Drops the rows that are comments, though they have the width of a row. Returns their number."""
    marked = matches(table.columns[0].text(), "^#[ #]") & (True if unquoted is None else unquoted)
    if not marked.any():
        return 0
    plain = np.flatnonzero(~marked)
    examined = np.flatnonzero(marked)[:_MOST_EXAMINED_COMMENTS].tolist()
    rows = [index for index in examined if not _is_commented_out(table, index, plain)]
    if rows:
        table.note(f"row {table.rows[rows[0]]} begins with '#', and is read as a row, since it is filled like one")
        marked[rows] = False
        if len(rows) == _MOST_EXAMINED_COMMENTS:
            return 0
    table.keep(np.flatnonzero(~marked))
    return int(marked.sum())


def _repeated_headers(table: Table, ends: Sequence[Column]) -> Mask:
    """A link may join two places that are named like the headers of the ends. It has a number beside them."""
    repeated: Mask = np.full(len(table), table.has_header)
    for column in ends:
        if repeated.any():
            repeated &= to_numpy(pc.equal(column.text(), text(column.name)))
    rows = np.flatnonzero(repeated)
    for column in table.columns if len(rows) else []:
        if not looks_numeric(column.name):
            repeated[rows[matches(column.take(rows).text(), r"^\s*[\d.,]+\s*$")]] = False
    return repeated


def _lone_headings(table: Table, ends: Sequence[Column]) -> Indices:
    """The rows above the last that hold only a first cell, with words that name no place."""
    start, end = (column.text() for column in ends)
    lacks_an_end = to_numpy(pc.binary_length(end)) == 0
    lacks_an_end[-1] = False
    rows = np.flatnonzero(lacks_an_end)
    if not 0 < len(rows) < len(table) / 2 or len(table.columns) == len(ends):
        return rows[:0]
    first, *others = (column.take(rows) for column in table.columns)
    is_alone = np.logical_and.reduce([column.blanks() for column in others])
    is_start = positions(first.text(), take(start, np.flatnonzero(~lacks_an_end))) >= 0
    is_end = positions(first.text(), whole(end)) >= 0
    return np.asarray(rows[is_alone & matches(first.text(), r"\pL") & ~is_start & ~is_end])


def drop_headings(table: Table, ends: Sequence[Column]) -> None:
    """Drops what stands between the sections of a table: the header again, and a heading alone in its row."""
    dropped = _repeated_headers(table, ends)
    dropped[_lone_headings(table, ends)] = True
    if dropped.any():
        first_row = table.rows[dropped.argmax()]
        table.note(f"passed over {counted(int(dropped.sum()), 'heading')} between the rows, from row {first_row} on")
        table.keep(np.flatnonzero(~dropped))


def fill_down(table: Table, start: Column) -> None:
    """Where a start is written once above the rows that share it, as in a pivot table, they all get it."""
    blank = to_numpy(pc.binary_length(start.text())) == 0
    if start not in table.columns or blank[0] or blank.sum() < max(2, _LEAST_SHARE_OF_BLANKS * len(table)):
        return
    written = np.flatnonzero(~blank)
    if len(encode(take(start.text(), written))[1]) < len(written):
        return
    table.columns[table.columns.index(start)] = start.take(written[np.cumsum(~blank) - 1])
    table.warn(f"a blank in {start.name!r}, as in row {table.rows[blank.argmax()]}, is read as the name above it")


def _is_sum(table: Table, column: Column, index: int) -> bool:
    try:
        values = read_numbers(table, column).floats()
    except InputError:
        return False
    return bool(values[index] > 0 and np.isclose(values[:index].sum(), values[index]))


def _is_total(table: Table, index: int, cells: Mapping[Column, str], keys: Sequence[Column]) -> bool:
    """By its label and a missing key, or by a number that is the sum of those above it."""
    is_labelled = _TOTAL.fullmatch(loose(next(iter(cells.values()), ""))) is not None
    filled_keys = sum(key in cells for key in keys)
    if is_labelled and filled_keys < len(keys):
        return True
    numeric = [column for column, cell in cells.items() if column not in keys and looks_numeric(cell)]
    return (is_labelled or filled_keys == 0) and any(_is_sum(table, column, index) for column in numeric)


def _start_of_footer(table: Table, keys: Sequence[Column]) -> int:
    start = len(table)
    for index in reversed(range(max(1, len(table) - _LONGEST_FOOTER), len(table))):
        cells = {column: cell for column in table.columns if (cell := column.cell(index))}
        line = " ".join(cells.values())
        stands_apart = table.rows[index] > table.rows[index - 1] + 1
        if _END_MARK.fullmatch(line) or _is_total(table, index, cells, keys):
            start = index
        elif len(cells) > 1 or all(key in cells for key in keys):
            break
        elif stands_apart and (" " in line or not line):
            start = index
    return start


def drop_footer(table: Table, keys: Sequence[Column]) -> None:
    """Drops totals rows, and notes that stand apart under the table. `keys` are the columns that a row must fill."""
    start = _start_of_footer(table, keys)
    if start < len(table):
        table.note(f"passed over the totals or notes from row {table.rows[start]} on")
        table.drop_last(len(table) - start)


def require_rows(table: Table) -> None:
    if len(table) == 0:
        table.good_rows()
        raise InputError("there is a header and no rows" if table.columns else "there are no rows", table.file)
