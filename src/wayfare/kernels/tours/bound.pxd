cimport cython
from libcpp.vector cimport vector

from wayfare.kernels.paths.arborescence cimport Arborescence
from wayfare.kernels.core.base cimport i32, i64, u8, u64
from wayfare.kernels.tours.problem cimport SearchControl, TourProblem


cdef struct Arcs:
    vector[i32] tail
    vector[i32] head
    vector[i64] weight


@cython.final
cdef class Bound:
    cdef TourProblem problem
    cdef SearchControl control
    cdef Arborescence solver
    # The best prices so far, in units of 1 / scale. Sets 0 to size - 1 are the single tasks.
    cdef i64 scale, total
    cdef vector[i64] leave, dual, enter
    cdef vector[i32] enclosing
    cdef vector[u64] members
    # The state of the ascent.
    cdef Arcs likely
    cdef vector[u8] is_likely
    cdef vector[double] trial, direction
    cdef double pace

    cdef int keep(self, vector[i64]& leave, vector[i64]& dual, vector[i32]& enclosing) except -1 nogil
    cdef int add_likely(self, i32 tail, i32 head) except -1 nogil
    cdef int choose_likely(self) except -1 nogil
    cdef i64 span(self, Arcs& arcs, vector[i64]& leave) except? -1 nogil
    cdef int span_all(self, vector[i64]& leave) except -1 nogil
    cdef i64 begun_around(self, i32 task, const u64* done) noexcept nogil
    cdef i64 finished_around(self, i32 task, const u64* done) noexcept nogil
