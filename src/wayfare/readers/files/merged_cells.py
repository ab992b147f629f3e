"""Gives a merged cell's value to the rows and columns that it covers on the screen."""

import datetime
from bisect import bisect_left, bisect_right
from collections.abc import Sequence
from typing import Any, NamedTuple

from wayfare import limits

Grid = dict[int, list[Any]]
"""The rows that are not blank, by their number from 1. All have the same width."""


class Merge(NamedTuple):
    """Rows count from 1 and columns from 0, as in a `Grid`. The last of each is included."""

    top: int
    bottom: int
    left: int
    right: int


def _is_blank(cell: object) -> bool:
    return isinstance(cell, str) and not cell.strip()


def _is_amount(cell: object) -> bool:
    """A number, or text such as `$5` or `2 days` that is mostly one."""
    if isinstance(cell, str):
        return any(letter.isdigit() for letter in cell.strip()[:2])
    return not isinstance(cell, datetime.date)


def _between(numbers: Sequence[int], first: int, last: int) -> Sequence[int]:
    return numbers[bisect_left(numbers, first) : bisect_right(numbers, last)]


def _header_block(grid: Grid, merges: list[Merge]) -> tuple[int, int] | None:
    """The first and last row of a header in which some names are merged down, and others across their subheadings."""
    top = min((merge.top for merge in merges if merge.bottom > merge.top and _shares_row(grid, merge)), default=None)
    if top is None or any(_is_amount(cell) for cell in grid[top]):
        return None
    in_row = [merge for merge in merges if merge.top == top]
    bottom = max(merge.bottom for merge in in_row)
    groups = [merge for merge in in_row if merge.right > merge.left and merge.bottom < bottom]
    has_subheadings = bottom in grid and any(
        sum(not _is_blank(cell) for cell in grid[bottom][merge.left : merge.right + 1]) > 1 for merge in groups
    )
    return (top, bottom) if has_subheadings else None


def _shares_row(grid: Grid, merge: Merge) -> bool:
    """A title or a footnote has its row to itself."""
    return any(not _is_blank(cell) for at, cell in enumerate(grid[merge.top]) if at != merge.left)


def _fold_header(grid: Grid, top: int, bottom: int) -> None:
    """Makes one row of the header: `Rate` over `20ft` is `Rate 20ft`. A name that labels a row stays as it is."""
    rows = [grid.pop(number) for number in list(grid) if top <= number < bottom] + [grid[bottom]]
    labels = {cell for number, row in grid.items() if number > bottom for cell in row if isinstance(cell, str)}
    for at, cells in enumerate(zip(*rows, strict=True)):
        parts = list(dict.fromkeys(cell for cell in cells if not _is_blank(cell)))
        if len(parts) > 1 and parts[-1] not in labels:
            grid[bottom][at] = " ".join(str(part).removesuffix(".0") for part in parts)


def fill_merged(grid: Grid, merges: Sequence[Merge], where: str) -> None:
    """A value holds for all its rows. Across columns only an amount does, and a heading over subheadings.

    Rows and columns that hold nothing else stay blank, for a cell that is merely drawn large is still one cell.
    """
    rows = list(grid)
    width = len(grid[rows[0]]) if rows else 0
    merges = [
        merge
        for merge in merges
        if merge.top in grid and merge.left < width and not _is_blank(grid[merge.top][merge.left])
    ]
    if not merges:
        return
    columns = [at for at in range(width) if any(not _is_blank(row[at]) for row in grid.values())]
    header = _header_block(grid, merges)
    covered = 0
    for merge in sorted(merges):
        value = grid[merge.top][merge.left]
        in_header = header is not None and header[0] <= merge.top <= header[1]
        across = merge.right > merge.left and (in_header or _is_amount(value)) and _shares_row(grid, merge)
        its_columns = _between(columns, merge.left, merge.right if across else merge.left)
        for number in _between(rows, merge.top, merge.bottom):
            for at in its_columns:
                grid[number][at] = value
            covered += len(its_columns)
        limits.SHEET_CELLS.check(covered, where)  # only merges that overlap can exceed it
    if header is not None:
        _fold_header(grid, *header)
