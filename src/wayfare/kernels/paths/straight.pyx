"""The engine for points alone, where each two are joined by a great circle that is never stored.

Method: the angle between two points follows from the chord between their unit vectors.

Invariants: the graph has one node for each point, and no arcs, so every path is empty. Costs are symmetric.
"""

cimport cython
from libc.math cimport M_PI, asin, cos, llrint, sin, sqrt
from libcpp.vector cimport vector

from wayfare.kernels.core.base cimport UNREACHED, i32, i64
from wayfare.kernels.paths.engine cimport Engine, Meeting, Source, Targets
from wayfare.kernels.paths.states cimport StateGraph

cdef double DEGREE = M_PI / 180


@cython.final
cdef class StraightLines(Engine):
    """`radius` is that of the globe, in units of cost."""

    cdef vector[double] x, y, z
    cdef double radius

    def __init__(self, StateGraph graph not None, const double[::1] lon, const double[::1] lat, double radius):
        cdef Py_ssize_t point
        self.graph = graph
        self.radius = radius
        for point in range(lon.shape[0]):
            self.x.push_back(cos(lat[point] * DEGREE) * cos(lon[point] * DEGREE))
            self.y.push_back(cos(lat[point] * DEGREE) * sin(lon[point] * DEGREE))
            self.z.push_back(sin(lat[point] * DEGREE))

    cdef inline i64 cost_between(self, i32 start, i32 end) noexcept nogil:
        cdef double x = self.x[start] - self.x[end]
        cdef double y = self.y[start] - self.y[end]
        cdef double z = self.z[start] - self.z[end]
        return llrint(2 * self.radius * asin(min(sqrt(x * x + y * y + z * z) / 2, 1.0)))

    cdef int connect(self, Meeting* meeting, vector[i32]* path) except -1 nogil:
        cdef Source source, goal
        cdef i64 cost
        meeting.cost = UNREACHED
        for source in self.sources:
            for goal in self.goals:
                cost = source.cost + self.cost_between(source.node, goal.node) + goal.cost
                if cost < meeting.cost:
                    meeting[0] = Meeting(cost, source.node, goal.node)
        return 0

    cdef int fill_row(self, Targets targets, i64* row) except -1 nogil:
        cdef Source source
        cdef size_t column
        cdef i32 index
        cdef i64 cost
        for column in range(targets.first.size() - 1):
            row[column] = UNREACHED
            for index in range(targets.first[column], targets.first[column + 1]):
                for source in self.sources:
                    cost = source.cost + self.cost_between(source.node, targets.nodes[index]) + targets.costs[index]
                    row[column] = min(row[column], cost)
        return 0
