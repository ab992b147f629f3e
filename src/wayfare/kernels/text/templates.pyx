"""Fills a text template once for each row of some columns.

Method: a first pass finds how long the text can get, and a second writes it into one buffer.

Invariants: the template has one `%` for each column, and all columns have the same length. The caller sees to both.
"""

from libc.string cimport memcpy
from libcpp.string cimport string
from libcpp.vector cimport vector

from wayfare.kernels.core.base cimport i32, i64, prefetch, u8


cdef struct Column:
    const i64* values
    const i32* offsets  # NULL for plain numbers
    const u8* spellings


cdef inline char* put_number(char* out, i64 number) noexcept:
    """Writes a number of 0 or more in decimal, and returns the end of what it wrote."""
    cdef char[20] digits
    cdef int start = 20
    while number or start == 20:
        start -= 1
        digits[start] = c"0" + number % 10
        number //= 10
    memcpy(out, digits + start, 20 - start)
    return out + 20 - start


def fill(bytes template not None, list columns not None):
    """The filled templates, joined. Each `%` takes the next column's value.

    A column of whole numbers of 0 or more is (values, None, None). A column of texts is (values, offsets, spellings),
    where value v stands for spellings[offsets[v]:offsets[v + 1]].
    """
    cdef vector[string] pieces = template.split(b"%")
    cdef vector[Column] sources
    cdef Column source
    cdef const i64[::1] values
    cdef const i32[::1] offsets
    cdef const u8[::1] spellings
    cdef size_t count = len(columns[0][0])
    cdef size_t size = count * len(template)
    cdef size_t row, at, length
    if count == 0:
        return b""
    for values, offsets, spellings in columns:
        source = Column(&values[0], NULL, NULL)
        if offsets is None:
            size += 20 * count
        else:
            source.offsets = &offsets[0]
            source.spellings = &spellings[0]
            for row in range(count):
                size += offsets[values[row] + 1] - offsets[values[row]]
                prefetch(source.spellings + offsets[values[row]])
        sources.push_back(source)
    cdef vector[char] text = vector[char](size)
    cdef char* out = text.data()
    for row in range(count):
        for at in range(pieces.size()):
            memcpy(out, pieces[at].data(), pieces[at].size())
            out += pieces[at].size()
            if at == sources.size():
                break
            source = sources[at]
            if source.offsets:
                length = source.offsets[source.values[row] + 1] - source.offsets[source.values[row]]
                memcpy(out, source.spellings + source.offsets[source.values[row]], length)
                out += length
            else:
                out = put_number(out, source.values[row])
    return text.data()[:out - text.data()]
