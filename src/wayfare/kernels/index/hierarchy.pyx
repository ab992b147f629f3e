"""A contraction hierarchy, laid out for searching: whole, or only the part above some targets.

Method: nodes are renumbered by rank, 0 being the most important, and each lists the arcs that climb from it. The first
`core` nodes were not contracted, and list all arcs among them. For a table, the nodes above the targets are selected
once. Each row then needs one upward search and one sweep down that selection (restricted PHAST).

Invariants: a shortcut joins two arcs of lower id, so unpacking it ends. In a sweep, every arc comes from an earlier
slot, so a slot's cost is final when the sweep passes it.

Paper: Delling, Goldberg and Werneck, "Faster batched shortest paths in road networks", 2011.
"""

cimport cython
from libcpp.algorithm cimport sort

from wayfare.kernels.core.base cimport MAX_TOTAL, UNREACHED, i32, i64, u8
from wayfare.kernels.core.graph cimport Arc, fill_adjacency
from wayfare.kernels.paths.states cimport FORWARD, StateGraph


@cython.final
cdef class Hierarchy:
    """Immutable. Shortcut s is arc graph.arc_count + s, and joins the arcs first[s] and second[s].

    Ends and weights are worked out from the graph, so no argument can describe a way that does not exist. Raises
    ValueError for arguments that do not fit together.
    """

    def __init__(
        self,
        StateGraph graph not None,
        const i32[::1] rank,
        i32 core,
        const i32[::1] first,
        const i32[::1] second,
        const u8[::1] kept,
    ):
        cdef vector[i64] weights
        cdef bint fits = rank.shape[0] == graph.node_count and 0 <= core <= graph.node_count
        fits &= first.shape[0] == second.shape[0] == kept.shape[0] - <Py_ssize_t>graph.step.size()
        self.graph = graph
        self.core = core
        self.upward.resize(2)
        with nogil:
            fits = fits and self.take_ranks(rank) and self.join_halves(first, second, weights)
            if fits:
                self.list_upward(kept, weights)
        if not fits:
            raise ValueError("the index does not fit the network")

    cdef int take_ranks(self, const i32[::1] rank) except -1 nogil:
        """Copies the ranks, and says whether each occurs exactly once."""
        cdef vector[u8] taken = vector[u8](rank.shape[0], False)
        cdef i32 node
        for node in range(rank.shape[0]):
            if not 0 <= rank[node] < rank.shape[0] or taken[rank[node]]:
                return False
            taken[rank[node]] = True
            self.rank.push_back(rank[node])
        return True

    cdef int join_halves(self, const i32[::1] first, const i32[::1] second, vector[i64]& weights) except -1 nogil:
        """Works out the ends and weight of every arc, and says whether every shortcut is a real way."""
        cdef i32 base = self.graph.step.size()
        cdef i32 count = base + first.shape[0]
        cdef i32 arc, into, onward
        cdef vector[i64] hops = vector[i64](count, 1)
        cdef Arc link
        weights.resize(count)
        self.ends.resize(count)
        self.halves.resize(count - base)
        for link in self.graph.adjacency[<int>FORWARD].arcs:
            weights[link.id] = link.weight
            self.ends[link.id] = Ends(self.rank[self.graph.tail[link.id]], self.rank[link.head])
            self.has_free_links |= link.weight == 0 and self.graph.step[link.id] >= 0
        for arc in range(base, count):
            into = first[arc - base]
            onward = second[arc - base]
            if not (0 <= into < arc and 0 <= onward < arc) or self.ends[into].head != self.ends[onward].tail:
                return False
            self.halves[arc - base] = Halves(into, onward)
            self.ends[arc] = Ends(self.ends[into].tail, self.ends[onward].head)
            weights[arc] = weights[into] + weights[onward]
            hops[arc] = hops[into] + hops[onward]
            if weights[arc] >= MAX_TOTAL or hops[arc] > 4 * <i64>base:
                return False
        return True

    cdef int list_upward(self, const u8[::1] kept, vector[i64]& weights) except -1 nogil:
        cdef size_t count = weights.size()
        cdef size_t arc
        cdef vector[i32] lower = vector[i32](count)
        cdef vector[i32] higher = vector[i32](count)
        cdef vector[i64] usable = vector[i64](count)
        cdef i32 side
        for side in range(2):
            for arc in range(count):
                lower[arc] = self.ends[arc].head if side else self.ends[arc].tail
                higher[arc] = self.ends[arc].tail if side else self.ends[arc].head
                usable[arc] = weights[arc] if kept[arc] & (higher[arc] < max(lower[arc], self.core)) else UNREACHED
            fill_adjacency(self.upward[side], self.rank.size(), count, lower.data(), higher.data(), usable.data())
        return 0


@cython.final
cdef class Sweep(Targets):
    """The part of the hierarchy above the targets, as one list of arcs from the top down (restricted PHAST)."""

    cdef int select(self, Hierarchy hierarchy) except -1 nogil:
        """Lists the nodes above the targets with their arcs, and replaces each target node by its slot."""
        cdef Adjacency* upward = &hierarchy.upward[1 - self.side]
        cdef vector[i32] above
        cdef size_t index = 0
        cdef i32 node, slot
        self.slot_of.assign(hierarchy.rank.size(), -1)
        for node in self.nodes:
            if self.slot_of[hierarchy.rank[node]] < 0:
                self.slot_of[hierarchy.rank[node]] = 0
                above.push_back(hierarchy.rank[node])
        while index < above.size():
            node = above[index]
            index = index + 1
            if node >= hierarchy.core:  # the upward search itself settles the core
                for slot in range(upward.first_out[node], upward.first_out[node + 1]):
                    if self.slot_of[upward.arcs[slot].head] < 0:
                        self.slot_of[upward.arcs[slot].head] = 0
                        above.push_back(upward.arcs[slot].head)
        sort(above.begin(), above.end())
        for node in above:
            self.slot_of[node] = self.degrees.size()
            self.degrees.push_back(upward.first_out[node + 1] - upward.first_out[node] if node >= hierarchy.core else 0)
            for slot in range(upward.first_out[node], upward.first_out[node] + self.degrees.back()):
                self.parents.push_back(self.slot_of[upward.arcs[slot].head])
                self.weights.push_back(upward.arcs[slot].weight)
        for index in range(self.nodes.size()):
            self.nodes[index] = self.slot_of[hierarchy.rank[self.nodes[index]]]
        return 0

    cdef void descend(self, i64* costs, i64* row) noexcept nogil:
        """Carries `costs`, which an upward search gave by slot, down to the targets, and writes each column's least."""
        cdef const i32* parent = self.parents.data()
        cdef const i64* weight = self.weights.data()
        cdef const i32* degrees = self.degrees.data()
        cdef const i32* first = self.first.data()
        cdef const i32* slots = self.nodes.data()
        cdef const i64* added = self.costs.data()
        cdef i32 slot, arc, column
        cdef i64 least
        for slot in range(<i32>self.degrees.size()):
            least = costs[slot]
            for arc in range(degrees[slot]):
                least = min(least, costs[parent[arc]] + weight[arc])
            costs[slot] = least
            parent += degrees[slot]
            weight += degrees[slot]
        for column in range(<i32>self.first.size() - 1):
            least = UNREACHED
            for slot in range(first[column], first[column + 1]):
                least = min(least, costs[slots[slot]] + added[slot])
            row[column] = least
