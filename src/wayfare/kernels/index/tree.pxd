cimport cython
from libc.stdint cimport uint16_t
from libcpp.vector cimport vector

from wayfare.kernels.core.base cimport i32, u32
from wayfare.kernels.paths.states cimport StateGraph

ctypedef uint16_t Depth

cdef enum:
    NONE = -1
    MOST_DEPTH = 65535
    MOST_TREE_ARCS = 0x3FFFFFF0  # also for its state graph, which leaves `Shortcuts` two bits for marks
    BLOCK = 16  # nodes for each entry of `shallowest`, and arcs for each of `block_tail`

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
    cdef vector[i32] block_tail  # the tail of the first arc of each block
    cdef vector[vector[Depth]] shallowest  # [k][b]: the least depth in 2 ** k blocks of nodes from block b on
    cdef vector[i32] first_in, first_input  # by node, as `first_out`
    cdef vector[Incoming] incoming  # under their heads, by falling tail
    cdef vector[Input] inputs  # under their lower ends
    cdef vector[i32] first_from_below, next_from_below  # the same inputs, as a linked list for each higher end

    cdef bint has_valid_ranks(self) except -1 nogil
    cdef bint find_depths(self) except -1 nogil
    cdef bint list_inputs(self) except -1 nogil
    cdef int list_incoming(self) except -1 nogil
    cdef int tabulate_depths(self) except -1 nogil
    cdef i32 shared_depth(self, i32 one, i32 other) noexcept nogil

    cdef inline i32 tail(self, i32 arc) noexcept nogil:
        cdef i32 node = self.block_tail[arc // BLOCK]
        while self.first_out[node + 1] <= arc:
            node += 1
        return node

    cdef inline i32 onward(self, Incoming lower, i32 position, Depth depth) noexcept nogil:
        """The third side of a triangle, or NONE: the arc from the tail of `lower` to the ancestor at `depth`.

        `position` is that of the arc to the same ancestor among those of the head of `lower`. It has all that the tail
        has, so the arc comes no later among the tail's.
        """
        cdef i32 arc = min(lower.begin + position, lower.arc - 1)
        while arc > lower.begin and self.head_depth[arc] > depth:
            arc -= 1
        return arc if self.head_depth[arc] == depth else <i32>NONE
