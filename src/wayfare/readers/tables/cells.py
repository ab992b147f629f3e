"""Names, yes-or-no cells, and the columns that have no role."""

import unicodedata
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from wayfare.errors import InputError
from wayfare.kernels.text.decimals import INFINITE, NOT_A_NUMBER, NUMBER
from wayfare.model.attributes import Attributes
from wayfare.model.base.arrays import (
    POOL,
    Indices,
    Ints,
    encode,
    matches,
    take,
    text_buffers,
    texts,
    to_arrow,
    to_numpy,
    whole,
)
from wayfare.model.base.spelling import loose
from wayfare.model.measures.amounts import Decimals
from wayfare.readers.tables.columns import Column, as_text
from wayfare.readers.tables.dates import looks_like_date, read_dates
from wayfare.readers.tables.numbers import NO_VALUE, describe_cell, looks_numeric, read_numbers
from wayfare.readers.tables.table import Table

_PADDING = " \t\r\n\v\f\u00a0\u2002\u2003\u2007\u2009\u200b\u202f\u3000\ufeff"
YES_WORDS = frozenset("yes y true t 1 1.0 x ja wahr oui vrai si sim verdadero vero tak".split())
NO_WORDS = frozenset("no n false f 0 0.0 nein falsch non faux nao falso nee nie".split())
YES = 1
NO = 0
_BLANK = -1
_NEITHER = -2
_SAMPLED_CELLS = 40


def tidy(names: pa.Array) -> pa.Array:
    """Without outer spaces or Excel's ="007" wrapping, with plain spaces, and with accents composed."""
    names = pc.utf8_trim(names, _PADDING, memory_pool=POOL)
    data = text_buffers(names)[1].tobytes()
    if b"\xc2\xa0" in data:
        names = pc.replace_substring(names, "\u00a0", " ")
    if b'="' in data:
        names = pc.replace_substring_regex(names, r'^="([^"]*)"$', r"\1")
    if not data.isascii() and not unicodedata.is_normalized("NFC", data.decode("utf-8", "replace")):
        return texts(unicodedata.normalize("NFC", name) for name in names.to_pylist())
    return names


def _without_float_marks(parts: list[pa.Array | pa.ChunkedArray]) -> list[pa.Array | pa.ChunkedArray]:
    """Where one column has ids such as `2`, and another has only `2.0`, as pandas writes a column with a blank."""
    has_marks = [bool(matches(part[:_SAMPLED_CELLS], r"^\s*\d+\.0\s*$").any()) for part in parts]
    if all(has_marks) or not any(has_marks):
        return parts
    shapes = [r"^\s*(-?\d+\.0)?\s*$" if marked else r"^\s*(-?\d+)?\s*$" for marked in has_marks]
    if not all(matches(part, shape).all() for part, shape in zip(parts, shapes, strict=True)):
        return parts
    return [pc.replace_substring(part, ".0", "") for part in parts]


def read_names(*columns: Column) -> tuple[list[Ints], pa.Array]:
    """For each column the number of each cell's name, -1 for a blank; and the distinct names."""
    all_integers = len({column.cells.type for column in columns}) == 1 and pa.types.is_integer(columns[0].cells.type)
    parts = [column.cells if all_integers else column.text() for column in columns]
    if len(parts) > 1 and not all_integers:
        parts = _without_float_marks(parts)
    chunks = [chunk for part in parts for chunk in (part.chunks if isinstance(part, pa.ChunkedArray) else [part])]
    codes, distinct = encode(pa.chunked_array(chunks, parts[0].type))
    names = as_text(distinct) if all_integers else tidy(distinct)
    blank = to_numpy(pc.binary_length(names)) == 0
    if not all_integers and (blank.any() or not names.equals(distinct)):
        merged, names = encode(take(names, np.where(blank, -1, np.arange(len(names)))))
        codes = merged[codes]
    return np.split(codes, np.cumsum([len(part) for part in parts[:-1]])), names


def reject_blank_names(table: Table, column: Column, codes: Ints) -> None:
    table.reject(codes < 0, column, lambda _: "expected a name, found a blank")


def read_flags(table: Table, column: Column) -> np.typing.NDArray[np.int8]:
    """`YES`, `NO` or neither for each row."""
    (codes,), spellings = read_names(column)
    known = dict.fromkeys(YES_WORDS, YES) | dict.fromkeys(NO_WORDS, NO)
    meanings = [known.get(word, _NEITHER) for word in map(loose, spellings.to_pylist())]
    flags = np.array([*meanings, _BLANK], np.int8)[codes]
    table.reject(flags == _NEITHER, column, lambda index: f"expected yes or no, found {describe_cell(column, index)}")
    return flags


def sample(column: Column) -> list[str]:
    """Some cells that hold a value, spread over the column."""
    count = len(column.cells)
    step = max(count // _SAMPLED_CELLS, 1)
    # Slices, because Arrow's `take` would first copy the whole column into one piece.
    spread = [whole(column.cells[at : at + 1]) for at in range(0, max(count, 1), step)]
    cells = as_text(pa.concat_arrays(spread))
    if matches(cells, NO_VALUE).all():
        cells = column.text()
    filled = cells.filter(to_arrow(~matches(cells, NO_VALUE)))
    return [cell.strip() for cell in filled[: 2 * _SAMPLED_CELLS].to_pylist()]


@dataclass(frozen=True)
class ParsedColumn:
    """A column without a role. `numbers` is set where most cells are numbers, `fault` where not all can be read."""

    column: Column
    numbers: Decimals | None = None
    dates: pa.Array | None = None
    fault: InputError | None = None
    numeric: bool = False

    def values(self) -> pa.Array:
        if self.dates is not None:
            return self.dates
        if self.numbers is None or self.fault is not None:
            return whole(pc.utf8_trim_whitespace(self.column.text()))
        status = self.numbers.status
        infinite = status == INFINITE
        blank = (status != NUMBER) & ~infinite
        if self.numbers.divisor == 1 and not self.numbers.exponent.any() and not infinite.any():
            return to_arrow(self.numbers.mantissa, blank)
        return to_arrow(np.where(infinite, np.inf, self.numbers.floats()), blank)


def read_other(table: Table, column: Column) -> ParsedColumn:
    cells = sample(column)
    numeric = 2 * sum(map(looks_numeric, cells)) >= max(len(cells), 1)
    try:
        # 1.2.2024 looks like a number too.
        not_numbers = [cell for cell in cells if not looks_numeric(cell) or cell.count(".") == 2]
        if not_numbers and all(map(looks_like_date, not_numbers[:20])):
            return ParsedColumn(column, dates=read_dates(table, column))
        if not numeric:
            return ParsedColumn(column)
        numbers = read_numbers(table, column)
    except InputError as fault:
        return ParsedColumn(column, fault=fault, numeric=numeric)
    wrong = numbers.status == NOT_A_NUMBER
    if wrong.any():
        wrong &= ~matches(column.text(), NO_VALUE)
    if wrong.any():
        first = int(wrong.argmax())
        cause = f"expected a number, found {describe_cell(column, first)}"
        return ParsedColumn(column, numbers, fault=table.error(first, column, cause), numeric=True)
    return ParsedColumn(column, numbers, numeric=True)


def _has_leading_zeros(column: Column) -> bool:
    return any(cell.isdecimal() and cell.startswith("0") and cell != "0" for cell in sample(column))


def attributes_of(parsed_columns: Sequence[ParsedColumn], rows: Indices | None) -> Attributes:
    """The columns at these rows (None for all), where -1 gives a blank."""
    columns = {
        parsed.column.name: parsed.values() if rows is None else take(parsed.values(), rows)
        for parsed in parsed_columns
    }
    faults = {parsed.column.name: parsed.fault for parsed in parsed_columns if parsed.fault}
    padded = [parsed.column for parsed in parsed_columns if parsed.numeric and _has_leading_zeros(parsed.column)]
    written = {column.name: whole((column if rows is None else column.take(rows)).text()) for column in padded}
    return Attributes(columns, faults, written)
