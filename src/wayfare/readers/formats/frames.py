"""Tables that are already in memory."""

from collections.abc import Iterable, Mapping, Sequence, Sized
from contextlib import suppress
from typing import Any

import numpy as np
import pyarrow as pa

from wayfare import limits
from wayfare.errors import InputError
from wayfare.readers.formats import neighbours
from wayfare.readers.formats.format import Format, instance_of
from wayfare.readers.options import TableOptions
from wayfare.readers.tables import header_row
from wayfare.readers.tables.columns import Column, column_of, distinct_names
from wayfare.readers.tables.numbers import looks_numeric
from wayfare.readers.tables.roles import LINKS, Kind
from wayfare.readers.tables.table import Table, numbered_rows

_FREE_CELLS_FOR_EACH_GIVEN = 4


def _arrow_column(name: str, cells: pa.Array | pa.ChunkedArray) -> Column:
    if pa.types.is_dictionary(cells.type):
        values = cells.type.value_type
        if pa.types.is_string_view(values):  # Arrow cannot take from views
            values = pa.string()
            cells = cells.cast(pa.dictionary(cells.type.index_type, values))
        cells = cells.cast(values)
    kind = cells.type
    if pa.types.is_float16(kind):
        return Column(name, cells.cast(pa.float32()))
    if (
        pa.types.is_integer(kind)
        or pa.types.is_floating(kind)
        or pa.types.is_decimal(kind)
        or pa.types.is_duration(kind)
    ):
        return Column(name, cells)
    try:
        return Column(name, cells.cast(pa.string()))
    except pa.ArrowException:
        return column_of(name, cells.to_pylist())


def from_arrow(data: pa.Table | pa.RecordBatch, file: str, options: TableOptions) -> Table:
    limits.COLUMNS.check(data.num_columns, file)
    headers = ["index" if name.startswith("__index_level_") else name for name in data.column_names]
    columns = [_arrow_column(name, cells) for name, cells in zip(distinct_names(headers), data.columns, strict=True)]
    original = pa.table(data).rename_columns([column.name for column in columns]).replace_schema_metadata()
    return Table(file, columns, numbered_rows(data.num_rows), options, original=original)


def _pandas_column(name: str, values: Any) -> tuple[Column, pa.Array]:
    """The column, and its cells in their own type. Values of mixed or nested types become text."""
    with suppress(pa.ArrowException, TypeError, OverflowError):
        cells = pa.array(values, from_pandas=True)
        if not pa.types.is_nested(cells.type):
            return _arrow_column(name, cells), cells
    column = column_of(name, [None if blank else value for value, blank in zip(values, values.isna(), strict=True)])
    return column, column.cells


def _holds_its_own_names(frame: Any) -> bool:
    """Whether a square frame has its names among its cells, as after `read_csv(header=None)`."""
    if len(frame) < 2 or list(frame.columns) != list(range(len(frame))):
        return False
    side, top = list(frame.iloc[1:, 0]), list(frame.iloc[0, 1:])
    if len({cell for cell in side if isinstance(cell, str) and not looks_numeric(cell)}) > 1:
        return True
    blank = frame.isna().to_numpy()
    return bool(blank[0, 0] and not blank[1, 1] and not blank[0, 1:].any() and not blank[1:, 0].any() and side == top)


def _from_pandas(frame: Any, options: TableOptions) -> Table:
    square = len(frame) == len(frame.columns) > 0 and set(frame.index) == set(frame.columns)
    square = square and not _holds_its_own_names(frame)
    series = [values for _, values in frame.items()]
    index_holds_data = square or any(frame.index.names) or frame.index.dtype.kind not in "iu"
    if index_holds_data:
        levels = map(frame.index.get_level_values, range(frame.index.nlevels))
        series = [level for level in levels if level.name not in frame.columns] + series
    columns = []
    original = {}
    for name, values in zip(distinct_names(values.name for values in series), series, strict=True):
        column, original[name] = _pandas_column(name, values)
        columns.append(column)
    has_header = square or list(frame.columns) != list(range(len(frame.columns)))
    rows = numbered_rows(len(frame))
    return Table("the DataFrame", columns, rows, options, has_header, original=pa.table(original))


def from_columns(data: Mapping[Any, Any], file: str, options: TableOptions) -> Table:
    """A mapping from each header to its values."""
    lists = [
        list(values.values() if isinstance(values, Mapping) else values)
        for values in data.values()
        if isinstance(values, Iterable) and not isinstance(values, str)
    ]
    if len(lists) < len(data) or len(set(map(len, lists))) > 1:
        raise InputError("expected records, or columns of equal length", file)
    columns = [column_of(name, values) for name, values in zip(distinct_names(data), lists, strict=True)]
    return Table(file, columns, numbered_rows(len(lists[0]) if lists else 0), options)


def from_mapping(data: Mapping[Any, Any], file: str, kind: Kind, options: TableOptions) -> Table:
    """A mapping from headers to their values, or from places to their neighbours."""
    links = neighbours.from_mapping(data, file, options) if kind is LINKS else None
    return from_columns(data, file, options) if links is None else links


def _check_size(records: Sequence[Sized], width: int, file: str) -> None:
    """Ragged records are padded to one width, which may take far more memory than they do."""
    limits.COLUMNS.check(width, file)
    given_cells = sum(map(len, records))
    limits.SHEET_CELLS.check(width * len(records) - _FREE_CELLS_FOR_EACH_GIVEN * given_cells, file)


def _from_mappings(records: Sequence[Any], file: str, options: TableOptions) -> Table:
    for row, record in enumerate(records, 1):
        if not isinstance(record, Mapping):
            raise InputError(f"expected a record with named fields, found {type(record).__name__}", file, row)
    keys = dict.fromkeys(key for record in records for key in record)
    _check_size(records, len(keys), file)
    return from_columns({key: [record.get(key) for record in records] for key in keys}, file, options)


def _from_rows(rows: Sequence[Any], file: str, kind: Kind, options: TableOptions) -> Table:
    width = max(map(len, rows), default=0)
    _check_size(rows, width, file)
    numbers = numbered_rows(len(rows))
    headers = [""] * width
    has_header = (
        width > 1
        and all(isinstance(cell, str) for cell in rows[0])
        and header_row.is_recognised([*rows[0]], kind, options)
    )
    if has_header:
        headers[: len(rows[0])] = rows[0]
        rows = rows[1:]
        numbers = numbers[1:]
    columns = [
        column_of(name, [row[at] if at < len(row) else None for row in rows])
        for at, name in enumerate(distinct_names(headers))
    ]
    are_tuples = bool(rows) and isinstance(rows[0], tuple)
    return Table(file, columns, numbers, options, has_header, rows_are_tuples=are_tuples)


def from_records(records: Sequence[Any], file: str, kind: Kind, options: TableOptions) -> Table:
    """Dicts, named tuples, plain tuples, or bare names."""
    records = [record._asdict() if hasattr(record, "_asdict") else record for record in records]
    if records and isinstance(records[0], Mapping):
        return _from_mappings(records, file, options)
    rows = [record if isinstance(record, list | tuple | np.ndarray) else [record] for record in records]
    return _from_rows(rows, file, kind, options)


def _is_cost_matrix(data: Any) -> bool:
    """A square array of numbers with nothing on its diagonal. Any other array is told apart as a table is."""
    if not isinstance(data, np.ndarray) or data.dtype.kind not in "iuf":
        return False
    square = data.ndim == 2 and data.shape[0] == data.shape[1]
    return square and not np.nan_to_num(np.diagonal(data), posinf=0).any()


def from_memory(data: Any, kind: Kind, options: TableOptions) -> Table:
    if instance_of(data, "pandas", "DataFrame"):
        return _from_pandas(data, options)
    if instance_of(data, "polars", "LazyFrame"):
        data = data.collect()
    if isinstance(data, pa.Table | pa.RecordBatch):
        return from_arrow(data, "the table", options)
    if hasattr(data, "__arrow_c_stream__") and hasattr(data, "schema"):
        return from_arrow(pa.RecordBatchReader.from_stream(data).read_all(), "the table", options)
    if _is_cost_matrix(data):
        return from_columns({"": range(len(data)), **dict(enumerate(data.T.tolist()))}, "the matrix", options)
    if isinstance(data, Mapping):
        return from_mapping(data, "the columns", kind, options)
    if isinstance(data, Iterable) and not isinstance(data, bytes):
        return from_records(list(data), "the records", kind, options)
    raise InputError(f"expected a file name, a DataFrame, a graph or a list of records, not {type(data).__name__}")


IN_MEMORY = Format("a table in memory", lambda _: True, takes=object, table=from_memory)
