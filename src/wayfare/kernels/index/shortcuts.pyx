"""Turns the arcs of a customisable contraction hierarchy back into those of the state graph.

Method: an arc is a link of its weight if it has one, and else the lowest triangle of its weight. That is looked for
when a route first needs it, and may then be remembered, so customisation need not record it.

Invariants: taking the lowest triangle makes each arc stand for a way that passes no node twice. What is remembered
depends on the metric alone, so threads may write it in any order.
"""

cimport cython
from libc.stdlib cimport calloc, free

from wayfare.kernels.core.base cimport MOST_ARCS, i64, prefetch
from wayfare.kernels.index.tree cimport NONE, Incoming, Input

# What is remembered is two slots in travelling order, or one of these marks and an arc of the state graph.
cdef u64 ONE_ARC = 0xFFFFFFFF
cdef u64 FREE_LINK = 0xFFFFFFFE
cdef u32 GAP = 0xFFFFFFFF


cdef int does_not_fit() except -1 with gil:
    raise ValueError("the index does not fit the network")


@cython.final
cdef class Shortcuts:
    """Threads may share it. It raises ValueError for weights that are not those of the metric's links."""

    def __init__(self, Metric metric not None, bint remember):
        self.metric = metric
        self.tree = metric.tree
        if remember:  # unlike a vector, this leaves the pages that no route needs untouched
            self.known = <atomic[u64]*>calloc(2 * <size_t>self.tree.arc_count + 1, sizeof(u64))
            if not self.known:
                raise MemoryError

    def __dealloc__(self):
        free(self.known)

    cdef u64 resolve(self, u32 slot) except 0 nogil:
        cdef i32 arc = slot >> 1
        cdef int side = slot & 1
        cdef const i64* weights = self.metric.weights[side]
        cdef i32 node = self.tree.tail(arc)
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
            onward = self.tree.onward(lower, arc - self.tree.first_out[node], self.tree.head_depth[arc])
            if onward != NONE and weights[onward] == rest:
                near = 2 * <u64>lower.arc + 1 - side
                far = 2 * <u64>onward + side
                return far << 32 | near if side else near << 32 | far
        return does_not_fit()

    cdef int unpack(self, vector[u32]& slots, vector[Piece]& pieces, vector[i32]& path) except -1 nogil:
        """Appends the arcs for `slots`. Says whether any is a link that costs nothing. `pieces` is scratch space.

        The pieces form a linked list, and are split first come, first served, so that their cache misses overlap.
        """
        cdef size_t most = 2 * slots.size() * self.tree.node_count
        cdef bint has_free_links = False
        cdef size_t index
        cdef i32 piece
        cdef u64 parts
        pieces.clear()
        for index in range(slots.size()):
            pieces.push_back(Piece(slots[index], index + 1 if index + 1 < slots.size() else <i32>NONE))
        index = 0
        while index < pieces.size():
            parts = self.parts_of(pieces[index].item)
            if parts >> 32 >= FREE_LINK:
                has_free_links |= parts >> 32 == FREE_LINK
                pieces[index].item = <u32>parts
            else:  # it gives way to its halves, and stays in the list as a gap
                if self.known:
                    prefetch(self.known + (parts >> 32))
                    prefetch(self.known + <u32>parts)
                piece = pieces.size()
                pieces.push_back(Piece(parts >> 32, piece + 1))
                pieces.push_back(Piece(<u32>parts, pieces[index].next))
                pieces[index] = Piece(GAP, piece)
                if pieces.size() > min(most, MOST_ARCS):
                    does_not_fit()
            index += 1
        piece = <i32>NONE if pieces.empty() else 0
        while piece != NONE:
            if pieces[piece].item != GAP:
                path.push_back(pieces[piece].item)
            piece = pieces[piece].next
        return has_free_links
