cimport cython
from libcpp.vector cimport vector

from wayfare.kernels.core.base cimport i32, i64, u8
from wayfare.kernels.tours.problem cimport TourProblem


cdef inline bint in_cyclic_order(i32 cut_a, i32 cut_b, i32 cut_c) noexcept nogil:
    """Whether three cuts differ, and come in this order when counted round from `cut_a`."""
    return (cut_a < cut_b) + (cut_b < cut_c) + (cut_c < cut_a) == 2


@cython.final
cdef class Tour:
    cdef TourProblem problem
    cdef i32 size
    cdef i64 total  # the cost of the order
    cdef i64 penalty  # the cost of a step that does not exist
    cdef vector[i32] order  # the task at each position
    cdef vector[i32] position, node  # by task
    cdef vector[i64] entry_price  # by task: taken off each step into it, so that steps to different tasks compare
    cdef vector[vector[i32]] near  # by task: the most promising tasks to go on to, best first
    cdef vector[i32] waiting  # the tasks around which a move may help
    cdef vector[u8] is_waiting

    cdef inline i64 step(self, i32 task, i32 following) noexcept nogil:
        return min(self.problem.cost[self.node[task] * self.problem.node_count + self.node[following]], self.penalty)

    cdef int list_neighbours(self) except -1 nogil
    cdef int wake(self, i32 task) except -1 nogil
    cdef int wake_around(self, i32 cut) except -1 nogil
    cdef void renumber(self, i32 first, i32 last) noexcept nogil
    cdef bint may_swap(self, i32 first, i32 middle, i32 last) noexcept nogil
    cdef int swap(self, i32 first, i32 middle, i32 last) except -1 nogil
    cdef int swap_at(self, i32 cut_a, i32 cut_b, i32 cut_c) except -1 nogil
    cdef i64 reversal_cost(self, i32 first, i32 last) noexcept nogil
    cdef int reverse_stretch(self, i32 first, i32 last) except -1 nogil
    cdef int try_exchange(self, i32 task) except -1 nogil
    cdef int try_reversal(self, i32 task) except -1 nogil
    cdef int try_reversed_move(self, i32 task) except -1 nogil
    cdef int descend(self) except -1 nogil
