"""Makes Python strings of chosen cells of an Arrow column, many times quicker than Arrow does for a few hundred.

Method: the cells are fetched ahead, so that their cache misses overlap. ASCII is copied, and not decoded.

Invariants: the column is valid UTF-8 without nulls.
"""

cimport cython
from cpython.unicode cimport PyUnicode_DecodeUTF8
from libc.string cimport memcpy

from wayfare.kernels.core.base cimport i32, prefetch, u8

cdef extern from "Python.h":
    object PyUnicode_New(Py_ssize_t size, Py_UCS4 greatest)
    void* PyUnicode_DATA(object text)


cdef inline object string_of(const u8* text, Py_ssize_t length):
    cdef Py_ssize_t index
    cdef u8 bits = 0
    for index in range(length):
        bits |= text[index]
    if bits > 127 or length < 2:  # Python shares its shortest strings
        return PyUnicode_DecodeUTF8(<const char*>text, length, NULL)
    string = PyUnicode_New(length, 127)
    memcpy(PyUnicode_DATA(string), text, length)
    return string


@cython.final
cdef class Strings:
    """Cell r is data[offsets[r]:offsets[r + 1]]."""

    cdef const i32[::1] offsets
    cdef const u8[::1] data

    def __init__(self, const i32[::1] offsets, const u8[::1] data):
        self.offsets = offsets
        self.data = data

    def at(self, const i32[::1] rows):
        """The cells in these rows, or None where a row is negative."""
        cdef const u8* text = &self.data[0] if self.data.shape[0] else <const u8*>b""
        cdef const i32* offsets = &self.offsets[0]
        cdef list strings = [None] * rows.shape[0]
        cdef Py_ssize_t index
        cdef i32 row
        for index in range(rows.shape[0]):
            if rows[index] >= self.offsets.shape[0] - 1:
                raise IndexError(rows[index])
            prefetch(text + offsets[max(rows[index], 0)])
        for index in range(rows.shape[0]):
            row = rows[index]
            if row >= 0:
                strings[index] = string_of(text + offsets[row], offsets[row + 1] - offsets[row])
        return strings
