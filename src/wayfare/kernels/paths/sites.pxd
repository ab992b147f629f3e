cimport cython
from libcpp.utility cimport pair
from libcpp.vector cimport vector

from wayfare.kernels.core.base cimport i32, i64
from wayfare.kernels.paths.states cimport Span, StateGraph

cdef enum:
    NO_STEP = -1

# A way between a stop and a node, or between two points, with the step that it travels a part of, or NO_STEP.
cdef struct Move:
    i64 cost
    i32 node
    i32 step

# A point's position on one link.
cdef struct Join:
    double share  # of the link's length, from its tail
    i64 weight  # of the whole link
    i32 link
    i32 tail
    i32 head
    bint two_way

# A way to stand at a point. `step` is NO_STEP, unless the trip has a `history` from before that step.
cdef struct Standing:
    i32 point
    i32 mode
    i32 step
    i32 history


@cython.final
cdef class Sites:
    cdef readonly StateGraph graph
    cdef vector[i32] same  # by point: the place that it joins, or the first point at its position
    cdef vector[i32] first_join  # point p has joins[first_join[p]:first_join[p + 1]]
    cdef vector[Join] joins
    cdef vector[i32] first_standing  # point p has the ways to arrive first, and then those without a mode
    cdef vector[i32] arrival_count  # by point
    cdef vector[Standing] standings

    cdef int add_standings(self, i32 point) except -1 nogil
    cdef i32 find_standing(self, Standing wanted) noexcept nogil
    cdef Standing standing_after(self, i32 point, i32 step, i32 history) noexcept nogil
    cdef Standing standing_of(self, i32 state) noexcept nogil
    cdef i32 resolve(self, i32 site) noexcept nogil
    cdef Span arrivals(self, i32 site) noexcept nogil
    cdef Span departures(self, i32 site) noexcept nogil
    cdef bint arrival_matters(self, i32 site, bint free_change) noexcept nogil
    cdef i64 change_cost(self, Standing standing, i32 step, bint free_change) noexcept nogil
    cdef i32 history_on(self, Standing standing, i32 step) noexcept nogil
    cdef int exits(self, i32 state, bint free_change, vector[Move]& moves) except -1 nogil
    cdef int entries(self, i32 state, vector[Move]& moves) except -1 nogil
    cdef int shortcuts(self, i32 state, i32 site, bint free_change, vector[Move]& moves) except -1 nogil
    cdef int stays(self, i32 state, vector[Move]& moves) except -1 nogil
    cdef int neighbours(self, i32 state, vector[pair[i32, i32]]& by_link, vector[Move]& moves) except -1 nogil
    cdef double share_on(self, i32 site, i32 link, double otherwise) noexcept nogil
