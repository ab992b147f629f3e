"""Origins down the side and other places along the top, as in a table of rates from warehouses to shops."""

import numpy as np

from wayfare.model.base.spelling import words
from wayfare.readers.tables.end_headers import PLAIN_FROM, PLAIN_TO
from wayfare.readers.tables.matrices.grid import Grid
from wayfare.readers.tables.matrices.layout import (
    MOST_ROWS_ABOVE,
    SMALLEST,
    MatrixLayout,
    are_names,
    holds_costs,
    is_margin,
    names_a_place,
)
from wayfare.readers.tables.quantities import Meaning, meaning_of

_FEWEST_PLACES = 2  # on each side


def _rows_to_columns(grid: Grid) -> MatrixLayout | None:
    """The first row with several names is taken for the top, and the first column for the side."""
    widths = np.count_nonzero(grid.codes[:MOST_ROWS_ABOVE, 1:], axis=1)
    top = int(np.argmax(widths >= _FEWEST_PLACES))
    down, across = grid.texts(grid.codes[:, 0]), grid.texts(grid.codes[top])
    rows = [at for at in range(top + 1, len(down)) if names_a_place(down[at])]
    columns = [at for at in range(1, len(across)) if across[at] and not is_margin(across[at])]
    origins, destinations = [down[at] for at in rows], [across[at] for at in columns]
    if min(len(rows), len(columns)) < _FEWEST_PLACES or not all(map(names_a_place, destinations)):
        return None
    if not are_names(grid, grid.codes[rows, 0]) or not holds_costs(grid, grid.codes[np.ix_(rows, columns)]):
        return None
    doubt = f"this is read as a table of costs from each row, such as {origins[0]!r}, to each column"
    return MatrixLayout(
        grid, np.array(rows), np.array(columns), origins, destinations, doubts=[doubt], corner=down[top]
    )


def _has_words_down_the_side(layout: MatrixLayout) -> bool:
    return bool(layout.grid.is_text(layout.grid.codes[layout.rows, 0]).all())


def marked_rectangle(grid: Grid) -> MatrixLayout | None:
    """One whose corner is blank, or says `from` or `to`."""
    layout = _rows_to_columns(grid)
    if layout is None:
        return None
    if corner := set(words(layout.corner)):
        return layout if corner & {*PLAIN_FROM, *PLAIN_TO} else None
    return layout if _has_words_down_the_side(layout) else None


def likely_rectangle(grid: Grid) -> MatrixLayout | None:
    """One with any corner, such as `Plant` or `Distance`. Its top must have proper names, unlike most headers."""
    layout = _rows_to_columns(grid)
    if layout is None or len(layout.destinations) < SMALLEST:
        return None
    if any(name.islower() or name.isdecimal() for name in layout.destinations):
        return None
    says_so = meaning_of(layout.corner) in (Meaning.PRICE, Meaning.TRAVEL)
    return layout if says_so or _has_words_down_the_side(layout) else None
