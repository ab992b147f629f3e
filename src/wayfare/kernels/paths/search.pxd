cimport cython
from libcpp.vector cimport vector

from wayfare.kernels.core.base cimport UNREACHED, i32, i64, make_room, u8, u32
from wayfare.kernels.core.graph cimport Arc
from wayfare.kernels.core.heap cimport Heap, push
from wayfare.kernels.core.ring cimport Ring, drain
from wayfare.kernels.paths.engine cimport Engine, Source

# A label counts only while its stamp is that of the current search, so nothing is cleared between searches.
cdef struct Label:
    i64 cost
    i32 via  # the arc that the node was reached by, or -1 on a source
    u32 stamp

# The memory of a search in one direction.
cdef struct Frontier:
    vector[Label] labels
    Heap heap
    Ring ring
    u32 stamp
    char[64] padding  # keeps two threads off one cache line


cdef inline int restart(Frontier* frontier, i32 node_count) except -1 nogil:
    """Forgets the previous search. The labels are cleared only at first, and when the stamp wraps round."""
    drain(&frontier.ring, frontier.heap)
    frontier.heap.clear()
    frontier.stamp += 1
    if frontier.stamp == 0 or frontier.labels.empty():
        make_room(frontier.labels, node_count)
        frontier.labels.assign(node_count, Label(0, 0, 0))
        frontier.stamp = 1
    return 0


cdef inline i64 cost_at(Frontier* frontier, i32 node) noexcept nogil:
    return frontier.labels[node].cost if frontier.labels[node].stamp == frontier.stamp else UNREACHED


cdef inline bint improve(Frontier* frontier, i32 node, i64 cost, i32 via) noexcept nogil:
    """Labels `node` if `cost` is its best so far, and says whether it was."""
    cdef Label* label = &frontier.labels[node]
    if label.stamp == frontier.stamp and label.cost <= cost:
        return False
    label.cost = cost
    label.via = via
    label.stamp = frontier.stamp
    return True


cdef inline int offer(Frontier* frontier, i32 node, i64 cost, i32 via) except -1 nogil:
    """Labels and queues `node` if `cost` is its best so far, and says whether it was."""
    if not improve(frontier, node, cost, via):
        return False
    push(frontier.heap, cost, node)
    return True


@cython.final
cdef class Search(Engine):
    cdef vector[Frontier] frontiers  # by side
    cdef vector[u8] blocked  # a flag for each node
    cdef vector[i32] blocked_nodes  # those that are flagged, so that they are quick to clear
    cdef bint restricted  # whether any place or mode is ruled out
    cdef u32 settled  # counts nodes, to look for Ctrl-C now and then
    cdef vector[Frontier] spare  # lent to searches that are built on this one

    cdef bint is_open(self, const Arc* arc) noexcept nogil
    cdef int begin(self, int side, vector[Source]& sources) except -1 nogil
    cdef i32 settle_in(self, Frontier* frontier, int side, const i64* weights) except -2 nogil
    cdef i64 cost_to_place(self, i32 place) noexcept nogil
    cdef Frontier* lend_frontiers(self, size_t count) except NULL nogil
    cdef i32 trace(self, int side, i32 node, vector[i32]* path) except -1 nogil

    cdef inline i32 settle_next(self, int side) except -2 nogil:
        return self.settle_in(&self.frontiers[side], side, NULL)
