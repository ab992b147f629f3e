cimport cython
from libcpp.atomic cimport atomic
from libcpp.vector cimport vector

from wayfare.kernels.core.base cimport UNREACHED, i32, i64, u64


# A set of tasks is an array of 64-bit words, with one bit for each task.
cdef inline bint has(const u64* members, i32 member) noexcept nogil:
    return (members[member >> 6] >> (member & 63)) & 1


cdef inline void add(u64* members, i32 member) noexcept nogil:
    members[member >> 6] |= 1ULL << (member & 63)


cdef inline void discard(u64* members, i32 member) noexcept nogil:
    members[member >> 6] &= ~(1ULL << (member & 63))


cdef inline bint within(const u64* part, const u64* whole, i32 words) noexcept nogil:
    cdef i32 word
    for word in range(words):
        if part[word] & ~whole[word]:
            return False
    return True


cdef inline bint meets(const u64* members, const u64* others, i32 words) noexcept nogil:
    cdef i32 word
    for word in range(words):
        if members[word] & others[word]:
            return True
    return False


cdef inline void close_transitively(u64* related, i32 size, i32 words) noexcept nogil:
    cdef i32 middle, task, word
    for middle in range(size):
        for task in range(size):
            if has(related + task * words, middle):
                for word in range(words):
                    related[task * words + word] |= related[middle * words + word]


@cython.final
cdef class SearchControl:
    cdef atomic[i64] ceiling  # the cost to beat: that of the best tour known
    cdef atomic[int] over  # whether to stop


@cython.final
cdef class TourProblem:
    cdef readonly i32 size  # the number of tasks
    cdef readonly bint symmetric  # between the start and the end, every step costs the same both ways
    cdef readonly bint constrained  # some task between the start and the end must precede another
    cdef i32 words  # in a set of tasks
    cdef i32 node_count
    cdef bint has_choices  # some task has more than one node
    cdef i64 dearest  # the greatest cost of a step that exists
    cdef readonly i64 cost_divisor  # every cost is a multiple of this
    cdef vector[i32] first_node, end_node  # task t has the nodes first_node[t]:end_node[t]
    cdef vector[i32] next_at_site  # links the tasks of one site in a ring
    cdef vector[i64] cost  # from node to node, row by row
    # From task to task, on their cheapest nodes; UNREACHED where the second cannot directly follow the first.
    cdef vector[i64] least
    cdef vector[u64] earlier  # by task: the set of all tasks that must precede it
    cdef vector[vector[i32]] predecessors, successors  # by task: only those that no other precedence implies

    cdef int allow_for(self, vector[i64]& costs) except -1
    cdef int fill_least(self) except -1 nogil
    cdef int order_by_reach(self) except -1
    cdef int order_tasks(self) except -1 nogil
    cdef int serve_early(self, vector[i32]& order) except -1 nogil
    cdef i64 choose_nodes(self, vector[i32]& order, vector[i32]& node, i64 penalty) except -1 nogil
