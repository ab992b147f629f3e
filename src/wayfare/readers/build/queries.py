"""A table of from/to rows, read a part at a time. Text and Parquet files of any length take the same memory."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np
import pyarrow as pa

from wayfare.model.arrays import to_arrow, whole
from wayfare.model.queries import Queries
from wayfare.readers.files.blocks import ROWS_IN_A_PART
from wayfare.readers.options import TableOptions
from wayfare.readers.registry import read_table_in_parts
from wayfare.readers.tables.cells import tidy
from wayfare.readers.tables.columns import Column
from wayfare.readers.tables.end_headers import end_pairs
from wayfare.readers.tables.ends import find_ends
from wayfare.readers.tables.roles import QUERIES
from wayfare.readers.tables.table import Table


def _own_options(table: Table) -> TableOptions:
    """The options for the queries themselves. The columns that the user named may be those of the links alone."""
    options = table.options
    if not options.borrowed:
        return options
    needs_columns = table.has_header and not end_pairs(table.headers)
    columns = options.columns if options.own_columns or needs_columns else {}
    return replace(options, columns=columns, columns_option="query_columns")


def _cells(column: Column) -> pa.Array | pa.ChunkedArray:
    """As the source had them: a column of Python or workbook numbers becomes numbers again."""
    if column.native is None:
        return column.cells
    blank = column.blanks()
    if not (column.native | blank).all():
        return column.cells
    numbers = np.array([cell or "0" for cell in column.cells.to_pylist()])
    for kind in (np.int64, np.float64):
        try:
            return to_arrow(numbers.astype(kind), blank)
        except (ValueError, OverflowError):
            continue
    return column.cells


def read_queries(source: object, options: TableOptions) -> Iterator[Queries]:
    """At least one part, though it may have no rows."""
    ends = None
    for table in read_table_in_parts(source, QUERIES, options):
        table.options = _own_options(table)
        if ends is not None and all(table.find(column.name) for column in ends):  # as in the first part
            table.fixed.update({"from": table.find(ends[0].name), "to": table.find(ends[1].name)})
        ends = find_ends(table)
        table.good_rows()
        names = table.headers
        if not table.has_header:
            names = [dict(zip(ends, ("from", "to"), strict=True)).get(column, column.name) for column in table.columns]
        cells = [_cells(column) for column in table.columns] if table.original is None else table.original.columns
        origins, destinations = (tidy(whole(column.text())) for column in ends)
        queries = Queries(pa.Table.from_arrays(cells, names), (origins, destinations))
        for start in range(0, max(len(queries), 1), ROWS_IN_A_PART):
            yield queries[start : start + ROWS_IN_A_PART]
