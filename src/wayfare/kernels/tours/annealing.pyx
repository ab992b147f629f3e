"""Iterated local search: disturb the order, improve it, and accept it by simulated annealing.

Method: a round makes a double bridge, forces a few exchanges, or takes some tasks out and inserts them again. The moves
of `Tour` then descend to a local optimum. A dearer order is accepted with a chance that falls as the cycle cools.

Invariants: every order keeps the precedences. Between rounds, the tour equals the kept order, and `best_order` is the
cheapest ever kept. All chance comes from the seed.

Paper: Gambardella and Dorigo, 2000, for the exchanges.
"""

cimport cython
from libcpp.utility cimport move
from libcpp.vector cimport vector

from wayfare.kernels.core.base cimport UNREACHED, i32, i32_array, i64, mix, u8, u64
from wayfare.kernels.tours.chance cimport random_below
from wayfare.kernels.tours.cooling cimport Cooling, accepts, ends_cycle, first_cycle
from wayfare.kernels.tours.moves cimport Tour, in_cyclic_order
from wayfare.kernels.tours.problem cimport SearchControl, TourProblem, has


cdef enum:
    MOST_REMOVED = 30  # about how many tasks one round may take out
    LONGEST_STRETCH = 30  # of a double bridge


@cython.final
cdef class Annealing:
    """Cools in cycles of growing length. The same seed and calls give the same orders."""

    cdef TourProblem problem
    cdef SearchControl control
    cdef Tour tour
    cdef u64 seed  # the state of the random numbers
    cdef vector[i32] kept_order, kept_node  # the order last accepted, to go back to
    cdef vector[i32] best_order
    cdef vector[i32] removed  # the tasks that are out of the order
    cdef vector[u8] is_removed
    cdef i64 kept_total, best_total
    cdef Cooling cooling

    def __init__(
        self, TourProblem problem not None, SearchControl control not None, const i64[::1] entry_price, u64 seed
    ):
        self.problem = problem
        self.control = control
        self.tour = Tour(problem, entry_price)
        self.seed = mix(seed)
        self.is_removed.resize(problem.size)
        self.best_total = UNREACHED
        self.cooling = first_cycle(problem.size)
        self.tour.order = [0, problem.size - 1]
        self.removed = range(1, problem.size - 1)
        with nogil:
            self.recreate()
            self.start_from_order()

    cdef inline i32 draw(self, i32 count) noexcept nogil:
        return random_below(&self.seed, count)

    cdef inline i32 random_member(self, vector[i32]& tasks) noexcept nogil:
        return tasks[self.draw(tasks.size())]

    cdef int start_from_order(self) except -1 nogil:
        """Prices the tour's order afresh, improves it everywhere, and accepts it."""
        cdef i32 task
        self.tour.renumber(-1, self.tour.size - 1)
        self.tour.total = self.problem.choose_nodes(self.tour.order, self.tour.node, self.tour.penalty)
        for task in range(self.tour.size):
            self.tour.wake(task)
        self.tour.descend()
        return self.accept()

    cdef int accept(self) except -1 nogil:
        self.kept_order = self.tour.order
        self.kept_node = self.tour.node
        self.kept_total = self.tour.total
        if self.kept_total < self.best_total:
            self.best_order = self.kept_order
            self.best_total = self.kept_total
        return 0

    cdef int remove(self, i32 task) except -1 nogil:
        if 0 < task < self.tour.size - 1 and not self.is_removed[task]:
            self.is_removed[task] = True
            self.removed.push_back(task)
        return 0

    cdef int ruin(self) except -1 nogil:
        """Takes out short stretches that lie near each other, and sometimes what they must precede or follow."""
        cdef i32 size = self.tour.size
        cdef i32 wanted = 2 + self.draw(min(size // 2, <i32>MOST_REMOVED))
        cdef i32 task = self.draw(size)
        cdef i32 longest = 1 + self.draw(wanted)
        cdef i32 kept = 0
        cdef i32 length, start, at, _attempt
        cdef bint with_partners = self.problem.constrained and self.draw(4)
        for _attempt in range(wanted):
            length = 1 + self.draw(longest)
            start = self.tour.position[task] - self.draw(length)
            for at in range(max(start, 1), min(start + length, size - 1)):
                task = self.tour.order[at]
                self.remove(task)
                if with_partners:
                    self.remove(self.random_member(self.problem.predecessors[task]))
                    self.remove(self.random_member(self.problem.successors[task]))
            if <i32>self.removed.size() >= wanted:
                break
            if self.tour.near[task].empty():
                task = self.draw(size)
            else:
                task = self.random_member(self.tour.near[task])
        for at in range(size):
            task = self.tour.order[at]
            if self.is_removed[task]:
                self.tour.wake_around(at - 1)
                self.tour.wake(self.tour.order[at + 1])
            self.tour.order[kept] = task
            kept += not self.is_removed[task]
        self.tour.order.resize(kept)
        return 0

    cdef int insert(self, i32 task) except -1 nogil:
        """Inserts at the cheapest cut between the last task that must precede it and the first that must follow."""
        cdef const i32* order = self.tour.order.data()
        cdef const u64* earlier = self.problem.earlier.data()
        cdef i32 words = self.problem.words
        cdef i32 first = 0
        cdef i32 last = self.tour.order.size() - 1
        cdef i32 cut, node, best_cut, best_node
        cdef i64 least = 0x7FFFFFFFFFFFFFFF
        cdef i64 cost
        if self.problem.constrained:
            first = last - 1
            while not has(earlier + task * words, order[first]):
                first -= 1
            last = first + 1
            while not has(earlier + order[last] * words, task):
                last += 1
        best_cut = first
        best_node = self.tour.node[task]
        for node in range(self.problem.first_node[task], self.problem.end_node[task]):
            self.tour.node[task] = node
            for cut in range(first, last):
                cost = self.tour.step(order[cut], task) + self.tour.step(task, order[cut + 1])
                cost -= self.tour.step(order[cut], order[cut + 1])
                # For variety, half of the ties and one in 32 of the better cuts are overlooked.
                if cost <= least and self.draw(2 if cost == least else 32):
                    least = cost
                    best_cut = cut
                    best_node = node
        self.tour.node[task] = best_node
        self.tour.wake_around(best_cut)
        self.tour.order.insert(self.tour.order.begin() + best_cut + 1, task)
        return 0

    cdef int recreate(self) except -1 nogil:
        cdef i32 index, task
        while not self.removed.empty():
            index = self.draw(self.removed.size())
            task = self.removed[index]
            self.removed[index] = self.removed.back()
            self.removed.pop_back()
            self.is_removed[task] = False
            self.insert(task)
        self.tour.renumber(-1, self.tour.size - 1)
        self.tour.total = 0
        for index in range(1, self.tour.size):
            self.tour.total += self.tour.step(self.tour.order[index - 1], self.tour.order[index])
        return 0

    cdef int shuffle_stretches(self) except -1 nogil:
        """Puts three adjacent stretches in reverse order (a double bridge), as far as the precedences allow."""
        cdef i32 longest = 1 + self.draw(min((self.tour.size - 2) // 3, <i32>LONGEST_STRETCH))
        cdef i32 length_a = 1 + self.draw(longest)
        cdef i32 length_b = 1 + self.draw(longest)
        cdef i32 length_c = 1 + self.draw(longest)
        cdef i32 first = self.draw(self.tour.size - 1 - length_a - length_b - length_c)
        cdef i32 last = first + length_a + length_b + length_c
        cdef bint moved = self.tour.swap_at(first, first + length_a, last)
        if moved:
            self.tour.swap_at(first, first + length_b, first + length_b + length_c)
        return moved

    cdef int force_exchanges(self) except -1 nogil:
        """Makes a few exchanges that bring in promising steps, whatever they cost."""
        cdef i32 wanted = 2 + self.draw(3)
        cdef i32 made = 0
        cdef i32 cut_a = self.draw(self.tour.size - 1)
        cdef i32 cut_b, cut_c, _attempt
        cdef vector[i32]* near
        for _attempt in range(60):
            near = &self.tour.near[self.tour.order[cut_a]]
            if near.empty():
                break
            cut_b = self.tour.position[near[0][self.draw(1 + self.draw(near.size()))]] - 1
            near = &self.tour.near[self.tour.order[cut_b]]
            if near.empty():
                break
            cut_c = self.tour.position[near[0][self.draw(1 + self.draw(near.size()))]] - 1
            if in_cyclic_order(cut_a, cut_b, cut_c):
                made += self.tour.swap_at(cut_a, cut_b, cut_c)
            if made == wanted:
                break
            cut_a = cut_b if self.draw(2) else cut_c
        return made

    cdef int one_round(self) except -1 nogil:
        cdef i32 way = self.draw(4)
        cdef int moved = 0
        if way == 0:
            moved = self.shuffle_stretches()
        elif way < 3:
            moved = self.force_exchanges()
        if not moved:
            self.ruin()
            self.recreate()
        self.tour.descend()
        if accepts(&self.cooling, self.tour.total - self.kept_total, &self.seed):
            self.accept()
        else:
            self.tour.order = self.kept_order
            self.tour.node = self.kept_node
            self.tour.total = self.kept_total
            self.tour.renumber(-1, self.tour.size - 1)
        if ends_cycle(&self.cooling, &self.seed) and self.draw(2):
            self.tour.order = self.best_order
            self.start_from_order()
        return 0

    def adopt(self, const i32[::1] order):
        """Improves an order that was found elsewhere, and keeps it for a later cycle if it is the best."""
        cdef vector[i32] own = move(self.tour.order)
        self.tour.order.assign(&order[0], &order[0] + self.tour.size)
        with nogil:
            self.start_from_order()
            self.tour.order = own
            self.start_from_order()

    def run(self, i64 rounds):
        """The best order so far, after that many more rounds."""
        with nogil:
            while rounds > 0 and self.tour.size > 4 and not self.control.over.load():
                self.one_round()
                rounds -= 1
        return i32_array(self.best_order)
