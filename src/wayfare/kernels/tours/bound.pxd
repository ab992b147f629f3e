cimport cython
from libcpp.vector cimport vector

from wayfare.kernels.core.base cimport i32, i64, u8, u64
from wayfare.kernels.paths.arborescence cimport Arborescence
from wayfare.kernels.tours.problem cimport SearchControl, TourProblem


cdef struct Arcs:
    vector[i32] tail
    vector[i32] head
    vector[i64] weight


@cython.final
cdef class Bound:
    cdef TourProblem problem
    cdef SearchControl control
    cdef Arborescence solver
    # The best prices so far, in units of 1 / scale. Sets 0 to size - 1 are the single tasks.
    cdef i64 scale
    cdef i64 total  # the sum of all prices, which is the bound
    cdef vector[i64] leave  # by task: the price of leaving it
    cdef vector[i64] dual  # by set: the price of entering it
    cdef vector[i64] enter  # by set: its own price, plus those of all sets around it
    cdef vector[i32] enclosing  # by set: the next larger set around it, or -1
    cdef vector[u64] members  # by set: its tasks, as bits
    # The state of the ascent.
    cdef Arcs likely  # the few steps that the rounds use
    cdef vector[u8] is_likely  # by pair of tasks
    cdef vector[double] trial  # by task: the price of leaving it, as the next round tries it
    cdef vector[double] direction  # by task: the smoothed subgradient
    cdef double pace  # scales the step of a round, and shrinks as progress stalls

    cdef int keep(self, vector[i64]& leave, vector[i64]& dual, vector[i32]& enclosing) except -1 nogil
    cdef int add_likely(self, i32 tail, i32 head) except -1 nogil
    cdef int choose_likely(self) except -1 nogil
    cdef i64 arborescence_cost(self, Arcs& arcs, vector[i64]& leave) except? -1 nogil
    cdef int price_all_steps(self, vector[i64]& leave) except -1 nogil
    cdef i64 begun_around(self, i32 task, const u64* done) noexcept nogil
    cdef i64 finished_around(self, i32 task, const u64* done) noexcept nogil
