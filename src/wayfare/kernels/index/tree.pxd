cimport cython
from libc.stdint cimport uint16_t
from libcpp.vector cimport vector

from wayfare.kernels.core.base cimport i32, u32
from wayfare.kernels.paths.states cimport StateGraph

ctypedef uint16_t Depth

cdef enum:
    NONE = -1
    MOST_DEPTH = 65535

# An arc that climbs to a node. The arcs of the same tail from `begin` up to it climb higher still.
cdef struct Incoming:
    i32 arc
    i32 begin

# An arc of the state graph, with the slot that it runs along: 2 * arc if it climbs, and 1 more if it descends.
cdef struct Input:
    i32 state_arc
    u32 slot


@cython.final
cdef class Tree:
    cdef readonly StateGraph graph
    cdef readonly i32 height  # the most nodes on a way to a root
    cdef readonly size_t triangles
    cdef object owners  # keeps the next three alive
    cdef const i32* rank  # by state
    cdef const i32* first_out  # node v has the arcs first_out[v]:first_out[v + 1]
    cdef const i32* head  # by arc
    cdef readonly i32 node_count, arc_count
    cdef vector[i32] parent, size  # by node; the subtree of v is v:v + size[v]
    cdef vector[Depth] depth  # by node
    cdef vector[Depth] head_depth  # by arc
    cdef vector[vector[Depth]] shallowest  # [k][b]: the least depth in 2 ** k blocks of nodes from block b on
    cdef vector[i32] first_in, first_input  # by node, as `first_out`
    cdef vector[Incoming] incoming  # under their heads, by falling tail
    cdef vector[Input] inputs  # under their lower ends

    cdef bint has_valid_ranks(self) except -1 nogil
    cdef bint find_depths(self) except -1 nogil
    cdef bint list_inputs(self) except -1 nogil
    cdef int list_incoming(self) except -1 nogil
    cdef int tabulate_depths(self) except -1 nogil
    cdef i32 shared_depth(self, i32 one, i32 other) noexcept nogil
