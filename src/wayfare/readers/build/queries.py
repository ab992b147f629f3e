"""A table of from/to rows, read a part at a time. Text and Parquet files of any length take the same memory."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

import numpy as np
import pyarrow as pa

from wayfare.model.base.arrays import Floats, texts, to_arrow, whole
from wayfare.model.base.spelling import squeezed
from wayfare.model.questions.queries import Queries
from wayfare.readers.build.query_times import read_row_times
from wayfare.readers.files.blocks import ROWS_IN_A_PART
from wayfare.readers.options import TableOptions
from wayfare.readers.registry import read_table_in_parts
from wayfare.readers.tables.cells import tidy
from wayfare.readers.tables.columns import Column
from wayfare.readers.tables.end_headers import FROM, TO, end_pairs
from wayfare.readers.tables.ends import find_ends
from wayfare.readers.tables.points import Axes, find_end_axes, read_degrees, with_point_names, written_axes
from wayfare.readers.tables.roles import QUERIES, missing_role
from wayfare.readers.tables.table import Table

_ENDS = ("from", "to")


def _own_options(table: Table) -> TableOptions:
    """The options for the queries themselves. The columns that the user named may be those of the links alone."""
    options = table.options
    if not options.borrowed:
        return options
    needs_columns = table.has_header and not end_pairs(table.headers)
    columns = options.columns if options.own_columns or needs_columns else {}
    if not options.own_columns:
        columns = {role: name for role, name in columns.items() if role != "depart"}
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


def _name_columns(table: Table, axes: Sequence[Axes | None]) -> list[Column | None]:
    """The column that names each end. An end that has coordinates need have none."""
    given = any(role in table.options.columns or role in table.fixed for role in _ENDS)
    if not any(axes) or (end_pairs(table.headers) and not given):
        return list(find_ends(table))
    found = []
    for role, marks, own_axes in zip(_ENDS, (FROM, TO), axes, strict=True):
        column = table.find(table.options.columns.get(role, "")) or table.fixed.get(role)
        column = column or next((column for column in table.columns if squeezed(column.name) in marks), None)
        if column is None and own_axes is None:
            raise missing_role(table, role)
        found.append(column)
    return found


def _ends(
    table: Table, columns: Sequence[Column | None], axes: Sequence[Axes | None], has_points: bool
) -> tuple[tuple[pa.Array, pa.Array], Floats | None]:
    """The names of the ends, and the degrees of those that are points."""
    names = [texts([""] * len(table)) if column is None else tidy(whole(column.text())) for column in columns]
    if not has_points:
        return (names[0], names[1]), None
    choices = [[written_axes(column) if column else None, own] for column, own in zip(columns, axes, strict=True)]
    degrees = np.array([read_degrees(table, choice) for choice in choices])
    return (with_point_names(names[0], *degrees[0]), with_point_names(names[1], *degrees[1])), degrees


def read_queries(source: object, options: TableOptions, with_times: bool = False) -> Iterator[Queries]:
    """At least one part, though it may have no rows. The first part settles the ends, and whether there are points."""
    ends: list[Column | None] = []
    has_points = None
    for table in read_table_in_parts(source, QUERIES, options):
        table.options = _own_options(table)
        if ends and all(column and table.find(column.name) for column in ends):
            table.fixed.update({role: end and table.find(end.name) for role, end in zip(_ENDS, ends, strict=True)})
        axes = find_end_axes(table)
        ends = _name_columns(table, axes)
        if has_points is None:
            has_points = any(axes) or any(column and written_axes(column) for column in ends)
        end_names, degrees = _ends(table, ends, axes, has_points)
        table.good_rows()
        names = table.headers
        if not table.has_header:
            names = [dict(zip(ends, _ENDS, strict=True)).get(column, column.name) for column in table.columns]
        cells = [_cells(column) for column in table.columns] if table.original is None else table.original.columns
        queries = Queries(
            pa.Table.from_arrays(cells, names), end_names, degrees, read_row_times(table) if with_times else None
        )
        for start in range(0, max(len(queries), 1), ROWS_IN_A_PART):
            yield queries[start : start + ROWS_IN_A_PART]
