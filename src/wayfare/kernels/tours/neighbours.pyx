"""For each task, the few others that a good tour is likely to visit next to it.

Method: from a matrix, they are the nearest. From coordinates, a k-d tree finds the nearest, and also the nearest in
each quadrant, which keeps clusters of points linked to each other.

Invariants: a free start or end is a neighbour of every task. The start and the end are not neighbours.

Papers: Bentley, "K-d trees for semidynamic point sets", 1990; Johnson and McGeoch, "The traveling salesman problem: a
case study in local optimization", 1997.
"""

cimport cython
from libc.math cimport INFINITY, nextafter
from libcpp.algorithm cimport nth_element, partial_sort, sort, unique, upper_bound

from wayfare.kernels.core.base cimport i32, i64
from wayfare.kernels.tours.distances cimport squared_gap


cdef enum:
    LEAF_SIZE = 8
    NEAREST = 5
    IN_EACH_QUADRANT = 2
    NEAREST_IN_A_MATRIX = 10


cdef inline double width(const Box& box, int axis) noexcept nogil:
    return box.high.at[axis] - box.low.at[axis]


cdef inline bint overlap(const Spot& low, const Spot& high, const Box& region) noexcept nogil:
    cdef int axis
    for axis in range(3):
        if high.at[axis] < region.low.at[axis] or low.at[axis] > region.high.at[axis]:
            return False
    return True


cdef inline void halve(Box& region, int axis, double middle, bint upper) noexcept nogil:
    if upper:
        region.low.at[axis] = middle
    else:
        region.high.at[axis] = nextafter(middle, -INFINITY)


@cython.final
cdef class PointTree:
    """A k-d tree of the tasks that have a position. It belongs to one thread at a time."""

    def __init__(self, Distances distances not None):
        cdef size_t cell = 0
        self.distances = distances
        self.tasks = range(distances.first, distances.end)
        with nogil:
            self.add_cell(0, self.tasks.size())
            while cell < self.cells.size():
                if self.cells[cell].end - self.cells[cell].begin > LEAF_SIZE:
                    self.split(cell)
                cell += 1

    cdef int add_cell(self, i32 begin, i32 end) except -1 nogil:
        cdef const Spot* spots = self.distances.spots.data()
        cdef Cell cell
        cdef i32 index, axis
        cell.begin = begin
        cell.end = end
        cell.child = 0
        cell.box.low = spots[self.tasks[begin]]
        cell.box.high = cell.box.low
        for index in range(begin, end):
            for axis in range(3):
                cell.box.low.at[axis] = min(cell.box.low.at[axis], spots[self.tasks[index]].at[axis])
                cell.box.high.at[axis] = max(cell.box.high.at[axis], spots[self.tasks[index]].at[axis])
        self.cells.push_back(cell)
        return 0

    cdef int split(self, i32 cell) except -1 nogil:
        """Halves a cell's tasks along its widest axis."""
        cdef Cell whole = self.cells[cell]
        cdef i32 half = (whole.end - whole.begin) // 2
        cdef vector[pair[double, i32]] ranked
        cdef i32 widest = 0
        cdef i32 index, task, axis
        for axis in range(3):
            if width(whole.box, axis) > width(whole.box, widest):
                widest = axis
        for index in range(whole.begin, whole.end):
            task = self.tasks[index]
            ranked.push_back(pair[double, i32](self.distances.spots[task].at[widest], task))
        nth_element(ranked.begin(), ranked.begin() + half, ranked.end())
        for index in range(whole.begin, whole.end):
            self.tasks[index] = ranked[index - whole.begin].second
        self.cells[cell].child = self.cells.size()
        self.add_cell(whole.begin, whole.begin + half)
        return self.add_cell(whole.begin + half, whole.end)

    cdef int find_nearest(self, i32 task, Box& region, size_t count, vector[pair[double, i32]]& found) except -1 nogil:
        """Fills `found` with the nearest other tasks in a region, each after its squared distance."""
        cdef const Spot* spots = self.distances.spots.data()
        cdef double reach = INFINITY
        cdef pair[double, i32] entry
        cdef const Cell* cell
        cdef i32 index, other
        cdef bint second_is_nearer
        found.clear()
        self.stack.assign(1, 0)
        while not self.stack.empty():
            cell = &self.cells[self.stack.back()]
            self.stack.pop_back()
            if squared_gap_to_box(spots[task], cell.box) >= reach or not overlap(cell.box.low, cell.box.high, region):
                continue
            if cell.child:
                second_is_nearer = (
                    squared_gap_to_box(spots[task], self.cells[cell.child + 1].box)
                    < squared_gap_to_box(spots[task], self.cells[cell.child].box)
                )
                self.stack.push_back(cell.child + 1 - second_is_nearer)
                self.stack.push_back(cell.child + second_is_nearer)
                continue
            for index in range(cell.begin, cell.end):
                other = self.tasks[index]
                entry = pair[double, i32](squared_gap(spots[task], spots[other]), other)
                if entry.first < reach and other != task and overlap(spots[other], spots[other], region):
                    found.insert(upper_bound(found.begin(), found.end(), entry), entry)
                    if found.size() >= count:
                        found.resize(count)
                        reach = found.back().first
        return 0


@cython.final
cdef class Neighbours:
    """Immutable."""

    def __init__(self, Distances distances not None):
        cdef PointTree tree = PointTree(distances) if distances.problem is None else None
        self.distances = distances
        self.near.resize(distances.size)
        with nogil:
            if tree is None:
                self.list_from_matrix()
            else:
                self.list_from_tree(tree)

    cdef int keep(self, i32 task, vector[pair[i64, i32]]& ranked, size_t count) except -1 nogil:
        """Keeps the first `count` of the ranked tasks."""
        cdef i32 last = self.distances.size - 1
        cdef size_t index
        for index in range(min(count, ranked.size())):
            if min(task, ranked[index].second) > 0 or max(task, ranked[index].second) < last:
                self.near[task].push_back(Neighbour(ranked[index].first, ranked[index].second))
        return 0

    cdef int list_from_matrix(self) except -1 nogil:
        cdef vector[pair[i64, i32]] ranked
        cdef i32 task, other
        for task in range(self.distances.size):
            ranked.clear()
            for other in range(self.distances.size):
                if other != task:
                    ranked.push_back(pair[i64, i32](self.distances.between(task, other), other))
            partial_sort(ranked.begin(), ranked.begin() + min(ranked.size(), <size_t>NEAREST_IN_A_MATRIX), ranked.end())
            self.keep(task, ranked, NEAREST_IN_A_MATRIX)
        return 0

    cdef int list_from_tree(self, PointTree tree) except -1 nogil:
        cdef Box whole = tree.cells[0].box
        cdef Box region
        cdef vector[pair[double, i32]] found
        cdef vector[pair[i64, i32]] ranked
        cdef pair[double, i32] entry
        cdef i32 flattest = 0  # the quadrants lie along the other two axes
        cdef i32 task, axis, quadrant
        for axis in range(3):
            if width(whole, axis) < width(whole, flattest):
                flattest = axis
        for task in tree.tasks:
            ranked.clear()
            for quadrant in range(-1, 4):  # first with no limit on the direction
                region = whole
                if quadrant >= 0:
                    axis = (flattest + 1) % 3
                    halve(region, axis, self.distances.spots[task].at[axis], quadrant & 1)
                    axis = (flattest + 2) % 3
                    halve(region, axis, self.distances.spots[task].at[axis], quadrant & 2)
                tree.find_nearest(task, region, IN_EACH_QUADRANT if quadrant >= 0 else NEAREST, found)
                for entry in found:
                    ranked.push_back(pair[i64, i32](self.distances.length(entry.first), entry.second))
            if self.distances.first > 0:
                ranked.push_back(pair[i64, i32](0, 0))
            if self.distances.end < self.distances.size:
                ranked.push_back(pair[i64, i32](0, self.distances.end))
            sort(ranked.begin(), ranked.end())
            self.keep(task, ranked, unique(ranked.begin(), ranked.end()) - ranked.begin())
        return 0
