cimport cython
from libcpp.vector cimport vector

from wayfare.kernels.core.base cimport i32, i64
from wayfare.kernels.tours.timed cimport Arrival, TimedProblem
from wayfare.kernels.tours.timed_moves cimport TimedTour


@cython.final
cdef class BestOrder:
    cdef TimedProblem problem
    cdef vector[i32] order  # empty until one fits
    cdef i64 cost
    cdef vector[Arrival] arrivals  # by position

    cdef int offer(self, vector[i32]& order, double estimate) except -1 nogil
    cdef int borrow_from(self, TimedTour tour) except -1 nogil
