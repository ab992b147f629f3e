"""Where a matrix stands in a grid, and the tests that all ways of finding one share."""

import re
from dataclasses import dataclass, field

import numpy as np

from wayfare.model.base.arrays import Indices, Ints
from wayfare.model.base.spelling import loose
from wayfare.readers.tables.matrices.grid import Grid
from wayfare.readers.tables.quantities import Meaning, meaning_of

MOST_ROWS_ABOVE = 12
MOST_LABEL_COLUMNS = 5
SMALLEST = 3
SMALLEST_BY_SHAPE_ALONE = 5
MOSTLY = 0.9
_MARGIN = re.compile(r"(grand )?totals?|sum|mean|average|min|max|demand|supply|capacity|notes?|remarks?")


@dataclass(frozen=True)
class MatrixLayout:
    grid: Grid
    rows: Indices
    columns: Indices
    origins: list[str]
    destinations: list[str]
    labels: list[str] | None = None  # of the origins
    doubts: list[str] = field(default_factory=list)
    one_sided: list[str] = field(default_factory=list)  # names that a square matrix has on only one of its sides
    corner: str = ""  # what stands above the names of the rows


def holds_costs(grid: Grid, codes: Ints) -> bool:
    """Whether these cells are numbers, apart from marks and one word for "no link"."""
    numbers = int(np.count_nonzero(grid.is_number(codes)))
    distinct_words = len(np.unique(codes[grid.is_text(codes)]))
    return numbers > 0 and distinct_words <= 1 + numbers * (1 - MOSTLY)


def are_names(grid: Grid, codes: Ints) -> bool:
    """Whether they are distinct, and words or whole numbers."""
    fractions = grid.values[codes] % 1 > 0
    return bool(codes.all() and len(np.unique(codes)) == len(codes) and not fractions.any())


def is_margin(name: str) -> bool:
    """Whether it heads a row or column that sums up the others, or comments on them."""
    return _MARGIN.fullmatch(loose(name)) is not None


def names_a_place(name: str) -> bool:
    return bool(name) and not is_margin(name) and meaning_of(name) is Meaning.UNKNOWN
