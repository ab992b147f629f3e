"""What follows from the opening hours when every task is served: narrower hours, precedences, and unusable steps.

Method: a task that would be too late after another must precede it, and precedences in turn narrow the hours. A step is
ruled out if it arrives too late, if it overloads, or if some third task fits neither before it nor after it. The result
is a `TourProblem`, so the bounds of an ordinary tour hold, and grow stronger.

Invariants: only what no tour can do is ruled out. Times need not obey the triangle inequality: `soonest` is a shortest
path through other tasks.

Paper: Ascheuer, Fischetti and Grötschel, "Solving the asymmetric travelling salesman problem with time windows by
branch-and-cut", 2001.
"""

cimport cython
from libc.stdlib cimport llabs

from wayfare.kernels.core.base cimport UNREACHED, i32, i32_array, i64, i64_array, lowest_bit, u64
from wayfare.kernels.tours.problem cimport add, close_transitively, has
from wayfare.kernels.tours.timed cimport NO_LIMIT

from wayfare.kernels.tours.problem import NoWayBetween


cdef enum:
    MOST_FOR_CUBIC_WORK = 600  # with more tasks, the tests that look at every three of them are left out
    MOST_PASSES = 8


class NoTourFits(Exception):
    """No order serves every task within the hours and the capacity."""


@cython.final
cdef class Windows:
    """Immutable. Raises `NoTourFits` where that shows without a search, and `OverflowError`."""

    def __init__(self, TimedProblem timed not None):
        cdef i32 task, other, _turn
        self.timed = timed
        self.ways = timed.ways
        self.size = timed.size
        self.words = timed.words
        self.needs = timed.needs
        self.earlier = timed.earlier
        with nogil:
            self.fill_times()
            for _turn in range(MOST_PASSES):
                if not self.narrow():
                    break
        for task in range(self.size):
            self.first_load += self.needs[task].carried
            if self.needs[task].open > self.needs[task].close or has(&self.earlier[task * self.words], task):
                raise NoTourFits
        closing = sorted([(self.needs[task].close, task) for task in range(1, self.size)])
        self.by_close = [task for close, task in closing if close < NO_LIMIT // 2]
        if self.is_overloaded():
            raise NoTourFits
        try:
            self.problem = self.ordering_problem()
        except NoWayBetween:
            raise NoTourFits from None
        self.problem.allow_for(self.ways.cost)
        with nogil:
            for task in range(self.size):
                for other in range(self.size):
                    if self.problem.least[task * self.size + other] < UNREACHED and not self.may_follow(task, other):
                        self.problem.least[task * self.size + other] = UNREACHED

    cdef int fill_times(self) except -1 nogil:
        cdef i32 size = self.size
        cdef i32 task, other, middle, node, pair
        cdef i64 time
        cdef i64* soonest
        cdef i64* row
        self.direct.assign(<size_t>size * size, NO_LIMIT + 1)
        self.shortest_gap.assign(size, NO_LIMIT + 1)
        for task in range(size - 1):
            for other in range(1, size):
                time = NO_LIMIT + 1
                for node in range(self.timed.first_node[task], self.timed.end_node[task]):
                    node *= self.ways.node_count
                    for pair in range(node + self.timed.first_node[other], node + self.timed.end_node[other]):
                        if self.ways.first_way[pair] < self.ways.first_way[pair + 1]:
                            time = min(time, self.needs[task].stay + self.ways.time[self.ways.first_way[pair + 1] - 1])
                if task != other:
                    self.direct[task * size + other] = time
                    self.shortest_gap[other] = min(self.shortest_gap[other], time)
        self.soonest = self.direct
        soonest = self.soonest.data()
        if size > MOST_FOR_CUBIC_WORK:
            for task in range(size):
                for other in range(size):
                    soonest[task * size + other] = self.shortest_gap[other]
            return 0
        for middle in range(size):  # Floyd and Warshall's algorithm
            for task in range(size):
                row = soonest + task * size
                time = row[middle]
                for other in range(size):
                    row[other] = min(row[other], time + soonest[middle * size + other])
        return 0

    cdef bint narrow(self) noexcept nogil:
        """One pass over all pairs. Says whether another may find more."""
        cdef i32 size = self.size
        cdef i32 task, other
        cdef i64 gap
        cdef Need* first
        cdef Need* second
        cdef bint narrowed = False
        for task in range(size):
            first = &self.needs[task]
            for other in range(size):
                second = &self.needs[other]
                gap = self.soonest[task * size + other]
                if other == task or first.open > first.close or second.open > second.close:
                    continue
                if first.open + gap > second.close:
                    add(&self.earlier[task * self.words], other)
                if has(&self.earlier[other * self.words], task):
                    narrowed |= second.open < first.open + gap or first.close > second.close - gap
                    second.open = max(second.open, first.open + gap)
                    first.close = min(first.close, second.close - gap)
        close_transitively(self.earlier.data(), size, self.words)
        return narrowed

    cdef int is_overloaded(self) except -1:
        """Whether the load at the start, or the work before some closing time, is too much."""
        cdef vector[u64] done = vector[u64](self.words, 0)
        return self.first_load > self.timed.capacity or self.needs[0].open > self.room(done.data())

    cdef object ordering_problem(self):
        cdef vector[i64] cheapest = vector[i64](self.ways.first_way.size() - 1, UNREACHED)
        cdef vector[i32] before, after
        cdef i32 task, other
        cdef size_t pair
        for pair in range(cheapest.size()):
            if self.ways.first_way[pair] < self.ways.first_way[pair + 1]:
                cheapest[pair] = self.ways.cost[self.ways.first_way[pair]]
        for task in range(self.size):
            for other in range(self.size):
                if has(&self.earlier[task * self.words], other):
                    before.push_back(other)
                    after.push_back(task)
        return TourProblem(
            site=i32_array(self.timed.site),
            first_node=i32_array(self.ways.first_node),
            cost=i64_array(cheapest),
            before=i32_array(before),
            after=i32_array(after),
            joint=False,
        )

    cdef bint fits_between(self, i32 first, i32 second, i32 third) noexcept nogil:
        """Whether the hours may allow three tasks in this order."""
        cdef i64 time = max(self.needs[first].open + self.soonest[first * self.size + second], self.needs[second].open)
        if time > self.needs[second].close:
            return False
        return time + self.soonest[second * self.size + third] <= self.needs[third].close

    cdef bint overloads(self, i32 task, i32 following) noexcept nogil:
        """Whether the loads of two tasks in a row are aboard together, and are too much."""
        cdef Need first = self.needs[task]
        cdef Need second = self.needs[following]
        cdef i64 aboard = llabs(first.loaded + second.loaded - first.carried - second.carried)
        if not has(&self.earlier[following * self.words], task):  # so the second does not drop what the first picks up
            aboard = max(aboard, first.loaded - second.loaded + second.carried)
        return aboard > self.timed.capacity

    cdef bint may_follow(self, i32 task, i32 following) noexcept nogil:
        cdef i32 other
        if self.overloads(task, following):
            return False
        if self.needs[task].open + self.direct[task * self.size + following] > self.needs[following].close:
            return False
        if self.size <= MOST_FOR_CUBIC_WORK:
            for other in range(1, self.size - 1):
                if other != task and other != following:
                    if not (self.fits_between(other, task, following) or self.fits_between(task, following, other)):
                        return False
        return True

    cdef i64 room(self, const u64* done) noexcept nogil:
        """The latest time at which the last visit of `done` may begin, for all the work that is left to be in time.

        Even with only the shortest gap before each task, no order is better than that by closing time (Jackson's rule).
        """
        cdef i64 latest = NO_LIMIT
        cdef i64 work = 0
        cdef i32 task
        for task in self.by_close:
            if not has(done, task):
                work = min(work + self.shortest_gap[task], NO_LIMIT)
                latest = min(latest, self.needs[task].close - work)
        return latest

    cdef i64 latest(self, i32 task, const u64* ready) noexcept nogil:
        """The latest time at which a visit may begin, for each other ready task to be within reach after it."""
        cdef const i64* soonest = &self.soonest[task * self.size]
        cdef i64 latest = self.needs[task].close
        cdef i32 word, other
        cdef u64 bits
        for word in range(self.words):
            bits = ready[word]
            while bits:
                other = 64 * word + lowest_bit(bits)
                bits &= bits - 1
                if other != task:
                    latest = min(latest, self.needs[other].close - soonest[other])
        return latest
