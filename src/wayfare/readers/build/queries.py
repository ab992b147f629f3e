"""A table of from/to rows, read a part at a time. Text and Parquet files of any length take the same memory."""

from collections.abc import Iterator
from dataclasses import replace
from itertools import chain
from typing import Any

import numpy as np
import pyarrow as pa

from wayfare import limits
from wayfare.errors import InputError
from wayfare.model.arrays import to_arrow, whole
from wayfare.model.queries import Queries
from wayfare.readers.files.blocks import BLOCK_BYTES, Blocks
from wayfare.readers.files.source import Source, is_file
from wayfare.readers.formats import frames
from wayfare.readers.formats.columnar import ARROW_ERRORS, parquet_parts
from wayfare.readers.formats.delimited import UnclosedQuote, read_delimited, read_more
from wayfare.readers.options import TableOptions
from wayfare.readers.registry import is_delimited, read_table
from wayfare.readers.tables.cells import tidy
from wayfare.readers.tables.roles import QUERIES, end_pairs, find_ends
from wayfare.readers.tables.table import Column, Table

ROWS_IN_A_PART = 2**17


def _text_parts(blocks: Blocks, head: Source, options: TableOptions) -> Iterator[Table]:
    first, line, pending = None, 1, b""
    for block in chain([head.data], blocks):
        source = replace(head, data=pending + block)
        try:
            table = read_delimited(source, QUERIES, options) if first is None else read_more(source, first, line)
        except UnclosedQuote as error:  # a cell goes on in the next block
            pending, unclosed = source.data, error
            limits.LINE_BYTES.check(len(pending) - 2 * BLOCK_BYTES, head.name)
            continue
        head.guessed_encoding = source.guessed_encoding
        line += source.data.count(b"\n") + source.data.count(b"\r") - source.data.count(b"\r\n")
        first, pending = table if first is None else first, b""
        yield table
    if pending:
        raise unclosed


def _parquet_parts(path: Any, name: str, options: TableOptions) -> Iterator[Table]:
    try:
        with pa.OSFile(str(path)) as file:
            for part in parquet_parts(file, file.size(), name, ROWS_IN_A_PART):
                yield frames.from_arrow(part, name, options)
    except ARROW_ERRORS as error:
        raise InputError(f"cannot be read as Parquet: {str(error)[:200]}", name) from None


def _tables(source: Any, options: TableOptions) -> Iterator[Table]:
    if not is_file(source):
        yield read_table(source, QUERIES, options)
        return
    with Blocks(source) as blocks:
        head = Source(blocks.name, next(blocks, b""), blocks.path)
        if not blocks.exhausted and is_delimited(head):
            yield from _text_parts(blocks, head, options)
        elif not blocks.exhausted and blocks.path and head.data.startswith(b"PAR1"):
            yield from _parquet_parts(blocks.path, blocks.name, options)
        else:
            yield read_table(blocks.with_the_rest(head), QUERIES, options)


def _own_options(table: Table) -> TableOptions:
    """`--column from=` may be meant for the links alone."""
    meant = (
        not table.options.secondary or table.options.own_columns or (table.has_header and not end_pairs(table.headers))
    )
    return table.options if meant else replace(table.options, columns={})


def _ends(table: Table) -> tuple[Column, Column]:
    try:
        return find_ends(table)
    except InputError as error:
        flag = "--query-column" if table.options.secondary else "--column"
        raise InputError(error.cause.replace("--column", flag), error.file, error.row, error.column) from None


def _cells(column: Column) -> pa.Array | pa.ChunkedArray:
    """As the source had them: a column of Python or workbook numbers becomes numbers again."""
    if column.native is None or not (column.native | (blank := column.blanks())).all():
        return column.cells
    numbers = np.array([cell or "0" for cell in column.cells.to_pylist()])
    for kind in (np.int64, np.float64):
        try:
            return to_arrow(numbers.astype(kind), blank)
        except (ValueError, OverflowError):
            continue
    return column.cells


def read_queries(source: Any, options: TableOptions) -> Iterator[Queries]:
    """At least one part, though it may have no rows."""
    for table in _tables(source, options):
        table.options = _own_options(table)
        ends = _ends(table)
        table.good_rows()
        names = table.headers
        if not table.has_header:
            names = [dict(zip(ends, ("from", "to"), strict=True)).get(column, column.name) for column in table.columns]
        own = pa.Table.from_arrays(
            [*map(_cells, table.columns)] if table.original is None else table.original.columns, names
        )
        queries = Queries(own, (tidy(whole(ends[0].text())), tidy(whole(ends[1].text()))))
        for start in range(0, len(queries) or 1, ROWS_IN_A_PART):
            yield queries[start : start + ROWS_IN_A_PART]
