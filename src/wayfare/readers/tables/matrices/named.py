"""A matrix that has the same names down its side and along its top."""

from collections.abc import Callable, Sequence
from itertools import product

import numpy as np

from wayfare.model.base.arrays import Ints
from wayfare.readers.tables.end_headers import PLAIN_FROM, PLAIN_TO
from wayfare.readers.tables.matrices.grid import Grid, Sort
from wayfare.readers.tables.matrices.layout import (
    MOST_LABEL_COLUMNS,
    MOST_ROWS_ABOVE,
    SMALLEST_BY_SHAPE_ALONE,
    MatrixLayout,
    are_names,
    holds_costs,
    is_margin,
    names_a_place,
)
from wayfare.readers.tables.quantities import is_quantity


def _is_header(grid: Grid, top: int, side: int) -> bool:
    """A symmetric block of numbers also has its first row down its first column, and that row is no header."""
    corner, names = grid.codes[top, side], grid.codes[top, side + 1 :]
    names = names[names != 0]
    if grid.sorts[corner] == Sort.TEXT or grid.is_text(names).all():
        return True
    if grid.sorts[corner] == Sort.BLANK:
        return bool(grid.is_text(names).any()) or are_names(grid, names)
    if grid.sorts[corner] == Sort.MARK and grid.is_text(names).any():
        return True
    return len(names) >= SMALLEST_BY_SHAPE_ALONE and np.array_equal(grid.values[names], np.arange(1, len(names) + 1))


def _matching_sides(grid: Grid) -> tuple[int, int] | None:
    """The row and the column that share most names, if they share most of theirs."""
    height, width = grid.codes.shape
    tops = [grid.keys(grid.codes[top]) for top in range(min(MOST_ROWS_ABOVE, height - 1))]
    sides = [grid.keys(grid.codes[:, side]) for side in range(min(MOST_LABEL_COLUMNS, width - 1))]
    best, most = None, 1
    for top, side in product(range(len(tops)), range(len(sides))):
        across = [key for key in tops[top][side + 1 :] if key]
        down = [key for key in sides[side][top + 1 :] if key]
        shared = len(set(across) & set(down))
        if shared > most and shared > min(len(across), len(down)) / 2 and _is_header(grid, top, side):
            best, most = (top, side), shared
    return best


def _with_a_corner(grid: Grid, top: int, side: int) -> Grid:
    """R writes a header without a corner cell, so that each name stands one column too far left."""
    corner, first_name = grid.keys(grid.codes[top : top + 2, side])
    if corner and corner == first_name and corner not in grid.keys(grid.codes[top, side + 1 :]):
        return grid.shifted_right((np.arange(len(grid.codes)) == top).astype(np.int32))
    return grid


def _end_of_first_table(codes: Ints, top: int, side: int) -> int:
    """The row where the names along the top stand again, after all of them have had a row of their own."""
    named = side + 1 + np.flatnonzero(codes[top, side + 1 :])
    names = codes[top, named]
    repeats = np.flatnonzero((codes[:, named] == names).all(axis=1))
    return next((int(at) for at in repeats if np.isin(names, codes[top + 1 : at, side]).all()), len(codes))


def _first_table(grid: Grid, top: int, side: int) -> Grid:
    """Without a second matrix that stands under the first or beside it."""
    bottom = _end_of_first_table(grid.codes, top, side)
    right = _end_of_first_table(grid.codes[:bottom].T, side, top)
    return grid.only(np.arange(bottom), np.arange(right))


def _positions(keys: Sequence[str], after: int, wanted: Callable[[str], bool]) -> list[int]:
    return [at for at in range(after + 1, len(keys)) if wanted(keys[at])]


def _without_empty_repeats(grid: Grid, rows: list[int], down: Sequence[str], columns: list[int]) -> list[int]:
    """A name that stands under the table once more, with no costs, is a note."""
    first = {down[at]: at for at in reversed(rows)}
    return [at for at in rows if first[down[at]] == at or grid.codes[at, columns].any()]


def _labels(grid: Grid, rows: Sequence[int], first_column: int, side: int) -> list[str] | None:
    """The names beside places that are known by their numbers."""
    if grid.is_text(grid.codes[rows, side]).any():
        return None
    before = grid.codes[rows, :first_column].T
    return next((grid.texts(codes) for codes in before if grid.is_text(codes).all()), None)


def _corner(grid: Grid, top: int, side: int) -> str:
    """The corner cell. `To` beside the rows and `From` above the columns say the same as `To / From` in it."""
    beside, above = (set(grid.keys(np.unique(codes))) for codes in (grid.codes[top + 1 :, :side], grid.codes[:top]))
    if beside.intersection(PLAIN_TO) and above.intersection(PLAIN_FROM):
        return "To / From"
    return grid.texts(grid.codes[top, side : side + 1])[0]


def _are_the_same_places(grid: Grid, rows: Sequence[int], columns: Sequence[int]) -> bool:
    """Zeros where these rows and columns cross show that their names are only spelled in two ways."""
    return len(rows) == len(columns) and bool((grid.sort(grid.codes[rows, columns]) == Sort.ZERO).all())


def _layout_at(grid: Grid, top: int, side: int, doubts: list[str]) -> MatrixLayout | None:
    codes = grid.codes
    down, across = grid.keys(codes[:, side]), grid.keys(codes[top])
    shared = {key for key in set(down[top + 1 :]) & set(across[side + 1 :]) if key and not is_margin(key)}
    columns = _positions(across, side, shared.__contains__)
    rows = _without_empty_repeats(grid, _positions(down, top, shared.__contains__), down, columns)
    if not shared or not holds_costs(grid, codes[np.ix_(rows, columns)]):
        return None

    def is_another_place(key: str) -> bool:
        return key not in shared and names_a_place(key)

    more_rows = [at for at in _positions(down, top, is_another_place) if holds_costs(grid, codes[at, columns])]
    more_columns = [
        at
        for at in _positions(across, side, is_another_place)
        if is_quantity(across[at]) and holds_costs(grid, codes[rows, at])
    ]
    one_sided = grid.texts(np.concatenate([codes[more_rows, side], codes[top, more_columns]]))
    if _are_the_same_places(grid, more_rows, more_columns):
        one_sided = []
        for row, column in zip(more_rows, more_columns, strict=True):
            across[column] = down[row]
    rows, columns = sorted(rows + more_rows), sorted(columns + more_columns)

    origins, destinations = grid.texts(codes[rows, side]), grid.texts(codes[top, columns])
    spelling = {down[at]: name for at, name in zip(rows, origins, strict=True)}
    if len(spelling) == len(set(origins)):  # else two places differ only in case or accents
        destinations = [spelling.get(across[at], name) for at, name in zip(columns, destinations, strict=True)]
    labels = _labels(grid, rows, columns[0], side)
    corner = _corner(grid, top, side)
    return MatrixLayout(
        grid, np.array(rows), np.array(columns), origins, destinations, labels, doubts, one_sided, corner
    )


def named_on_both_sides(grid: Grid) -> MatrixLayout | None:
    found = _matching_sides(grid)
    if found is None:
        return None
    top, side = found
    first = _first_table(_with_a_corner(grid, top, side), top, side)
    is_alone = first.codes.shape == grid.codes.shape
    doubts = [] if is_alone else ["it holds several matrices, and only the first is read"]
    return _layout_at(first, top, side, doubts)
