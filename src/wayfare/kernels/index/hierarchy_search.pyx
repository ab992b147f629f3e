"""The searches on a contraction hierarchy.

Method: both ends search upward only, and stall at a node that a higher one reaches more cheaply. Where they enter the
core, a plain search from both sides crosses it. For large batches, a table of the costs between the highest nodes (the
summit) replaces the top of each search. A row of a matrix is one upward search and one `Sweep`.

Invariants: between any two nodes, some best way climbs, may cross the core, and descends. Frontiers are indexed by
rank. `best` is always the cost of a real way, or UNREACHED.

Papers: Geisberger, Sanders, Schultes and Delling, 2008; Delling, Goldberg and Werneck, 2011.
"""

cimport cython
from libcpp.algorithm cimport reverse
from libcpp.vector cimport vector

from wayfare.kernels.core.base cimport UNREACHED, i32, i32_array, i64, make_room, prefetch
from wayfare.kernels.core.graph cimport Adjacency, Arc
from wayfare.kernels.core.heap cimport Entry, Heap, pop, push
from wayfare.kernels.index.hierarchy cimport Hierarchy, Sweep
from wayfare.kernels.index.loops cimport cut_loops
from wayfare.kernels.paths.engine cimport Engine, Meeting, Source, Targets
from wayfare.kernels.paths.states cimport BACKWARD, FORWARD, Span


@cython.final
cdef class Summit:
    """The cost between each two of the `size` highest nodes, where a search would spend most of its time."""

    cdef i32 size
    cdef vector[i64] costs


# A search here reaches few nodes and reads their costs very often, so it resets them by list, and not by stamp.
cdef struct Frontier:
    vector[i64] cost
    vector[i32] via  # the arc that each node was reached by, or -1 on a source
    vector[i32] reached  # the nodes whose cost must be reset
    Heap heap
    char[64] padding  # keeps two threads off one cache line


cdef inline int restart(Frontier* frontier, i32 node_count) except -1 nogil:
    cdef i32 node
    make_room(frontier.cost, node_count)
    frontier.cost.resize(node_count, UNREACHED)
    frontier.via.resize(node_count)
    for node in frontier.reached:
        frontier.cost[node] = UNREACHED
    frontier.reached.clear()
    frontier.heap.clear()
    return 0


cdef inline int label(Frontier* frontier, i32 node, i64 cost, i32 via) except -1 nogil:
    frontier.reached.push_back(node)
    frontier.cost[node] = cost
    frontier.via[node] = via
    return push(frontier.heap, cost, node)


@cython.final
cdef class HierarchySearch(Engine):
    cdef Hierarchy hierarchy
    cdef public Summit summit  # serves the searches that need no path
    cdef vector[Frontier] frontiers  # by side
    cdef vector[vector[Entry]] at_core  # by side: where the search entered the core or the summit
    cdef vector[i32] pending  # a stack of arcs to unpack
    cdef vector[i64] swept  # by slot of a `Sweep`
    cdef i64 best  # the cost of the best way so far
    cdef i32 middle  # the rank at which its two halves meet, or -1

    def __init__(self, Hierarchy hierarchy not None):
        self.graph = hierarchy.graph
        self.hierarchy = hierarchy
        self.frontiers.resize(2)
        self.at_core.resize(2)

    cdef inline bint is_stalled(self, int side, Entry top) noexcept nogil:
        """Whether a way down from a higher node is shorter, so that no best way climbs on from here."""
        cdef Adjacency* downward = &self.hierarchy.upward[1 - side]
        cdef const Arc* arc = downward.arcs.data() + downward.first_out[top.item]
        cdef const Arc* end = downward.arcs.data() + downward.first_out[top.item + 1]
        cdef const i64* cost = self.frontiers[side].cost.data()
        while arc != end:
            if cost[arc.head] + arc.weight < top.key:
                return True
            arc += 1
        return False

    cdef inline void meet_at(self, i32 node) noexcept nogil:
        cdef i64 forward = self.frontiers[0].cost[node]
        cdef i64 backward = self.frontiers[1].cost[node]
        if forward < self.best - backward:
            self.best = forward + backward
            self.middle = node

    cdef inline int climb(self, int side, Entry top) except -1 nogil:
        cdef Adjacency* upward = &self.hierarchy.upward[side]
        cdef const Arc* arc = upward.arcs.data() + upward.first_out[top.item]
        cdef const Arc* end = upward.arcs.data() + upward.first_out[top.item + 1]
        cdef Adjacency* downward = &self.hierarchy.upward[1 - side]
        cdef const i64* cost = self.frontiers[side].cost.data()
        cdef i64 best = self.best
        while arc != end:
            if top.key + arc.weight < min(best, cost[arc.head]):
                label(&self.frontiers[side], arc.head, top.key + arc.weight, arc.id)
                prefetch(upward.arcs.data() + upward.first_out[arc.head])
                prefetch(downward.arcs.data() + downward.first_out[arc.head])
            arc += 1
        return 0

    cdef int cross_core(self) except -1 nogil:
        cdef Frontier* frontiers = self.frontiers.data()
        cdef Entry top
        cdef int side
        for side in range(2):
            frontiers[side].heap.clear()
            for top in self.at_core[side]:
                push(frontiers[side].heap, top.key, top.item)
        while not frontiers[0].heap.empty() and not frontiers[1].heap.empty():
            if frontiers[0].heap[0].key >= self.best - frontiers[1].heap[0].key:
                break
            side = frontiers[1].heap.size() < frontiers[0].heap.size()
            top = pop(frontiers[side].heap)
            if top.key == frontiers[side].cost[top.item]:
                self.meet_at(top.item)
                self.climb(side, top)
        for side in range(2):
            for top in frontiers[side].heap:
                self.meet_at(top.item)
        return 0

    cdef void cross_summit(self) noexcept nogil:
        cdef Entry entry, exit
        cdef const i64* row
        cdef i64 rest
        for entry in self.at_core[0]:
            row = self.summit.costs.data() + <size_t>entry.item * self.summit.size
            rest = UNREACHED
            for exit in self.at_core[1]:
                rest = min(rest, row[exit.item] + exit.key)
            self.best = min(self.best, entry.key + rest)

    def map_summit(self, i32 size):
        """A `Summit` for all searches on this hierarchy to share, or None if the core is larger."""
        cdef Summit summit = Summit()
        cdef vector[i32] first = vector[i32](1, 0)
        cdef vector[i32] nodes
        cdef i32 node
        size = min(size, self.graph.node_count)
        summit.size = size
        if size < max(self.hierarchy.core, 1):
            return None
        nodes.resize(size)
        for node in range(self.graph.node_count):
            if self.hierarchy.rank[node] < size:
                nodes[self.hierarchy.rank[node]] = node
                first.push_back(first.size())
        make_room(summit.costs, <size_t>size * size)
        summit.costs.resize(<size_t>size * size)
        cdef Targets targets = self.aim(i32_array(first), i32_array(nodes))
        with nogil:
            for node in range(size):
                self.start_on(Span(nodes[node], nodes[node] + 1))
                self.fill_row(targets, summit.costs.data() + <size_t>node * size)
        return summit

    cdef int unpack(self, vector[i32]& path) except -1 nogil:
        """Appends the graph's own arcs for those in `pending`, last first."""
        cdef i32 base = self.graph.step.size()
        cdef i32 arc
        while not self.pending.empty():
            arc = self.pending.back()
            self.pending.pop_back()
            while arc >= base:
                self.pending.push_back(self.hierarchy.halves[arc - base].second)
                if self.pending.back() >= base:
                    prefetch(&self.hierarchy.halves[self.pending.back() - base])
                arc = self.hierarchy.halves[arc - base].first
            path.push_back(arc)
        return 0

    cdef int trace(self, Meeting* meeting, vector[i32]& path) except -1 nogil:
        """Appends the arcs of the best way to `path`, and names its two ends in `meeting`."""
        cdef size_t begin = path.size()
        cdef i32 node = self.middle
        cdef Source source
        self.pending.clear()
        while self.frontiers[1].via[node] >= 0:
            self.pending.push_back(self.frontiers[1].via[node])
            node = self.hierarchy.ends[self.pending.back()].head
        for source in self.goals:
            if self.hierarchy.rank[source.node] == node:
                meeting.last = source.node
        reverse(self.pending.begin(), self.pending.end())
        node = self.middle
        while self.frontiers[0].via[node] >= 0:
            self.pending.push_back(self.frontiers[0].via[node])
            node = self.hierarchy.ends[self.pending.back()].tail
        for source in self.sources:
            if self.hierarchy.rank[source.node] == node:
                meeting.first = source.node
        self.unpack(path)
        if self.hierarchy.has_free_links and path.size() > begin:
            cut_loops(self.graph, path, begin, self.frontiers[0].via.data())  # the search no longer needs `via`
        return 0

    cdef int begin(self, int side, vector[Source]& sources) except -1 nogil:
        cdef Source source
        self.best = UNREACHED
        self.middle = -1
        restart(&self.frontiers[side], self.graph.node_count)
        for source in sources:
            if source.cost < self.frontiers[side].cost[self.hierarchy.rank[source.node]]:
                label(&self.frontiers[side], self.hierarchy.rank[source.node], source.cost, -1)
        return 0

    cdef int connect(self, Meeting* meeting, vector[i32]* path) except -1 nogil:
        cdef Frontier* frontiers = self.frontiers.data()
        cdef i64[2] nearest
        cdef Entry top
        cdef bint by_summit = self.summit is not None and not path
        cdef i32 top_count = self.summit.size if by_summit else self.hierarchy.core
        cdef i32 side
        self.begin(FORWARD, self.sources)
        self.begin(BACKWARD, self.goals)
        self.at_core[0].clear()
        self.at_core[1].clear()
        while True:
            for side in range(2):
                nearest[side] = UNREACHED if frontiers[side].heap.empty() else frontiers[side].heap[0].key
            side = nearest[1] < nearest[0]
            if nearest[side] >= self.best:
                break
            top = pop(frontiers[side].heap)
            if top.key == frontiers[side].cost[top.item]:
                self.meet_at(top.item)
                if top.item >= self.hierarchy.core and self.is_stalled(side, top):
                    continue
                if top.item < top_count:
                    self.at_core[side].push_back(top)
                else:
                    self.climb(side, top)
        if by_summit:
            self.cross_summit()
        elif top_count:
            self.cross_core()
        meeting.cost = self.best
        if path and self.middle >= 0:
            self.trace(meeting, path[0])
        return 0

    def aim(self, const i32[::1] first, const i32[::1] nodes, int side=0, const i64[::1] costs=None, size_t rows=1):
        cdef Sweep sweep = Sweep(first, nodes, side, costs)
        with nogil:
            sweep.select(self.hierarchy)
        return sweep

    cdef int fill_row(self, Targets targets, i64* row) except -1 nogil:
        cdef Frontier* frontier = &self.frontiers[targets.side]
        cdef Entry top
        cdef i32 slot
        self.swept.assign((<Sweep>targets).degrees.size(), UNREACHED)
        cdef i64* costs = self.swept.data()
        self.begin(targets.side, self.sources)
        while not frontier.heap.empty():
            top = pop(frontier.heap)
            if top.key == frontier.cost[top.item]:
                slot = (<Sweep>targets).slot_of[top.item]
                if slot >= 0:
                    costs[slot] = top.key
                if top.item < self.hierarchy.core or not self.is_stalled(targets.side, top):
                    self.climb(targets.side, top)
        (<Sweep>targets).descend(costs, row)
        return 0
