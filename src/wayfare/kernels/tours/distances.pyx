"""Distances that are the same both ways: worked out from coordinates when asked for, or read from a `TourProblem`.

Invariants: task 0 is the start of the tour, and the last task is its end. Every distance is a whole number, and
`between` is never asked for the one from the start to the end.
"""

cimport cython

from wayfare.kernels.core.base cimport UNREACHED, i32, i64


@cython.final
cdef class Distances:
    """Immutable. Made by one of the two static methods."""

    @staticmethod
    def of_points(const double[:, ::1] points, Metric metric, double scale, bint free_start, bint free_end):
        """`points` has three coordinates for each task. Those of a free start or a free end are not read."""
        cdef Distances distances = Distances()
        cdef i32 task, axis
        distances.size = points.shape[0]
        distances.metric = metric
        distances.scale = scale
        distances.first = 1 if free_start else 0
        distances.end = distances.size - 1 if free_end else distances.size
        distances.spots.resize(distances.size)
        for task in range(distances.size):
            for axis in range(3):
                distances.spots[task].at[axis] = points[task, axis]
        return distances

    @staticmethod
    def of_problem(TourProblem problem not None):
        """None unless the tasks may come in any order, and each step costs the same both ways."""
        cdef Distances distances = Distances()
        cdef i32 size = problem.size
        cdef i32 task, other
        if not problem.symmetric or problem.constrained:
            return None
        for task in range(size - 1):
            for other in range(task + 1, size if task else size - 1):
                if problem.least[task * size + other] >= UNREACHED:
                    return None
        distances.size = size
        distances.problem = problem
        return distances

    def price(self, const i32[::1] order):
        cdef i64 total = 0
        cdef i32 position
        for position in range(1, self.size):
            total += self.between(order[position - 1], order[position])
        return total
