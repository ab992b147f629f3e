"""Finds a table of costs between places in a grid: its cells, and the names of its rows and columns.

There are three kinds of evidence, tried in this order: the same names down the side and along the top; a square block
whose diagonal or symmetry shows it; and a corner cell that says `from/to` or nothing.
"""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from itertools import product

import numpy as np
from numpy.typing import NDArray

from wayfare.model.arrays import Indices, Ints, Mask
from wayfare.model.spelling import loose, words
from wayfare.readers.tables.end_headers import FROM, TO
from wayfare.readers.tables.grid import Grid, Sort
from wayfare.readers.tables.quantities import Meaning, is_quantity, meaning_of

_MOST_ROWS_ABOVE = 12
_MOST_LABEL_COLUMNS = 5
_SMALLEST = 3
_SMALLEST_BY_SHAPE_ALONE = 5
_MOSTLY = 0.9
_NO_PLACE = re.compile(r"(grand )?totals?|sum|mean|average|min|max|demand|supply|capacity|notes?|remarks?")


@dataclass(frozen=True)
class MatrixLayout:
    grid: Grid
    rows: Indices
    columns: Indices
    origins: list[str]
    destinations: list[str]
    labels: list[str] | None = None  # of the origins
    doubts: list[str] = field(default_factory=list)


def _is_numeric(sorts: NDArray[np.uint8]) -> Mask:
    return np.asarray((sorts == Sort.ZERO) | (sorts == Sort.NUMBER))


def _holds_costs(grid: Grid, codes: Ints) -> bool:
    """Whether these cells are numbers, apart from marks and one word for "no link"."""
    sorts = grid.sort(codes)
    numbers = int(np.count_nonzero(_is_numeric(sorts)))
    return numbers > 0 and len(np.unique(codes[sorts == Sort.TEXT])) <= 1 + numbers * (1 - _MOSTLY)


def _are_names(grid: Grid, codes: Ints) -> bool:
    """Whether they are distinct, and words or whole numbers."""
    fractions = grid.values[codes] % 1 > 0
    return bool(codes.all() and len(np.unique(codes)) == len(codes) and not fractions.any())


def _names_a_place(name: str) -> bool:
    return bool(name) and not _NO_PLACE.fullmatch(loose(name)) and meaning_of(name) is Meaning.UNKNOWN


def _keys(grid: Grid, codes: Ints) -> list[str]:
    return [loose(name).removesuffix(".0") for name in grid.texts(codes)]


def _labels(grid: Grid, rows: Indices, columns: range, side: int) -> list[str] | None:
    """The names beside places that are known by their numbers."""
    if (grid.sort(grid.codes[rows, side]) == Sort.TEXT).any():
        return None
    wordy = (grid.codes[rows, at] for at in columns if (grid.sort(grid.codes[rows, at]) == Sort.TEXT).all())
    return next(map(grid.texts, wordy), None)


def _is_no_header(grid: Grid, top: int, side: int) -> bool:
    """A symmetric block of numbers also has its first row down its first column."""
    corner, *names = grid.codes[top, side:]
    names = [name for name in names if name]
    if (grid.sort(np.array(names)) == Sort.TEXT).any() or grid.sorts[corner] == Sort.TEXT:
        return False
    if not _are_names(grid, np.array(names)):
        return True
    counting = bool((np.diff(grid.values[names]) == 1).all())
    if corner == 0:
        return False
    return not (counting and grid.values[names[0]] == 1 and len(names) >= _SMALLEST_BY_SHAPE_ALONE)


def _matching_sides(grid: Grid) -> tuple[int, int] | None:
    """The row and the column that share most names, if they share most of theirs."""
    height, width = grid.codes.shape
    tops = [_keys(grid, grid.codes[top]) for top in range(min(_MOST_ROWS_ABOVE, height - 1))]
    sides = [_keys(grid, grid.codes[:, side]) for side in range(min(_MOST_LABEL_COLUMNS, width - 1))]
    best, most = None, 1
    for top, side in product(range(len(tops)), range(len(sides))):
        across = [key for key in tops[top][side + 1 :] if key]
        down = [key for key in sides[side][top + 1 :] if key]
        shared = len(set(across) & set(down))
        if shared > most and 2 * shared > min(len(across), len(down)) and not _is_no_header(grid, top, side):
            best, most = (top, side), shared
    return best


def _named_on_both_sides(grid: Grid) -> MatrixLayout | None:
    found = _matching_sides(grid)
    if found is None:
        return None
    top, side = found
    codes = grid.codes
    corner, first_name = _keys(grid, codes[top : top + 2, side])
    if corner and corner == first_name and corner not in _keys(grid, codes[top, side + 1 :]):
        # The header has no corner cell, as R writes it.
        grid = grid.shifted_right((np.arange(len(codes)) == top).astype(np.int32))
        codes = grid.codes
    down, across = _keys(grid, codes[:, side]), _keys(grid, codes[top])
    shared = {key for key in set(down[top + 1 :]) & set(across[side + 1 :]) if key and not _NO_PLACE.fullmatch(key)}
    rows = [at for at in range(top + 1, len(down)) if down[at] in shared]
    columns = [at for at in range(side + 1, len(across)) if across[at] in shared]
    if not _holds_costs(grid, codes[np.ix_(rows, columns)]):
        return None
    more_rows = [
        at
        for at in range(top + 1, len(down))
        if down[at] not in shared and _names_a_place(down[at]) and _holds_costs(grid, codes[at, columns])
    ]
    more_columns = [
        at
        for at in range(side + 1, len(across))
        if across[at] not in shared and _names_a_place(across[at]) and is_quantity(across[at])
        if _holds_costs(grid, codes[rows, at])
    ]
    kept_rows, kept_columns = np.array(sorted(rows + more_rows)), np.array(sorted(columns + more_columns))
    origins, destinations = grid.texts(codes[kept_rows, side]), grid.texts(codes[top, kept_columns])
    if more_rows and len(more_rows) == len(more_columns) and _is_diagonal(grid, codes[more_rows, more_columns], True):
        # The diagonal shows that these are the same places, spelled in two ways.
        across = [*across]
        for row, column in zip(more_rows, more_columns, strict=True):
            across[column] = down[row]
        more_rows = more_columns = []
    spelling = dict(zip((down[at] for at in kept_rows), origins, strict=True))
    if len(set(origins)) == len(spelling):
        destinations = [spelling.get(across[at], name) for at, name in zip(kept_columns, destinations, strict=True)]
    one_sided = grid.texts(np.concatenate([codes[more_rows, side], codes[top, more_columns]]))
    doubts = [f"{one_sided[0]!r} is named on one side only, and is read as a place"] if one_sided else []
    labels = _labels(grid, kept_rows, range(int(kept_columns[0])), side)
    return MatrixLayout(grid, kept_rows, kept_columns, origins, destinations, labels, doubts)


def _is_diagonal(grid: Grid, codes: Ints, only_zeros: bool = False) -> bool:
    """Whether these cells say that a place is no way from itself."""
    sorts = grid.sort(codes)
    if only_zeros:
        return bool((sorts == Sort.ZERO).all())
    one_number = (codes == codes[0]).all() and sorts[0] == Sort.NUMBER
    return bool((sorts <= Sort.ZERO).all() or one_number)


def _shows_a_matrix(grid: Grid, block: Ints, stands_alone: bool) -> bool:
    size = len(block)
    diagonal = np.diagonal(block)
    off_diagonal = block[~np.eye(size, dtype=np.bool_)]
    if not _holds_costs(grid, off_diagonal):
        return False
    sorts = grid.sort(diagonal)
    if (sorts == Sort.TEXT).any():
        return bool((sorts == Sort.TEXT).all() and (_are_names(grid, diagonal) or (diagonal == diagonal[0]).all()))
    if size >= _SMALLEST and (block == block.T).all() and len(np.unique(off_diagonal)) > 1:
        return True
    if stands_alone and size >= _SMALLEST_BY_SHAPE_ALONE:
        return True
    if not _is_diagonal(grid, diagonal):
        return False
    if sorts[0] == Sort.NUMBER:
        value = grid.values[diagonal[0]]
        return bool(value < 0 or value >= np.nanmax(grid.values[block]) > 9)
    halves = (np.mean(block[half] != 0) for half in (np.tril_indices(size, -1), np.triu_indices(size, 1)))
    return bool(diagonal.all() or max(halves) >= _MOSTLY)


def _blocks(grid: Grid) -> Iterator[tuple[int, int, int]]:
    """The top, left and size of each square that reaches the last numbers of the grid, largest first."""
    numeric = _is_numeric(grid.sort(grid.codes))
    bottom, right = (int(np.flatnonzero(numeric.any(axis))[-1]) + 1 for axis in (1, 0))
    height, width = numeric.shape
    found = {
        (min(last_row, last_column) - smaller, last_row, last_column)
        for last_row in range(bottom, min(bottom + 1, height) + 1)  # a triangle's last row or column may hold no number
        for last_column in range(right, min(right + 1, width) + 1)
        for smaller in range(_MOST_LABEL_COLUMNS + 1)
    }
    for size, last_row, last_column in sorted(found, key=lambda square: (-square[0], square[1:])):
        top, left = last_row - size, last_column - size
        if size >= 2 and top <= _MOST_ROWS_ABOVE and left <= _MOST_LABEL_COLUMNS:
            yield top, left, size


def _side_names(grid: Grid, rows: Indices, left: int) -> Ints | None:
    """The first column of words before the block, or else of numbers."""
    columns = [grid.codes[rows, at] for at in range(left) if _are_names(grid, grid.codes[rows, at])]
    return max(columns, key=lambda codes: (grid.sort(codes) == Sort.TEXT).any(), default=None)


def _top_names(grid: Grid, top: int, left: int, size: int) -> Ints | None:
    rows = [grid.codes[at, left : left + size] for at in reversed(range(top))]
    names = [codes for codes in rows if _are_names(grid, codes)]
    return max(names, key=lambda codes: (grid.sort(codes) == Sort.TEXT).any(), default=None)


def _is_all_explained(grid: Grid, top: int, left: int, size: int) -> bool:
    """Whether the cells around the block are names and titles, and not more data."""
    rows = np.arange(top, top + size)
    numbers_left = [at for at in range(left) if _is_numeric(grid.sort(grid.codes[rows, at])).all()]
    numbers_above = [at for at in range(top) if _is_numeric(grid.sort(grid.codes[at, left : left + size])).sum() > 1]
    counts = [grid.codes[rows, at] for at in numbers_left[:1]] + [grid.codes[at, left:][:size] for at in numbers_above]
    has_words = any((grid.sort(grid.codes[rows, at]) == Sort.TEXT).all() for at in range(left))
    if has_words and not numbers_above:
        return True
    is_count = [_are_names(grid, codes) and (np.diff(grid.values[codes]) > 0).all() for codes in counts]
    block = grid.codes[rows, left : left + size]
    is_no_chance = size > _SMALLEST or not counts or bool((block == block.T).all())
    return all(is_count) and len(numbers_left) <= 1 and len(numbers_above) <= 1 and is_no_chance


def _by_its_diagonal(grid: Grid, smallest: int) -> MatrixLayout | None:
    # A title above a triangle looks like the first place of a larger one, whose diagonal is blank.
    for top, left, size in sorted(_blocks(grid), key=lambda block: grid.codes[block[0], block[1]] == 0):
        block = grid.codes[top : top + size, left : left + size]
        stands_alone = left == 0 and grid.codes.astype(np.bool_).sum(axis=1)[:top].max(initial=0) <= 1
        if size < smallest or not _shows_a_matrix(grid, block, stands_alone):
            continue
        if not _is_all_explained(grid, top, left, size):
            continue
        rows, columns, diagonal = np.arange(top, top + size), np.arange(left, left + size), np.diagonal(block)
        on_diagonal = diagonal if (grid.sort(diagonal) == Sort.TEXT).all() and _are_names(grid, diagonal) else None
        side, above = _side_names(grid, rows, left), _top_names(grid, top, left, size)
        if left and side is None and above is None:
            continue
        found = [codes for codes in (on_diagonal, side, above) if codes is not None]
        names = grid.texts(found[0]) if found else [str(number) for number in range(size)]
        wordy = [codes for codes in found[1:] if (grid.sort(codes) == Sort.TEXT).all()]
        labels = grid.texts(wordy[0]) if wordy and not (grid.sort(found[0]) == Sort.TEXT).any() else None
        return MatrixLayout(grid, rows, columns, names, names, labels)
    return None


def _straightened(grid: Grid) -> Grid:
    """Makes room for the diagonal of a triangle, and moves the rows of an upper triangle that start at the margin."""
    lengths = np.count_nonzero(grid.codes, axis=1)
    if not (grid.sort(grid.codes) == Sort.TEXT).any() and len(lengths) >= _SMALLEST:
        steps = np.arange(len(lengths), dtype=np.int32)
        has_diagonal = (grid.sort(grid.codes) <= Sort.ZERO)[grid.codes != 0].sum() >= len(lengths)
        if (lengths == steps[::-1] + 1).all() and grid.codes[:, 0].all() and has_diagonal:
            grid = grid.shifted_right(steps)
        elif (lengths == steps + 1).all() and grid.codes[:, 0].all() and not has_diagonal:
            grid = grid.padded(above=1, right=0)
    return grid.padded(above=0, right=1)


def _with_names_first(grid: Grid) -> Grid:
    """Moves the column of names to the left, where it stands among the costs or after them."""
    height, width = grid.codes.shape
    wordy = np.flatnonzero((grid.sort(grid.codes[1:]) == Sort.TEXT).mean(axis=0) >= _MOSTLY)
    if len(wordy) != 1 or np.isin(grid.codes[1:, wordy[0]], grid.codes[0]).mean() < _MOSTLY:
        return grid
    return grid.only(np.arange(height), np.append(wordy, np.delete(np.arange(width), wordy)))


def _rows_to_columns(grid: Grid) -> MatrixLayout | None:
    """Origins down the side and other places along the top, as in a table of rates from warehouses to shops."""
    for top in range(min(_MOST_ROWS_ABOVE, len(grid.codes) - 2)):
        columns = np.flatnonzero(grid.codes[top, 1:]) + 1
        if len(columns) < 2:
            continue
        corner = set(words(grid.texts(grid.codes[top, :1])[0]))
        origins, destinations = grid.texts(grid.codes[:, 0]), grid.texts(grid.codes[top])
        rows = np.array([at for at in range(top + 1, len(origins)) if _names_a_place(origins[at])], np.int64)
        columns = np.array([at for at in columns if not _NO_PLACE.fullmatch(loose(destinations[at]))], np.int64)
        names = [destinations[at] for at in columns]
        is_marked = bool(corner & {*FROM[:3], *TO[:3]}) or not corner
        has_names = len(rows) > 1 and all(map(_names_a_place, names)) and _are_names(grid, grid.codes[rows, 0])
        if not (is_marked and has_names):
            return None
        if not corner and not (grid.sort(grid.codes[rows, 0]) == Sort.TEXT).all():
            return None
        if not _holds_costs(grid, grid.codes[np.ix_(rows, columns)]):
            return None
        doubt = f"this is read as a table of costs from each row, such as {origins[rows[0]]!r}, to each column"
        return MatrixLayout(grid, rows, columns, [origins[at] for at in rows], names, None, [doubt])
    return None


def find_matrix(grid: Grid, smallest: int = _SMALLEST) -> MatrixLayout | None:
    if min(grid.codes.shape) < 2 or not _is_numeric(grid.sort(grid.codes)).any():
        return None
    grid = _straightened(_with_names_first(grid))
    return _named_on_both_sides(grid) or _by_its_diagonal(grid, smallest) or _rows_to_columns(grid)
