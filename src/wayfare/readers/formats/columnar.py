"""Parquet, and Arrow's own file and stream formats. What they unpack to is counted before it takes memory."""

import re
from collections.abc import Iterable, Iterator
from pathlib import Path
from typing import Any

import pyarrow as pa
import pyarrow.compute as pc

from wayfare import limits
from wayfare.errors import InputError
from wayfare.readers.files.blocks import ROWS_IN_A_PART, Blocks
from wayfare.readers.files.source import HEAD_BYTES, Source
from wayfare.readers.formats.format import Format
from wayfare.readers.formats.frames import from_arrow
from wayfare.readers.options import TableOptions
from wayfare.readers.tables.roles import Kind
from wayfare.readers.tables.table import Table

ARROW_ERRORS = (pa.ArrowException, OSError, UnicodeError)
_LONGEST_FRAME = 2**44  # a larger number is no length, but data that looks like the start of a frame
_FRAME = re.compile(rb"\x28\xb5\x2f\xfd|\x04\x22\x4d\x18")
_TEXTS = (pa.string(), pa.large_string(), pa.binary(), pa.large_binary())


def _is_binary_with(source: Source, *magic: bytes) -> bool:
    return source.data.startswith(magic) and b"\0" in source.data[:HEAD_BYTES]


def _is_parquet(source: Source) -> bool:
    return _is_binary_with(source, b"PAR1")


def _is_arrow(source: Source) -> bool:
    return _is_binary_with(source, b"ARROW1", b"\xff\xff\xff\xff")


def _size_of_frames(data: bytes) -> int:
    """Arrow writes the unpacked length before each Zstandard or LZ4 frame."""
    starts = (found.start() for found in _FRAME.finditer(data, 8) if found.start() % 8 == 0)
    lengths = (int.from_bytes(data[start - 8 : start], "little") for start in starts)
    return sum(length for length in lengths if length < _LONGEST_FRAME)


def _spelled_out_size(cells: pa.Array) -> int:
    if pa.types.is_dictionary(cells.type) and cells.type.value_type in _TEXTS:
        return int(pc.sum(pc.binary_length(cells.dictionary).take(cells.indices)).as_py() or 0) + 4 * len(cells)
    return max(int(cells.nbytes), len(cells))


def _open_parquet(file: Any, size: int, name: str) -> Any:
    """One long text may stand in every row, so text columns stay dictionaries until they are measured."""
    from pyarrow.parquet import ParquetFile

    facts = ParquetFile(file).metadata
    limits.COLUMNS.check(facts.num_columns, name)
    for group in map(facts.row_group, range(facts.num_row_groups)):
        limits.check_unpacked(size, group.total_byte_size, name)
    texts = [field.name for field in facts.schema.to_arrow_schema() if field.type in _TEXTS]
    return ParquetFile(file, metadata=facts, read_dictionary=texts, buffer_size=2**20, pre_buffer=False)


def _spelled_out(batch: pa.RecordBatch) -> pa.Table:
    columns = [
        cells.dictionary_decode() if pa.types.is_dictionary(cells.type) and cells.type.value_type in _TEXTS else cells
        for cells in batch.columns
    ]
    # A field's metadata has the coordinate system of a geometry.
    fields = [field.with_type(cells.type) for field, cells in zip(batch.schema, columns, strict=True)]
    return pa.Table.from_arrays(columns, schema=pa.schema(fields))


def _stream_parquet(path: Path, name: str, options: TableOptions) -> Iterator[Table]:
    try:
        with pa.OSFile(str(path)) as file:
            size = file.size()
            for batch in _open_parquet(file, size, name).iter_batches(ROWS_IN_A_PART):
                limits.check_unpacked(size, sum(map(_spelled_out_size, batch.columns)), name)
                yield from_arrow(_spelled_out(batch), name, options)
    except ARROW_ERRORS as error:
        raise InputError(f"cannot be read as Parquet: {str(error)[:200]}", name) from None


def _parquet_parts(blocks: Blocks, _head: Source, _kind: Kind, options: TableOptions) -> Iterator[Table] | None:
    """Parquet is read from its end, so only a plain file on disk can come in parts."""
    if blocks.path is None or blocks.packed:
        return None
    return _stream_parquet(blocks.path, blocks.name, options)


def _open_batches(source: Source) -> tuple[pa.Schema, Iterable[pa.RecordBatch]]:
    buffer = pa.BufferReader(source.data)
    if _is_parquet(source):
        parquet = _open_parquet(buffer, len(source.data), source.name)
        return parquet.schema_arrow, parquet.iter_batches(2**18)
    limits.check_unpacked(len(source.data), _size_of_frames(source.data), source.name)
    if source.data.startswith(b"ARROW1"):
        reader = pa.ipc.open_file(buffer)
        return reader.schema, map(reader.get_batch, range(reader.num_record_batches))
    stream = pa.ipc.open_stream(buffer)
    return stream.schema, stream


def read_columnar(source: Source, _kind: Kind, options: TableOptions) -> Table:
    kept = []
    unpacked = 0
    try:
        schema, batches = _open_batches(source)
        for batch in batches:
            batch.validate(full=True)
            unpacked += max(sum(map(_spelled_out_size, batch.columns)), batch.num_rows * 8)
            limits.check_unpacked(len(source.data), unpacked, source.name)
            kept.append(_spelled_out(batch))
        return from_arrow(pa.concat_tables(kept) if kept else schema.empty_table(), source.name, options)
    except ARROW_ERRORS as error:
        raise InputError(f"cannot be read as Parquet or Arrow: {str(error)[:200]}", source.name) from None


PARQUET = Format("Parquet", _is_parquet, table=read_columnar, parts=_parquet_parts)
ARROW = Format("Arrow", _is_arrow, table=read_columnar)
