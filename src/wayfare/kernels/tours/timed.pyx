"""The ordering problem of a tour with opening hours and loads.

As in `TourProblem`, tasks are done at sites, on any of the site's nodes. Here each task also has hours, a stay and a
load, and between two nodes there may be several ways: each is dearer than the one before, and quicker.

Method: an order is priced by a shortest path with one resource. For each node of each task in turn, it keeps the
arrivals that no other beats in both cost and time.

Invariants: waiting is free, so an earlier arrival is never worse. All amounts are whole numbers. An order may leave out
tasks, but not the first or the last.

Paper: Desrochers and Soumis, "A generalized permanent labelling algorithm for the shortest path problem with time
windows", 1988.
"""

cimport cython

from wayfare.kernels.core.base cimport UNREACHED, i32, i32_array, i64
from wayfare.kernels.tours.problem cimport add, close_transitively


@cython.final
cdef class WayTable:
    """Immutable. The ways between each two nodes, cheapest first. A pair without a way cannot be travelled."""

    def __init__(self, const i32[::1] first_node, const i32[::1] first_way, const i64[::1] cost, const i64[::1] time):
        self.node_count = first_node[first_node.shape[0] - 1]
        self.first_node.assign(&first_node[0], &first_node[0] + first_node.shape[0])
        self.first_way.assign(&first_way[0], &first_way[0] + first_way.shape[0])
        self.cost.assign(&cost[0], &cost[0] + cost.shape[0])
        self.time.assign(&time[0], &time[0] + time.shape[0])


@cython.final
cdef class TimedProblem:
    """Immutable. `needs` has a row for each task, with the fields of `Need`. `before` and `after` hold no cycle."""

    def __init__(
        self,
        WayTable ways not None,
        const i32[::1] site,
        const i64[:, ::1] needs,
        i64 capacity,
        const i32[::1] before,
        const i32[::1] after,
    ):
        cdef i32 task
        cdef Py_ssize_t pair
        self.ways = ways
        self.size = site.shape[0]
        self.words = (self.size + 63) // 64
        self.capacity = capacity
        self.constrained = before.shape[0] > 0
        self.earlier.assign(<size_t>self.size * self.words, 0)
        for task in range(self.size):
            self.site.push_back(site[task])
            self.first_node.push_back(ways.first_node[site[task]])
            self.end_node.push_back(ways.first_node[site[task] + 1])
            self.needs.push_back(Need(needs[task, 0], needs[task, 1], needs[task, 2], needs[task, 3], needs[task, 4]))
            if task:
                add(&self.earlier[task * self.words], 0)
                add(&self.earlier[(self.size - 1) * self.words], task - 1)
        for pair in range(before.shape[0]):
            add(&self.earlier[after[pair] * self.words], before[pair])
        close_transitively(self.earlier.data(), self.size, self.words)

    cdef bint fits_load(self, vector[i32]& order) noexcept nogil:
        cdef i64 load = 0
        cdef i32 task
        for task in order:
            load += self.needs[task].carried
        for task in order:
            load += self.needs[task].loaded - self.needs[task].carried
            if load > self.capacity:
                return False
        return True

    cdef i64 follow(self, vector[i32]& order, vector[Arrival]& chosen) except -1 nogil:
        """The least cost of an order, or UNREACHED if it does not fit. Fills `chosen` with an arrival for each task."""
        cdef vector[Arrival] arrivals  # those at the task before are begin:end
        cdef size_t begin = 0
        cdef size_t end, position, node_begin, index, best
        cdef i32 node, pair, way
        cdef i64 time, stay
        cdef Need need = self.needs[0]
        cdef Arrival last
        if need.open > need.close or not self.fits_load(order):
            return UNREACHED
        for node in range(self.first_node[0], self.end_node[0]):
            arrivals.push_back(Arrival(cost=0, time=need.open, node=node, way=-1, parent=-1))
        for position in range(1, order.size()):
            end = arrivals.size()
            stay = need.stay
            need = self.needs[order[position]]
            for node in range(self.first_node[order[position]], self.end_node[order[position]]):
                node_begin = arrivals.size()
                for index in range(begin, end):
                    last = arrivals[index]
                    pair = last.node * self.ways.node_count + node
                    for way in range(self.ways.first_way[pair], self.ways.first_way[pair + 1]):
                        time = max(last.time + stay + self.ways.time[way], need.open)
                        if time <= need.close:
                            arrivals.push_back(Arrival(last.cost + self.ways.cost[way], time, node, way, <i32>index))
                keep_unbeaten(arrivals, node_begin)
            begin = end
            if begin == arrivals.size():
                return UNREACHED
        best = begin
        for index in range(begin, arrivals.size()):
            if cheaper_or_earlier(arrivals[index], arrivals[best]):
                best = index
        chosen.resize(order.size())
        for position in reversed(range(order.size())):
            chosen[position] = arrivals[best]
            best = arrivals[best].parent
        return chosen.back().cost

    def price(self, const i32[::1] order):
        """The cost of an order that keeps the precedences, the node of each task, and the way to each but the first.

        The cost is UNREACHED, and the lists are empty, if the order breaks the hours or the capacity.
        """
        cdef vector[i32] tasks, nodes, ways
        cdef vector[Arrival] chosen
        cdef Arrival arrival
        cdef i64 cost
        tasks.assign(&order[0], &order[0] + order.shape[0])
        with nogil:
            cost = self.follow(tasks, chosen)
            for arrival in chosen:
                nodes.push_back(arrival.node)
                if arrival.way >= 0:
                    ways.push_back(arrival.way)
        return cost, i32_array(nodes), i32_array(ways)
