"""Held and Karp's lower bound for a tour of points, without a matrix.

Method: a tour from its start to its end is a spanning tree in which each task has two steps, and each end one. So the
cheapest spanning tree is a bound, also when each task adds a price to its steps, which the tour's own steps then pay
back. Subgradient ascent improves the prices. Each tree is found by Borůvka's method, with a k-d tree to find the
cheapest step out of each part.

Invariants: every tree is cheapest among all steps, not only those between neighbours. Prices are whole numbers. The
cost of a known tour only steers the ascent: it never caps `value`.

Papers: Held and Karp, 1970; March, Ram and Gray, "Fast Euclidean minimum spanning tree", 2010.
"""

cimport cython
from libcpp.vector cimport vector

from wayfare.kernels.core.base cimport MAX_TOTAL, UNREACHED, find_set, i32, i64
from wayfare.kernels.tours.distances cimport Distances, Spot, squared_gap
from wayfare.kernels.tours.neighbours cimport Cell, Neighbour, Neighbours, PointTree, squared_gap_to_box
from wayfare.kernels.tours.problem cimport SearchControl


cdef enum:
    MIXED = -1  # a cell whose tasks belong to several parts
    FINEST_SCALE = 64
    PATIENCE = 6  # rounds without a better bound, before the pace slows

cdef double SLOWEST_PACE = 0.002


cdef struct Exit:
    i64 weight
    i32 task
    i32 other


@cython.final
cdef class SpanningBound:
    """`ascend` can only raise `value`. `cost` is that of some tour."""

    cdef Distances distances
    cdef Neighbours neighbours
    cdef PointTree tree
    cdef SearchControl control
    cdef i64 scale  # prices and weights are in units of 1 / scale
    cdef i64 best
    cdef vector[i64] price  # by task
    cdef vector[i32] surplus  # by task: how many more steps it has in the tree than in a tour
    cdef vector[double] direction  # by task: the smoothed subgradient
    cdef double pace
    cdef i32 stalled
    # While a tree is found:
    cdef vector[i32] family  # a union-find forest of the parts
    cdef vector[i32] part  # by task, as it was at the start of this phase
    cdef vector[i64] at_least  # by task: no step from it to another part weighs less
    cdef vector[Exit] exits  # by part: its cheapest step to another
    cdef vector[i32] cell_part
    cdef vector[i64] cell_price  # the least

    def __init__(self, Neighbours neighbours not None, SearchControl control not None, i64 cost):
        self.neighbours = neighbours
        self.distances = neighbours.distances
        self.tree = PointTree(self.distances)
        self.control = control
        self.scale = FINEST_SCALE if cost < (MAX_TOTAL >> 12) else 1
        self.pace = 1
        self.price.assign(self.distances.size, 0)
        self.direction.assign(self.distances.size, 0)
        self.family.resize(self.distances.size)
        self.part.assign(self.distances.size, MIXED)
        self.cell_part.resize(self.tree.cells.size())
        self.cell_price.resize(self.tree.cells.size())

    @property
    def value(self):
        return (self.best + self.scale - 1) // self.scale

    cdef void label_cells(self) noexcept nogil:
        cdef const Cell* cell
        cdef i32 number, index, task, part
        cdef i64 price
        for task in self.tree.tasks:
            self.part[task] = find_set(self.family.data(), task)
        for number in range(<i32>self.tree.cells.size() - 1, -1, -1):
            cell = &self.tree.cells[number]
            if cell.child:
                part = self.cell_part[cell.child]
                part = part if part == self.cell_part[cell.child + 1] else MIXED
                price = min(self.cell_price[cell.child], self.cell_price[cell.child + 1])
            else:
                part = self.part[self.tree.tasks[cell.begin]]
                price = UNREACHED
                for index in range(cell.begin, cell.end):
                    task = self.tree.tasks[index]
                    part = part if part == self.part[task] else MIXED
                    price = min(price, self.price[task])
            self.cell_part[number] = part
            self.cell_price[number] = price

    cdef inline void offer(self, i32 task, i32 other, i64 distance) noexcept nogil:
        cdef i64 weight = distance * self.scale + self.price[task] + self.price[other]
        if weight < self.exits[self.part[task]].weight:
            self.exits[self.part[task]] = Exit(weight, task, other)

    cdef int search_exit(self, i32 task) except -1 nogil:
        """Offers every step from `task` to another part that could be its part's cheapest."""
        cdef const Spot* spots = self.distances.spots.data()
        cdef const Exit* best = &self.exits[self.part[task]]
        cdef vector[i32]* stack = &self.tree.stack
        cdef const Cell* cell
        cdef i32 number, index, other
        cdef i64 distance
        stack.assign(1, 0)
        while not stack.empty():
            number = stack.back()
            stack.pop_back()
            if self.cell_part[number] == self.part[task]:
                continue
            cell = &self.tree.cells[number]
            distance = self.distances.length(squared_gap_to_box(spots[task], cell.box))
            if distance * self.scale + self.price[task] + self.cell_price[number] >= best.weight:
                continue
            if cell.child:
                stack.push_back(cell.child)
                stack.push_back(cell.child + 1)
                continue
            for index in range(cell.begin, cell.end):
                other = self.tree.tasks[index]
                if self.part[other] != self.part[task]:
                    self.offer(task, other, self.distances.length(squared_gap(spots[task], spots[other])))
        self.at_least[task] = best.weight
        return 0

    cdef int find_exits(self) except -1 nogil:
        cdef Neighbour near
        cdef i32 task
        self.label_cells()
        self.exits.assign(self.distances.size, Exit(UNREACHED, -1, -1))
        for task in self.tree.tasks:  # the neighbours give a good start, which keeps the searches short
            for near in self.neighbours.near[task]:
                if self.part[near.task] != self.part[task] and self.part[near.task] != MIXED:
                    self.offer(task, near.task, near.distance)
        for task in self.tree.tasks:
            if self.at_least[task] < self.exits[self.part[task]].weight:
                self.search_exit(task)
        return 0

    cdef i64 tree_bound(self) except? -1 nogil:
        """The bound at the present prices, with `surplus` filled in. UNREACHED if the search was stopped."""
        cdef i32 parts = self.tree.tasks.size()
        cdef i32 lowest = self.tree.tasks[0]  # where a free end is worth most
        cdef i64 total = 0
        cdef i32 task, family, other_family, end
        cdef Exit step
        self.surplus.assign(self.distances.size, -2)
        self.at_least.assign(self.distances.size, -UNREACHED)
        for task in self.tree.tasks:
            self.family[task] = task
            total -= 2 * self.price[task]
            lowest = task if self.price[task] < self.price[lowest] else lowest
        for end in range(2):
            task = end * (self.distances.size - 1)
            task = task if self.distances.first <= task < self.distances.end else lowest
            self.surplus[task] += 1
            total += self.price[task]
        while parts > 1:
            if self.control.over.load():
                return UNREACHED
            self.find_exits()
            for step in self.exits:
                if step.task >= 0:
                    family = find_set(self.family.data(), step.task)
                    other_family = find_set(self.family.data(), step.other)
                    if family != other_family:  # exits that close a cycle all weigh the same, so any may be left out
                        self.family[family] = other_family
                        self.surplus[step.task] += 1
                        self.surplus[step.other] += 1
                        total += step.weight
                        parts -= 1
        return total

    cdef void move_prices(self, double shortfall) noexcept nogil:
        """Tasks with too many steps get dearer, and those with too few get cheaper."""
        cdef double norm = 0
        cdef double step
        cdef i32 task
        for task in self.tree.tasks:
            self.direction[task] = 0.5 * (self.surplus[task] + self.direction[task])
            norm += self.surplus[task] * self.surplus[task]
        if norm == 0:  # the tree is a tour
            self.pace = 0
            return
        step = self.pace * shortfall / norm
        for task in self.tree.tasks:
            self.price[task] += <i64>(step * self.direction[task])

    def ascend(self, i64 cost):
        """One round, aimed at a known tour. Says whether more may still help."""
        cdef i64 total
        with nogil:
            total = self.tree_bound()
        if total >= UNREACHED:
            return False
        self.stalled = 0 if total > self.best else self.stalled + 1
        self.best = max(self.best, total)
        if self.stalled >= PATIENCE:
            self.pace *= 0.6
            self.stalled = 0
        self.move_prices(<double>cost * self.scale - self.best)
        return self.pace > SLOWEST_PACE and self.value < cost
