"""Hub labels for the top of a customisable contraction hierarchy, where a search would spend most of its time.

Method: the label of a node lists, by depth, the cost of climbing from it to each of its ancestors. It is the least over
its arcs of the arc's weight plus the head's label. Nodes with the largest subtrees get labels, as far as the memory
that is allowed goes, since the most searches pass them.

Invariants: the ancestors of a node with a label have labels too. A label holds exactly what a search would find.

Papers: Ouyang and others, "When hierarchy meets 2-hop-labeling", 2018; Farhan, Koehler, Ohms and Wang, "Hierarchical
cut labelling", 2023.
"""

cimport cython

from wayfare.kernels.core.base cimport MOST_ARCS, UNREACHED, make_room
from wayfare.kernels.index.lanes cimport relax


@cython.final
cdef class Hubs:
    """Immutable. The labels of both sides together hold at most `most_entries` costs."""

    def __init__(self, Metric metric not None, size_t most_entries):
        cdef int sides = 1 if metric.weights[0] == metric.weights[1] else 2
        cdef size_t entries
        cdef int side
        with nogil:
            entries = self.place_labels(metric, min(most_entries // sides, MOST_ARCS))
            self.labels.resize(sides)
            for side in range(sides):
                make_room(self.labels[side], entries)
                self.labels[side].assign(entries, UNREACHED)
                self.fill(metric, side)

    cdef size_t place_labels(self, Metric metric, size_t most_entries) except? 0 nogil:
        """Chooses the nodes that get a label, and returns the length of all those labels."""
        cdef i32 count = metric.tree.node_count
        cdef vector[size_t] entries_by_size = vector[size_t](<size_t>count + 1, 0)
        cdef size_t entries = 0
        cdef i32 too_small = count  # the size of the largest subtree whose root gets none
        cdef i32 node
        for node in range(count):
            entries_by_size[metric.tree.size[node]] += metric.tree.depth[node] + 1
        while too_small > 0 and entries + entries_by_size[too_small] <= most_entries:
            entries += entries_by_size[too_small]
            too_small -= 1
        self.start.assign(count, NONE)
        entries = 0
        for node in range(count):
            if metric.tree.size[node] > too_small:
                self.start[node] = entries
                entries += metric.tree.depth[node] + 1
        return entries

    cdef void fill(self, Metric metric, int side) noexcept nogil:
        cdef const i64* weights = metric.weights[side]
        cdef i64* label
        cdef i32 node, arc
        for node in range(metric.tree.node_count):
            if self.covers(node):
                label = self.labels[side].data() + self.start[node]
                label[metric.tree.depth[node]] = 0
                for arc in range(metric.tree.first_out[node + 1] - 1, metric.tree.first_out[node] - 1, -1):
                    # An arc adds nothing if a way over lower ancestors, which came first, is as good.
                    if weights[arc] < label[metric.tree.head_depth[arc]]:
                        relax(
                            label, self.label(side, metric.tree.head[arc]), weights[arc],
                            metric.tree.head_depth[arc] + 1,
                        )
