cimport cython
from libcpp.vector cimport vector

from wayfare.kernels.core.base cimport i32, i64, u8
from wayfare.kernels.tours.problem cimport TourProblem


@cython.final
cdef class Tour:
    cdef TourProblem problem
    cdef i32 size
    cdef i64 total, penalty
    cdef vector[i32] order, position, node
    cdef vector[i64] entry_price
    cdef vector[vector[i32]] near
    cdef vector[i32] waiting
    cdef vector[u8] is_waiting

    cdef inline i64 step(self, i32 task, i32 following) noexcept nogil:
        return min(self.problem.cost[self.node[task] * self.problem.node_count + self.node[following]], self.penalty)

    cdef int list_neighbours(self) except -1 nogil
    cdef int wake(self, i32 task) except -1 nogil
    cdef int wake_around(self, i32 cut) except -1 nogil
    cdef void renumber(self, i32 first, i32 last) noexcept nogil
    cdef bint may_swap(self, i32 first, i32 middle, i32 last) noexcept nogil
    cdef int swap(self, i32 first, i32 middle, i32 last) except -1 nogil
    cdef int swap_at(self, i32 one, i32 two, i32 three) except -1 nogil
    cdef i64 turning_cost(self, i32 first, i32 last) noexcept nogil
    cdef int turn(self, i32 first, i32 last) except -1 nogil
    cdef int try_exchange(self, i32 task) except -1 nogil
    cdef int try_turn(self, i32 task) except -1 nogil
    cdef int try_turned_move(self, i32 task) except -1 nogil
    cdef int descend(self) except -1 nogil
