"""Tries each kind of evidence for a matrix, from the strongest: names on both sides, a diagonal, a corner cell."""

import numpy as np

from wayfare.readers.tables.matrices.diagonal import by_its_diagonal
from wayfare.readers.tables.matrices.grid import Grid
from wayfare.readers.tables.matrices.layout import MOSTLY, SMALLEST, MatrixLayout
from wayfare.readers.tables.matrices.named import named_on_both_sides
from wayfare.readers.tables.matrices.rectangle import marked_rectangle


def _with_names_first(grid: Grid) -> Grid:
    """Moves the column of names to the left, where it stands among the costs or after them."""
    height, width = grid.codes.shape
    header, body = grid.codes[0], grid.codes[1:]
    wordy = np.flatnonzero(grid.is_text(body).mean(axis=0) >= MOSTLY)
    if len(wordy) != 1 or np.isin(body[:, wordy[0]], header).mean() < MOSTLY:
        return grid
    return grid.only(np.arange(height), np.append(wordy, np.delete(np.arange(width), wordy)))


def _straightened(grid: Grid) -> Grid:
    """A triangle of bare numbers may lack its diagonal, or have all its rows start at the margin."""
    codes = grid.codes
    if len(codes) < SMALLEST or grid.is_text(codes).any() or not codes[:, 0].all():
        return grid
    lengths = np.count_nonzero(codes, axis=1)
    steps = np.arange(len(codes), dtype=np.int32)
    has_diagonal = grid.is_nothing(codes[codes != 0]).sum() >= len(codes)
    if has_diagonal and np.array_equal(lengths, steps[::-1] + 1):
        return grid.shifted_right(steps)
    if not has_diagonal and np.array_equal(lengths, steps + 1):
        return grid.padded(above=1, right=0)
    return grid


def find_matrix(grid: Grid) -> MatrixLayout | None:
    if min(grid.codes.shape) < 2 or not grid.is_number(grid.codes).any():
        return None
    # The spare column takes the last cell of a triangle's diagonal, or of a header that must move right.
    grid = _straightened(_with_names_first(grid)).padded(above=0, right=1)
    return named_on_both_sides(grid) or by_its_diagonal(grid) or marked_rectangle(grid)
