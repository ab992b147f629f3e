cimport cython
from libcpp.vector cimport vector

from wayfare.kernels.core.base cimport i32, i64, u8
from wayfare.kernels.paths.engine cimport Targets
from wayfare.kernels.core.graph cimport Adjacency
from wayfare.kernels.paths.states cimport StateGraph


cdef struct Halves:
    i32 first
    i32 second


cdef struct Ends:
    i32 tail
    i32 head


@cython.final
cdef class Hierarchy:
    cdef readonly StateGraph graph
    cdef i32 core
    cdef bint has_free_links
    cdef vector[i32] rank
    cdef vector[Halves] halves
    cdef vector[Ends] ends
    cdef vector[Adjacency] upward  # by side

    cdef int take_ranks(self, const i32[::1] rank) except -1 nogil
    cdef int join_halves(self, const i32[::1] first, const i32[::1] second, vector[i64]& weights) except -1 nogil
    cdef int list_upward(self, const u8[::1] kept, vector[i64]& weights) except -1 nogil


@cython.final
cdef class Sweep(Targets):
    cdef vector[i32] slot_of
    cdef vector[i32] degrees, parents
    cdef vector[i64] weights

    cdef int select(self, Hierarchy hierarchy) except -1 nogil
    cdef void descend(self, i64* costs, i64* row) noexcept nogil
