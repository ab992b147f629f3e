"""Gives the arcs of a customisable contraction hierarchy their weights.

Method: nodes are taken from the bottom up. An arc weighs the least of the links along it, and of its lower triangles,
which are the ways over one lower node. Disjoint subtrees share nothing, so threads can take them at once.

Invariants: when a node is taken, the arcs of all its descendants are final.

Paper: Dibbelt, Strasser and Wagner, "Customizable contraction hierarchies", 2016.
"""

cimport cython
from libc.string cimport memcmp
from libcpp.vector cimport vector

from wayfare.kernels.core.base cimport UNREACHED, i32, i64, prefetch
from wayfare.kernels.index.lanes cimport relax
from wayfare.kernels.index.metric cimport Metric
from wayfare.kernels.index.tree cimport Depth, Incoming, Input, Tree


cdef enum:
    LOOK_AHEAD = 8  # incoming arcs whose weights are fetched early


@cython.final
cdef class Customisation:
    """Fills the weights of a metric, which must be writable. They may be one array if it is symmetric."""

    cdef Metric metric
    cdef Tree tree
    cdef i64* weights[2]

    def __init__(self, Metric metric not None):
        self.metric = metric
        self.tree = metric.tree
        for side in range(2):
            self.weights[side] = <i64*>metric.weights[side]

    cdef inline void start_from_links(self, i32 node) noexcept nogil:
        cdef i32 arc, index
        cdef i64* weight
        cdef Input link
        for arc in range(self.tree.first_out[node], self.tree.first_out[node + 1]):
            self.weights[0][arc] = UNREACHED
            self.weights[1][arc] = UNREACHED
        for index in range(self.tree.first_input[node], self.tree.first_input[node + 1]):
            link = self.tree.inputs[index]
            weight = self.weights[link.slot & 1] + (link.slot >> 1)
            weight[0] = min(weight[0], self.metric.weight_of(link.state_arc))

    cdef void add_triangles(self, i32 node, int side, i64* by_depth) noexcept nogil:
        """Lowers the arcs of a node, in one direction, to their best lower triangles."""
        cdef const Depth* head_depth = self.tree.head_depth.data()
        cdef const Incoming* lower = self.tree.incoming.data() + self.tree.first_in[node]
        cdef const Incoming* last = self.tree.incoming.data() + self.tree.first_in[node + 1]
        cdef const i64* across = self.weights[1 - side]
        cdef i64* weights = self.weights[side]
        cdef i32 begin = self.tree.first_out[node]
        cdef i32 end = self.tree.first_out[node + 1]
        cdef i32 arc
        cdef i64 paid
        if lower == last:
            return
        for arc in range(begin, end):
            by_depth[head_depth[arc]] = UNREACHED
        while lower != last:
            if last - lower > LOOK_AHEAD:
                prefetch(weights + lower[<int>LOOK_AHEAD].begin)
                prefetch(head_depth + lower[<int>LOOK_AHEAD].begin)
                prefetch(across + lower[<int>LOOK_AHEAD].arc)
            paid = across[lower.arc]
            if paid < UNREACHED:
                if lower.arc - lower.begin == end - begin:  # the same heads, as is usual within a separator
                    relax(weights + begin, weights + lower.begin, paid, end - begin)
                else:
                    for arc in range(lower.begin, lower.arc):
                        by_depth[head_depth[arc]] = min(by_depth[head_depth[arc]], paid + weights[arc])
            lower += 1
        for arc in range(begin, end):
            weights[arc] = min(weights[arc], by_depth[head_depth[arc]])

    def take_links(self, i32 begin, i32 end):
        """The first stage, for the nodes begin:end. Returns whether their arcs weigh the same both ways."""
        cdef i32 first = self.tree.first_out[begin]
        cdef size_t count = self.tree.first_out[end] - first
        cdef i32 node
        with nogil:
            for node in range(begin, end):
                self.start_from_links(node)
        return count == 0 or memcmp(self.weights[0] + first, self.weights[1] + first, count * sizeof(i64)) == 0

    def take_triangles(self, i32 begin, i32 end):
        """The second stage, for the nodes begin:end. It must be over for their other descendants."""
        cdef vector[i64] by_depth = vector[i64](self.tree.height)
        cdef i32 node
        with nogil:
            for node in range(end - 1, begin - 1, -1):
                self.add_triangles(node, 0, by_depth.data())
                if self.weights[1] != self.weights[0]:
                    self.add_triangles(node, 1, by_depth.data())
