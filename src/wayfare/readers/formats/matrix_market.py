"""Matrix Market files. Each entry is a link from its row to its column, and places are numbered from 1."""

import re

import numpy as np

from wayfare import limits
from wayfare.errors import InputError
from wayfare.kernels.text.decimals import NUMBER
from wayfare.model.base.arrays import to_arrow
from wayfare.model.measures.amounts import Decimals
from wayfare.options import spelled
from wayfare.readers.files.source import Source
from wayfare.readers.formats.format import Format
from wayfare.readers.formats.graphs import name_table, state_direction
from wayfare.readers.formats.word_rows import read_word_rows
from wayfare.readers.options import TableOptions
from wayfare.readers.tables.columns import Column
from wayfare.readers.tables.table import NetworkTables, Table

_BANNER = re.compile(
    r"\s*%+MatrixMarket[ \t]+matrix[ \t]+(coordinate|array)"
    r"[ \t]+(real|double|integer|pattern)[ \t]+(general|symmetric)\b",
    re.IGNORECASE,
)
_SIZE = re.compile(
    r"(?:[ \t]*+(?:%.*+)?\n)*+[ \t]*+(([0-9]{1,18})[ \t]+([0-9]{1,18})(?:[ \t]+([0-9]{1,18}))?)[ \t]*$", re.MULTILINE
)


def _read_index(table: Table, column: Column, size: int) -> Column:
    parsed = Decimals.parse(column.text())
    values = parsed.floats()
    fits = (parsed.status == NUMBER) & (values >= 1) & (values <= size) & (values == np.rint(values))
    if not fits.all():
        first = int(fits.argmin())
        raise table.error(first, column, f"expected a number from 1 to {size}, found {column.cell(first)[:40]!r}")
    return Column(column.name, to_arrow(values.astype(np.int64)))


def _array_ends(size: int, symmetric: bool) -> list[Column]:
    """A dense matrix is written column by column, and a symmetric one only from the diagonal down."""
    column, row = np.triu_indices(size) if symmetric else np.divmod(np.arange(size * size), size)
    return [Column("from", to_arrow(row + 1)), Column("to", to_arrow(column + 1))]


def _warn_of_zeros(table: Table) -> None:
    start, end, cost = table.columns
    zeros = Decimals.parse(cost.text()).floats() == 0
    if (zeros & (np.asarray(start.cells) != np.asarray(end.cells))).any():
        table.warn(f"a 0 is read as a link that costs nothing; if it is no link, pass {spelled('where', 'cost > 0')}")


def read_matrix_market(source: Source, options: TableOptions, _places: object) -> NetworkTables:
    file = source.name
    text = source.text(options)
    banner = _BANNER.match(text)
    if banner is None:
        raise InputError("only a real, integer or pattern matrix that is general or symmetric is a network", file, 1)
    layout, values, symmetry = map(str.lower, banner.groups())
    is_dense, symmetric = layout == "array", symmetry == "symmetric"
    stated = _SIZE.match(text)
    if stated is None or is_dense != (stated[4] is None):
        raise InputError("expected the size of the matrix after the comments", file)
    size = int(stated[2])
    if size != int(stated[3]):
        raise InputError(f"expected a square matrix, found {size:,} rows and {int(stated[3]):,} columns", file)
    headers = ["cost"] if is_dense else ["from", "to"] if values == "pattern" else ["from", "to", "cost"]
    columns, rows = read_word_rows(text[: stated.start(1)] + text[stated.end(1) :], file, "^%", headers)
    expected = (size * (size + 1) // 2 if symmetric else size * size) if is_dense else int(stated[4])
    if len(rows) != expected:
        raise InputError(f"its size calls for {expected:,} entries, and it holds {len(rows):,}", file)
    if len(columns) != len(headers):
        raise InputError(f"expected {len(headers)} values in an entry, found {len(columns)}", file, int(rows[0]))
    limits.UNLINKED_PLACES.check(size - 2 * len(rows), file)
    links = Table(file, columns, rows, options, decimal=".")
    if is_dense:
        links.columns[:0] = _array_ends(size, symmetric)
        _warn_of_zeros(links)
    else:
        links.columns[:2] = [_read_index(links, column, size) for column in columns[:2]]
    links.fixed.update({"from": links.columns[0], "to": links.columns[1]})
    state_direction(links, np.full(len(rows), symmetric))
    places = name_table(file, to_arrow(np.arange(1, size + 1)), options)
    return NetworkTables(links, places, cost="cost" if "cost" in headers else "hops")


MATRIX_MARKET = Format(
    "Matrix Market",
    lambda source: re.match(r"\s*%+MatrixMarket\b", source.head, re.IGNORECASE) is not None,
    tables=read_matrix_market,
)
