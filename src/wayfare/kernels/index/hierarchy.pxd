cimport cython
from libcpp.vector cimport vector

from wayfare.kernels.core.base cimport i32, i64, u8
from wayfare.kernels.core.graph cimport Adjacency
from wayfare.kernels.paths.engine cimport Targets
from wayfare.kernels.paths.states cimport StateGraph


# The two arcs that a shortcut joins.
cdef struct Halves:
    i32 first
    i32 second


# The ranks of an arc's two nodes.
cdef struct Ends:
    i32 tail
    i32 head


@cython.final
cdef class Hierarchy:
    cdef readonly StateGraph graph
    cdef i32 core  # the number of nodes that were not contracted
    cdef bint has_free_links  # whether any link costs 0
    cdef vector[i32] rank  # by node
    cdef vector[Halves] halves  # by shortcut
    cdef vector[Ends] ends  # by arc, shortcuts included
    cdef vector[Adjacency] upward  # by side, then by rank: the arcs that climb, or lie within the core

    cdef int take_ranks(self, const i32[::1] rank) except -1 nogil
    cdef int join_halves(self, const i32[::1] first, const i32[::1] second, vector[i64]& weights) except -1 nogil
    cdef int list_upward(self, const u8[::1] kept, vector[i64]& weights) except -1 nogil


@cython.final
cdef class Sweep(Targets):
    # The selected nodes are numbered from the top down, as slots.
    cdef vector[i32] slot_of  # by rank; -1 if the node is not selected
    cdef vector[i32] degrees  # by slot: the number of arcs that come down to it
    cdef vector[i32] parents  # for those arcs, slot after slot: the slot that each comes from
    cdef vector[i64] weights  # of the same arcs

    cdef int select(self, Hierarchy hierarchy) except -1 nogil
    cdef void descend(self, i64* costs, i64* row) noexcept nogil
