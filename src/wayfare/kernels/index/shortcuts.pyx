"""Turns the arcs of a customisable contraction hierarchy back into those of the state graph.

Method: an arc is a link of its weight if it has one, and else the lowest triangle of its weight. That is looked for
when a route first needs it, and may then be remembered, so customisation need not record it.

Invariants: taking the lowest triangle makes each arc stand for a way that passes no node twice. What is remembered
depends on the metric alone, so threads may write it in any order.
"""

cimport cython
from libc.stdlib cimport calloc, free

from wayfare.kernels.core.base cimport ask_for_huge_pages, i64, prefetch
from wayfare.kernels.index.tree cimport MOST_TREE_ARCS, NONE, Incoming, Input

# What is remembered of a slot is two parts in travelling order. `Tree` keeps arcs and slots clear of these bits.
cdef u32 LINK = 0x80000000
cdef u32 FREE = 0x40000000
cdef u32 NO_PART = 0xFFFFFFFF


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
            ask_for_huge_pages(self.known, 2 * <size_t>self.tree.arc_count * sizeof(u64))

    def __dealloc__(self):
        free(self.known)

    cdef u32 link_along(self, i32 node, u32 slot) noexcept nogil:
        """As a part: an arc of the state graph that has the weight of a slot of this node, or else the slot."""
        cdef i64 weight = self.metric.weights[slot & 1][slot >> 1]
        cdef i32 index
        cdef Input link
        for index in range(self.tree.first_input[node], self.tree.first_input[node + 1]):
            link = self.tree.inputs[index]
            if link.slot == slot and self.metric.weight_of(link.state_arc) == weight:
                if weight == 0 and self.tree.graph.step[link.state_arc] >= 0:
                    return LINK | FREE | <u32>link.state_arc
                return LINK | <u32>link.state_arc
        return slot

    cdef u64 resolve(self, u32 slot) except 0 nogil:
        cdef i32 arc = slot >> 1
        cdef int side = slot & 1
        cdef const i64* weights = self.metric.weights[side]
        cdef i32 node = self.tree.tail(arc)
        cdef u64 near = self.link_along(node, slot)
        cdef i32 index, onward, below
        cdef i64 rest
        cdef u64 far
        cdef Incoming lower
        if near & LINK:
            return near << 32 | NO_PART
        for index in range(self.tree.first_in[node], self.tree.first_in[node + 1]):
            lower = self.tree.incoming[index]
            rest = weights[arc] - self.metric.weights[1 - side][lower.arc]
            if rest < 0:
                continue
            onward = self.tree.onward(lower, arc - self.tree.first_out[node], self.tree.head_depth[arc])
            if onward != NONE and weights[onward] == rest:
                below = self.tree.tail(onward)
                near = self.link_along(below, 2 * <u32>lower.arc + 1 - side)
                far = self.link_along(below, 2 * <u32>onward + side)
                return far << 32 | near if side else near << 32 | far
        return does_not_fit()

    cdef int unpack(self, vector[u32]& slots, vector[Piece]& pieces, vector[i32]& path) except -1 nogil:
        """Appends the arcs for `slots`. Says whether any is a link that costs nothing. `pieces` is scratch space.

        The pieces form a linked list, and are split first come, first served, so that their cache misses overlap.
        """
        cdef size_t most = min(4 * slots.size() * self.tree.node_count, <size_t>MOST_TREE_ARCS)
        cdef size_t index = 0
        cdef u32 marks = 0
        cdef i32 piece
        cdef u64 parts
        pieces.clear()
        for piece in range(<i32>slots.size()):
            pieces.push_back(Piece(slots[piece], piece + 1 if piece + 1 < <i32>slots.size() else <i32>NONE))
        while index < pieces.size():
            if not pieces[index].part & LINK:  # it gives way to its two parts, and stays in the list as a gap
                parts = self.parts_of(pieces[index].part)
                if self.known:
                    prefetch(self.known + (0 if parts >> 32 & LINK else parts >> 32))
                    prefetch(self.known + (0 if parts & LINK else <u32>parts))
                piece = pieces.size()
                pieces.push_back(Piece(parts >> 32, piece + 1))
                pieces.push_back(Piece(<u32>parts, pieces[index].next))
                pieces[index] = Piece(NO_PART, piece)
                if pieces.size() > most:
                    does_not_fit()
            index += 1
        piece = <i32>NONE if pieces.empty() else 0
        while piece != NONE:
            if pieces[piece].part != NO_PART:
                marks |= pieces[piece].part
                path.push_back(pieces[piece].part & ~(LINK | FREE))
            piece = pieces[piece].next
        return marks & FREE != 0
