"""Makes Python strings of chosen cells of an Arrow column, many times quicker than Arrow does for a few hundred.

Method: the cells are fetched ahead, so that their cache misses overlap.

Invariants: the column is valid UTF-8 without nulls.
"""

from cpython.unicode cimport PyUnicode_DecodeUTF8

from wayfare.kernels.core.base cimport i32, prefetch, u8


def strings_at(const i32[::1] offsets, const u8[::1] data, const i32[::1] rows):
    """The texts data[offsets[r]:offsets[r + 1]] for each r in `rows`, or None where r is negative."""
    cdef const char* text = <const char*>&data[0] if data.shape[0] else <const char*>b""
    cdef Py_ssize_t index
    cdef i32 row
    for index in range(rows.shape[0]):
        if rows[index] >= offsets.shape[0] - 1:
            raise IndexError(rows[index])
        prefetch(text + offsets[max(rows[index], 0)])
    cdef list strings = [None] * rows.shape[0]
    for index in range(rows.shape[0]):
        row = rows[index]
        if row >= 0:
            strings[index] = PyUnicode_DecodeUTF8(text + offsets[row], offsets[row + 1] - offsets[row], NULL)
    return strings
