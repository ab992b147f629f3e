"""Lower bounds on a tour: assignment, arborescence and Held-Karp.

Method: each bound is a list of prices, for leaving a task and for entering a set of tasks. A tour leaves every task but
the last and enters every set, so the prices add up to a bound, also on what remains of a tour that is partly done. They
are the duals of a cheapest assignment or arborescence, and subgradient ascent improves the prices for leaving.

Invariants: no step costs less than the price of leaving its tail plus those of the sets that it enters. Any two sets
are nested or disjoint. Prices are whole numbers, so rounding cannot make a bound false. The cost of a known tour only
steers the ascent: it never caps `value`.

Paper: Held and Karp, "The traveling-salesman problem and minimum spanning trees", 1970.
"""

cimport cython
from libcpp.algorithm cimport nth_element
from libcpp.utility cimport pair

from wayfare.kernels.core.base cimport MAX_TOTAL, UNREACHED, i32, i64, i64_array, u8, u64
from wayfare.kernels.tours.problem cimport add, meets, within


cdef enum:
    LIKELY_ARCS = 8  # into and out of each task
    FINEST_SCALE = 4096


@cython.final
cdef class Bound:
    """Starts from the cheapest step into each task. Every method can only raise `value`."""

    def __init__(self, TourProblem problem not None, SearchControl control not None):
        cdef i32 size = problem.size
        cdef i32 task, other
        cdef vector[i64] leave = vector[i64](size, 0)
        cdef vector[i64] enter = vector[i64](size, problem.dearest)
        cdef vector[i32] enclosing = vector[i32](size, -1)
        self.problem = problem
        self.control = control
        self.solver = Arborescence()
        self.scale = 1
        self.total = -1
        self.pace = 1.0
        while self.scale < FINEST_SCALE and problem.dearest * size < (MAX_TOTAL >> 6) // self.scale:
            self.scale *= 2
        with nogil:
            for task in range(size):
                for other in range(size):
                    enter[other] = min(enter[other], problem.least[task * size + other])
            enter[0] = 0  # nothing enters the start
            for task in range(1, size):
                enter[task] *= self.scale
            self.keep(leave, enter, enclosing)

    @property
    def value(self):
        """The bound, rounded up to whole units of cost."""
        return (self.total + self.scale - 1) // self.scale

    def entry_prices(self):
        """What entering each task is worth: a step that costs little more than this is a promising one."""
        cdef vector[i64] prices
        cdef i32 task
        for task in range(self.problem.size):
            prices.push_back(self.dual[task] // self.scale)
        return i64_array(prices)

    cdef int keep(self, vector[i64]& leave, vector[i64]& dual, vector[i32]& enclosing) except -1 nogil:
        """Adopts these prices, unless they add up to less than the best so far."""
        cdef i32 size = self.problem.size
        cdef i32 words = self.problem.words
        cdef i32 count = dual.size()
        cdef i32 group, word
        cdef i64 total = 0
        for group in range(count):
            total += dual[group] + (leave[group] if group < size - 1 else 0)
        if total < self.total:
            return 0
        self.total = total
        self.leave = leave
        self.dual = dual
        self.enclosing = enclosing
        self.enter = dual
        self.leave[size - 1] = 0
        self.members.assign(<size_t>count * words, 0)
        for group in range(count):
            if group < size:
                add(&self.members[group * words], group)
            if enclosing[group] >= 0:
                for word in range(words):
                    self.members[enclosing[group] * words + word] |= self.members[group * words + word]
        for group in range(count - 1, -1, -1):
            if enclosing[group] >= 0:
                self.enter[group] += self.enter[enclosing[group]]
        return 0

    cdef i64 begun_around(self, i32 task, const u64* done) noexcept nogil:
        """The prices of the larger sets around `task` that have a member in `done`."""
        cdef i32 group = self.enclosing[task]
        cdef i32 words = self.problem.words
        while group >= 0 and not meets(&self.members[group * words], done, words):
            group = self.enclosing[group]
        return self.enter[group] if group >= 0 else 0

    cdef i64 finished_around(self, i32 task, const u64* done) noexcept nogil:
        """The prices of the larger sets around `task` that lie within `done`."""
        cdef i32 group = self.enclosing[task]
        cdef i32 words = self.problem.words
        cdef i64 total = 0
        while group >= 0 and within(&self.members[group * words], done, words):
            total += self.dual[group]
            group = self.enclosing[group]
        return total

    def mirror(self, Bound other not None):
        """Takes over the prices of the mirrored problem. A tour leaves a set as often as it enters it."""
        cdef i32 last = self.problem.size - 1
        cdef i32 task
        cdef vector[i64] leave = other.leave
        cdef vector[i64] dual = other.dual
        cdef vector[i32] enclosing = other.enclosing
        for task in range(last + 1):
            leave[last - task] = other.enter[task]
            dual[last - task] = other.leave[task] - other.enter[task] + other.dual[task]
            enclosing[last - task] = other.enclosing[task]
        self.total = -1
        self.keep(leave, dual, enclosing)

    def assignment(self):
        """Gives each task a successor of its own, by shortest augmenting paths. Stopping early leaves a valid bound."""
        cdef i32 size = self.problem.size
        cdef i32 first, task, column, nearest
        cdef const i64* least = self.problem.least.data()
        cdef vector[i64] leave = vector[i64](size, 0)
        cdef vector[i64] enter = vector[i64](size, 0)
        cdef vector[i64] slack
        cdef vector[i32] owner = vector[i32](size, -1)
        cdef vector[i32] came_from = vector[i32](size)
        cdef vector[i32] no_enclosing = vector[i32](size, -1)
        cdef vector[u8] reached
        cdef i64 leaving_total = 0
        cdef i64 ceiling = self.problem.dearest * size
        cdef i64 step, cost
        with nogil:
            # Rows are the tasks that are left, and columns those that are entered; `owner` is each column's row.
            # Nothing enters task 0, so its column holds the row that is being placed.
            for first in range(size - 1):
                if self.control.over.load():
                    break
                slack.assign(size, UNREACHED)
                reached.assign(size, False)
                owner[0] = first
                nearest = 0
                while nearest >= 0 and owner[nearest] >= 0:
                    reached[nearest] = True
                    task = owner[nearest]
                    step = UNREACHED
                    for column in range(1, size):
                        cost = least[task * size + column]
                        if cost < UNREACHED and not reached[column]:
                            cost -= leave[task] + enter[column]
                            if cost < slack[column]:
                                slack[column] = cost
                                came_from[column] = nearest
                    nearest = -1
                    for column in range(1, size):
                        # Among equally near columns, one without an owner wins, since it ends the search.
                        if not reached[column] and slack[column] < step + (step < UNREACHED and owner[column] < 0):
                            step = slack[column]
                            nearest = column
                    if step > ceiling:  # no assignment exists, and so no tour; the beam will find that out
                        nearest = -1
                    if nearest < 0:
                        break
                    for column in range(size):
                        if reached[column]:
                            leave[owner[column]] += step
                            enter[column] -= step
                        elif slack[column] < UNREACHED:
                            slack[column] -= step
                    ceiling -= step
                if nearest < 0:
                    break
                while nearest:
                    owner[nearest] = owner[came_from[nearest]]
                    nearest = came_from[nearest]
            enter[0] = 0
            for task in range(size):
                leaving_total = min(leaving_total + leave[task], UNREACHED >> 1)
                leave[task] *= self.scale
                enter[task] *= self.scale
            if leaving_total < (MAX_TOTAL >> 1) // self.scale:  # larger prices could overflow in the beam
                self.keep(leave, enter, no_enclosing)

    cdef i64 arborescence_cost(self, Arcs& arcs, vector[i64]& leave) except? -1 nogil:
        """The cost of the cheapest arborescence on `arcs` less the prices for leaving, plus each such price once.

        UNREACHED if those arcs do not reach every task.
        """
        cdef i32 size = self.problem.size
        cdef i32 task
        cdef size_t arc
        cdef i64 total = 0
        arcs.weight.resize(arcs.tail.size())
        for arc in range(arcs.tail.size()):
            task = arcs.tail[arc]
            arcs.weight[arc] = self.problem.least[task * size + arcs.head[arc]] * self.scale - leave[task]
        if self.solver.solve(size, 0, arcs.tail.size(), arcs.tail.data(), arcs.head.data(), arcs.weight.data()) >= 0:
            return UNREACHED
        for task in range(1, size):
            total += arcs.weight[self.solver.chosen[task]] + leave[task - 1]
        return total

    cdef int price_all_steps(self, vector[i64]& leave) except -1 nogil:
        """Keeps the prices of an arborescence over all steps. One over the likely steps alone is no valid bound."""
        cdef i32 size = self.problem.size
        cdef i32 task, other
        cdef Arcs every
        for task in range(size):
            for other in range(size):
                if self.problem.least[task * size + other] < UNREACHED:
                    every.tail.push_back(task)
                    every.head.push_back(other)
        if self.arborescence_cost(every, leave) < UNREACHED:
            self.keep(leave, self.solver.dual, self.solver.enclosing)
            for task in range(1, size):
                self.add_likely(every.tail[self.solver.chosen[task]], task)
        return 0

    def arborescence(self):
        """Adds the price of reaching every task from the start."""
        cdef vector[i64] leave = self.leave
        with nogil:
            self.price_all_steps(leave)

    cdef int add_likely(self, i32 tail, i32 head) except -1 nogil:
        cdef i32 arc = tail * self.problem.size + head
        self.is_likely.resize(self.problem.least.size())
        if not self.is_likely[arc] and self.problem.least[arc] < UNREACHED:
            self.is_likely[arc] = True
            self.likely.tail.push_back(tail)
            self.likely.head.push_back(head)
        return 0

    cdef int choose_likely(self) except -1 nogil:
        """Lists the few steps into and out of each task that exceed their prices least."""
        cdef i32 size = self.problem.size
        cdef i32 task, other, tail, head, outward, count, index
        cdef vector[pair[i64, i32]] ranked
        cdef i64 cost
        for outward in range(2):
            for task in range(size):
                ranked.clear()
                for other in range(size):
                    tail = (task if outward else other)
                    head = (other if outward else task)
                    cost = self.problem.least[tail * size + head]
                    if cost < UNREACHED:
                        ranked.push_back(pair[i64, i32](cost * self.scale - self.leave[tail] - self.dual[head], other))
                count = min(<i32>ranked.size(), <i32>LIKELY_ARCS)
                nth_element(ranked.begin(), ranked.begin() + count, ranked.end())
                for index in range(count):
                    other = ranked[index].second
                    self.add_likely(task if outward else other, other if outward else task)
        return 0

    def ascend(self, const i32[::1] tour, i64 cost, i32 rounds):
        """Held and Karp's ascent, aimed at a known tour. Says whether more rounds may still help.

        Tasks that the arborescence leaves more than once get dearer to leave. The rounds use the likely steps only.
        """
        cdef i32 size = self.problem.size
        cdef i32 stalled = 0
        cdef i32 patience = max(rounds // 4, 1)
        cdef i32 task, _turn
        cdef vector[i64] leave = self.leave
        cdef vector[i64] best_leave = self.leave
        cdef vector[i32] missing_exits
        cdef i64 best = -UNREACHED
        cdef i64 total, bound_before
        cdef double price_limit = <double>((MAX_TOTAL >> 2) // size)
        cdef double norm, step
        with nogil:
            if self.trial.empty():
                self.direction.assign(size, 0)
                for task in range(size):
                    self.trial.push_back(self.leave[task])
                self.choose_likely()
                self.price_all_steps(leave)
            for task in range(1, size):
                self.add_likely(tour[task - 1], tour[task])
            for _turn in range(rounds):
                for task in range(size):
                    leave[task] = <i64>max(min(self.trial[task], price_limit), -price_limit)
                total = self.arborescence_cost(self.likely, leave)
                stalled += 1
                if total >= UNREACHED or self.control.over.load():
                    break
                if total > best:
                    best = total
                    best_leave = leave
                    stalled = 0
                elif stalled >= patience:
                    self.pace = self.pace * 0.6
                    stalled = 0
                missing_exits.assign(size, 1)
                for task in range(1, size):
                    missing_exits[self.likely.tail[self.solver.chosen[task]]] -= 1
                norm = 0
                for task in range(size - 1):
                    self.direction[task] = 0.3 * missing_exits[task] + 0.7 * self.direction[task]
                    norm += 0.5 * (
                        self.direction[task] * self.direction[task] + missing_exits[task] * missing_exits[task]
                    )
                if norm < 1e-9 or total > (cost - 1) * self.scale:
                    break
                step = self.pace * (<double>cost * self.scale - total) / norm
                for task in range(size - 1):
                    self.trial[task] += step * self.direction[task]
            bound_before = self.total
            if not self.control.over.load():
                self.price_all_steps(best_leave)
            if self.total <= bound_before:
                self.pace *= 0.6
        return self.pace > 0.002 and self.value < cost
