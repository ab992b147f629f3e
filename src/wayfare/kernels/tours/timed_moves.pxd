cimport cython
from libcpp.vector cimport vector

from wayfare.kernels.core.base cimport i32, u8
from wayfare.kernels.tours.problem cimport has
from wayfare.kernels.tours.segments cimport Segment, Step, joined
from wayfare.kernels.tours.timed cimport TimedProblem


# How a task is reached: on which node, and by the cheapest or the quickest way.
cdef struct Approach:
    i32 row  # where the steps from its node start
    i32 column  # of the steps to its node by that way


@cython.final
cdef class TimedTour:
    cdef TimedProblem problem
    cdef i32 way_count  # 2 if the cheapest and the quickest way ever differ, else 1
    cdef vector[Step] steps  # a row for each node, with a column for each node and way
    cdef Step dearest  # the greatest cost, and the greatest time, of a step that exists
    cdef double prohibitive  # more than any tour costs
    cdef vector[i32] order  # the tasks that are served
    cdef vector[i32] position  # by task; -1 if it is not served
    cdef vector[Approach] approach  # by task
    cdef vector[Segment] alone  # by task
    cdef vector[Segment] up_to, onward  # by position: the tour up to there, and from there on, both inclusive
    cdef double warp_price, excess_price  # for each unit of time warp, and of load beyond the capacity
    cdef vector[i32] waiting  # the tasks around which a move may help
    cdef vector[u8] is_waiting

    cdef inline Step step(self, i32 task, i32 following) noexcept nogil:
        return self.steps[self.approach[task].row + self.approach[following].column]

    cdef inline bint must_precede(self, i32 task, i32 other) noexcept nogil:
        return self.problem.constrained and has(&self.problem.earlier[other * self.problem.words], task)

    cdef inline double excess(self, const Segment& whole) noexcept nogil:
        return max(whole.peak - <double>self.problem.capacity, 0.0)

    cdef inline double value(self, const Segment& whole) noexcept nogil:
        return whole.cost + self.warp_price * whole.warp + self.excess_price * self.excess(whole)

    cdef inline double value_with(self, i32 left, i32 first, const Segment& middle, i32 last, i32 right) noexcept nogil:
        """Of the tour with `middle`, from task `first` to task `last`, between the positions `left` and `right`."""
        cdef Segment front = joined(self.up_to[left], self.step(self.order[left], first), middle)
        return self.value(joined(front, self.step(last, self.order[right]), self.onward[right]))

    cdef int fill_steps(self) except -1 nogil
    cdef void approach_by(self, i32 task, i32 column) noexcept nogil
    cdef int wake(self, i32 position) except -1 nogil
    cdef int wake_before(self, i32 position) except -1 nogil
    cdef int refresh(self, i32 first, i32 last) except -1 nogil
    cdef int insert(self, i32 task, i32 left) except -1 nogil
    cdef int swap(self, i32 first, i32 middle, i32 end) except -1 nogil
    cdef bint stretch_must_precede(self, i32 first, i32 end, i32 task) noexcept nogil
    cdef bint stretch_must_follow(self, i32 first, i32 end, i32 task) noexcept nogil
    cdef int try_later(self, i32 first, i32 end, const Segment& moved, double to_beat) except -1 nogil
    cdef int try_earlier(self, i32 first, i32 end, const Segment& moved, double to_beat) except -1 nogil
    cdef int try_reversal(self, i32 first, double to_beat) except -1 nogil
    cdef int try_approaches(self, i32 at, double to_beat) except -1 nogil
    cdef int improve_at(self, i32 first) except -1 nogil
    cdef int descend(self) except -1 nogil
