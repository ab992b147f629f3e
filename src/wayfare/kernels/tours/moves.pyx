"""An order of tasks, and the local moves that improve it while keeping every precedence.

A cut c lies between the positions c and c + 1. `swap(first, middle, last)` exchanges the two stretches between three
cuts (SOP-3-exchange, of which Or-opt is the short case), and `turn(first, last)` reverses the one between two (2-opt).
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
        self.problem, self.size = problem, problem.size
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
        cdef i32 task, other, count = NEIGHBOURS_UNDER_PRECEDENCE if self.problem.constrained else NEIGHBOURS
        cdef i64 cost
        self.near.resize(self.size)
        for task in range(self.size):
            ranked.clear()
            for other in range(self.size):
                cost = self.problem.least[task * self.size + other]
                if cost < UNREACHED:  # ties go round from each task, so that not all tasks list the same few
                    ranked.push_back(pair[i64, u32](cost - self.entry_price[other], <u32>(other - task)))
            partial_sort(ranked.begin(), ranked.begin() + min(count, <i32>ranked.size()), ranked.end())
            for other in range(min(count, <i32>ranked.size())):
                self.near[task].push_back(<i32>(ranked[other].second + <u32>task))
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
        cdef i32 at
        for at in range(first + 1, last + 1):
            self.position[self.order[at]] = at

    cdef bint may_swap(self, i32 first, i32 middle, i32 last) noexcept nogil:
        cdef i32 at, other
        if not self.problem.constrained:
            return True
        if middle - first < last - middle:
            for at in range(middle, first, -1):
                for other in self.problem.successors[self.order[at]]:
                    if middle < self.position[other] <= last:
                        return False
        else:
            for at in range(middle + 1, last + 1):
                for other in self.problem.predecessors[self.order[at]]:
                    if first < self.position[other] <= middle:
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

    cdef int swap_at(self, i32 one, i32 two, i32 three) except -1 nogil:
        """Swaps at three different cuts in any order, if the precedences allow it."""
        cdef i32 first = min(one, two, three), last = max(one, two, three), middle = one + two + three - first - last
        if not self.may_swap(first, middle, last):
            return False
        self.swap(first, middle, last)
        return True

    cdef i64 turning_cost(self, i32 first, i32 last) noexcept nogil:
        """What the inside of a stretch costs more when reversed; UNREACHED if it holds a precedence."""
        cdef i32 at, other
        cdef i64 cost = 0
        for at in range(first + 1, last if self.problem.constrained else 0):
            for other in self.problem.successors[self.order[at]]:
                if self.position[other] <= last:
                    return UNREACHED
        for at in range(first + 1, 0 if self.problem.symmetric else last):
            cost += self.step(self.order[at + 1], self.order[at]) - self.step(self.order[at], self.order[at + 1])
        return cost

    cdef int turn(self, i32 first, i32 last) except -1 nogil:
        cdef i32* order = self.order.data()
        self.total += (
            self.step(order[first], order[last]) - self.step(order[first], order[first + 1])
            + self.step(order[first + 1], order[last + 1]) - self.step(order[last], order[last + 1])
            + self.turning_cost(first, last)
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
        cdef i32 one = self.position[task], two, three, second, third, following
        cdef i64 gain, first_gain, second_gain
        if one == self.size - 1:
            return False
        following = order[one + 1]
        gain = self.step(task, following) - price[following]
        for second in self.near[task]:
            first_gain = gain - self.step(task, second) + price[second]
            if first_gain <= 0:
                break
            two = self.position[second] - 1
            first_gain += self.step(order[two], second) - price[second]
            for third in self.near[order[two]]:
                second_gain = first_gain - self.step(order[two], third) + price[third]
                if second_gain <= 0:
                    break
                three = self.position[third] - 1
                if (one < two) + (two < three) + (three < one) == 2:
                    second_gain += self.step(order[three], third) - price[third]
                    if second_gain > self.step(order[three], following) - price[following]:
                        if self.swap_at(one, two, three):
                            return True
        return False

    cdef int try_turn(self, i32 task) except -1 nogil:
        cdef const i32* order = self.order.data()
        cdef i32 side, other, cut, first, last
        cdef i64 gain, old
        for side in range(2):
            cut = self.position[task] - side
            if cut < 0 or cut == self.size - 1:
                continue
            old = self.step(order[cut], order[cut + 1])
            for other in self.near[task]:
                if self.step(task, other) >= old:
                    break
                first, last = min(cut, self.position[other] - side), max(cut, self.position[other] - side)
                if last < self.size - 1 and last - first > 1:
                    gain = (
                        self.step(order[first], order[first + 1]) - self.step(order[first], order[last])
                        + self.step(order[last], order[last + 1]) - self.step(order[first + 1], order[last + 1])
                    )
                    if gain > 0 and gain > self.turning_cost(first, last):
                        self.turn(first, last)
                        return True
        return False

    cdef int try_turned_move(self, i32 task) except -1 nogil:
        """Moves the two or three tasks that start at `task` before one of its neighbours, reversed."""
        cdef const i32* order = self.order.data()
        cdef i32 first = self.position[task] - 1, last, other, cut
        cdef i64 freed, gain
        for last in range(first + 2, min(first + 4, self.size - 1) if first >= 0 else 0):
            freed = self.step(order[first], task) + self.step(order[last], order[last + 1])
            freed -= self.step(order[first], order[last + 1])
            for other in self.near[task]:
                cut = self.position[other] - 1
                gain = freed - self.step(task, other)
                if gain <= 0:
                    break
                if first <= cut <= last:
                    continue
                gain += self.step(order[cut], other) - self.step(order[cut], order[last])
                if gain > 0 and gain > self.turning_cost(first, last) and self.swap_at(first, last, cut):
                    self.turn(self.position[task] - 1, self.position[task] - 1 + last - first)
                    return True
        return False

    cdef int descend(self) except -1 nogil:
        """Improves around the waiting tasks until no move helps."""
        cdef i32 task
        while not self.waiting.empty():
            task = self.waiting.back()
            self.waiting.pop_back()
            self.is_waiting[task] = False
            if self.try_exchange(task) or self.try_turn(task) or self.try_turned_move(task):
                self.wake(task)
        if self.problem.has_choices:
            self.total = self.problem.choose_nodes(self.order, self.node, self.penalty)
        return 0
