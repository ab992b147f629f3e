"""The ordering problem behind every tour.

Tasks are done once each, task 0 first and the last task last, and some before others. A task is done at a site, on any
of the site's nodes (its ways to arrive), and costs run from node to node. A visit to a site does every task there that
is ready.
"""

cimport cython

from wayfare.kernels.core.base cimport MAX_TOTAL, UNREACHED, i32, i32_array, i64, i64_array, u64


class NoWayBetween(Exception):
    """Task args[1] cannot be reached from task args[0], and no order avoids that."""


@cython.final
cdef class SearchControl:
    """What the threads of one search share: the cost to beat, and whether to stop."""

    def __init__(self):
        self.ceiling.store(UNREACHED)
        self.over.store(False)

    def beat(self, i64 cost):
        self.ceiling.store(cost)

    def stop(self):
        self.over.store(True)

    @property
    def stopped(self):
        return bool(self.over.load())


cdef void close_transitively(u64* related, i32 size, i32 words) noexcept nogil:
    cdef i32 middle, task, word
    for middle in range(size):
        for task in range(size):
            if has(related + task * words, middle):
                for word in range(words):
                    related[task * words + word] |= related[middle * words + word]


@cython.final
cdef class TourProblem:
    """Immutable. Site s has the nodes first_node[s]:first_node[s + 1]. `before` and `after` must hold no cycle.

    Without `joint`, a visit may leave a ready task for later. Raises `NoWayBetween` and `OverflowError`.
    """

    def __init__(
        self,
        const i32[::1] site,
        const i32[::1] first_node,
        const i64[::1] cost,
        const i32[::1] before,
        const i32[::1] after,
        bint joint=True,
    ):
        cdef i32 task
        cdef Py_ssize_t pair
        cdef vector[i32] latest = vector[i32](first_node.shape[0], -1)
        self.size = site.shape[0]
        self.words = (self.size + 63) // 64
        self.node_count = first_node[first_node.shape[0] - 1]
        self.cost.assign(&cost[0], &cost[0] + cost.shape[0])
        self.earlier.assign(<size_t>self.size * self.words, 0)
        for task in range(self.size):
            self.first_node.push_back(first_node[site[task]])
            self.end_node.push_back(first_node[site[task] + 1])
            self.has_choices |= self.end_node[task] - self.first_node[task] > 1
            # The tasks of one site form a ring.
            self.next_at_site.push_back(task)
            if joint and latest[site[task]] >= 0:
                self.next_at_site[task] = self.next_at_site[latest[site[task]]]
                self.next_at_site[latest[site[task]]] = task
            latest[site[task]] = task
            if task:
                add(&self.earlier[task * self.words], 0)
                add(&self.earlier[(self.size - 1) * self.words], task - 1)
        for pair in range(before.shape[0]):
            add(&self.earlier[after[pair] * self.words], before[pair])
        with nogil:
            self.fill_least()
        if self.dearest >= (MAX_TOTAL >> 1) // self.size:
            raise OverflowError("the costs are too large to add up exactly over this many stops; use a coarser unit")
        self.order_by_reach()
        with nogil:
            self.order_tasks()

    cdef int fill_least(self) except -1 nogil:
        cdef i32 size = self.size, task, other, node, next_node
        cdef i64 cost
        self.least.assign(<size_t>size * size, UNREACHED)
        for cost in self.cost:
            if cost < UNREACHED:
                self.dearest = max(self.dearest, cost)
                while cost and self.cost_divisor != 1:
                    self.cost_divisor, cost = cost, self.cost_divisor % cost
        self.cost_divisor = max(self.cost_divisor, 1)
        for task in range(size):
            for node in range(self.first_node[task], self.end_node[task]):
                for other in range(size):
                    cost = self.least[task * size + other]
                    for next_node in range(self.first_node[other], self.end_node[other]):
                        cost = min(cost, self.cost[node * self.node_count + next_node])
                    self.least[task * size + other] = cost
        self.symmetric = not self.has_choices
        for task in range(1, size - 1):
            for other in range(1, task if self.symmetric else 0):
                self.symmetric &= self.least[task * size + other] == self.least[other * size + task]
        return 0

    cdef int order_by_reach(self) except -1:
        """A task that cannot be reached from another must come before it."""
        cdef i32 size = self.size, words = self.words, task, other
        cdef vector[u64] reached = vector[u64](<size_t>size * words, 0)
        cdef bint complete = True
        with nogil:
            for task in range(size):
                for other in range(size):
                    if self.least[task * size + other] < UNREACHED or task == other:
                        add(&reached[task * words], other)
                    elif task < size - 1 and other:
                        complete = False
            if not complete:
                close_transitively(reached.data(), size, words)
        for task in range(0 if complete else size):
            for other in range(size):
                if not has(&reached[task * words], other):
                    if has(&self.earlier[other * words], task) or not has(&reached[other * words], task):
                        raise NoWayBetween(task, other)
                    add(&self.earlier[task * words], other)
        return 0

    cdef int order_tasks(self) except -1 nogil:
        """Fills the transitive closure (`earlier`) and reduction (`predecessors`, `successors`)."""
        cdef i32 size = self.size, words = self.words, task, other, word
        cdef u64* earlier = self.earlier.data()
        cdef vector[u64] implied
        self.predecessors.resize(size)
        self.successors.resize(size)
        close_transitively(earlier, size, words)
        for task in range(size):
            implied.assign(words, 0)
            self.least[task * size + task] = UNREACHED
            for other in range(size):
                if has(earlier + task * words, other):
                    self.least[task * size + other] = UNREACHED
                    for word in range(words):
                        implied[word] |= earlier[other * words + word]
            for other in range(size):
                if has(implied.data(), other):
                    self.least[other * size + task] = UNREACHED
                elif has(earlier + task * words, other):
                    self.predecessors[task].push_back(other)
                    self.successors[other].push_back(task)
                    self.constrained |= other > 0 and task < size - 1
        return 0

    cdef int serve_early(self, vector[i32]& order) except -1 nogil:
        """Moves each task to the first visit of its site at which it is ready."""
        cdef vector[u64] done = vector[u64](self.words, 0)
        cdef vector[i32] served
        cdef i32 task, other
        for task in order:
            while not has(done.data(), task):
                add(done.data(), task)
                served.push_back(task)
                other = self.next_at_site[task]
                while other != task and (
                    has(done.data(), other) or not within(&self.earlier[other * self.words], done.data(), self.words)
                ):
                    other = self.next_at_site[other]
                task = other
        order.swap(served)
        return 0

    cdef i64 choose_nodes(self, vector[i32]& order, vector[i32]& node, i64 penalty) except -1 nogil:
        """The best node for each task, and the total, where no step costs more than `penalty`."""
        cdef vector[i64] totals = vector[i64](self.end_node[0] - self.first_node[0], 0)
        cdef vector[i32] came_from = vector[i32](totals.size(), 0)
        cdef i32 position, last, here, there, best, begin = 0, end = totals.size()
        cdef i64 total, least
        for position in range(1, self.size):
            last = self.first_node[order[position - 1]] - begin
            for there in range(self.first_node[order[position]], self.end_node[order[position]]):
                least, best = UNREACHED, begin
                for here in range(begin, end):
                    if totals[here] < least:
                        total = totals[here] + min(self.cost[(last + here) * self.node_count + there], penalty)
                        if total < least:
                            least, best = total, here
                totals.push_back(least)
                came_from.push_back(best)
            begin, end = end, totals.size()
        best = begin
        for here in range(begin, end):
            if totals[here] < totals[best]:
                best = here
        least = totals[best]
        node.resize(self.size)
        for position in range(self.size - 1, -1, -1):
            last = order[position]
            end -= self.end_node[last] - self.first_node[last]
            node[last] = self.first_node[last] + best - end
            best = came_from[best]
        return least

    def price(self, const i32[::1] order):
        """The cost of an order that keeps the precedences, and that order with each task done at the first chance."""
        cdef vector[i32] tasks, nodes
        cdef i64 cost
        tasks.assign(&order[0], &order[0] + self.size)
        with nogil:
            self.serve_early(tasks)
            cost = self.choose_nodes(tasks, nodes, UNREACHED)
        return cost, i32_array(tasks)

    def steps(self):
        """The least cost from each task straight to each other, row by row."""
        return i64_array(self.least)

    def precedences(self):
        """The pairs of tasks from which all others follow."""
        return [(task, other) for task in range(self.size) for other in self.successors[task]]

    def mirrored(self):
        """The problem from its end to its start, task t being size - 1 - t. Its best cost is at most this one's."""
        cdef i32 last = self.size - 1, count = self.node_count, node, other
        cdef vector[i64] cost = vector[i64](self.cost.size())
        for node in range(count):
            for other in range(count):
                cost[node * count + other] = self.cost[other * count + node]
        cdef list firsts = sorted({*<list>self.first_node, count})
        site_of = {first: index for index, first in enumerate(firsts)}
        cdef vector[i32] first_node = firsts, site = [site_of[first] for first in <list>self.first_node][::-1]
        cdef vector[i32] before, after
        for node, other in self.precedences():
            before.push_back(last - other)
            after.push_back(last - node)
        return TourProblem(
            i32_array(site), i32_array(first_node), i64_array(cost), i32_array(before), i32_array(after), False
        )
