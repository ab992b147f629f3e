"""The part of a customisable contraction hierarchy that no cost changes: its arcs and its elimination tree.

Method: nodes are numbered by rank, in preorder of the tree. Every arc climbs from a node to an ancestor, so all that a
search from one node can reach lies on its way to the root, and is told apart by depth. Searches so keep their costs in
a short array by depth. Where two such ways join is a range minimum over the depths, read from a sparse table.

Invariants: the arcs of a node are sorted by head, the parent last. Any two heads of a node are joined by an arc.

Papers: Dibbelt, Strasser and Wagner, "Customizable contraction hierarchies", 2016; Bender and Farach-Colton, "The LCA
problem revisited", 2000.
"""

cimport cython
from libcpp.algorithm cimport includes, lower_bound

from wayfare.kernels.core.base cimport i32_array, make_room, u8


cdef inline int highest_bit(u32 number) noexcept nogil:
    cdef int bit = 0
    cdef int step = 16
    while step:
        bit += step * (number >> (bit + step) != 0)
        step >>= 1
    return bit


cdef inline Depth least_of(const Depth* depths, i32 begin, i32 end) noexcept nogil:
    cdef Depth least = MOST_DEPTH
    cdef i32 node
    for node in range(begin, end):
        least = min(least, depths[node])
    return least


@cython.final
cdef class Tree:
    """Immutable. It keeps the arrays that it is given. Raises ValueError unless they are a hierarchy of the graph."""

    def __init__(self, StateGraph graph not None, const i32[::1] rank, const i32[::1] first_out, const i32[::1] head):
        cdef bint fits = 0 < graph.node_count == rank.shape[0] == first_out.shape[0] - 1
        fits &= max(<size_t>head.shape[0], graph.tail.size()) <= MOST_TREE_ARCS
        if fits and first_out[0] == 0 and first_out[graph.node_count] == head.shape[0]:
            self.graph = graph
            self.owners = rank, first_out, head
            self.rank = &rank[0]
            self.first_out = &first_out[0]
            self.head = &head[0] if head.shape[0] else NULL
            self.node_count = graph.node_count
            self.arc_count = head.shape[0]
            with nogil:
                if self.has_valid_ranks() and self.find_depths() and self.list_inputs():
                    self.list_incoming()
                    self.tabulate_depths()
                    return
        raise ValueError("the index does not fit the network")

    cdef bint has_valid_ranks(self) except -1 nogil:
        cdef vector[u8] taken = vector[u8](self.node_count, False)
        cdef i32 node
        for node in range(self.node_count):
            if not 0 <= self.rank[node] < self.node_count or taken[self.rank[node]]:
                return False
            if self.first_out[node] > self.first_out[node + 1]:
                return False
            taken[self.rank[node]] = True
        return True

    cdef bint find_depths(self) except -1 nogil:
        """Finds the tree, and says whether the invariants hold."""
        cdef vector[i32] ancestors  # of the node in hand, by depth
        cdef const i32* head = self.head
        cdef const i32* first_out = self.first_out
        cdef i32 node, parent, arc, begin, end
        self.parent.resize(self.node_count)
        self.depth.resize(self.node_count)
        make_room(self.head_depth, self.arc_count)
        for node in range(self.node_count):
            begin, end = first_out[node], first_out[node + 1]
            parent = head[end - 1] if begin < end else NONE
            while not ancestors.empty() and ancestors.back() != parent:
                ancestors.pop_back()
            if begin < end:
                if ancestors.empty() or ancestors.size() >= MOST_DEPTH:
                    return False
                if not includes(head + first_out[parent], head + first_out[parent + 1], head + begin, head + end - 1):
                    return False
            for arc in range(begin, end):
                self.head_depth.push_back(self.depth[head[arc]])
                if arc % BLOCK == 0:
                    self.block_tail.push_back(node)
            self.parent[node] = parent
            self.depth[node] = ancestors.size()
            ancestors.push_back(node)
            self.height = max(self.height, <i32>ancestors.size())
        self.size.assign(self.node_count, 1)
        for node in range(self.node_count - 1, -1, -1):
            if self.parent[node] != NONE:
                self.size[self.parent[node]] += self.size[node]
        return True

    cdef bint list_inputs(self) except -1 nogil:
        """Groups the arcs of the state graph by lower end, and says whether each runs along an arc of the tree."""
        cdef const i32* found
        cdef const i32* end
        cdef i32 arc, node, tail, head
        self.first_input.assign(<size_t>self.node_count + 2, 0)
        cdef i32* first = self.first_input.data()
        for arc in range(<i32>self.graph.tail.size()):  # a counting sort, as in `fill_adjacency`
            tail, head = self.rank[self.graph.tail[arc]], self.rank[self.graph.head[arc]]
            first[max(tail, head) + 2] += tail != head
        for node in range(self.node_count):
            first[node + 2] += first[node + 1]
        make_room(self.inputs, first[self.node_count + 1])
        self.inputs.resize(first[self.node_count + 1])
        self.next_from_below.resize(self.inputs.size())
        self.first_from_below.assign(self.node_count, NONE)
        for arc in range(<i32>self.graph.tail.size()):
            tail, head = self.rank[self.graph.tail[arc]], self.rank[self.graph.head[arc]]
            if tail != head:
                node = max(tail, head)
                end = self.head + self.first_out[node + 1]
                found = lower_bound(self.head + self.first_out[node], end, min(tail, head))
                if found == end or found[0] != min(tail, head):
                    return False
                self.inputs[first[node + 1]] = Input(arc, 2 * <u32>(found - self.head) + (tail < head))
                self.next_from_below[first[node + 1]] = self.first_from_below[found[0]]
                self.first_from_below[found[0]] = first[node + 1]
                first[node + 1] += 1
        return True

    cdef int list_incoming(self) except -1 nogil:
        """Leaves out the first arc of each node, which is the lower side of no triangle."""
        cdef i32 node, arc
        self.first_in.assign(<size_t>self.node_count + 2, 0)
        cdef i32* first = self.first_in.data()
        for node in range(self.node_count):
            for arc in range(self.first_out[node] + 1, self.first_out[node + 1]):
                first[self.head[arc] + 2] += 1
                self.triangles += arc - self.first_out[node]
        for node in range(self.node_count):
            first[node + 2] += first[node + 1]
        make_room(self.incoming, first[self.node_count + 1])
        self.incoming.resize(first[self.node_count + 1])
        for node in range(self.node_count - 1, -1, -1):
            for arc in range(self.first_out[node] + 1, self.first_out[node + 1]):
                self.incoming[first[self.head[arc] + 1]] = Incoming(arc, self.first_out[node])
                first[self.head[arc] + 1] += 1
        return 0

    cdef int tabulate_depths(self) except -1 nogil:
        cdef vector[Depth] row
        cdef size_t span = 1
        cdef size_t block
        for block in range(<size_t>self.node_count // BLOCK):
            row.push_back(least_of(self.depth.data(), block * BLOCK, (block + 1) * BLOCK))
        self.shallowest.push_back(row)
        while span < row.size():
            for block in range(row.size() - span):
                row[block] = min(row[block], row[block + span])
            row.resize(row.size() - span)
            self.shallowest.push_back(row)
            span *= 2
        return 0

    cdef i32 shared_depth(self, i32 one, i32 other) noexcept nogil:
        """How many nodes the ways from two nodes to the root have in common."""
        if one == other:
            return self.depth[one] + 1
        # The shallowest node after the one and up to the other is a child of their lowest common ancestor.
        cdef i32 begin = min(one, other) + 1
        cdef i32 end = max(one, other) + 1
        cdef i32 first_block = (begin + BLOCK - 1) // BLOCK
        cdef i32 end_block = end // BLOCK
        cdef const Depth* depths = self.depth.data()
        if first_block >= end_block:
            return least_of(depths, begin, end)
        cdef int power = highest_bit(end_block - first_block)
        cdef const Depth* row = self.shallowest[power].data()
        cdef Depth in_blocks = min(row[first_block], row[end_block - (1 << power)])
        # Runs of a fixed length may overlap the blocks, and need no branch.
        return min(in_blocks, least_of(depths + begin, 0, BLOCK), least_of(depths + end - <int>BLOCK, 0, BLOCK))

    def split(self, i32 most_nodes):
        """Cuts the nodes into runs, as the bounds between them, and flags the runs that consist of whole subtrees.

        Those have up to about `most_nodes` nodes. The other runs hold the nodes above them.
        """
        cdef vector[i32] bounds, whole
        cdef i32 node = 0
        cdef bint is_small
        while node < self.node_count:
            is_small = self.size[node] <= most_nodes
            if whole.empty() or whole.back() != is_small or (is_small and node - bounds.back() >= most_nodes):
                bounds.push_back(node)
                whole.push_back(is_small)
            node += self.size[node] if is_small else 1
        bounds.push_back(self.node_count)
        return i32_array(bounds), i32_array(whole)
