"""Finds where the rows of a table begin and end among titles, notes and totals."""

import re
from collections import Counter
from collections.abc import Sequence

import numpy as np

from wayfare.errors import InputError
from wayfare.model.spelling import counted, loose, squeezed
from wayfare.readers.options import TableOptions
from wayfare.readers.tables.columns import Column
from wayfare.readers.tables.numbers import looks_numeric, read_numbers
from wayfare.readers.tables.roles import Kind
from wayfare.readers.tables.table import Table

Cells = Sequence[str]
SAMPLE_ROWS = 200
_TOTAL = re.compile(
    r"(grand |sub-? ?)?(totals?|totale|totaal|totalt|sum|summe|suma|somme|gesamt\w*|razem|итого|всего|"
    r"合計|合计|总计|합계)\b.{0,20}"
)


def filled(cells: Cells) -> int:
    return sum(1 for cell in cells if cell)


def is_comment(cells: Cells) -> bool:
    return bool(cells) and ((cells[0] == "#" and filled(cells) == 1) or cells[0].startswith(("# ", "##")))


def _column(rows: Sequence[Cells], position: int) -> list[str]:
    return [row[position] for row in rows if position < len(row) and row[position]]


def _mostly_numeric(cells: Cells) -> bool:
    return sum(map(looks_numeric, cells)) > len(cells) / 2


def is_recognised(cells: Cells, kind: Kind, options: TableOptions) -> bool:
    named = {squeezed(str(options.columns.get(role, ""))) for role in kind.key_roles}
    keys = {squeezed(cell) for cell in cells if not looks_numeric(cell)}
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
    plain = [at for at, cells in enumerate(rows) if not is_comment(cells)]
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
    comments = [at for at in range(wide[0]) if is_comment(rows[at]) and filled(rows[at]) == typical > 1]
    for at in [*full[:4], *(at for at in wide[:50] if at <= full[:4][-1]), *comments[-1:]]:
        numeric = any(map(looks_numeric, filter(None, rows[at])))
        if is_recognised(rows[at], kind, options) and not (
            numeric and (at > wide[0] or _reappears(rows[at], rows[at + 1 :]))
        ):
            return at, True
    for at in [wide[0], full[0]]:
        if filled(rows[at]) >= typical - 1 and _looks_like_header(rows[at], [rows[i] for i in wide if i > at], kind):
            return at, True
    return wide[0], False


def note_start(table: Table, skipped: int, header_row: int | None) -> None:
    if skipped:
        table.note(f"passed over {counted(skipped, 'row')} of title or notes above the table")
    table.note(
        "there is no header, so columns go by number" if header_row is None else f"the header is row {header_row}"
    )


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
        if (labelled and incomplete) or (
            (labelled or not any(key in cells for key in keys))
            and any(_is_sum(table, column, candidate) for column in numeric)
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
