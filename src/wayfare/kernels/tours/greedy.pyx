"""A first tour for Lin and Kernighan's search.

Method: the shortest steps between neighbours are taken for as long as they form paths. The paths are then chained,
each time to the nearest loose end.

Invariants: the order begins with task 0, ends with the last task, and has every task once.

Paper: Bentley, "Fast algorithms for geometric traveling salesman problems", 1992 (multiple fragments).
"""

cimport cython
from libcpp.algorithm cimport reverse, sort
from libcpp.utility cimport pair
from libcpp.vector cimport vector

from wayfare.kernels.core.base cimport UNREACHED, find_set, i32, i32_array, i64
from wayfare.kernels.tours.distances cimport Distances
from wayfare.kernels.tours.neighbours cimport Neighbour, Neighbours

ctypedef pair[i64, pair[i32, i32]] Candidate  # a step, after its length


@cython.final
cdef class Paths:
    cdef Distances distances
    cdef vector[i32] sides  # two for each task: the tasks that it is joined to, or -1
    cdef vector[i32] family  # a union-find forest of the paths

    def __init__(self, Distances distances not None):
        self.distances = distances
        self.sides.assign(2 * distances.size, -1)
        self.family = range(distances.size)

    cdef inline bint is_loose(self, i32 task) noexcept nogil:
        return self.sides[2 * task + 1] < 0

    cdef void try_to_join(self, i32 task, i32 other) noexcept nogil:
        cdef i32 family = find_set(self.family.data(), task)
        cdef i32 other_family = find_set(self.family.data(), other)
        if self.is_loose(task) and self.is_loose(other) and family != other_family:
            self.family[family] = other_family
            self.sides[2 * task + (self.sides[2 * task] >= 0)] = other
            self.sides[2 * other + (self.sides[2 * other] >= 0)] = task

    cdef int join_neighbours(self, Neighbours neighbours) except -1 nogil:
        cdef vector[Candidate] steps
        cdef Candidate step
        cdef Neighbour near
        cdef i32 task
        for task in range(self.distances.size):
            for near in neighbours.near[task]:
                steps.push_back(Candidate(near.distance, pair[i32, i32](task, near.task)))
        sort(steps.begin(), steps.end())
        for step in steps:
            self.try_to_join(step.second.first, step.second.second)
        return 0

    cdef int walk(self, i32 previous, i32 task, vector[i32]& order) except -1 nogil:
        """Appends a path from `task` to its end, away from `previous`."""
        while task >= 0:
            order.push_back(task)
            previous, task = task, self.sides[2 * task + (self.sides[2 * task] == previous)]
        return 0

    cdef i32 nearest_loose_end(self, i32 task, vector[i32]& ends) noexcept nogil:
        """The nearest of the ends whose path is not yet that of `task`, or -1. The others are taken off the list."""
        cdef i32 family = find_set(self.family.data(), task)
        cdef i64 least = UNREACHED
        cdef i32 nearest = -1
        cdef size_t index = 0
        cdef i64 distance
        while index < ends.size():
            if find_set(self.family.data(), ends[index]) == family:
                ends[index] = ends.back()
                ends.pop_back()
                continue
            distance = self.distances.between(task, ends[index])
            if distance < least:
                least = distance
                nearest = ends[index]
            index += 1
        return nearest

    cdef int chain(self, vector[i32]& order) except -1 nogil:
        cdef i32 last = self.distances.size - 1
        cdef vector[i32] ends, ending
        cdef i32 task
        for task in range(last + 1):
            if self.is_loose(task):
                ends.push_back(task)
        self.walk(last, 0, order)
        self.walk(0, last, ending)
        task = self.nearest_loose_end(order.back(), ends)
        while task >= 0:
            self.family[find_set(self.family.data(), task)] = find_set(self.family.data(), 0)
            self.walk(-1, task, order)
            task = self.nearest_loose_end(order.back(), ends)
        reverse(ending.begin(), ending.end())
        order.insert(order.end(), ending.begin(), ending.end())
        return 0


def greedy_order(Neighbours neighbours not None):
    cdef Paths paths = Paths(neighbours.distances)
    cdef vector[i32] order
    with nogil:
        paths.try_to_join(0, neighbours.distances.size - 1)  # the step that closes the tour
        paths.join_neighbours(neighbours)
        paths.chain(order)
    return i32_array(order)
