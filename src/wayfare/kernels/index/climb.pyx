"""One side of a search on a customisable contraction hierarchy: the costs from some seeds to all their ancestors.

Method: the search walks to the root and relaxes every arc on its way, without a queue. It stops at the first node that
has a hub label, and adds the labels of the nodes that it has reached from there on. Seeds that lie on one way to the
root form a chain, and share one walk.

Invariants: costs are held by depth. They, and the way that `trace` gives, are the same with and without labels, so
an answer never depends on whether labels have been built yet.

Paper: Dibbelt, Strasser and Wagner, "Customizable contraction hierarchies", 2016.
"""

cimport cython
from libcpp.algorithm cimport fill, sort

from wayfare.kernels.core.base cimport UNREACHED, prefetch, u64
from wayfare.kernels.index.lanes cimport relax
from wayfare.kernels.index.tree cimport NONE, Depth


cdef bint is_lower(const Seed& one, const Seed& other) noexcept nogil:
    return one.node > other.node


@cython.final
cdef class Climb:
    """With `side` 0 the ways lead away from the seeds, and with 1 to them. It belongs to one thread at a time."""

    def __init__(self, Metric metric not None, int side):
        self.metric = metric
        self.tree = metric.tree
        self.side = side

    cdef int begin(self, vector[Source]& sources) except -1 nogil:
        """Groups the sources into chains."""
        cdef Source source
        cdef i32 index, node
        self.seeds.clear()
        self.chains.clear()
        for source in sources:
            if source.cost < UNREACHED:
                self.seeds.push_back(Seed(source.cost, self.tree.rank[source.node], source.node))
        if self.seeds.size() > 1:
            sort(self.seeds.begin(), self.seeds.end(), is_lower)
        for index in range(<i32>self.seeds.size()):
            node = self.seeds[index].node
            if self.chains.empty() or self.chains.back().foot >= node + self.tree.size[node]:
                self.chains.push_back(Chain(node, index, index))
            self.chains[self.chains.size() - 1].end = index + 1
        if self.costs.size() < self.chains.size() * self.tree.height:
            self.costs.resize(self.chains.size() * self.tree.height)
        return 0

    cdef const i64* run(self, size_t chain, i32 depths) noexcept nogil:
        """The costs of a chain by depth, of which only the first `depths` are sure to be final."""
        cdef const i32* first_out = self.tree.first_out
        cdef const Depth* head_depth = self.tree.head_depth.data()
        cdef const i64* weights = self.metric.weights[self.side]
        cdef i64* costs = self.costs_of(chain)
        cdef Chain seeds = self.chains[chain]
        cdef i32 node = seeds.foot
        cdef i32 depth = self.tree.depth[node]
        cdef i32 begin = 0
        cdef i32 end = 0
        cdef i32 arc, index
        cdef i64 cost
        cdef Seed seed
        fill(costs, costs + depth + 1, <i64>UNREACHED)
        for index in range(seeds.begin, seeds.end):
            seed = self.seeds[index]
            costs[self.tree.depth[seed.node]] = min(costs[self.tree.depth[seed.node]], seed.cost)
        while node != NONE and not self.has_label(node):
            begin, end = first_out[node], first_out[node + 1]
            cost = costs[depth]
            self.scans += end - begin
            if cost < UNREACHED:
                if end - begin == depth:  # an arc to every ancestor
                    relax(costs, weights + begin, cost, depth)
                else:
                    for arc in range(begin, end):
                        costs[head_depth[arc]] = min(costs[head_depth[arc]], cost + weights[arc])
            node = self.tree.parent[node]
            depth -= 1
        if node == NONE:
            return costs
        # Of the nodes with labels, the walk has reached only heads of its last node.
        for arc in range(begin, end):
            prefetch(self.hubs.label(self.side, self.tree.head[arc]))
        for arc in range(begin, end):
            self.add_label(costs, self.tree.head[arc], head_depth[arc], depths)
        for index in range(seeds.begin, seeds.end):
            node = self.seeds[index].node
            if self.hubs.covers(node):
                self.add_label(costs, node, self.tree.depth[node], depths)
        return costs

    cdef i32 best_arc(self, i32 node, i32 top, i64* cost) noexcept nogil:
        """The highest arc that begins a best climb from a node to the depth `top`, and the cost of that climb."""
        cdef const i64* weights = self.metric.weights[self.side]
        cdef const Depth* head_depth = self.tree.head_depth.data()
        cdef i32 begin = self.tree.first_out[node]
        cdef i32 end = self.tree.first_out[node + 1]
        cdef u64 least = UNREACHED
        cdef i32 best = NONE
        cdef i32 arc
        cdef u64 total
        while begin < end and head_depth[begin] < top:
            begin += 1
        if self.has_label(node):  # the cost is known, so the first arc that gives it will do
            cost[0] = self.hubs.label(self.side, node)[top]
            for arc in range(begin, end):
                if weights[arc] <= cost[0]:
                    if self.hubs.label(self.side, self.tree.head[arc])[top] == cost[0] - weights[arc]:
                        return arc
        for arc in range(begin, end):
            total = <u64>weights[arc] + <u64>self.cost_to_top(self.tree.head[arc], head_depth[arc], top)
            best = arc if total < least else best
            least = min(least, total)
        cost[0] = least
        return best

    cdef i32 trace(self, size_t chain, i32 top, vector[u32]& slots) except -1 nogil:
        """Appends the slots of the best climb from a chain to a depth that it reaches. Returns its seed's state."""
        cdef Chain seeds = self.chains[chain]
        cdef i32 node = seeds.foot
        cdef i64 least = UNREACHED
        cdef Seed best = self.seeds[seeds.begin]
        cdef i32 index, arc
        cdef i64 rest
        self.to_top.resize(self.tree.height)
        self.to_top[top] = 0
        self.passed.clear()
        while self.tree.depth[node] > top and not self.has_label(node):
            self.passed.push_back(node)
            node = self.tree.parent[node]
        for index in range(<i32>self.passed.size() - 1, -1, -1):
            node = self.passed[index]
            self.best_arc(node, top, &self.to_top[self.tree.depth[node]])
        for index in range(seeds.begin, seeds.end):
            node = self.seeds[index].node
            rest = UNREACHED if self.tree.depth[node] < top else self.cost_to_top(node, self.tree.depth[node], top)
            if rest < least - self.seeds[index].cost:
                best = self.seeds[index]
                least = best.cost + rest
        node = best.node
        while self.tree.depth[node] > top:
            arc = self.best_arc(node, top, &rest)
            slots.push_back(2 * <u32>arc + self.side)
            node = self.tree.head[arc]
        return best.state
