"""The best order that a search with hours and loads has met: it serves most tasks, and is the cheapest of those.

Method: besides whole orders, it takes over any cheaper stretch of another order that has the same tasks between the
same two. So what the search gains in the morning is kept, even while it loses in the afternoon.

Invariants: `order` has passed the exact check of `TimedProblem`. A stretch is taken only where both orders have done
the same tasks before it, so the precedences hold.

Paper: Möbius, Freisleben, Merz and Schreiber, "Combinatorial optimization by iterative partial transcription", 1999.
"""

cimport cython
from libcpp.algorithm cimport copy

from wayfare.kernels.core.base cimport UNREACHED


@cython.final
cdef class BestOrder:
    def __init__(self, TimedProblem problem not None):
        self.problem = problem
        self.cost = UNREACHED

    cdef int offer(self, vector[i32]& order, double estimate) except -1 nogil:
        """Keeps a better order that fits. It is checked only if the `estimate` of its cost is promising."""
        cdef i64 to_beat = UNREACHED if order.size() > self.order.size() else self.cost
        cdef vector[Arrival] arrivals
        cdef i64 cost
        if order.size() >= self.order.size() and estimate < <double>to_beat:
            cost = self.problem.follow(order, arrivals)
            if cost < to_beat:
                self.order = order
                self.cost = cost
                self.arrivals.swap(arrivals)
        return 0

    cdef int borrow_from(self, TimedTour tour) except -1 nogil:
        cdef i32 size = self.order.size()
        cdef i32 first = 0  # the last position up to which both have done the same tasks, and the same one last
        cdef i32 furthest = 0  # the last position in `tour` of a task seen so far
        cdef vector[i32] mixed
        cdef i32 last
        cdef double saving
        if size < self.problem.size or <i32>tour.order.size() < size:
            return 0
        for last in range(1, size):
            furthest = max(furthest, tour.position[self.order[last]])
            if furthest == last and tour.order[last] == self.order[last]:
                saving = self.arrivals[last].cost - self.arrivals[first].cost
                saving -= tour.up_to[last].cost - tour.up_to[first].cost
                if saving > 0 and last - first > 1:
                    mixed = self.order
                    copy(tour.order.begin() + first, tour.order.begin() + last, mixed.begin() + first)
                    self.offer(mixed, self.cost - saving)
                first = last
        return 0
