"""Adjacency arrays, and the islands (connected components) of a graph.

Method: a counting sort groups the arcs by tail. Islands come from a union-find forest with path halving.

Invariants: an arc of weight UNREACHED is closed, and is left out of both. In the forest, no node's parent has a higher
number than the node, so one pass in order leads every node to its root.
"""

from wayfare.kernels.core.base cimport UNREACHED, find_set, i32, i32_array, i64, make_room, prefetch


cdef int fill_adjacency(
    Adjacency& adjacency, i32 node_count, size_t arc_count, const i32* tail, const i32* head, const i64* weight
) except -1 nogil:
    """Groups the open arcs by tail. Arcs of one tail keep their order, so ties break alike on every run."""
    cdef size_t arc
    cdef i32 node
    cdef Arc* slot
    make_room(adjacency.first_out, <size_t>node_count + 2)
    adjacency.first_out.assign(<size_t>node_count + 2, 0)
    cdef i32* first = adjacency.first_out.data()
    # Counts go two slots ahead. Then first[v + 1] is where node v's next arc goes, and ends as the start of node v + 1.
    for arc in range(arc_count):
        first[tail[arc] + 2] += weight[arc] < UNREACHED
    for node in range(node_count):
        first[node + 2] += first[node + 1]
    make_room(adjacency.arcs, first[node_count + 1])
    adjacency.arcs.resize(first[node_count + 1])
    for arc in range(arc_count):
        if arc + 16 < arc_count:
            prefetch(adjacency.arcs.data() + first[tail[arc + 16] + 1])
        if weight[arc] < UNREACHED:
            slot = &adjacency.arcs[first[tail[arc] + 1]]
            first[tail[arc] + 1] += 1
            slot.weight = weight[arc]
            slot.head = head[arc]
            slot.id = arc
    adjacency.first_out.pop_back()
    return 0


def islands(i32 node_count, const i32[::1] tail, const i32[::1] head, const i64[::1] weight):
    """For each node, the least node that open arcs connect it to, direction aside."""
    cdef vector[i32] parent = vector[i32](node_count)
    cdef i32 node, tail_root, head_root
    cdef Py_ssize_t arc
    with nogil:
        for node in range(node_count):
            parent[node] = node
        for arc in range(tail.shape[0]):
            if weight[arc] < UNREACHED:
                tail_root = find_set(parent.data(), tail[arc])
                head_root = find_set(parent.data(), head[arc])
                parent[max(tail_root, head_root)] = min(tail_root, head_root)
        for node in range(node_count):
            parent[node] = parent[parent[node]]
    return i32_array(parent)
