"""A small table as it stands, with no row taken for a header, and the sort of each cell."""

from dataclasses import dataclass, replace
from enum import IntEnum

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc
from numpy.typing import NDArray

from wayfare.model.base.arrays import Floats, Indices, Ints, Mask, encode, matches, take, texts, whole
from wayfare.model.base.spelling import loose
from wayfare.model.measures.amounts import Decimals
from wayfare.readers.tables.cells import tidy
from wayfare.readers.tables.numbers import NO_VALUE, looks_numeric
from wayfare.readers.tables.table import Table

_MARK = rf"{NO_VALUE}|(?i)^(x+|×|[-–—_.*?/\\#]+|\+?inf|infinity|∞|oo)$"
_ZERO = r"^(0+([.,]0*)?|0+:00(:00(\.0*)?)?)$"


class Sort(IntEnum):
    BLANK = 0
    MARK = 1  # such as a dash, an x or inf
    ZERO = 2
    NUMBER = 3
    TEXT = 4


@dataclass(frozen=True)
class Grid:
    """Cell (r, c) is spellings[codes[r, c]]. Spelling 0 is the blank."""

    codes: Ints
    spellings: pa.Array
    sorts: NDArray[np.uint8]  # of each spelling
    values: Floats  # of each spelling that is a plain number, else NaN
    from_numbers: Mask  # of each cell
    rows: Ints  # as the user's editor numbers them

    def sort(self, codes: Ints) -> NDArray[np.uint8]:
        return self.sorts[codes]

    def is_text(self, codes: Ints) -> Mask:
        return np.asarray(self.sorts[codes] == Sort.TEXT)

    def is_number(self, codes: Ints) -> Mask:
        sorts = self.sorts[codes]
        return np.asarray((sorts == Sort.ZERO) | (sorts == Sort.NUMBER))

    def is_nothing(self, codes: Ints) -> Mask:
        """A blank, a mark or 0, as on a diagonal."""
        return np.asarray(self.sorts[codes] <= Sort.ZERO)

    def texts(self, codes: Ints) -> list[str]:
        return list(take(self.spellings, codes).to_pylist())

    def keys(self, codes: Ints) -> list[str]:
        """The texts in a form in which the spellings of one name are equal."""
        return [loose(name).removesuffix(".0") for name in self.texts(codes)]

    def only(self, rows: Indices, columns: Indices) -> "Grid":
        cells = np.ix_(rows, columns)
        return replace(self, codes=self.codes[cells], from_numbers=self.from_numbers[cells], rows=self.rows[rows])

    def padded(self, above: int, right: int) -> "Grid":
        """With blank rows and columns added."""
        margins = ((above, 0), (0, right))
        return replace(
            self,
            codes=np.pad(self.codes, margins),
            from_numbers=np.pad(self.from_numbers, margins),
            rows=np.pad(self.rows, (above, 0), mode="edge"),
        )

    def shifted_right(self, by: Ints) -> "Grid":
        """With each row moved right by so many cells. Only blanks may fall off its end."""
        rows, columns = np.indices(self.codes.shape)
        cells = rows, (columns - by[:, None]) % self.codes.shape[1]
        return replace(self, codes=self.codes[cells], from_numbers=self.from_numbers[cells])


def _classify(spellings: pa.Array) -> tuple[NDArray[np.uint8], Floats]:
    plain = Decimals.parse(spellings)
    has_digit = matches(spellings, r"\d")
    is_plain = matches(spellings, r"^-?\d+(\.\d*)?([eE][-+]?\d+)?$")
    sorts = np.where(is_plain, Sort.NUMBER, Sort.TEXT).astype(np.uint8)
    doubtful = np.flatnonzero(has_digit & ~is_plain)
    is_amount = np.array([looks_numeric(cell) for cell in take(spellings, doubtful).to_pylist()], np.bool_)
    sorts[doubtful[is_amount]] = Sort.NUMBER
    sorts[matches(spellings, _ZERO)] = Sort.ZERO
    sorts[matches(spellings, _MARK)] = Sort.MARK
    sorts[0] = Sort.BLANK
    return sorts, np.where(is_plain, plain.floats(), np.nan)


def grid_of(table: Table) -> Grid:
    """A header becomes the first row. Blank rows and columns are left out."""
    table = table.as_it_stands() if table.as_it_stands else table
    header_rows = int(table.has_header)
    parts = [texts([""])]  # so that the blank is spelling 0
    for column in table.columns:
        parts += [texts(["" if column.is_unnamed else column.name] * header_rows), whole(column.text())]
    codes, distinct = encode(pa.chunked_array(parts))
    merged, spellings = encode(pc.replace_substring_regex(tidy(distinct), r"\s+", " "))
    codes = merged[codes[1:]].reshape(len(table.columns), -1).T
    from_numbers = np.column_stack([np.pad(column.from_numbers(), (header_rows, 0)) for column in table.columns])
    rows = np.pad(table.rows, (header_rows, 0), mode="edge")
    grid = Grid(codes, spellings, *_classify(spellings), from_numbers, rows)
    return grid.only(np.flatnonzero(codes.any(axis=1)), np.flatnonzero(codes.any(axis=0)))
