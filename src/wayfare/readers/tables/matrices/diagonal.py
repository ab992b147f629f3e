"""A matrix that lacks names on one side or both, and is known by its diagonal or its symmetry."""

from collections.abc import Iterable
from itertools import product
from typing import NamedTuple

import numpy as np

from wayfare.model.base.arrays import Ints
from wayfare.readers.tables.matrices.grid import Grid, Sort
from wayfare.readers.tables.matrices.layout import (
    MOST_LABEL_COLUMNS,
    MOST_ROWS_ABOVE,
    MOSTLY,
    SMALLEST,
    SMALLEST_BY_SHAPE_ALONE,
    MatrixLayout,
    are_names,
    holds_costs,
)

_LEAST_STAND_IN = 10  # a smaller number may fill a diagonal by chance


class _Square(NamedTuple):
    top: int
    left: int
    size: int

    @property
    def rows(self) -> slice:
        return slice(self.top, self.top + self.size)

    @property
    def columns(self) -> slice:
        return slice(self.left, self.left + self.size)

    def cells(self, grid: Grid) -> Ints:
        return grid.codes[self.rows, self.columns]

    def columns_before(self, grid: Grid) -> Ints:
        return grid.codes[self.rows, : self.left].T

    def rows_above(self, grid: Grid) -> Ints:
        """The nearest comes first."""
        return grid.codes[: self.top, self.columns][::-1]


def _squares(grid: Grid) -> list[_Square]:
    """Those that reach the last numbers of the grid, likeliest first."""
    numeric = grid.is_number(grid.codes)
    height, width = numeric.shape
    bottom = int(np.flatnonzero(numeric.any(axis=1))[-1]) + 1
    right = int(np.flatnonzero(numeric.any(axis=0))[-1]) + 1
    # The last row or column of a triangle may hold no number.
    bottoms, rights = {bottom, min(bottom + 1, height)}, {right, min(right + 1, width)}
    found = []
    for last_row, last_column, margin in product(bottoms, rights, range(MOST_LABEL_COLUMNS + 1)):
        size = min(last_row, last_column) - margin
        square = _Square(last_row - size, last_column - size, size)
        if size >= SMALLEST and square.top <= MOST_ROWS_ABOVE and square.left <= MOST_LABEL_COLUMNS:
            found.append(square)
    # A title above a triangle looks like the first place of a larger one, whose diagonal is blank.
    return sorted(found, key=lambda square: (grid.codes[square.top, square.left] == 0, -square.size, square))


def _is_symmetric(block: Ints) -> bool:
    return bool((block == block.T).all())


def _is_stand_in(grid: Grid, diagonal: Ints, block: Ints) -> bool:
    """Whether one number such as -1 or 9999 fills the diagonal."""
    if (diagonal != diagonal[0]).any() or grid.sorts[diagonal[0]] != Sort.NUMBER:
        return False
    value = grid.values[diagonal[0]]
    return bool(value < 0 or (value >= _LEAST_STAND_IN and value >= np.nanmax(grid.values[block])))


def _has_a_full_half(block: Ints) -> bool:
    lower = np.tril_indices(len(block), -1)
    return bool(max(np.mean(block[lower] != 0), np.mean(block.T[lower] != 0)) >= MOSTLY)


def _fills_the_grid(grid: Grid, square: _Square) -> bool:
    """Whether it has no empty column, and nothing stands around it but titles."""
    has_only_titles_above = (np.count_nonzero(grid.codes[: square.top], axis=1) <= 1).all()
    return bool(square.left == 0 and has_only_titles_above and square.cells(grid).any(axis=0).all())


def _shows_a_matrix(grid: Grid, square: _Square) -> bool:
    block = square.cells(grid)
    diagonal = np.diagonal(block)
    off_diagonal = block[~np.eye(square.size, dtype=np.bool_)]
    if not holds_costs(grid, off_diagonal):
        return False
    if grid.is_text(diagonal).any():
        is_one_word = (diagonal == diagonal[0]).all()
        return bool(grid.is_text(diagonal).all() and (is_one_word or are_names(grid, diagonal)))
    if _is_symmetric(block) and len(np.unique(off_diagonal)) > 1:
        return True
    if square.size >= SMALLEST_BY_SHAPE_ALONE and _fills_the_grid(grid, square):
        return True
    if grid.is_nothing(diagonal).all():
        return bool(diagonal.all()) or _has_a_full_half(block)  # blanks alone also occur in a sparse list
    return _is_stand_in(grid, diagonal, block)


def _counts_up(grid: Grid, codes: Ints) -> bool:
    return are_names(grid, codes) and bool((np.diff(grid.values[codes]) > 0).all())


def _has_only_names_around(grid: Grid, square: _Square) -> bool:
    """Whether the cells around the square are names and titles, and not more data."""
    before = square.columns_before(grid)
    numbers_before = [codes for codes in before if grid.is_number(codes).all()]
    numbers_above = [codes for codes in square.rows_above(grid) if grid.is_number(codes).sum() > 1]
    if not numbers_above and any(grid.is_text(codes).all() for codes in before):
        return True  # numbers beside the names describe the places
    if len(numbers_before) > 1 or len(numbers_above) > 1:
        return False
    numberings = numbers_before + numbers_above
    may_be_chance = square.size == SMALLEST and bool(numberings) and not _is_symmetric(square.cells(grid))
    return not may_be_chance and all(_counts_up(grid, codes) for codes in numberings)


def _best_names(grid: Grid, lines: Iterable[Ints]) -> Ints | None:
    """The first line of words, or else of numbers."""
    names = [codes for codes in lines if are_names(grid, codes)]
    return max(names, key=lambda codes: bool(grid.is_text(codes).any()), default=None)


def _layout_of(grid: Grid, square: _Square) -> MatrixLayout | None:
    beside, above = _best_names(grid, square.columns_before(grid)), _best_names(grid, square.rows_above(grid))
    if square.left and beside is None and above is None:
        return None
    diagonal = np.diagonal(square.cells(grid))
    found = [codes for codes in (beside, above) if codes is not None]
    if grid.is_text(diagonal).all() and are_names(grid, diagonal):
        found.insert(0, diagonal)
    names = grid.texts(found[0]) if found else [str(number) for number in range(square.size)]
    labels = None
    if found and not grid.is_text(found[0]).any():
        labels = next((grid.texts(codes) for codes in found if grid.is_text(codes).all()), None)
    steps = np.arange(square.size)
    return MatrixLayout(grid, square.top + steps, square.left + steps, names, names, labels)


def by_its_diagonal(grid: Grid) -> MatrixLayout | None:
    for square in _squares(grid):
        is_matrix = _shows_a_matrix(grid, square) and _has_only_names_around(grid, square)
        if is_matrix and (layout := _layout_of(grid, square)):
            return layout
    return None
