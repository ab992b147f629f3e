"""Square cost tables, which have the same places down the side and along the top."""

from dataclasses import replace

import numpy as np
import pyarrow as pa

from wayfare.model.arrays import matches, positions, take, whole
from wayfare.readers.formats.graphs import arc_table, name_table
from wayfare.readers.tables.cells import tidy
from wayfare.readers.tables.columns import Column, column_of
from wayfare.readers.tables.numbers import NO_VALUE
from wayfare.readers.tables.roles import end_pairs
from wayfare.readers.tables.table import NetworkTables, Table

_WIDEST_LIST_OF_LINKS = 200
_SAMPLED_NAMES = 500
_EMPTY_DIAGONAL = r"^\s*(0[.,]?0*|[xX])\s*$"


def as_links(table: Table) -> NetworkTables:
    """The links of a table that either lists them or is square."""
    if "from" in table.options.columns or (len(table.columns) <= _WIDEST_LIST_OF_LINKS and _has_named_ends(table)):
        return NetworkTables(table)
    return _from_square(table) or NetworkTables(table)


def _has_named_ends(table: Table) -> bool:
    """A square table may seem to have them, with `from` in its corner and a place that is named `A` or `End`."""
    pairs = end_pairs(table.headers)
    if not pairs:
        return False
    start, end = pairs[0]
    return start != table.headers[0] or end not in table.columns[0].text()[:_SAMPLED_NAMES].to_pylist()


def _from_square(table: Table) -> NetworkTables | None:
    """The links of a table that has the same names down its side and along its top, or None for another table."""
    columns = [column for column in table.columns if not (column.is_unnamed and column.blanks().all())]
    if not table.has_header or len(columns) < 3 or len(table) >= 2 * len(columns):
        return None
    side, *body = columns
    origins = tidy(whole(side.text()))
    destinations = tidy(column_of("", [column.name for column in body]).cells)
    if 2 * (positions(destinations, origins) >= 0).sum() <= len(body):
        return None
    size = len(table)
    cells = pa.concat_arrays([whole(column.text()) for column in body])
    native = np.concatenate(
        [
            np.full(size, not pa.types.is_string(column.cells.type)) if column.native is None else column.native
            for column in body
        ]
    )
    row = np.tile(np.arange(size), len(body))
    across = np.repeat(np.arange(len(body)), size)
    diagonal = positions(origins, destinations)[row] == across
    kept = np.flatnonzero(~matches(cells, NO_VALUE) & ~(diagonal & matches(cells, _EMPTY_DIAGONAL)))
    kept = kept[np.argsort(row[kept], kind="stable")]
    cost = Column("cost", take(cells, kept), native[kept])
    links = arc_table(table.file, take(origins, row[kept]), take(destinations, across[kept]), cost, table.options)
    del links.fixed["two_way"]  # half a table may stand for both ways, so the usual warning applies
    links = replace(
        links,
        rows=table.rows[row[kept]],
        notes=table.notes,
        separator=table.separator,
        faults=table.faults,
        unreadable=table.unreadable,
    )
    links.note("a square table: each cell is a link from its row to its column, and a blank is no link")
    return NetworkTables(
        links, name_table(table.file, pa.concat_arrays([origins, destinations]).unique(), table.options)
    )
