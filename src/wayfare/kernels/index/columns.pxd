cimport cython
from libcpp.vector cimport vector

from wayfare.kernels.core.base cimport i32, i64
from wayfare.kernels.index.climb cimport Climb
from wayfare.kernels.paths.engine cimport Targets

# One chain of a column's nodes, with its costs by depth.
cdef struct Climbed:
    size_t start  # in `climbed_costs`
    i32 foot
    i32 column
    i32 shared  # the depth that it shares with the chain before


cdef class Columns(Targets):
    cdef int fill_row(self, Climb rows, vector[i64]& scratch, i64* row) except -1 nogil


@cython.final
cdef class ClimbedColumns(Columns):
    cdef vector[Climbed] chains  # by foot
    cdef vector[i64] climbed_costs

    cdef int add_column(self, Climb climb, i32 column) except -1 nogil
    cdef void meet_all(self, Climb rows, size_t chain, i64* row) noexcept nogil


@cython.final
cdef class SweptColumns(Columns):
    cdef vector[i32] swept  # the nodes that are above a column or in one, from the top down
