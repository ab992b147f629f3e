"""Iterated local search: disturb the order, improve it, and accept it by simulated annealing."""

cimport cython
from libc.math cimport exp, log
from libcpp.utility cimport move
from libcpp.vector cimport vector

from wayfare.kernels.core.base cimport UNREACHED, i32, i32_array, i64, mix, u8, u64
from wayfare.kernels.tours.moves cimport Tour
from wayfare.kernels.tours.problem cimport SearchControl, TourProblem, has


cdef enum:
    MOST_REMOVED = 30
    LONGEST_STRETCH = 30
    FIRST_CYCLE = 20  # rounds for each task


@cython.final
cdef class Annealing:
    """Cools in cycles of growing length. The same seed and calls give the same orders."""

    cdef TourProblem problem
    cdef SearchControl control
    cdef Tour tour
    cdef u64 seed
    cdef vector[i32] kept_order, kept_node, best_order, removed
    cdef vector[u8] is_removed
    cdef i64 kept_total, best_total, age, cycle
    cdef double small_loss, heat

    def __init__(self, TourProblem problem not None, SearchControl control not None, const i64[::1] entry_price, u64 seed):
        self.problem, self.control, self.tour, self.seed = problem, control, Tour(problem, entry_price), mix(seed)
        self.is_removed.resize(problem.size)
        self.best_total, self.cycle, self.heat = UNREACHED, FIRST_CYCLE * problem.size, 0.5
        self.tour.order = [0, problem.size - 1]
        self.removed = range(1, problem.size - 1)
        with nogil:
            self.recreate()
            self.settle()

    cdef inline i32 below(self, i32 count) noexcept nogil:
        self.seed += 0x9E3779B97F4A7C15ULL
        return ((mix(self.seed) >> 32) * <u64>count) >> 32

    cdef inline double chance(self) noexcept nogil:
        return (self.below(1 << 30) + 0.5) / (1 << 30)

    cdef int settle(self) except -1 nogil:
        """Takes up the tour's order as new."""
        cdef i32 task
        self.tour.renumber(-1, self.tour.size - 1)
        self.tour.total = self.problem.choose_nodes(self.tour.order, self.tour.node, self.tour.penalty)
        for task in range(self.tour.size):
            self.tour.wake(task)
        self.tour.descend()
        return self.accept()

    cdef int accept(self) except -1 nogil:
        self.kept_order, self.kept_node, self.kept_total = self.tour.order, self.tour.node, self.tour.total
        if self.kept_total < self.best_total:
            self.best_order, self.best_total = self.kept_order, self.kept_total
        return 0

    cdef int remove(self, i32 task) except -1 nogil:
        if 0 < task < self.tour.size - 1 and not self.is_removed[task]:
            self.is_removed[task] = True
            self.removed.push_back(task)
        return 0

    cdef int ruin(self) except -1 nogil:
        """Takes out short stretches that lie near each other, and sometimes what they must precede or follow."""
        cdef i32 size = self.tour.size, wanted = 2 + self.below(min(size // 2, <i32>MOST_REMOVED))
        cdef i32 task = self.below(size), longest = 1 + self.below(wanted), length, start, at, kept = 0, _attempt
        cdef bint with_partners = self.problem.constrained and self.below(4)
        cdef vector[i32]* related
        for _attempt in range(wanted):
            length = 1 + self.below(longest)
            start = self.tour.position[task] - self.below(length)
            for at in range(max(start, 1), min(start + length, size - 1)):
                task = self.tour.order[at]
                self.remove(task)
                for length in range(2 * with_partners):
                    related = &self.problem.successors[task] if length else &self.problem.predecessors[task]
                    self.remove(related[0][self.below(related.size())])
            if <i32>self.removed.size() >= wanted:
                break
            related = &self.tour.near[task]
            task = self.below(size) if related.empty() else related[0][self.below(related.size())]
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
        """At the cheapest cut between the last task that must precede it and the first that must follow."""
        cdef const i32* order = self.tour.order.data()
        cdef const u64* earlier = self.problem.earlier.data()
        cdef i32 words = self.problem.words, first = 0, last = self.tour.order.size() - 1
        cdef i32 cut, node, best_cut, best_node
        cdef i64 cost, least = 0x7FFFFFFFFFFFFFFF
        if self.problem.constrained:
            first = last - 1
            while not has(earlier + task * words, order[first]):
                first -= 1
            last = first + 1
            while not has(earlier + order[last] * words, task):
                last += 1
        best_cut, best_node = first, self.tour.node[task]
        for node in range(self.problem.first_node[task], self.problem.end_node[task]):
            self.tour.node[task] = node
            for cut in range(first, last):
                cost = self.tour.step(order[cut], task) + self.tour.step(task, order[cut + 1])
                cost -= self.tour.step(order[cut], order[cut + 1])
                if cost <= least and self.below(2 if cost == least else 32):  # overlooks a few, for variety
                    least, best_cut, best_node = cost, cut, node
        self.tour.node[task] = best_node
        self.tour.wake_around(best_cut)
        self.tour.order.insert(self.tour.order.begin() + best_cut + 1, task)
        return 0

    cdef int recreate(self) except -1 nogil:
        cdef i32 index, task
        while not self.removed.empty():
            index = self.below(self.removed.size())
            task, self.removed[index] = self.removed[index], self.removed.back()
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
        cdef i32 longest = 1 + self.below(min((self.tour.size - 2) // 3, <i32>LONGEST_STRETCH))
        cdef i32 one = 1 + self.below(longest), two = 1 + self.below(longest), three = 1 + self.below(longest)
        cdef i32 first = self.below(self.tour.size - 1 - one - two - three), last = first + one + two + three
        cdef bint moved = self.tour.swap_at(first, first + one, last)
        if moved:
            self.tour.swap_at(first, first + two, first + two + three)
        return moved

    cdef int force_exchanges(self) except -1 nogil:
        """Makes a few exchanges that bring in promising steps, whatever they cost."""
        cdef i32 wanted = 2 + self.below(3), made = 0, one = self.below(self.tour.size - 1), two, three, _attempt
        cdef vector[i32]* near
        for _attempt in range(60):
            near = &self.tour.near[self.tour.order[one]]
            if near.empty():
                break
            two = self.tour.position[near[0][self.below(1 + self.below(near.size()))]] - 1
            near = &self.tour.near[self.tour.order[two]]
            if near.empty():
                break
            three = self.tour.position[near[0][self.below(1 + self.below(near.size()))]] - 1
            if (one < two) + (two < three) + (three < one) == 2:
                made += self.tour.swap_at(one, two, three)
            if made == wanted:
                break
            one = two if self.below(2) else three
        return made

    cdef int next_cycle(self) except -1 nogil:
        self.age, self.cycle, self.heat = 0, self.cycle + self.cycle // 4, 0.3 * exp(2.3 * self.chance())
        if self.below(2):
            self.tour.order = self.best_order
            self.settle()
        return 0

    cdef int one_round(self) except -1 nogil:
        cdef i32 way = self.below(4)
        cdef i64 loss
        cdef int moved = 0
        if way < 3:
            moved = self.force_exchanges() if way else self.shuffle_stretches()
        if not moved:
            self.ruin()
            self.recreate()
        self.tour.descend()
        loss = self.tour.total - self.kept_total
        if loss > 0:  # follows the loss that a fifth of all rounds stay under, which sets the scale of the heat
            if self.small_loss == 0:
                self.small_loss = loss
            self.small_loss *= 0.996 if loss < self.small_loss else 1.001
        if loss <= -self.small_loss * self.heat * (1 - <double>self.age / self.cycle) * log(self.chance()):
            self.accept()
        else:
            self.tour.order, self.tour.node, self.tour.total = self.kept_order, self.kept_node, self.kept_total
            self.tour.renumber(-1, self.tour.size - 1)
        self.age += 1
        return self.next_cycle() if self.age >= self.cycle else 0

    def adopt(self, const i32[::1] order):
        """Improves an order that was found elsewhere, and keeps it for a later cycle if it is the best."""
        cdef vector[i32] own = move(self.tour.order)
        self.tour.order.assign(&order[0], &order[0] + self.tour.size)
        with nogil:
            self.settle()
            self.tour.order = own
            self.settle()

    def run(self, i64 rounds):
        """The best order so far, after that many more rounds."""
        with nogil:
            while rounds > 0 and self.tour.size > 4 and not self.control.over.load():
                self.one_round()
                rounds -= 1
        return i32_array(self.best_order)
