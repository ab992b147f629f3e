"""Moves between NumPy and Arrow through buffers. Arrow's own conversions import pandas, which costs 0.3 s and 50 MB."""

from collections.abc import Iterable
from typing import Any, TypeAlias

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc
from numpy.typing import NDArray

from wayfare.errors import LimitExceeded
from wayfare.kernels.text.tokens import Vocabulary

Ints: TypeAlias = NDArray[np.int32]
Units: TypeAlias = NDArray[np.int64]
Floats: TypeAlias = NDArray[np.float64]
Mask: TypeAlias = NDArray[np.bool_]
Indices: TypeAlias = NDArray[np.integer[Any]]

POOL = pa.system_memory_pool()
"""For the large steps of a read. Arrow's default pool keeps what it has freed, which adds a third to the peak."""


def aligned(values: NDArray[Any]) -> NDArray[Any]:
    """Kernels need this, and a buffer that came over the wire may start at any byte."""
    return values if values.flags.aligned else values.copy()


def whole(values: pa.Array | pa.ChunkedArray) -> pa.Array:
    """The values in one piece."""
    if not isinstance(values, pa.ChunkedArray):
        return values
    if values.num_chunks == 0:
        return pa.nulls(0, values.type)
    return values.chunk(0) if values.num_chunks == 1 else pa.concat_arrays(values.chunks, POOL)


def _dtype_of(number_type: pa.DataType) -> np.dtype[Any]:
    size = number_type.bit_width // 8
    if pa.types.is_floating(number_type):
        return np.dtype(f"f{size}")
    if pa.types.is_unsigned_integer(number_type):
        return np.dtype(f"u{size}")
    return np.dtype(f"i{size}")


def to_numpy(values: pa.Array | pa.ChunkedArray, blank: float = 0) -> NDArray[Any]:
    """Numbers or flags, with `blank` for each null."""
    values = whole(values)
    if pa.types.is_boolean(values.type):
        return to_numpy(values.cast(pa.uint8()), blank).view(np.bool_)
    dtype = _dtype_of(values.type)
    if len(values) == 0:
        return np.empty(0, dtype)
    result = aligned(np.frombuffer(values.buffers()[1], dtype, len(values), values.offset * dtype.itemsize))
    return np.where(to_numpy(values.is_null()), dtype.type(blank), result) if values.null_count else result


def to_arrow(values: NDArray[Any], blank: Mask | None = None) -> pa.Array:
    """Numbers or flags, null where `blank`."""
    valid = None if blank is None else pa.py_buffer(np.packbits(~blank, bitorder="little"))
    data = np.packbits(values, bitorder="little") if values.dtype == np.bool_ else np.ascontiguousarray(values)
    return pa.Array.from_buffers(pa.from_numpy_dtype(values.dtype), len(values), [valid, pa.py_buffer(data)])


def texts(values: Iterable[str | None]) -> pa.Array:
    values = list(values)
    encoded = [(value or "").encode("utf-8", "replace") for value in values]
    offsets = np.cumsum([0, *map(len, encoded)], dtype=np.int32)
    valid = pa.py_buffer(np.packbits(np.array([value is not None for value in values], np.bool_), bitorder="little"))
    return pa.Array.from_buffers(
        pa.string(), len(values), [valid, pa.py_buffer(offsets), pa.py_buffer(b"".join(encoded))]
    )


def text(value: str) -> pa.Scalar:
    return texts([value])[0]


def text_buffers(values: pa.Array) -> tuple[Ints, NDArray[np.uint8]]:
    """The offsets and bytes of an array of strings."""
    if len(values) == 0:
        return np.zeros(1, np.int32), np.empty(0, np.uint8)
    _, offsets, data = values.buffers()
    starts = aligned(np.frombuffer(offsets, np.int32, len(values) + 1, 4 * values.offset))
    return starts, np.frombuffer(data or b"", np.uint8)


def take(values: pa.Array | pa.ChunkedArray, indices: Indices) -> pa.Array:
    """The values at `indices`; a negative one gives null."""
    missing = indices < 0
    return whole(values.take(to_arrow(indices, missing if missing.any() else None)))


def positions(values: pa.Array, among: pa.Array) -> Ints:
    """The first position of each value in `among`, or -1."""
    return to_numpy(pc.index_in(values, value_set=among), -1)


def _encode_texts(chunks: list[pa.Array]) -> tuple[Ints, pa.Array]:
    """Several times quicker than Arrow on many distinct names, because the kernel overlaps its cache misses."""
    words = Vocabulary()
    codes = np.empty(sum(map(len, chunks)), np.int32)
    start = 0
    for chunk in chunks:
        codes[start : start + len(chunk)] = words.numbers(*text_buffers(chunk), add=True)
        start += len(chunk)
    try:
        return codes, pa.Array.from_buffers(pa.string(), len(words), [None, *map(pa.py_buffer, words.spellings())])
    except OverflowError:
        raise LimitExceeded("the distinct texts of a column take more than 2 GiB") from None


def encode(values: pa.Array | pa.ChunkedArray) -> tuple[Ints, pa.Array]:
    """A number for each value (-1 for null), and the distinct values in order of appearance."""
    if pa.types.is_string(values.type) and not values.null_count:
        return _encode_texts(values.chunks if isinstance(values, pa.ChunkedArray) else [values])
    encoded = pc.dictionary_encode(values, memory_pool=POOL)
    chunks = encoded.chunks if isinstance(encoded, pa.ChunkedArray) else [encoded]
    if not chunks:
        return np.empty(0, np.int32), pa.nulls(0, values.type)
    return np.concatenate([to_numpy(chunk.indices, -1) for chunk in chunks]), chunks[-1].dictionary


def matches(values: pa.Array | pa.ChunkedArray, pattern: str) -> Mask:
    return to_numpy(pc.match_substring_regex(values, pattern))
