cimport cython
from libcpp.algorithm cimport sort
from libcpp.vector cimport vector

from wayfare.kernels.core.base cimport i32, i64, u64


cdef extern from *:
    # A time or a load without a limit. Callers keep the total of any tour below it, so sums of a few cannot overflow.
    const i64 NO_LIMIT "(1LL << 59)"


# What a task asks for.
cdef struct Need:
    i64 open  # the visit begins at this time or later
    i64 close  # and at this time or earlier
    i64 stay
    i64 carried  # the load that is carried from the start, and dropped here
    i64 loaded  # the load that is picked up here, or dropped if negative, besides `carried`


# One way to begin a visit.
cdef struct Arrival:
    i64 cost
    i64 time
    i32 node
    i32 way
    i32 parent  # the arrival at the task before


cdef inline bint cheaper_or_earlier(const Arrival& arrival, const Arrival& rival) noexcept nogil:
    return arrival.cost < rival.cost or (arrival.cost == rival.cost and arrival.time < rival.time)


cdef inline int keep_unbeaten(vector[Arrival]& arrivals, size_t begin) except -1 nogil:
    """From `begin` on, keeps only the arrivals that no other matches in both cost and time, cheapest first."""
    cdef size_t kept = begin + 1
    cdef size_t index
    if arrivals.size() > kept:
        sort(arrivals.begin() + begin, arrivals.end(), cheaper_or_earlier)
        for index in range(begin + 1, arrivals.size()):
            if arrivals[index].time < arrivals[kept - 1].time:
                arrivals[kept] = arrivals[index]
                kept += 1
        arrivals.resize(kept)
    return 0


@cython.final
cdef class WayTable:
    cdef i32 node_count
    cdef vector[i32] first_node  # site s has the nodes first_node[s]:first_node[s + 1]
    cdef vector[i32] first_way  # by pair of nodes, row by row: its ways are first_way[pair]:first_way[pair + 1]
    cdef vector[i64] cost, time  # by way


@cython.final
cdef class TimedProblem:
    cdef readonly i32 size  # the number of tasks
    cdef i32 words  # in a set of tasks
    cdef WayTable ways
    cdef vector[i32] site, first_node, end_node  # by task
    cdef vector[Need] needs  # by task
    cdef i64 capacity
    cdef bint constrained  # some task between the start and the end must precede another
    cdef vector[u64] earlier  # by task: the set of all tasks that must precede it, where both are served

    cdef bint fits_load(self, vector[i32]& order) noexcept nogil
    cdef i64 follow(self, vector[i32]& order, vector[Arrival]& chosen) except -1 nogil
