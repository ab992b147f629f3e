"""Turns the arcs of a customisable contraction hierarchy back into those of the state graph.

Method: an arc is a link of its weight if it has one, and else the lowest triangle of its weight. That is looked for
when a route first needs it, and then remembered, so customisation need not record it.

Invariants: taking the lowest triangle makes each arc stand for a way that passes no node twice. What is remembered
depends on the metric alone, so threads may write it in any order.
"""

cimport cython
from libc.stdlib cimport calloc, free
from libcpp.algorithm cimport upper_bound
from libcpp.atomic cimport memory_order_relaxed

from wayfare.kernels.core.base cimport i64, prefetch
from wayfare.kernels.index.tree cimport Incoming, Input

# What is remembered is two slots in travelling order, or one of these marks and an arc of the state graph.
cdef u64 ONE_ARC = 0xFFFFFFFF
cdef u64 FREE_LINK = 0xFFFFFFFE


cdef int does_not_fit() except -1 with gil:
    raise ValueError("the index does not fit the network")


@cython.final
cdef class Shortcuts:
    """Threads may share it. It raises ValueError for weights that are not those of the metric's links."""

    def __init__(self, Metric metric not None):
        self.metric = metric
        self.tree = metric.tree
        # Unlike a vector, this leaves the pages that no route needs untouched.
        self.known = <atomic[u64]*>calloc(2 * <size_t>self.tree.arc_count + 1, sizeof(u64))
        if not self.known:
            raise MemoryError

    def __dealloc__(self):
        free(self.known)

    cdef u64 resolve(self, u32 slot) except 0 nogil:
        cdef i32 arc = slot >> 1
        cdef int side = slot & 1
        cdef const i32* first_out = self.tree.first_out
        cdef const i64* weights = self.metric.weights[side]
        cdef i32 node = upper_bound(first_out, first_out + self.tree.node_count, arc) - first_out - 1
        cdef i32 index, onward
        cdef i64 rest
        cdef u64 near, far
        cdef Input link
        cdef Incoming lower
        for index in range(self.tree.first_input[node], self.tree.first_input[node + 1]):
            link = self.tree.inputs[index]
            if link.slot == slot and self.metric.weight_of(link.state_arc) == weights[arc]:
                near = FREE_LINK if weights[arc] == 0 and self.tree.graph.step[link.state_arc] >= 0 else ONE_ARC
                return near << 32 | <u64>link.state_arc
        for index in range(self.tree.first_in[node], self.tree.first_in[node + 1]):
            lower = self.tree.incoming[index]
            rest = weights[arc] - self.metric.weights[1 - side][lower.arc]
            if rest < 0:
                continue
            # The lower node's heads are among this one's, so the arc to the same head comes no later in its list.
            onward = min(lower.begin + arc - first_out[node], lower.arc - 1)
            while onward > lower.begin and self.tree.head_depth[onward] > self.tree.head_depth[arc]:
                onward -= 1
            if self.tree.head_depth[onward] == self.tree.head_depth[arc] and weights[onward] == rest:
                near = 2 * <u64>lower.arc + 1 - side
                far = 2 * <u64>onward + side
                return far << 32 | near if side else near << 32 | far
        return does_not_fit()

    cdef int unpack(self, vector[u32]& pending, vector[i32]& path) except -1 nogil:
        """Appends the arcs for the slots in `pending`, last first. Says whether any is a link that costs nothing."""
        cdef size_t most = path.size() + pending.size() * self.tree.node_count
        cdef bint has_free_links = False
        cdef u32 slot
        cdef u64 parts
        while not pending.empty():
            slot = pending.back()
            pending.pop_back()
            while True:
                parts = self.known[slot].load(memory_order_relaxed)
                if parts == 0:
                    parts = self.resolve(slot)
                    self.known[slot].store(parts, memory_order_relaxed)
                if parts >> 32 >= FREE_LINK:
                    break
                pending.push_back(<u32>parts)
                prefetch(self.known + <u32>parts)
                slot = parts >> 32
            has_free_links |= parts >> 32 == FREE_LINK
            path.push_back(<u32>parts)
            if path.size() > most:
                does_not_fit()
        return has_free_links
