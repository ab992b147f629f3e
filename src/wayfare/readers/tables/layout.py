"""Finds where the rows of a table begin and end among titles, notes and totals."""

import re
from collections import Counter
from collections.abc import Sequence

import numpy as np
import pyarrow.compute as pc

from wayfare.errors import InputError
from wayfare.model.arrays import Indices, Mask, matches, positions, take, text, to_numpy, whole
from wayfare.model.spelling import counted, loose, squeezed
from wayfare.readers.options import TableOptions
from wayfare.readers.tables.columns import Column
from wayfare.readers.tables.numbers import looks_numeric, read_numbers
from wayfare.readers.tables.roles import Kind, usual
from wayfare.readers.tables.table import Table

Cells = Sequence[str]
SAMPLE_ROWS = 200
_SAMPLED_CELLS = 20
_MOST_EXAMINED_COMMENTS = 200  # if all of these are rows, so are the rest
_END_MARK = re.compile(r"(?i)eof|end( of (input|file|data))?")
_TOTAL = re.compile(
    r"(grand |sub-? ?)?(totals?|totale|totaal|totalt|sum|summe|suma|somme|gesamt\w*|razem|итого|всего|"
    r"合計|合计|总计|합계)\b.{0,20}"
)


def filled(cells: Cells) -> int:
    return sum(1 for cell in cells if cell)


def is_comment(cells: Cells) -> bool:
    return bool(cells) and ((cells[0] == "#" and filled(cells) == 1) or cells[0].startswith(("# ", "##")))


def is_remark(cells: Cells) -> bool:
    """A comment above the table, where other marks than `#` are usual too."""
    return is_comment(cells) or (bool(cells) and (cells[0] in ("%", "//") or cells[0].startswith(("% ", "%%", "// "))))


def _column(rows: Sequence[Cells], position: int) -> list[str]:
    return [row[position] for row in rows if position < len(row) and row[position]]


def _mostly_numeric(cells: Cells) -> bool:
    return sum(map(looks_numeric, cells)) > len(cells) / 2


def is_recognised(cells: Cells, kind: Kind, options: TableOptions) -> bool:
    named = {squeezed(str(options.columns.get(role, ""))) for role in kind.key_roles}
    keys = {squeezed(cell) for cell in cells if not looks_numeric(cell)}
    if not keys:
        return False
    if usual("lat", list(keys)) and usual("lon", list(keys)):  # any kind of table may hold points
        return True
    return bool((named - {""}) & keys) or kind.recognises([cell for cell in cells if cell])


def _reappears(cells: Cells, below: Sequence[Cells]) -> bool:
    """Whether the first two cells are among the names further down, as only data would be."""
    names = {cell for row in below if row != cells for cell in row[:2]}
    return any(cell in names for cell in cells[:2] if cell)


def _looks_like_header(cells: Cells, below: Sequence[Cells], kind: Kind) -> bool:
    numeric = [at for at in range(len(cells)) if _mostly_numeric(_column(below, at))]
    corner, *names = cells
    if not corner and len(names) > 1 and set(_column(below, 0)) <= set(names) and _column(below, 0):
        return True
    if numeric:
        words = [at for at in numeric if cells[at] and not looks_numeric(cells[at])]
        return bool(words) and not (len(words) == 1 and len(cells) <= 4 and words[0] > 1 and _reappears(cells, below))
    if any(map(looks_numeric, filter(None, cells))) or (kind.single_column and len(cells) == 1):
        return False
    return not _reappears(cells, below)


def find_start(
    rows: Sequence[Cells], numbers: Sequence[int], kind: Kind, options: TableOptions, file: str
) -> tuple[int, bool]:
    """The position in `rows`, which are trimmed and not blank, where the table starts, and whether that is a header."""
    if options.header_row:
        if options.header_row not in numbers:
            raise InputError("the header row is blank or beyond the end", file, options.header_row, option="header_row")
        return numbers.index(options.header_row), True
    plain = [at for at, cells in enumerate(rows) if not is_remark(cells)]
    widths = Counter(filled(rows[at]) for at in plain)
    wider_rows = sum(count for width, count in widths.items() if width > 1)
    rows_of_one_name = widths[1] if kind.single_column else 0
    least = 2 if wider_rows > rows_of_one_name else 1
    wide = [at for at in plain if filled(rows[at]) >= least]
    if not wide:
        raise InputError("there is no table in it", file)
    if options.header_row == 0:
        return wide[0], False
    typical = Counter(filled(rows[at]) for at in wide).most_common(1)[0][0]
    full = [at for at in wide if filled(rows[at]) >= typical]
    comments = [at for at in reversed(range(wide[0])) if is_comment(rows[at]) and filled(rows[at]) >= typical > 1]
    widest = max(wide[:50], key=lambda at: filled(rows[at]))
    for at in [*full[:4], *(at for at in wide[:50] if at <= full[:4][-1]), *comments, widest]:
        numeric = any(map(looks_numeric, filter(None, rows[at])))
        if is_recognised(rows[at], kind, options) and not (
            numeric and (at > wide[0] or _reappears(rows[at], rows[at + 1 :]))
        ):
            return at, True
    for at in [wide[0], full[0]]:
        if filled(rows[at]) >= typical - 1 and _looks_like_header(rows[at], [rows[i] for i in wide if i > at], kind):
            return at, True
    if _are_counts([rows[at] for at in wide if at < full[0]], len(full)):
        return full[0], False
    return _first_full_row(rows, wide[0], typical), False


def _are_counts(rows: Sequence[Cells], rows_below: int) -> bool:
    """Whether this is a line that counts the places and the links, as contest inputs begin."""
    numbers = [cell for cells in rows for cell in cells if cell]
    # A line that ends in a separator is a row with a blank, such as a task without predecessors.
    if len(rows) != 1 or not rows[0][-1] or not all(map(str.isdecimal, numbers)):
        return False
    return any(int(number) == rows_below or int(number) > rows_below > SAMPLE_ROWS / 2 for number in numbers)


def _first_full_row(rows: Sequence[Cells], first: int, typical: int) -> int:
    """A row just above may begin with a name such as `# 5 Dock`. `drop_comments` decides what it is."""
    while first and is_comment(rows[first - 1]) and filled(rows[first - 1]) == typical > 1:
        first -= 1
    return first


def note_start(table: Table, skipped: int, header_row: int | None) -> None:
    if skipped:
        table.note(f"passed over {counted(skipped, 'row')} of title or notes above the table")
    table.note(
        "there is no header, so columns go by number" if header_row is None else f"the header is row {header_row}"
    )


def _holds(column: Column, cell: str) -> bool:
    return bool(pc.any(pc.equal(column.text(), text(cell))).as_py())


def _is_commented_out(table: Table, index: int, plain: Indices) -> bool:
    """Whether a row that begins with `# ` is a comment or was put out of use, and is no row like the rest."""
    first, *others = table.columns
    cell = first.cell(index)
    if any(_holds(column, cell) for column in others):
        return False
    numeric = [column for column in others if _mostly_numeric([column.cell(at) for at in plain[:_SAMPLED_CELLS]])]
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


def drop_headings(table: Table, ends: Sequence[Column]) -> None:
    """Drops what stands between the sections of a table: the header again, and a heading alone in its row."""
    start, end = (column.text() for column in ends)
    dropped = np.zeros(len(table), np.bool_)
    if table.has_header:
        dropped |= to_numpy(pc.equal(end, text(ends[1].name))) & to_numpy(pc.equal(start, text(ends[0].name)))
    incomplete = np.flatnonzero(to_numpy(pc.binary_length(end)) == 0)
    incomplete = incomplete[incomplete < len(table) - 1]
    if 0 < len(incomplete) < len(table) / 2 and len(table.columns) > 2:
        first, *others = (column.take(incomplete) for column in table.columns)
        alone = np.logical_and.reduce([column.blanks() for column in others])
        is_word = matches(first.text(), r"\pL")
        is_place = (positions(first.text(), whole(end)) >= 0) | (
            positions(first.text(), take(start, np.setdiff1d(np.arange(len(table)), incomplete))) >= 0
        )
        dropped[incomplete[alone & is_word & ~is_place]] = True
    if dropped.any():
        first_row = table.rows[dropped.argmax()]
        table.note(f"passed over {counted(int(dropped.sum()), 'heading')} between the rows, from row {first_row} on")
        table.keep(np.flatnonzero(~dropped))


def _is_sum(table: Table, column: Column, index: int) -> bool:
    try:
        values = read_numbers(table, column).floats()
    except InputError:
        return False
    return bool(values[index] > 0 and np.isclose(values[:index].sum(), values[index]))


def drop_footer(table: Table, keys: Sequence[Column]) -> None:
    """Drops totals rows, and notes that stand apart under the table. `keys` are the columns that a row must fill."""
    end = len(table)
    candidate = end
    while candidate > max(1, len(table) - 20):
        candidate -= 1
        cells = {column: cell for column in table.columns if (cell := column.cell(candidate))}
        incomplete = any(key not in cells for key in keys)
        first = next(iter(cells.values()), "")
        labelled = _TOTAL.fullmatch(loose(first)) is not None
        numeric = [column for column, cell in cells.items() if column not in keys and looks_numeric(cell)]
        if (
            _END_MARK.fullmatch(" ".join(cells.values()))
            or (labelled and incomplete)
            or (
                (labelled or not any(key in cells for key in keys))
                and any(_is_sum(table, column, candidate) for column in numeric)
            )
        ):
            end = candidate
        elif len(cells) > 1 or not incomplete:
            break
        elif table.rows[candidate] > table.rows[candidate - 1] + 1 and (" " in first or not cells):
            end = candidate
    if end < len(table):
        table.note(f"passed over the totals or notes from row {table.rows[end]} on")
        table.drop_last(len(table) - end)


def require_rows(table: Table) -> None:
    if len(table) == 0:
        table.good_rows()
        raise InputError("there is a header and no rows" if table.columns else "there are no rows", table.file)
