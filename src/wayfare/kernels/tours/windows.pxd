cimport cython
from libcpp.vector cimport vector

from wayfare.kernels.core.base cimport i32, i64, u64
from wayfare.kernels.tours.problem cimport TourProblem
from wayfare.kernels.tours.timed cimport Need, TimedProblem, WayTable


@cython.final
cdef class Windows:
    cdef readonly TimedProblem timed
    cdef readonly TourProblem problem  # on the cheapest ways, without the steps and orders that the hours rule out
    cdef WayTable ways
    cdef i32 size, words
    cdef vector[Need] needs  # with the hours narrowed
    cdef vector[u64] earlier
    cdef i64 first_load  # what is carried from the start
    # From the beginning of one visit to that of another, row by row:
    cdef vector[i64] direct  # the least time with no task between them
    cdef vector[i64] soonest  # no more than the least time, with any tasks between them
    cdef vector[i64] shortest_gap  # by task: the least time since the visit before it began
    cdef vector[i32] by_close  # the tasks that have a closing time, earliest first

    cdef int fill_times(self) except -1 nogil
    cdef bint narrow(self) noexcept nogil
    cdef bint fits_between(self, i32 first, i32 second, i32 third) noexcept nogil
    cdef bint overloads(self, i32 task, i32 following) noexcept nogil
    cdef bint may_follow(self, i32 task, i32 following) noexcept nogil
    cdef object ordering_problem(self)
    cdef i64 room(self, const u64* done) noexcept nogil
    cdef i64 latest(self, i32 task, const u64* ready) noexcept nogil
    cdef int is_overloaded(self) except -1
