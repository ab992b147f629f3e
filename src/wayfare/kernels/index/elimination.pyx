"""Finds the arcs of a customisable contraction hierarchy from an order of the nodes. Weights play no part.

Method: contracting a node joins all its higher neighbours. The lowest of those is its parent in the elimination tree,
which is found first, by path compression. The nodes are then ranked in preorder, the largest subtree first. A node's
higher neighbours are its own, and those of its children.

Invariants: every arc leads from a node to one of its ancestors. Ranking by the tree leaves the arcs as they were.

Papers: Liu, "The role of elimination trees in sparse factorization", 1990; Dibbelt, Strasser and Wagner, "Customizable
contraction hierarchies", 2016.
"""

from libcpp.algorithm cimport reverse, sort
from libcpp.vector cimport vector

from wayfare.kernels.core.base cimport check_interrupt, i32, i32_array, i64
from wayfare.kernels.index.tree cimport MOST_DEPTH, NONE
from wayfare.kernels.paths.states cimport StateGraph


# A list for each node: that of node v begins with item first[v], and `next` leads on to NONE.
cdef struct Lists:
    vector[i32] first
    vector[i32] next


cdef inline void prepend(Lists& lists, i32 node, i32 item) noexcept nogil:
    lists.next[item] = lists.first[node]
    lists.first[node] = item


cdef int list_arcs(Lists& lists, StateGraph graph, const i32* number) except -1 nogil:
    """Lists each arc under the greater number of its two ends."""
    cdef i32 arc
    lists.first.assign(graph.node_count, NONE)
    lists.next.resize(graph.tail.size())
    for arc in range(<i32>graph.tail.size()):
        prepend(lists, max(number[graph.tail[arc]], number[graph.head[arc]]), arc)
    return 0


cdef inline i32 lesser_end(StateGraph graph, const i32* number, i32 arc) noexcept nogil:
    return min(number[graph.tail[arc]], number[graph.head[arc]])


cdef int find_parents(vector[i32]& parent, StateGraph graph, const i32* turn) except -1 nogil:
    """The elimination tree, where each node goes by its turn to be contracted."""
    cdef vector[i32] ancestor = vector[i32](graph.node_count, NONE)
    cdef Lists arcs
    cdef i32 node, arc, below, above
    list_arcs(arcs, graph, turn)
    parent.assign(graph.node_count, NONE)
    for node in range(graph.node_count):
        arc = arcs.first[node]
        while arc != NONE:
            below = lesser_end(graph, turn, arc)
            while below != NONE and below != node:
                above = ancestor[below]
                ancestor[below] = node
                if above == NONE:
                    parent[below] = node
                below = above
            arc = arcs.next[arc]
    return 0


cdef i32 rank_in_preorder(vector[i32]& rank, const vector[i32]& parent) except -1 nogil:
    """Ranks nodes that come before their parents, and returns the number of nodes on the longest way to a root."""
    cdef i32 count = parent.size()
    cdef vector[i32] size = vector[i32](count, 1)
    cdef vector[i32] largest = vector[i32](count, NONE)  # child
    cdef vector[i32] free = vector[i32](count)  # the rank for the next child other than the largest
    cdef vector[i32] depth = vector[i32](count, 1)
    cdef i32 free_for_roots = 0
    cdef i32 height = 0
    cdef i32 node, above
    for node in range(count):
        above = parent[node]
        if above != NONE:
            size[above] += size[node]
            if largest[above] == NONE or size[node] > size[largest[above]]:
                largest[above] = node
    rank.resize(count)
    for node in range(count - 1, -1, -1):
        above = parent[node]
        if above == NONE:
            rank[node] = free_for_roots
            free_for_roots += size[node]
        elif node == largest[above]:
            rank[node] = rank[above] + 1
        else:
            rank[node] = free[above]
            free[above] += size[node]
        free[node] = rank[node] + 1 + (0 if largest[node] == NONE else size[largest[node]])
        depth[node] += 0 if above == NONE else depth[above]
        height = max(height, depth[node])
    return height


cdef int join_neighbours(
    vector[i32]& ends, vector[i32]& head, StateGraph graph, const i32* rank, size_t most_arcs, i64 most_triangles
) except -1 nogil:
    """Lists the higher neighbours of each rank v as head[ends[v + 1]:ends[v]]. Says whether they are few enough."""
    cdef vector[i32] listed_for = vector[i32](graph.node_count, NONE)
    cdef Lists arcs, children
    cdef i64 triangles = 0
    cdef i64 degree
    cdef i32 node, arc, child, above
    list_arcs(arcs, graph, rank)
    children.first.assign(graph.node_count, NONE)
    children.next.resize(graph.node_count)
    ends.assign(<size_t>graph.node_count + 1, 0)
    for node in range(graph.node_count - 1, -1, -1):
        listed_for[node] = node
        arc = arcs.first[node]
        while arc != NONE:
            above = lesser_end(graph, rank, arc)
            if listed_for[above] != node:
                listed_for[above] = node
                head.push_back(above)
            arc = arcs.next[arc]
        child = children.first[node]
        while child != NONE:
            for arc in range(ends[child + 1], ends[child]):
                above = head[arc]
                if listed_for[above] != node:
                    listed_for[above] = node
                    head.push_back(above)
            child = children.next[child]
        degree = head.size() - ends[node + 1]
        triangles += degree * (degree - 1) // 2
        if head.size() > most_arcs or triangles > most_triangles:
            return False
        ends[node] = head.size()
        if degree:
            sort(head.begin() + ends[node + 1], head.end())
            prepend(children, head.back(), node)
            reverse(head.begin() + ends[node + 1], head.end())  # the whole array is turned round in the end
        if node % 65536 == 0:
            check_interrupt()
    return True


def eliminate(StateGraph graph not None, const i32[::1] turn, size_t most_arcs, i64 most_triangles):
    """Contracts each node v as the turn[v]-th. Returns `rank`, `first_out` and `head` as `Tree` takes them.

    Returns None if the hierarchy has too many arcs or triangles, or is too deep.
    """
    cdef vector[i32] parent, rank_by_turn, rank, first_out, head
    cdef bint fits
    cdef i32 node
    with nogil:
        find_parents(parent, graph, &turn[0])
        fits = rank_in_preorder(rank_by_turn, parent) <= MOST_DEPTH
        for node in range(graph.node_count):
            rank.push_back(rank_by_turn[turn[node]])
        fits = fits and join_neighbours(first_out, head, graph, rank.data(), most_arcs, most_triangles)
        reverse(head.begin(), head.end())
        for node in range(<i32>first_out.size()):
            first_out[node] = head.size() - first_out[node]
    return (i32_array(rank), i32_array(first_out), i32_array(head)) if fits else None
