"""Streams of tables to CSV, Parquet and JSON. Each writer takes at least one table, and all have one schema."""

import json
import re
from collections.abc import Iterable
from itertools import chain
from typing import BinaryIO

import pyarrow as pa
import pyarrow.compute as pc
from pyarrow import csv as arrow_csv

from wayfare.model.base.arrays import matches, text, texts, to_arrow
from wayfare.results.result import plain

_STARTS_LIKE_A_FORMULA = r"^([\t\r]|\s*[-=+@])"
_NUMBER_OR_SIGN = r"^\s*[-+]?([\d.,]+([eE][-+]?\d+)?)?$"


def _defused(cells: pa.Array | pa.ChunkedArray) -> pa.Array | pa.ChunkedArray:
    """An apostrophe before text that a spreadsheet would run as a formula. Plain numbers need none."""
    if not re.search("string|binary", str(cells.type)):
        return cells
    cells = cells.cast(pa.string())
    risky = matches(cells, _STARTS_LIKE_A_FORMULA)
    if risky.any():
        risky = risky & ~matches(cells, _NUMBER_OR_SIGN)
        return pc.if_else(to_arrow(risky), pc.binary_join_element_wise(text("'"), cells, text("")), cells)
    return cells


def joined_lists(table: pa.Table) -> pa.Table:
    """For formats whose cells hold one value: a path becomes `A > B > C`, and other nested values JSON."""
    for position, cells in enumerate(table.columns):
        if cells.type == pa.list_(pa.string()):
            table = table.set_column(position, table.column_names[position], pc.binary_join(cells, text(" > ")))
        elif pa.types.is_nested(cells.type):
            spelled = texts(None if cell is None else to_json(plain(cell)) for cell in cells.to_pylist())
            table = table.set_column(position, table.column_names[position], spelled)
    return table


def write_csv(tables: Iterable[pa.Table], stream: BinaryIO, separator: str = ",") -> None:
    for number, table in enumerate(map(joined_lists, tables)):
        safe = pa.Table.from_arrays(
            [_defused(cells) for cells in table.columns], _defused(texts(table.column_names)).to_pylist()
        )
        encoded = pa.BufferOutputStream()
        arrow_csv.write_csv(safe, encoded, arrow_csv.WriteOptions(include_header=number == 0, delimiter=separator))
        stream.write(encoded.getvalue())


def write_parquet(tables: Iterable[pa.Table], stream: BinaryIO) -> None:
    from pyarrow.parquet import ParquetWriter

    rest = iter(tables)
    first = next(rest)
    with ParquetWriter(stream, first.schema) as writer:
        for table in chain([first], rest):
            writer.write_table(table)


def to_json(value: object, indent: int | None = None) -> str:
    """ASCII only, so that it is valid on any terminal and cannot steer one."""
    return json.dumps(value, indent=indent, allow_nan=False, default=str).replace("\x7f", "\\u007f")


def write_json_lines(tables: Iterable[pa.Table], stream: BinaryIO) -> None:
    for table in tables:
        stream.write("".join(to_json(plain(row)) + "\n" for row in table.to_pylist()).encode())


def write_json_rows(tables: Iterable[pa.Table], stream: BinaryIO) -> None:
    stream.write(b'{"rows": [')
    for number, table in enumerate(table for table in tables if len(table)):
        if number > 0:
            stream.write(b", ")
        without_brackets = to_json(plain(table.to_pylist()))[1:-1]
        stream.write(without_brackets.encode())
    stream.write(b"]}\n")
