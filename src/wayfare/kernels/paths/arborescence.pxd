cimport cython
from libcpp.vector cimport vector

from wayfare.kernels.core.base cimport i32, i64
from wayfare.kernels.core.graph cimport Adjacency

# A node of a skew heap. It stands for the cheapest unused arc into one graph node.
cdef struct Offer:
    i64 key  # the arc's weight, less the duals of the sets that it enters
    i64 pending  # still to be added to the keys of both subtrees
    i32 left
    i32 right
    i32 tail  # `tail` and `arc` are copied here to spare a look into the far larger array of arcs
    i32 arc


@cython.final
cdef class Arborescence:
    cdef i32 node_count
    cdef Adjacency incoming  # the arcs reversed, so an arc's `head` there is the node that it comes from
    # By node:
    cdef vector[Offer] offers
    cdef vector[i32] unused  # how many of its incoming arcs are still candidates
    cdef vector[i32] ordered  # whether those are kept as a binary heap
    cdef vector[i32] representative  # a union-find forest of the nodes that were contracted together
    cdef vector[i32] outermost  # for a root of that forest, the largest set that holds it
    # By set, where the single nodes come first, and then each contracted cycle:
    cdef vector[i32] heap_of  # the top of its heap of offers, or -1
    cdef vector[i32] enclosing  # the cycle that it was contracted into, or -1
    cdef vector[i32] entry  # the cheapest arc into it
    cdef vector[i32] entered_node  # the head of that arc
    cdef vector[i64] dual  # the reduced cost of that arc
    cdef vector[i32] chosen  # the result: the arc into each node

    cdef i32 meld(self, i32 heap, i32 other_heap) noexcept nogil
    cdef void shift(self, i32 heap, i64 amount) noexcept nogil
    cdef i32 drop_cheapest(self, i32 heap) noexcept nogil
    cdef int add_set(self, i32 heap) except -1 nogil
    cdef void expand(self, i32 root) noexcept nogil
    cdef i32 solve(
        self, i32 node_count, i32 root, size_t arc_count, const i32* tail, const i32* head, const i64* weight
    ) except -2 nogil
