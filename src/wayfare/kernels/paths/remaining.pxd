# The least cost from any node to some ends, worked out only as far as it is asked for.
#
# Method: a reverse search that pauses as soon as the node in question is settled, and goes on at the next question. So
# a question between two near places does not pay for the whole network.
#
# Invariant: a label that is no greater than the least waiting key is final.

from libcpp.vector cimport vector

from wayfare.kernels.core.base cimport UNREACHED, i32, i64
from wayfare.kernels.core.ring cimport open_ring
from wayfare.kernels.paths.engine cimport Source
from wayfare.kernels.paths.search cimport Frontier, Search, cost_at, offer
from wayfare.kernels.paths.states cimport BACKWARD

cdef enum:
    SAMPLED_WEIGHTS = 32

cdef struct Remaining:
    Frontier* frontier  # a fresh one
    const i64* weights  # by arc id, or NULL for the graph's own
    i64 radius  # any cost beyond this counts as UNREACHED


cdef inline int aim_at(Search search, Remaining* remaining, vector[Source]& ends) except -1 nogil:
    """Starts the search, with buckets that suit its weights."""
    cdef size_t arcs = search.graph.step.size()
    cdef size_t index
    cdef i64 usual = 0
    cdef i64 weight
    cdef Source end
    if remaining.weights and arcs:
        for index in range(SAMPLED_WEIGHTS):
            weight = remaining.weights[index * arcs // SAMPLED_WEIGHTS]
            usual += weight // SAMPLED_WEIGHTS if weight < UNREACHED else 0
        remaining.frontier.ring.cells.clear()
        open_ring(&remaining.frontier.ring, 2 * usual)
    else:
        remaining.frontier.ring.shift = search.frontiers[<int>BACKWARD].ring.shift
    for end in ends:
        if end.cost < UNREACHED:
            offer(remaining.frontier, end.node, end.cost, -1)
    return 0


cdef inline i64 remaining_from(Search search, Remaining* remaining, i32 node) except -1 nogil:
    cdef Frontier* frontier = remaining.frontier
    while not frontier.heap.empty() and frontier.heap[0].key < min(cost_at(frontier, node), remaining.radius + 1):
        search.settle_in(frontier, BACKWARD, remaining.weights)
    return cost_at(frontier, node) if cost_at(frontier, node) <= remaining.radius else UNREACHED
