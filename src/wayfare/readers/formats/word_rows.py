"""Lines of words that spaces or tabs separate, as columns."""

import numpy as np
import pyarrow.compute as pc

from wayfare import limits
from wayfare.errors import InputError
from wayfare.model.base.arrays import Ints, matches, take, texts, to_arrow, to_numpy
from wayfare.model.base.spelling import counted
from wayfare.readers.tables.columns import Column, distinct_names


def read_word_rows(text: str, file: str, skipped: str, headers: list[str]) -> tuple[list[Column], Ints]:
    """The columns, and the number of each row's line. Lines that match `skipped` are no rows.

    Every row must have as many words as the first. Words beyond the headers get columns without a name.
    """
    lines = pc.ascii_trim_whitespace(pc.split_pattern(texts([text]), "\n").flatten())
    is_row = ~matches(lines, f"^$|{skipped}")
    rows = (np.flatnonzero(is_row) + 1).astype(np.int32)
    words = pc.ascii_split_whitespace(lines.filter(to_arrow(is_row)))
    widths = to_numpy(pc.list_value_length(words))
    width = int(widths[0]) if len(rows) else len(headers)
    limits.COLUMNS.check(width, file)
    if (widths != width).any():
        odd = int((widths != width).argmax())
        cause = f"expected {counted(width, 'value')} as in row {rows[0]}, found {widths[odd]}"
        raise InputError(cause, file, int(rows[odd]))
    names = distinct_names([*headers[:width], *[""] * (width - len(headers))])
    flat = words.flatten()
    return [Column(name, take(flat, np.arange(at, len(flat), width))) for at, name in enumerate(names)], rows
