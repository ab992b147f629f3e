"""What the values of a column show about the roles that it can have."""

import re
from enum import Enum, auto

import numpy as np
import pyarrow.compute as pc

from wayfare.model.base.arrays import encode, whole
from wayfare.readers.tables.cells import sample
from wayfare.readers.tables.columns import Column, as_text
from wayfare.readers.tables.dates import looks_like_date
from wayfare.readers.tables.numbers import looks_numeric

EXAMINED_ROWS = 20_000
_WHOLE_NUMBER = re.compile(r"-?\d+(\.0+)?")
_TIME_OF_DAY = re.compile(r"(?i)\d\d?[:h]\d\d(:\d\d)? ?([ap]\.?m\.?)?( ?\+\d)?")
_TRUTH = {"true", "false", "yes", "no"}
_FEWEST_NUMBERED_ROWS = 3


class Values(Enum):
    """What most cells of a column are."""

    NAMES = auto()
    WHOLE_NUMBERS = auto()  # these may be names too
    AMOUNTS = auto()
    TIMES = auto()  # dates, and times of day
    FLAGS = auto()
    NOTHING = auto()


def _kind_of_cell(cell: str) -> Values:
    if _WHOLE_NUMBER.fullmatch(cell):
        return Values.WHOLE_NUMBERS
    if _TIME_OF_DAY.fullmatch(cell) or (cell.count(".") == 2 and looks_like_date(cell)):
        return Values.TIMES
    if looks_numeric(cell):
        return Values.AMOUNTS
    if looks_like_date(cell):
        return Values.TIMES
    return Values.FLAGS if cell.casefold() in _TRUTH else Values.NAMES


def values_of(column: Column) -> Values:
    kinds = [_kind_of_cell(cell) for cell in sample(column)]
    commonest = max(Values, key=kinds.count) if kinds else Values.NOTHING
    if commonest is Values.WHOLE_NUMBERS and Values.AMOUNTS in kinds:
        return Values.AMOUNTS
    return commonest


def first_names(column: Column) -> set[str]:
    """The distinct cells of the first rows. A whole number counts alike with and without its `.0`."""
    cells = pc.utf8_trim_whitespace(whole(as_text(column.cells[:EXAMINED_ROWS])))
    return {name.removesuffix(".0") for name in encode(cells)[1].to_pylist() if name}


def numbers_the_rows(column: Column) -> bool:
    """Whether it counts up by one from row to row, as an index does."""
    cells = as_text(column.cells[:EXAMINED_ROWS])
    if len(cells) < _FEWEST_NUMBERED_ROWS or values_of(column) is not Values.WHOLE_NUMBERS:
        return False
    try:
        numbers = np.array(cells[:100].to_pylist(), np.float64)
    except ValueError:
        return False
    return bool((np.diff(numbers) == 1).all())
