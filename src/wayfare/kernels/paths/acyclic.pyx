"""Longest paths in a graph without cycles.

Method: the nodes are put in topological order by taking, again and again, one that no remaining arc enters. One sweep
in that order then finds the longest path to every node.

Invariants: every open arc leads forward in `order`, so a node's length is final when the sweep reaches it. For
`lengths` and `longest` no weight is negative, so a length of -1 can mean "not reached". `earliest` and `latest` take
any weights.

Papers: Kahn, "Topological sorting of large networks", 1962; Kelley and Walker, 1959 (the critical path method).
"""

cimport cython
from libcpp.algorithm cimport reverse
from libcpp.vector cimport vector

from wayfare.kernels.core.base cimport UNREACHED, i32, i32_array, i64, i64_array, make_room, prefetch, u8
from wayfare.kernels.core.graph cimport Adjacency, Arc, fill_adjacency


class Cycle(Exception):
    """args[0] lists the arcs of one cycle, in order."""


cdef struct Label:
    i64 length
    i32 via  # the last arc of the longest path, or -1


def rising(const i32[::1] tail, const i32[::1] head, const i64[::1] weight, const i64[::1] rank,
           const u8[::1] one_way):
    """Each link as an arc from its lower to its higher end: tails, heads and weights.

    A link between equal ranks is closed. So is a falling link that is flagged in `one_way`, which may be empty.
    """
    cdef Py_ssize_t count = tail.shape[0]
    cdef Py_ssize_t link
    cdef vector[i32] lower = vector[i32](count)
    cdef vector[i32] higher = vector[i32](count)
    cdef vector[i64] weights = vector[i64](count)
    cdef i32 swap
    cdef bint falls, closed
    with nogil:
        for link in range(count):
            falls = rank[tail[link]] > rank[head[link]]
            closed = rank[tail[link]] == rank[head[link]] or (one_way.shape[0] and falls & one_way[link])
            # Swaps the ends of a falling link without a branch, since which links fall cannot be predicted.
            swap = (tail[link] ^ head[link]) * falls
            lower[link] = tail[link] ^ swap
            higher[link] = head[link] ^ swap
            weights[link] = UNREACHED if closed else weight[link]
    return i32_array(lower), i32_array(higher), i64_array(weights)


@cython.final
cdef class Dag:
    """Immutable; the nodes are kept in topological order. Raises `Cycle`."""

    cdef i32 node_count
    cdef vector[i32] order
    cdef Adjacency adjacency
    cdef const i32[::1] tail

    def __init__(self, i32 node_count, const i32[::1] tail, const i32[::1] head, const i64[::1] weight):
        cdef vector[i32] waiting = vector[i32](node_count, 0)  # arcs into each node from nodes not yet done
        cdef i32 done = 0
        cdef i32 found = 0
        cdef i32 node, following, slot
        cdef Arc arc
        self.node_count = node_count
        self.tail = tail
        with nogil:
            if tail.shape[0]:
                fill_adjacency(self.adjacency, node_count, tail.shape[0], &tail[0], &head[0], &weight[0])
            else:
                fill_adjacency(self.adjacency, node_count, 0, NULL, NULL, NULL)
            for arc in self.adjacency.arcs:
                waiting[arc.head] += 1
            self.order.resize(<size_t>node_count + 1)
            # Nodes often come nearly in order, and then this first pass reads memory front to back.
            for node in range(node_count):
                if waiting[node] == 0:
                    self.order[found] = node
                    waiting[node] = -1
                    found += 1
                    for slot in range(self.adjacency.first_out[node], self.adjacency.first_out[node + 1]):
                        waiting[self.adjacency.arcs[slot].head] -= 1
            done = found
            # Each node is written to the next slot, and stays there only if it is ready. That spares a branch.
            for node in range(node_count):
                self.order[found] = node
                found += waiting[node] == 0
            while done < found:
                node = self.order[done]
                if done + 8 < found:
                    prefetch(self.adjacency.arcs.data() + self.adjacency.first_out[self.order[done + 8]])
                done += 1
                for slot in range(self.adjacency.first_out[node], self.adjacency.first_out[node + 1]):
                    following = self.adjacency.arcs[slot].head
                    waiting[following] -= 1
                    self.order[found] = following
                    found += waiting[following] == 0
        if found < node_count:
            raise Cycle(self.find_cycle(waiting))

    cdef list find_cycle(self, vector[i32]& waiting):
        """Every node left waiting has a waiting predecessor, so walking back from one must come round."""
        cdef vector[i32] entry = vector[i32](self.node_count, -1)
        cdef Arc arc
        cdef i32 node = -1
        for arc in self.adjacency.arcs:
            if waiting[arc.head] > 0 and waiting[self.tail[arc.id]] > 0:
                entry[arc.head] = arc.id
                node = arc.head
        while waiting[node]:
            waiting[node] = 0
            node = self.tail[entry[node]]
        cdef i32 start = node
        cycle = []
        while not cycle or node != start:
            cycle.append(entry[node])
            node = self.tail[entry[node]]
        return cycle[::-1]

    cdef int sweep(self, vector[Label]& labels, i32 origin) except -1 nogil:
        """Labels each node with its longest path from `origin`, or from anywhere if that is -1."""
        cdef i32 position, node, slot
        cdef i64 length
        cdef Arc* arc
        cdef Label* label
        cdef bint better
        make_room(labels, self.node_count)
        labels.assign(self.node_count, Label(0 if origin < 0 else -1, -1))
        if origin >= 0:
            labels[origin].length = 0
        for position in range(self.node_count):
            node = self.order[position]
            if position + 8 < self.node_count:
                prefetch(self.adjacency.arcs.data() + self.adjacency.first_out[self.order[position + 8]])
            length = labels[node].length
            if length < 0:
                continue
            for slot in range(self.adjacency.first_out[node], self.adjacency.first_out[node + 1]):
                arc = &self.adjacency.arcs[slot]
                label = &labels[arc.head]
                better = length + arc.weight > label.length
                label.via ^= (label.via ^ arc.id) & -<i32>better  # takes arc.id if better, without a branch
                label.length = max(label.length, length + arc.weight)
        return 0

    def lengths(self, i32 origin):
        """The length of the longest path from `origin` to each node; -1 where there is none."""
        cdef vector[Label] labels
        cdef vector[i64] lengths
        cdef Label label
        with nogil:
            self.sweep(labels, origin)
            for label in labels:
                lengths.push_back(label.length)
        return i64_array(lengths)

    def earliest(self, i64[::1] time, const u8[::1] follows_first):
        """Raises each time until every arc has time[head] >= time[tail] + weight. -UNREACHED is a node without a time.

        A node that is flagged in `follows_first`, which may be empty, waits only for the first of its arcs.
        """
        cdef i32 position, node, slot
        cdef i64 arrival
        cdef Arc* arc
        with nogil:
            for position in range(self.node_count):
                node = self.order[position]
                if time[node] == -UNREACHED:
                    continue
                for slot in range(self.adjacency.first_out[node], self.adjacency.first_out[node + 1]):
                    arc = &self.adjacency.arcs[slot]
                    arrival = time[node] + arc.weight
                    if follows_first.shape[0] and follows_first[arc.head] and time[arc.head] != -UNREACHED:
                        time[arc.head] = min(time[arc.head], arrival)
                    else:
                        time[arc.head] = max(time[arc.head], arrival)

    def latest(self, i64[::1] time, const i64[::1] held):
        """Lowers each time until every arc has time[tail] + weight <= time[head]. UNREACHED is a node without a time.

        To the arcs that enter it, a node is no later than its entry in `held`, which may be empty.
        """
        cdef i32 position, node, slot
        cdef i64 due
        cdef Arc* arc
        with nogil:
            for position in range(self.node_count - 1, -1, -1):
                node = self.order[position]
                for slot in range(self.adjacency.first_out[node], self.adjacency.first_out[node + 1]):
                    arc = &self.adjacency.arcs[slot]
                    due = min(time[arc.head], held[arc.head]) if held.shape[0] else time[arc.head]
                    if due != UNREACHED:
                        time[node] = min(time[node], due - arc.weight)

    def longest(self, i32 origin=-1, i32 destination=-1):
        """The length, first node and arcs of a longest path, or None if there is none. -1 leaves an end free."""
        cdef vector[Label] labels
        cdef vector[i32] path
        cdef i32 node = max(destination, 0)
        cdef i32 candidate
        cdef i64 length
        if self.node_count == 0:
            return None
        with nogil:
            self.sweep(labels, origin)
            if destination < 0:
                for candidate in range(self.node_count):
                    if labels[candidate].length > labels[node].length:
                        node = candidate
            length = labels[node].length
            while labels[node].via >= 0:
                path.push_back(labels[node].via)
                node = self.tail[labels[node].via]
            reverse(path.begin(), path.end())
        return None if length < 0 else (length, node, i32_array(path))
