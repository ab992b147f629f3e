"""Finds where a table begins under its titles and remarks, and whether it has a header."""

from collections import Counter
from collections.abc import Sequence
from typing import NamedTuple

from wayfare.errors import InputError
from wayfare.model.base.spelling import counted, squeezed
from wayfare.readers.options import TableOptions
from wayfare.readers.tables.numbers import looks_numeric
from wayfare.readers.tables.roles import Kind, usual
from wayfare.readers.tables.table import Table

Cells = Sequence[str]
SAMPLE_ROWS = 200
_FULL_ROWS_TRIED = 4
_WIDE_ROWS_TRIED = 50
_CELLS_TRIED = 50  # of a column
_WIDEST_BARE_LINK = 4  # two ends, a mode and a cost


def filled(cells: Cells) -> int:
    return sum(1 for cell in cells if cell)


def is_comment(cells: Cells) -> bool:
    return bool(cells) and ((cells[0] == "#" and filled(cells) == 1) or cells[0].startswith(("# ", "##")))


def is_remark(cells: Cells) -> bool:
    """A comment above the table, where other marks than `#` are usual too."""
    return is_comment(cells) or (bool(cells) and (cells[0] in ("%", "//") or cells[0].startswith(("% ", "%%", "// "))))


def _column(rows: Sequence[Cells], position: int) -> list[str]:
    return [row[position] for row in rows if position < len(row) and row[position]]


def mostly_numeric(cells: Cells) -> bool:
    return sum(map(looks_numeric, cells)) > len(cells) / 2


def heads_points(cells: Cells) -> bool:
    return bool(usual("lat", cells) and usual("lon", cells))


def has_its_headers(cells: Cells, kind: Kind, options: TableOptions) -> bool:
    """Whether they are usual for this kind of table, or the user has named one of them."""
    named = {squeezed(str(options.columns.get(role, ""))) for role in kind.key_roles}
    keys = {squeezed(cell) for cell in cells if not looks_numeric(cell)}
    if not keys:
        return False
    return bool((named - {""}) & keys) or kind.recognises([cell for cell in cells if cell])


def is_recognised(cells: Cells, kind: Kind, options: TableOptions) -> bool:
    """Any kind of table may hold points."""
    return has_its_headers(cells, kind, options) or heads_points(cells)


def _reappears(cells: Cells, below: Sequence[Cells]) -> bool:
    """Whether the first two cells are among the names further down, as only data would be."""
    names = {cell for row in below if row != cells for cell in row[:2]}
    return any(cell in names for cell in cells[:2] if cell)


def _has_a_number(cells: Cells) -> bool:
    return any(looks_numeric(cell) for cell in cells if cell)


def _looks_like_header(cells: Cells, below: Sequence[Cells], kind: Kind) -> bool:
    corner, *names = cells
    side = set(_column(below, 0))
    if not corner and len(names) > 1 and side and side <= set(names):
        return True  # of a matrix
    numeric = [at for at in range(len(cells)) if mostly_numeric(_column(below, at)[:_CELLS_TRIED])]
    if numeric:
        wordy = [at for at in numeric if cells[at] and not looks_numeric(cells[at])]
        has_one_bad_cost = len(wordy) == 1 and wordy[0] > 1 and len(cells) <= _WIDEST_BARE_LINK
        return bool(wordy) and not (has_one_bad_cost and _reappears(cells, below))
    if _has_a_number(cells) or (kind.single_column and len(cells) == 1):
        return False
    return not _reappears(cells, below)


class _Body(NamedTuple):
    """The positions of the rows that are neither remarks nor titles."""

    wide: list[int]
    full: list[int]  # those of them that fill the usual number of cells
    usual_width: int


def _body(rows: Sequence[Cells], kind: Kind, file: str) -> _Body:
    widths = {at: filled(cells) for at, cells in enumerate(rows) if not is_remark(cells)}
    wide = [at for at, width in widths.items() if width > 1]
    rows_of_one_name = list(widths.values()).count(1) if kind.single_column else 0
    if len(wide) <= rows_of_one_name:
        wide = [at for at, width in widths.items() if width > 0]
    if not wide:
        raise InputError("there is no table in it", file)
    usual_width = Counter(widths[at] for at in wide).most_common(1)[0][0]
    return _Body(wide, [at for at in wide if widths[at] >= usual_width], usual_width)


def _recognised_header(rows: Sequence[Cells], body: _Body, kind: Kind, options: TableOptions) -> int | None:
    """The first row near the top that has the headers of this kind of table."""
    first_full, first_wide = body.full[:_FULL_ROWS_TRIED], body.wide[:_WIDE_ROWS_TRIED]
    among_them = [at for at in first_wide if at <= first_full[-1]]
    above = reversed(range(body.wide[0]))
    comments = [at for at in above if is_comment(rows[at]) and filled(rows[at]) >= body.usual_width > 1]
    widest = max(first_wide, key=lambda at: filled(rows[at]))
    for at in [*first_full, *among_them, *comments, widest]:
        is_data = _has_a_number(rows[at]) and (at > body.wide[0] or _reappears(rows[at], rows[at + 1 :]))
        if not is_data and is_recognised(rows[at], kind, options):
            return at
    return None


def _likely_header(rows: Sequence[Cells], body: _Body, kind: Kind) -> int | None:
    """A first row that is unlike those below it. It may lack its corner cell."""
    for at in sorted({body.wide[0], body.full[0]}):
        below = [rows[later] for later in body.wide if later > at]
        if filled(rows[at]) >= body.usual_width - 1 and _looks_like_header(rows[at], below, kind):
            return at
    return None


def find_start(
    rows: Sequence[Cells], numbers: Sequence[int], kind: Kind, options: TableOptions, file: str
) -> tuple[int, bool]:
    """The position in `rows`, which are trimmed and not blank, where the table starts, and whether that is a header."""
    if options.header_row:
        if options.header_row not in numbers:
            raise InputError("the header row is blank or beyond the end", file, options.header_row, option="header_row")
        return numbers.index(options.header_row), True
    body = _body(rows, kind, file)
    if options.header_row == 0:
        return body.wide[0], False
    header = _recognised_header(rows, body, kind, options)
    if header is None:
        header = _likely_header(rows, body, kind)
    if header is not None:
        return header, True
    if _are_counts([rows[at] for at in body.wide if at < body.full[0]], len(body.full)):
        return body.full[0], False
    return _first_full_row(rows, body.wide[0], body.usual_width), False


def _are_counts(rows: Sequence[Cells], rows_below: int) -> bool:
    """Whether this is a line that counts the places and the links, as contest inputs begin."""
    numbers = [cell for cells in rows for cell in cells if cell]
    # A line that ends in a separator is a row with a blank, such as a task without predecessors.
    if len(rows) != 1 or not rows[0][-1] or not all(map(str.isdecimal, numbers)):
        return False
    is_only_a_sample = rows_below > SAMPLE_ROWS / 2
    return any(int(number) >= rows_below if is_only_a_sample else int(number) == rows_below for number in numbers)


def _first_full_row(rows: Sequence[Cells], first: int, usual_width: int) -> int:
    """A row just above may begin with a name such as `# 5 Dock`. `drop_comments` decides what it is."""
    while first and is_comment(rows[first - 1]) and filled(rows[first - 1]) == usual_width > 1:
        first -= 1
    return first


def note_start(table: Table, skipped: int, header_row: int | None) -> None:
    if skipped:
        table.note(f"passed over {counted(skipped, 'row')} of title or notes above the table")
    table.note(
        "there is no header, so columns go by number" if header_row is None else f"the header is row {header_row}"
    )
