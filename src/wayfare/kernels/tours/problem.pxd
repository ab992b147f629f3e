cimport cython
from libcpp.atomic cimport atomic
from libcpp.vector cimport vector

from wayfare.kernels.core.base cimport UNREACHED, i32, i64, u64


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


cdef inline bint meets(const u64* one, const u64* other, i32 words) noexcept nogil:
    cdef i32 word
    for word in range(words):
        if one[word] & other[word]:
            return True
    return False


@cython.final
cdef class SearchControl:
    cdef atomic[i64] ceiling
    cdef atomic[int] over


@cython.final
cdef class TourProblem:
    cdef readonly i32 size
    cdef readonly bint symmetric, constrained
    cdef i32 words, node_count
    cdef bint has_choices
    cdef i64 dearest
    cdef readonly i64 cost_divisor  # every cost is a multiple of this
    cdef vector[i32] first_node, end_node, next_at_site
    cdef vector[i64] cost
    # From task to task, on their cheapest nodes; UNREACHED where one cannot follow the other directly.
    cdef vector[i64] least
    cdef vector[u64] earlier
    cdef vector[vector[i32]] predecessors, successors

    cdef int fill_least(self) except -1 nogil
    cdef int order_by_reach(self) except -1
    cdef int order_tasks(self) except -1 nogil
    cdef int serve_early(self, vector[i32]& order) except -1 nogil
    cdef i64 choose_nodes(self, vector[i32]& order, vector[i32]& node, i64 penalty) except -1 nogil
