"""Gives the arcs of a customisable contraction hierarchy their weights: all of them, or those that a change reaches.

Method: nodes are taken from the bottom up. An arc weighs the least of the links along it, and of its lower triangles,
which are the ways over one lower node. Disjoint subtrees share nothing, so threads can take them at once. After a few
changes, each node whose arcs changed sends word to its heads. They look only at the triangles with a changed side,
and weigh all their arcs again only if a best triangle got dearer.

Invariants: when a node is taken, the arcs of all its descendants are final.

Paper: Dibbelt, Strasser and Wagner, "Customizable contraction hierarchies", 2016.
"""

cimport cython
from libc.string cimport memcmp
from libcpp.vector cimport vector

from wayfare.kernels.core.base cimport UNREACHED, i32, i64, prefetch, u8, u64
from wayfare.kernels.index.lanes cimport relax
from wayfare.kernels.index.metric cimport Metric
from wayfare.kernels.index.tree cimport NONE, Depth, Incoming, Input, Tree


cdef enum:
    LOOK_AHEAD = 8  # incoming arcs whose weights are fetched early


@cython.final
cdef class Customisation:
    """Fills `up` and `down`. If they are one array, every link and change must cost the same both ways."""

    cdef readonly Metric metric
    cdef Tree tree
    cdef i64* weights[2]

    def __init__(self, Tree tree not None, const i64[::1] links, const i64[::1] changes, i64[::1] up, i64[::1] down):
        self.metric = Metric(tree, links, changes, up, down)
        self.tree = tree
        for side in range(2):
            self.weights[side] = <i64*>self.metric.weights[side]  # both arrays came as writable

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

    cdef inline void finish(self, i32 node, i64* by_depth) noexcept nogil:
        self.add_triangles(node, 0, by_depth)
        if self.weights[1] != self.weights[0]:
            self.add_triangles(node, 1, by_depth)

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
                self.finish(node, by_depth.data())


# Tells the head of `lower` that its tail's arcs changed[first_changed:end_changed] have new weights.
cdef struct Notice:
    Incoming lower
    i32 first_changed
    i32 end_changed
    i32 next  # among the notices of one node


@cython.final
cdef class Update:
    """Brings `work`, whose two arrays hold copies of the weights of `old`, up to date with its own links."""

    cdef Customisation work
    cdef Metric old
    cdef Tree tree
    cdef vector[u8] has_new_links  # by node
    cdef vector[i32] first_notice  # by node
    cdef vector[Notice] notices
    cdef vector[i32] changed  # arcs, node by node, in order
    cdef vector[i32] arc_at  # by depth: the arc from the node in hand
    cdef vector[i64] by_depth

    def __init__(self, Customisation work not None, Metric old not None):
        self.work = work
        self.old = old
        self.tree = work.tree
        self.has_new_links.resize(self.tree.node_count)
        self.first_notice.assign(self.tree.node_count, NONE)
        self.arc_at.resize(self.tree.height)
        self.by_depth.resize(self.tree.height)

    cdef inline bint follow_triangle(self, i32 lower, i32 onward) noexcept nogil:
        """Passes on a triangle that got cheaper. Says false if a best one got dearer, which it cannot pass on."""
        cdef i32 arc = self.arc_at[self.tree.head_depth[onward]]
        cdef u64 before, after
        cdef int side
        for side in range(2):
            before = <u64>self.old.weights[1 - side][lower] + <u64>self.old.weights[side][onward]
            after = <u64>self.work.weights[1 - side][lower] + <u64>self.work.weights[side][onward]
            if after < <u64>self.work.weights[side][arc]:
                self.work.weights[side][arc] = after
            elif after > before and before == <u64>self.work.weights[side][arc] and before < <u64>UNREACHED:
                return False
        return True

    cdef bint follow_notices(self, i32 node) noexcept nogil:
        """`follow_triangle` for each lower triangle of the node's arcs that has a changed side."""
        cdef i32 index = self.first_notice[node]
        cdef i32 arc, position
        cdef Notice notice
        for arc in range(self.tree.first_out[node], self.tree.first_out[node + 1]):
            self.arc_at[self.tree.head_depth[arc]] = arc
        while index != NONE:
            notice = self.notices[index]
            if self.differs(notice.lower.arc):
                for arc in range(notice.lower.begin, notice.lower.arc):
                    if not self.follow_triangle(notice.lower.arc, arc):
                        return False
            else:
                for position in range(notice.first_changed, notice.end_changed):
                    if not self.follow_triangle(notice.lower.arc, self.changed[position]):
                        return False
            index = notice.next
        return True

    cdef inline bint differs(self, i32 arc) noexcept nogil:
        return (
            self.work.weights[0][arc] != self.old.weights[0][arc]
            or self.work.weights[1][arc] != self.old.weights[1][arc]
        )

    cdef int send_notices(self, i32 node) except -1 nogil:
        cdef i32 begin = self.tree.first_out[node]
        cdef i32 first_changed = self.changed.size()
        cdef i32 arc, head
        cdef bint differs
        for arc in range(begin, self.tree.first_out[node + 1]):
            differs = self.differs(arc)
            if arc > begin and (differs or <i32>self.changed.size() > first_changed):
                head = self.tree.head[arc]
                self.notices.push_back(
                    Notice(Incoming(arc, begin), first_changed, self.changed.size(), self.first_notice[head])
                )
                self.first_notice[head] = self.notices.size() - 1
            if differs:
                self.changed.push_back(arc)
        return 0

    def run(self, const i32[::1] places):
        """`places` must hold both ends of every link whose weight differs. The rules must cost the same."""
        cdef Py_ssize_t index
        cdef i32 node, place
        with nogil:
            for index in range(places.shape[0]):
                place = places[index]
                for node in range(self.tree.graph.first_node[place], self.tree.graph.first_node[place + 1]):
                    self.has_new_links[self.tree.rank[node]] = True
            for node in range(self.tree.node_count - 1, -1, -1):
                if not self.has_new_links[node] and self.first_notice[node] == NONE:
                    continue
                if self.has_new_links[node] or not self.follow_notices(node):
                    self.work.start_from_links(node)
                    self.work.finish(node, self.by_depth.data())
                self.send_notices(node)
