from libcpp.vector cimport vector

from wayfare.kernels.core.base cimport i32, i64

cdef struct Arc:
    i64 weight
    i32 head
    i32 id  # its position in the arrays that the adjacency was filled from

# The arcs out of node v are arcs[first_out[v]:first_out[v + 1]].
cdef struct Adjacency:
    vector[i32] first_out
    vector[Arc] arcs

cdef int fill_adjacency(
    Adjacency& adjacency, i32 node_count, size_t arc_count, const i32* tail, const i32* head, const i64* weight
) except -1 nogil
