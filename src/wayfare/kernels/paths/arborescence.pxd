cimport cython
from libcpp.vector cimport vector

from wayfare.kernels.core.base cimport i32, i64
from wayfare.kernels.core.graph cimport Adjacency

# A node of a skew heap. It stands for the cheapest unused arc into one graph node.
cdef struct Offer:
    i64 key
    i64 pending  # still to be added to the keys of both subtrees
    i32 left
    i32 right
    i32 tail  # with `arc`, copied here to spare a look into the far larger array of arcs
    i32 arc


@cython.final
cdef class Arborescence:
    cdef i32 node_count
    cdef Adjacency incoming
    cdef vector[Offer] offers
    cdef vector[i32] unused, ordered, representative, outermost
    # By set: the nodes first, then each contracted cycle. A set's dual is the reduced cost of its cheapest entry.
    cdef vector[i32] heap_of, enclosing, entry, entered_node
    cdef vector[i64] dual
    cdef vector[i32] chosen

    cdef i32 meld(self, i32 one, i32 other) noexcept nogil
    cdef void shift(self, i32 heap, i64 amount) noexcept nogil
    cdef i32 drop_cheapest(self, i32 heap) noexcept nogil
    cdef int add_set(self, i32 heap) except -1 nogil
    cdef void expand(self, i32 root) noexcept nogil
    cdef i32 solve(
        self, i32 node_count, i32 root, size_t arc_count, const i32* tail, const i32* head, const i64* weight
    ) except -2 nogil
