"""Follows a change of a few links through a customisable contraction hierarchy.

Method: arcs whose weight may have changed wait in a queue, and are taken from the bottom up. One that did change is a
side of a triangle with each other arc of its tail. A triangle that got cheaper lowers its third side at once. One that
was the best and got dearer has its third side weighed again, from all its lower triangles.

Invariants: when an arc is taken, the arcs of all lower nodes are final. An arc that is not waiting to be weighed again
has a weight that some way really has.

Paper: Dibbelt, Strasser and Wagner, "Customizable contraction hierarchies", 2016.
"""

cimport cython
from libcpp.queue cimport priority_queue
from libcpp.vector cimport vector

from wayfare.kernels.core.base cimport UNREACHED, i32, i32_array, i64, prefetch, u32, u64
from wayfare.kernels.index.metric cimport Metric
from wayfare.kernels.index.tree cimport NONE, Depth, Incoming, Input, Tree


cdef enum:
    LOOK_AHEAD = 8  # lower triangles whose sides are fetched early


@cython.final
cdef class Update:
    """`metric` has two writable arrays with the weights of `old`, which come to be those for its own links."""

    cdef Metric old, metric
    cdef Tree tree
    cdef i64* weights[2]
    cdef priority_queue[u64] waiting  # 2 * slot, plus 1 if it must be weighed again
    cdef vector[u32] taken  # the slots of the node in hand that changed
    cdef vector[i32] changed  # arcs

    def __init__(self, Metric old not None, Metric metric not None):
        self.old = old
        self.metric = metric
        self.tree = old.tree
        for side in range(2):
            self.weights[side] = <i64*>self.metric.weights[side]

    cdef int queue_if_changed(self, Input link) except -1 nogil:
        if self.metric.weight_of(link.state_arc) != self.old.weight_of(link.state_arc):
            self.waiting.push(2 * <u64>link.slot + 1)
        return 0

    cdef int queue_links(self, i32 node) except -1 nogil:
        cdef i32 index
        for index in range(self.tree.first_input[node], self.tree.first_input[node + 1]):
            self.queue_if_changed(self.tree.inputs[index])
        index = self.tree.first_from_below[node]
        while index != NONE:
            self.queue_if_changed(self.tree.inputs[index])
            index = self.tree.next_from_below[index]
        return 0

    cdef i64 weigh(self, i32 node, u32 slot) noexcept nogil:
        """The least of the links along a slot, and of its lower triangles."""
        cdef const Incoming* lower = self.tree.incoming.data() + self.tree.first_in[node]
        cdef const Incoming* last = self.tree.incoming.data() + self.tree.first_in[node + 1]
        cdef const i64* weights = self.weights[slot & 1]
        cdef const i64* across = self.weights[1 - (slot & 1)]
        cdef i32 position = (slot >> 1) - self.tree.first_out[node]
        cdef Depth depth = self.tree.head_depth[slot >> 1]
        cdef i64 least = UNREACHED
        cdef i32 index, onward
        for index in range(self.tree.first_input[node], self.tree.first_input[node + 1]):
            if self.tree.inputs[index].slot == slot:
                least = min(least, self.metric.weight_of(self.tree.inputs[index].state_arc))
        while lower != last:
            last -= 1  # the highest tails come last, and are the likeliest to give a low weight early
            if last - lower > LOOK_AHEAD:
                prefetch(across + (last - <int>LOOK_AHEAD).arc)
                onward = min((last - <int>LOOK_AHEAD).begin + position, (last - <int>LOOK_AHEAD).arc)
                prefetch(self.tree.head_depth.data() + onward)
                prefetch(weights + onward)
            if across[last.arc] < least:
                onward = self.tree.onward(last[0], position, depth)
                if onward != NONE:
                    least = min(least, across[last.arc] + weights[onward])
        return least

    cdef int follow(self, i32 third, int side, u64 after) except -1 nogil:
        """Passes on a triangle that is now below its third side, or was level with it."""
        if after < <u64>self.weights[side][third]:
            self.weights[side][third] = after
            self.waiting.push(2 * (2 * <u64>third + side))
        elif after > <u64>self.weights[side][third] and self.weights[side][third] < UNREACHED:
            self.waiting.push(2 * (2 * <u64>third + side) + 1)
        return 0

    cdef int pass_on(self, i32 node, u32 slot) except -1 nogil:
        """Follows each triangle that has this slot as a lower side. Sums have no sign, so two UNREACHED fit."""
        cdef const Depth* depth = self.tree.head_depth.data()
        cdef const i32* first_out = self.tree.first_out
        cdef const i32* head = self.tree.head
        cdef int side = slot & 1
        cdef i32 arc = slot >> 1
        cdef u64 before = self.old.weights[side][arc]
        cdef u64 after = self.weights[side][arc]
        cdef const u64* others_before = <const u64*>self.old.weights[1 - side]
        cdef const u64* others = <const u64*>self.weights[1 - side]
        cdef const u64* alike = <const u64*>self.weights[side]
        cdef i32 third = first_out[head[arc]]
        cdef i32 position = arc - first_out[node]
        cdef i32 other
        # The third side starts at the lower of the two heads, which has an arc to each higher head of this node.
        for other in range(first_out[node], arc):
            while depth[third] != depth[other]:
                third += 1
            if after + others[other] < others[third] or before + others_before[other] == others[third]:
                self.follow(third, 1 - side, after + others[other])
        for other in range(arc + 1, first_out[node + 1]):
            third = first_out[head[other]] + position
            while depth[third] != depth[arc]:
                third += 1
            if after + others[other] < alike[third] or before + others_before[other] == alike[third]:
                self.follow(third, side, after + others[other])
        return 0

    cdef int take_node(self, i32 node) except -1 nogil:
        """Settles all waiting slots of a node, and only then passes them on, since its triangles use two."""
        cdef u64 first = 4 * <u64>self.tree.first_out[node]
        cdef u64 entry
        cdef u32 slot
        self.taken.clear()
        while not self.waiting.empty() and self.waiting.top() >= first:
            entry = self.waiting.top()
            slot = entry >> 1
            while not self.waiting.empty() and self.waiting.top() >> 1 == slot:
                self.waiting.pop()
            if entry & 1:
                self.weights[slot & 1][slot >> 1] = self.weigh(node, slot)
            if self.weights[slot & 1][slot >> 1] != self.old.weights[slot & 1][slot >> 1]:
                self.taken.push_back(slot)
        for slot in self.taken:
            self.changed.push_back(slot >> 1)
            self.pass_on(node, slot)
        return 0

    def run(self, const i32[::1] places):
        """Returns the arcs that changed. `places` has an end of each link that did; the rules must be the same."""
        cdef Py_ssize_t index
        cdef i32 state, place
        with nogil:
            for index in range(places.shape[0]):
                place = places[index]
                for state in range(self.tree.graph.first_node[place], self.tree.graph.first_node[place + 1]):
                    self.queue_links(self.tree.rank[state])
            while not self.waiting.empty():
                self.take_node(self.tree.tail(self.waiting.top() >> 2))
        return i32_array(self.changed)
