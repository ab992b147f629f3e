cimport cython
from libc.math cimport asin, ceil, sqrt
from libcpp.vector cimport vector

from wayfare.kernels.core.base cimport i32, i64
from wayfare.kernels.tours.problem cimport TourProblem


cpdef enum Metric:
    ROUNDED  # straight lines, divided by the root of `scale`, to the nearest whole number
    ROUNDED_UP  # the same, rounded up
    ON_A_SPHERE  # arcs between unit vectors, on a sphere of radius `scale`, rounded down


cdef struct Spot:
    double[3] at


cdef inline double squared_gap(const Spot& spot, const Spot& other) noexcept nogil:
    cdef double x = spot.at[0] - other.at[0]
    cdef double y = spot.at[1] - other.at[1]
    cdef double z = spot.at[2] - other.at[2]
    return x * x + y * y + z * z


@cython.final
cdef class Distances:
    cdef readonly i32 size  # the number of tasks
    cdef TourProblem problem  # if the distances are its steps; else None
    cdef vector[Spot] spots  # by task
    cdef Metric metric
    cdef double scale
    cdef i32 first, end  # the tasks first:end have a position; a start or an end without one is free

    cdef inline i64 length(self, double squared) noexcept nogil:
        """It never falls as `squared` rises."""
        if self.metric == ON_A_SPHERE:
            return <i64>(2 * self.scale * asin(min(sqrt(squared) / 2, 1.0)))
        if self.scale != 1:
            squared /= self.scale
        return <i64>(sqrt(squared) + 0.5 if self.metric == ROUNDED else ceil(sqrt(squared)))

    cdef inline i64 between(self, i32 task, i32 other) noexcept nogil:
        cdef i32 low = min(task, other)
        cdef i32 high = max(task, other)
        if self.problem is not None:
            return self.problem.least[low * self.size + high]
        if low < self.first or high >= self.end:
            return 0
        return self.length(squared_gap(self.spots[low], self.spots[high]))
