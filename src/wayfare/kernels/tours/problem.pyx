"""The ordering problem behind every tour: a sequential ordering problem with a choice of nodes.

Tasks are done once each, task 0 first and the last task last, and some before others. A task is done at a site, on any
of the site's nodes (its ways to arrive), and costs run from node to node. A visit to a site does every task there that
is ready.

Method: the precedences are closed transitively (Warshall's algorithm), and steps that they rule out are removed. An
order is priced by a shortest path through the nodes of its tasks.

Invariants: `least` never exceeds what a step costs in any tour, so a bound on it holds for every choice of nodes. The
cost of every tour is below MAX_TOTAL / 2.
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
        self.allow_for(self.cost)
        with nogil:
            self.fill_least()
        self.order_by_reach()
        with nogil:
            self.order_tasks()

    cdef int allow_for(self, vector[i64]& costs) except -1:
        """Makes `dearest` and `cost_divisor` hold for steps of these costs."""
        cdef i64 divisor = self.cost_divisor if self.dearest else 0
        cdef i64 cost
        with nogil:
            for cost in costs:
                if cost < UNREACHED:
                    self.dearest = max(self.dearest, cost)
                    while cost and divisor != 1:  # Euclid's greatest common divisor
                        divisor, cost = cost, divisor % cost
        self.cost_divisor = max(divisor, 1)
        if self.dearest >= (MAX_TOTAL >> 1) // self.size:
            raise OverflowError("the costs are too large to add up exactly over this many stops; use a coarser unit")
        return 0

    cdef int fill_least(self) except -1 nogil:
        """Fills `least`, and finds `symmetric`."""
        cdef i32 size = self.size
        cdef i32 task, other, node, next_node
        cdef i64 cost
        self.least.assign(<size_t>size * size, UNREACHED)
        for task in range(size):
            for node in range(self.first_node[task], self.end_node[task]):
                for other in range(size):
                    cost = self.least[task * size + other]
                    for next_node in range(self.first_node[other], self.end_node[other]):
                        cost = min(cost, self.cost[node * self.node_count + next_node])
                    self.least[task * size + other] = cost
        self.symmetric = not self.has_choices
        for task in range(1, size - 1):
            if self.symmetric:
                for other in range(1, task):
                    self.symmetric &= self.least[task * size + other] == self.least[other * size + task]
        return 0

    cdef int order_by_reach(self) except -1:
        """A task that cannot be reached from another must come before it."""
        cdef i32 size = self.size
        cdef i32 words = self.words
        cdef i32 task, other
        cdef vector[u64] reached = vector[u64](<size_t>size * words, 0)
        cdef bint all_steps_exist = True
        with nogil:
            for task in range(size):
                for other in range(size):
                    if self.least[task * size + other] < UNREACHED or task == other:
                        add(&reached[task * words], other)
                    elif task < size - 1 and other:
                        all_steps_exist = False
            if not all_steps_exist:
                close_transitively(reached.data(), size, words)
        if all_steps_exist:
            return 0
        for task in range(size):
            for other in range(size):
                if not has(&reached[task * words], other):
                    if has(&self.earlier[other * words], task) or not has(&reached[other * words], task):
                        raise NoWayBetween(task, other)
                    add(&self.earlier[task * words], other)
        return 0

    cdef int order_tasks(self) except -1 nogil:
        """Fills the transitive closure (`earlier`) and reduction (`predecessors`, `successors`)."""
        cdef i32 size = self.size
        cdef i32 words = self.words
        cdef i32 task, other, word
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
        cdef i32 task, candidate
        for task in order:
            while not has(done.data(), task):
                add(done.data(), task)
                served.push_back(task)
                candidate = self.next_at_site[task]
                while candidate != task and (
                    has(done.data(), candidate)
                    or not within(&self.earlier[candidate * self.words], done.data(), self.words)
                ):
                    candidate = self.next_at_site[candidate]
                task = candidate
        order.swap(served)
        return 0

    cdef i64 choose_nodes(self, vector[i32]& order, vector[i32]& node, i64 penalty) except -1 nogil:
        """Fills `node` with the best node for each task of `order`, and returns the total cost.

        A step that costs more than `penalty`, or does not exist, counts as `penalty`.
        """
        # One entry for each node of each task in order. Those of the task before are begin:end.
        cdef vector[i64] totals = vector[i64](self.end_node[0] - self.first_node[0], 0)
        cdef vector[i32] came_from = vector[i32](totals.size(), 0)
        cdef i32 begin = 0
        cdef i32 end = totals.size()
        cdef i32 position, task, entry_to_node, here, there, best
        cdef i64 step, total, least
        for position in range(1, self.size):
            entry_to_node = self.first_node[order[position - 1]] - begin
            for there in range(self.first_node[order[position]], self.end_node[order[position]]):
                least = UNREACHED
                best = begin
                for here in range(begin, end):
                    if totals[here] < least:
                        step = self.cost[(entry_to_node + here) * self.node_count + there]
                        total = totals[here] + min(step, penalty)
                        if total < least:
                            least = total
                            best = here
                totals.push_back(least)
                came_from.push_back(best)
            begin = end
            end = totals.size()
        best = begin
        for here in range(begin, end):
            if totals[here] < totals[best]:
                best = here
        least = totals[best]
        node.resize(self.size)
        for position in range(self.size - 1, -1, -1):
            task = order[position]
            end -= self.end_node[task] - self.first_node[task]
            node[task] = self.first_node[task] + best - end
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
        """The same problem from its end to its start, where task t becomes size - 1 - t.

        Its visits may leave ready tasks for later, so its best cost is at most this problem's.
        """
        cdef i32 last = self.size - 1
        cdef i32 count = self.node_count
        cdef i32 node, other
        cdef vector[i64] cost = vector[i64](self.cost.size())
        for node in range(count):
            for other in range(count):
                cost[node * count + other] = self.cost[other * count + node]
        cdef list firsts = sorted({*<list>self.first_node, count})
        site_of = {first: index for index, first in enumerate(firsts)}
        cdef vector[i32] first_node = firsts
        cdef vector[i32] site = [site_of[first] for first in <list>self.first_node][::-1]
        cdef vector[i32] before, after
        for node, other in self.precedences():
            before.push_back(last - other)
            after.push_back(last - node)
        return TourProblem(
            i32_array(site), i32_array(first_node), i64_array(cost), i32_array(before), i32_array(after), joint=False
        )
