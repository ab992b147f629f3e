"""An order of tasks, and the local moves that improve it while keeping every precedence.

Method: a cut c lies between the positions c and c + 1. `swap` exchanges the two stretches between three cuts
(SOP-3-exchange, of which Or-opt is the short case), and `reverse_stretch` reverses the one between two (2-opt). Moves
are tried only along neighbour lists, and only around tasks whose steps have changed.

Invariants: after each move, `order` keeps every precedence, `position` is its inverse, and `total` is its cost on the
nodes in `node`. The first and the last task never move.

Paper: Gambardella and Dorigo, 2000 (SOP-3-exchange).
"""

cimport cython
from libcpp.algorithm cimport partial_sort, reverse, rotate
from libcpp.utility cimport pair

from wayfare.kernels.core.base cimport MAX_TOTAL, UNREACHED, i32, i64, u32


cdef enum:
    NEIGHBOURS = 8
    NEIGHBOURS_UNDER_PRECEDENCE = 20  # many of them cannot be used


@cython.final
cdef class Tour:
    """A step that does not exist costs `penalty`, so that the search can find its way out of an impossible order."""

    def __init__(self, TourProblem problem not None, const i64[::1] entry_price):
        self.problem = problem
        self.size = problem.size
        self.penalty = min(problem.dearest * problem.size + 1, MAX_TOTAL // (problem.size + 8) * 2)
        self.entry_price.assign(&entry_price[0], &entry_price[0] + self.size)
        if problem.symmetric:
            self.entry_price.assign(self.size, 0)
        self.position.resize(self.size)
        self.is_waiting.resize(self.size)
        self.node = problem.first_node
        with nogil:
            self.list_neighbours()

    cdef int list_neighbours(self) except -1 nogil:
        cdef vector[pair[i64, u32]] ranked
        cdef i32 count = NEIGHBOURS_UNDER_PRECEDENCE if self.problem.constrained else NEIGHBOURS
        cdef i32 task, other, index
        cdef i64 cost
        self.near.resize(self.size)
        for task in range(self.size):
            ranked.clear()
            for other in range(self.size):
                cost = self.problem.least[task * self.size + other]
                # Ties go to the next higher numbers, wrapping round, so that not all tasks list the same few.
                if cost < UNREACHED:
                    ranked.push_back(pair[i64, u32](cost - self.entry_price[other], <u32>(other - task)))
            partial_sort(ranked.begin(), ranked.begin() + min(count, <i32>ranked.size()), ranked.end())
            for index in range(min(count, <i32>ranked.size())):
                self.near[task].push_back(<i32>(ranked[index].second + <u32>task))
        return 0

    cdef int wake(self, i32 task) except -1 nogil:
        if not self.is_waiting[task]:
            self.is_waiting[task] = True
            self.waiting.push_back(task)
        return 0

    cdef int wake_around(self, i32 cut) except -1 nogil:
        self.wake(self.order[cut])
        return self.wake(self.order[cut + 1])

    cdef void renumber(self, i32 first, i32 last) noexcept nogil:
        """Brings `position` up to date between two cuts."""
        cdef i32 at
        for at in range(first + 1, last + 1):
            self.position[self.order[at]] = at

    cdef bint may_swap(self, i32 first, i32 middle, i32 last) noexcept nogil:
        """Whether no task of the first stretch must precede one of the second. Only the shorter stretch is read."""
        cdef i32 at, related
        if not self.problem.constrained:
            return True
        if middle - first < last - middle:
            for at in range(middle, first, -1):
                for related in self.problem.successors[self.order[at]]:
                    if middle < self.position[related] <= last:
                        return False
        else:
            for at in range(middle + 1, last + 1):
                for related in self.problem.predecessors[self.order[at]]:
                    if first < self.position[related] <= middle:
                        return False
        return True

    cdef int swap(self, i32 first, i32 middle, i32 last) except -1 nogil:
        cdef i32* order = self.order.data()
        self.total += (
            self.step(order[first], order[middle + 1]) - self.step(order[first], order[first + 1])
            + self.step(order[last], order[first + 1]) - self.step(order[last], order[last + 1])
            + self.step(order[middle], order[last + 1]) - self.step(order[middle], order[middle + 1])
        )
        self.wake_around(first)
        self.wake_around(middle)
        self.wake_around(last)
        rotate(order + first + 1, order + middle + 1, order + last + 1)
        self.renumber(first, last)
        return 0

    cdef int swap_at(self, i32 cut_a, i32 cut_b, i32 cut_c) except -1 nogil:
        """Swaps at three different cuts in any order, if the precedences allow it."""
        cdef i32 first = min(cut_a, cut_b, cut_c)
        cdef i32 last = max(cut_a, cut_b, cut_c)
        cdef i32 middle = cut_a + cut_b + cut_c - first - last
        if not self.may_swap(first, middle, last):
            return False
        self.swap(first, middle, last)
        return True

    cdef i64 reversal_cost(self, i32 first, i32 last) noexcept nogil:
        """How much more the steps inside a stretch cost when it is reversed; UNREACHED if it holds a precedence."""
        cdef i32 at, successor
        cdef i64 cost = 0
        if self.problem.constrained:
            for at in range(first + 1, last):
                for successor in self.problem.successors[self.order[at]]:
                    if self.position[successor] <= last:
                        return UNREACHED
        if not self.problem.symmetric:
            for at in range(first + 1, last):
                cost += self.step(self.order[at + 1], self.order[at]) - self.step(self.order[at], self.order[at + 1])
        return cost

    cdef int reverse_stretch(self, i32 first, i32 last) except -1 nogil:
        cdef i32* order = self.order.data()
        self.total += (
            self.step(order[first], order[last]) - self.step(order[first], order[first + 1])
            + self.step(order[first + 1], order[last + 1]) - self.step(order[last], order[last + 1])
            + self.reversal_cost(first, last)
        )
        self.wake_around(first)
        self.wake_around(last)
        reverse(order + first + 1, order + last + 1)
        self.renumber(first, last)
        return 0

    cdef int try_exchange(self, i32 task) except -1 nogil:
        """Follows new steps through the neighbour lists for as long as the gain so far is positive."""
        cdef const i32* order = self.order.data()
        cdef const i64* price = self.entry_price.data()
        cdef i32 cut_a = self.position[task]
        cdef i32 cut_b, cut_c, second, third, following
        cdef i64 gain, first_gain, second_gain
        if cut_a == self.size - 1:
            return False
        following = order[cut_a + 1]
        gain = self.step(task, following) - price[following]
        for second in self.near[task]:
            first_gain = gain - self.step(task, second) + price[second]
            if first_gain <= 0:
                break
            cut_b = self.position[second] - 1
            first_gain += self.step(order[cut_b], second) - price[second]
            for third in self.near[order[cut_b]]:
                second_gain = first_gain - self.step(order[cut_b], third) + price[third]
                if second_gain <= 0:
                    break
                cut_c = self.position[third] - 1
                if in_cyclic_order(cut_a, cut_b, cut_c):
                    second_gain += self.step(order[cut_c], third) - price[third]
                    if second_gain > self.step(order[cut_c], following) - price[following]:
                        if self.swap_at(cut_a, cut_b, cut_c):
                            return True
        return False

    cdef int try_reversal(self, i32 task) except -1 nogil:
        cdef const i32* order = self.order.data()
        cdef i32 side, neighbour, cut, first, last
        cdef i64 gain, old
        for side in range(2):
            cut = self.position[task] - side
            if cut < 0 or cut == self.size - 1:
                continue
            old = self.step(order[cut], order[cut + 1])
            for neighbour in self.near[task]:
                if self.step(task, neighbour) >= old:
                    break
                first = min(cut, self.position[neighbour] - side)
                last = max(cut, self.position[neighbour] - side)
                if last < self.size - 1 and last - first > 1:
                    gain = (
                        self.step(order[first], order[first + 1]) - self.step(order[first], order[last])
                        + self.step(order[last], order[last + 1]) - self.step(order[first + 1], order[last + 1])
                    )
                    if gain > 0 and gain > self.reversal_cost(first, last):
                        self.reverse_stretch(first, last)
                        return True
        return False

    cdef int try_reversed_move(self, i32 task) except -1 nogil:
        """Moves the two or three tasks that start at `task` before one of its neighbours, reversed."""
        cdef const i32* order = self.order.data()
        cdef i32 first = self.position[task] - 1
        cdef i32 last, neighbour, cut
        cdef i64 freed, gain
        if first < 0:
            return False
        for last in range(first + 2, min(first + 4, self.size - 1)):
            freed = self.step(order[first], task) + self.step(order[last], order[last + 1])
            freed -= self.step(order[first], order[last + 1])
            for neighbour in self.near[task]:
                cut = self.position[neighbour] - 1
                gain = freed - self.step(task, neighbour)
                if gain <= 0:
                    break
                if first <= cut <= last:
                    continue
                gain += self.step(order[cut], neighbour) - self.step(order[cut], order[last])
                if gain > 0 and gain > self.reversal_cost(first, last) and self.swap_at(first, last, cut):
                    self.reverse_stretch(self.position[task] - 1, self.position[task] - 1 + last - first)
                    return True
        return False

    cdef int descend(self) except -1 nogil:
        """Improves around the waiting tasks until no move helps."""
        cdef i32 task
        while not self.waiting.empty():
            task = self.waiting.back()
            self.waiting.pop_back()
            self.is_waiting[task] = False
            if self.try_exchange(task) or self.try_reversal(task) or self.try_reversed_move(task):
                self.wake(task)
        if self.problem.has_choices:
            self.total = self.problem.choose_nodes(self.order, self.node, self.penalty)
        return 0
