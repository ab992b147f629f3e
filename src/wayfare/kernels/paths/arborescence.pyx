"""The minimum spanning arborescence, in O(m log n).

Method: from each node, follow the cheapest entering arcs backward. Where they close a cycle, contract it to one set,
and lower the cost of each arc into it by that of the arc it would replace. At the end, expand the sets again. Each set
keeps its entering arcs in a mergeable heap with one entry for each node, not for each arc. A node's other arcs wait in
its slice of the adjacency array, where those inside a contracted cycle are dropped without touching a heap.

Invariants: any two sets are nested or disjoint, and a set has a higher number than those inside it. No arc costs less
than the duals of the sets that it enters, and the duals add up to the cost of the arborescence.

Papers: Edmonds, "Optimum branchings", 1967; Tarjan, "Finding optimum branchings", 1977.
"""

cimport cython
from libcpp.algorithm cimport make_heap, pop_heap

from wayfare.kernels.core.base cimport check_interrupt, find_set, i32, i32_array, i64, make_room, prefetch, u8
from wayfare.kernels.core.graph cimport Arc, fill_adjacency


class Stranded(Exception):
    """args[0] is a node that the root cannot reach."""


cdef enum:
    NEW
    ON_PATH
    DONE

# Up to this many arcs, scanning for the cheapest is quicker than keeping them in a heap.
cdef enum:
    SCAN_LIMIT = 32


cdef inline bint dearer(const Arc& arc, const Arc& rival) noexcept nogil:
    return arc.weight > rival.weight or (arc.weight == rival.weight and arc.id > rival.id)


cdef inline void cheapest_first(Arc* arcs, i32 count) noexcept nogil:
    cdef i32 best = 0
    cdef i32 index
    for index in range(1, count):
        if dearer(arcs[best], arcs[index]):
            best = index
    arcs[0], arcs[best] = arcs[best], arcs[0]


@cython.final
cdef class Arborescence:
    """A reusable solver. After `solve`, `chosen[node]` is the arc into each node, and -1 for the root."""

    cdef void shift(self, i32 heap, i64 amount) noexcept nogil:
        """Adds `amount` to every key of a heap."""
        if heap >= 0:
            self.offers[heap].key += amount
            self.offers[heap].pending += amount

    cdef i32 meld(self, i32 heap, i32 other_heap) noexcept nogil:
        """Merges two skew heaps, either of which may be -1, and returns the top."""
        cdef i32 top = -1
        cdef i32* hook = &top
        cdef Offer* offer
        while heap >= 0 and other_heap >= 0:
            if self.offers[other_heap].key < self.offers[heap].key:
                heap, other_heap = other_heap, heap
            offer = &self.offers[heap]
            self.shift(offer.left, offer.pending)
            self.shift(offer.right, offer.pending)
            offer.pending = 0
            hook[0] = heap
            heap = offer.right
            offer.right = offer.left
            hook = &offer.left
        hook[0] = max(heap, other_heap)  # whichever is not used up
        return top

    cdef i32 drop_cheapest(self, i32 heap) noexcept nogil:
        """Replaces the top offer by its node's next arc from outside the set, and returns the new top."""
        cdef Offer* offer = &self.offers[heap]
        cdef Arc* arcs = self.incoming.arcs.data() + self.incoming.first_out[heap]
        cdef i32* sets = self.representative.data()
        cdef i32 count = self.unused[heap]
        cdef i32 own = find_set(sets, heap)
        cdef i32 kept = 0
        cdef i32 index
        cdef i64 discount = arcs[0].weight - offer.key
        self.shift(offer.left, offer.pending)
        self.shift(offer.right, offer.pending)
        cdef i32 rest = self.meld(offer.left, offer.right)
        if self.ordered[heap]:
            pop_heap(arcs, arcs + count, dearer)
            count -= 1
            while count and find_set(sets, arcs[0].head) == own:
                pop_heap(arcs, arcs + count, dearer)
                count -= 1
        else:
            for index in range(1, count):
                arcs[kept] = arcs[index]
                kept += find_set(sets, arcs[index].head) != own
            count = kept
            if count > SCAN_LIMIT:
                make_heap(arcs, arcs + count, dearer)
                self.ordered[heap] = True
            elif count:
                cheapest_first(arcs, count)
        self.unused[heap] = count
        if count == 0:
            return rest
        offer[0] = Offer(arcs[0].weight - discount, 0, -1, -1, arcs[0].head, arcs[0].id)
        return self.meld(rest, heap)

    cdef int add_set(self, i32 heap) except -1 nogil:
        self.heap_of.push_back(heap)
        self.enclosing.push_back(-1)
        self.entry.push_back(-1)
        self.entered_node.push_back(-1)
        self.dual.push_back(0)
        return 0

    cdef i32 solve(
        self, i32 node_count, i32 root, size_t arc_count, const i32* tail, const i32* head, const i64* weight
    ) except -2 nogil:
        """Returns -1, or a node that the root cannot reach."""
        cdef vector[u8] status = vector[u8](2 * <size_t>node_count, NEW)
        cdef vector[i32] size = vector[i32](node_count, 1)
        cdef vector[i32] path
        cdef vector[i32] member = vector[i32](2 * <size_t>node_count)  # one node of each set
        cdef i32 node, start, current, source, heap, cycle, inner, leader, follower
        cdef Arc* arcs
        cdef size_t turns = 0
        self.node_count = node_count
        fill_adjacency(self.incoming, node_count, arc_count, head, tail, weight)
        make_room(self.offers, node_count)
        make_room(self.dual, 2 * <size_t>node_count)
        self.offers.resize(node_count)
        self.unused.resize(node_count)
        self.representative.resize(node_count)
        self.outermost.resize(node_count)
        self.ordered.assign(node_count, False)
        self.heap_of.clear()
        self.enclosing.clear()
        self.entry.clear()
        self.entered_node.clear()
        self.dual.clear()
        cdef i32* sets = self.representative.data()
        for node in range(node_count):
            arcs = self.incoming.arcs.data() + self.incoming.first_out[node]
            self.unused[node] = self.incoming.first_out[node + 1] - self.incoming.first_out[node]
            if self.unused[node]:
                cheapest_first(arcs, self.unused[node])
                self.offers[node] = Offer(arcs[0].weight, 0, -1, -1, arcs[0].head, arcs[0].id)
            self.add_set(node if self.unused[node] else -1)
            sets[node] = node
            self.outermost[node] = node
            member[node] = node
        status[root] = DONE
        for start in range(node_count):
            current = self.outermost[find_set(sets, start)]
            while status[current] != DONE:
                turns += 1
                if turns & 0xFFFFF == 0:
                    check_interrupt()
                heap = self.heap_of[current]
                while True:
                    if heap < 0:
                        return member[current]
                    node = self.offers[heap].tail
                    prefetch(&self.offers[node])  # most often the next on the path
                    prefetch(&self.heap_of[node])
                    source = self.outermost[find_set(sets, node)]
                    if source != current:
                        break
                    heap = self.drop_cheapest(heap)
                self.heap_of[current] = heap
                self.entry[current] = self.offers[heap].arc
                self.entered_node[current] = heap
                self.dual[current] = self.offers[heap].key
                status[current] = ON_PATH
                path.push_back(current)
                if status[source] != ON_PATH:
                    current = source
                    continue
                # The path has closed a cycle: contract it, from its end back to `source`.
                cycle = self.heap_of.size()
                leader = find_set(sets, member[source])
                heap = -1
                inner = -1
                while inner != source:
                    inner = path.back()
                    path.pop_back()
                    self.enclosing[inner] = cycle
                    self.shift(self.heap_of[inner], -self.dual[inner])
                    heap = self.meld(heap, self.heap_of[inner])
                    follower = find_set(sets, member[inner])
                    if follower != leader:
                        if size[follower] > size[leader]:
                            leader, follower = follower, leader
                        sets[follower] = leader
                        size[leader] += size[follower]
                self.add_set(heap)
                member[cycle] = leader
                self.outermost[leader] = cycle
                current = cycle
            for inner in path:
                status[inner] = DONE
            path.clear()
        self.chosen.assign(self.heap_of.size(), 0)
        self.expand(root)
        return -1

    cdef void expand(self, i32 root) noexcept nogil:
        """From the outside in, each set's entry replaces the entries of the sets between it and its node."""
        cdef i32 outer, inner
        # To save memory, `chosen` here flags the sets whose entry was replaced, and `heap_of` collects the result.
        for outer in range(<i32>self.heap_of.size() - 1, -1, -1):
            if self.chosen[outer] or outer == root:
                continue
            inner = self.entered_node[outer]
            while inner != outer:
                self.chosen[inner] = 1
                inner = self.enclosing[inner]
            self.heap_of[self.entered_node[outer]] = self.entry[outer]
        self.heap_of[root] = -1
        for inner in range(self.node_count):
            self.chosen[inner] = self.heap_of[inner]


def cheapest_arcs(i32 node_count, i32 root, const i32[::1] tail, const i32[::1] head, const i64[::1] weight):
    """The arcs of a minimum arborescence, each after the one into its tail. Raises `Stranded`."""
    cdef Arborescence solver = Arborescence()
    cdef vector[i32] parent = vector[i32](node_count)
    cdef vector[i32] order, chain
    cdef vector[u8] listed = vector[u8](node_count, 0)
    cdef i32 stranded, node, start
    if tail.shape[0] == 0:
        if node_count > 1:
            raise Stranded(1 if root == 0 else 0)
        return i32_array(order)
    with nogil:
        stranded = solver.solve(node_count, root, tail.shape[0], &tail[0], &head[0], &weight[0])
    if stranded >= 0:
        raise Stranded(stranded)
    with nogil:
        listed[root] = True
        for node in range(node_count):  # in a loop of their own, the cache misses of these reads overlap
            parent[node] = tail[max(solver.chosen[node], 0)]
        for start in range(node_count):
            node = start
            while not listed[node]:
                listed[node] = True
                chain.push_back(solver.chosen[node])
                node = parent[node]
            while not chain.empty():
                order.push_back(chain.back())
                chain.pop_back()
    return i32_array(order)
