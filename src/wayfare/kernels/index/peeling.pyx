"""Removes the nodes of low degree from a state graph, so that nested dissection has a much smaller graph to cut.

Method: direction and weights play no part. A round removes an independent set of nodes with few neighbours, and joins
the neighbours of each. So dead ends and chains go in a logarithmic number of rounds, and stay shallow in the tree.

Invariants: the remaining graph is simple and symmetric. Two of its nodes are neighbours exactly if the state graph has
a way between them through removed nodes alone.
"""

cimport cython
from libcpp.vector cimport vector

from wayfare.kernels.core.base cimport i32, i32_array, i64, i64_array, u8
from wayfare.kernels.paths.states cimport StateGraph


cdef enum:
    FREE
    REMOVED
    BESIDE_REMOVED


@cython.final
cdef class Peeling:
    """The remaining nodes are numbered from 0. Node v has the neighbours adjacent[first[v]:first[v + 1]]."""

    cdef vector[i64] first
    cdef vector[i32] adjacent
    cdef vector[i32] remaining  # the state of each remaining node
    cdef vector[i32] removed  # states, in order of removal
    cdef vector[u8] status  # by remaining node, within a round

    def __init__(self, StateGraph graph not None):
        cdef size_t arc
        cdef i32 node
        with nogil:
            self.first.assign(<size_t>graph.node_count + 2, 0)
            for arc in range(graph.tail.size()):
                self.first[graph.tail[arc] + 2] += 1
                self.first[graph.head[arc] + 2] += 1
            for node in range(graph.node_count):
                self.first[node + 2] += self.first[node + 1]
                self.remaining.push_back(node)
            self.adjacent.resize(self.first.back())
            for arc in range(graph.tail.size()):
                self.append(graph.tail[arc], graph.head[arc])
                self.append(graph.head[arc], graph.tail[arc])
            self.first.pop_back()
            self.status.assign(graph.node_count, FREE)
            self.rebuild()

    cdef inline void append(self, i32 node, i32 neighbour) noexcept nogil:
        """One step of a counting sort, as in `fill_adjacency`."""
        self.adjacent[self.first[node + 1]] = neighbour
        self.first[node + 1] += 1

    cdef int rebuild(self) except -1 nogil:
        """Replaces the REMOVED nodes by edges between their neighbours, and drops loops and repeated edges."""
        cdef i32 count = self.remaining.size()
        cdef vector[i32] number = vector[i32](count)
        cdef vector[i32] listed_for = vector[i32](count, -1)
        cdef vector[i64] first = vector[i64](1, 0)
        cdef vector[i32] adjacent
        cdef i32 kept = 0
        cdef i32 node, neighbour
        cdef i64 edge, onward, begin, end
        for node in range(count):
            number[node] = kept
            if self.status[node] != REMOVED:
                self.remaining[kept] = self.remaining[node]
                kept += 1
        self.remaining.resize(kept)
        adjacent.reserve(self.adjacent.size())
        for node in range(count):
            if self.status[node] == REMOVED:
                continue
            listed_for[node] = node
            for edge in range(self.first[node], self.first[node + 1]):
                neighbour = self.adjacent[edge]
                begin, end = edge, edge + 1
                if self.status[neighbour] == REMOVED:
                    begin, end = self.first[neighbour], self.first[neighbour + 1]
                for onward in range(begin, end):
                    neighbour = self.adjacent[onward]
                    if listed_for[neighbour] != node:
                        listed_for[neighbour] = node
                        adjacent.push_back(number[neighbour])
            first.push_back(adjacent.size())
        self.first.swap(first)
        self.adjacent.swap(adjacent)
        self.status.assign(kept, FREE)
        return 0

    def peel(self, i32 most_neighbours):
        """Runs one round, fewest neighbours first, and returns how many nodes it removed."""
        cdef size_t before = self.removed.size()
        cdef i32 node, degree
        cdef i64 edge
        with nogil:
            for degree in range(most_neighbours + 1):
                for node in range(<i32>self.remaining.size()):
                    if self.status[node] == FREE and self.first[node + 1] - self.first[node] == degree:
                        self.status[node] = REMOVED
                        self.removed.push_back(self.remaining[node])
                        for edge in range(self.first[node], self.first[node + 1]):
                            self.status[self.adjacent[edge]] = BESIDE_REMOVED
            self.rebuild()
        return self.removed.size() - before

    def __len__(self):
        return self.remaining.size()

    def widest_level(self):
        """The most nodes at one distance in a breadth-first search. A graph without small cuts has a wide level."""
        cdef vector[u8] seen = vector[u8](self.remaining.size(), False)
        cdef vector[i32] level, following
        cdef size_t widest = 0
        cdef i32 start, node
        cdef i64 edge
        with nogil:
            for start in range(<i32>self.remaining.size()):
                if not seen[start]:
                    seen[start] = True
                    level.push_back(start)
                while not level.empty():
                    widest = max(widest, level.size())
                    following.clear()
                    for node in level:
                        for edge in range(self.first[node], self.first[node + 1]):
                            if not seen[self.adjacent[edge]]:
                                seen[self.adjacent[edge]] = True
                                following.push_back(self.adjacent[edge])
                    level.swap(following)
        return widest

    def edges(self):
        """`first` and `adjacent`."""
        return i64_array(self.first), i32_array(self.adjacent)

    def states(self):
        """The removed states in order of removal, and the state of each remaining node."""
        return i32_array(self.removed), i32_array(self.remaining)
