"""Trips through stops, tables and batches of pairs, written once for the plain search and for the index.

Method: a subclass supplies three searches (`connect`, `arrival_costs` and `fill_row`), and all else is built on them.
A trip through stops is a dynamic program whose states are the ways to arrive at each stop.

Invariants: every search starts from `sources`. The costs there are relative to the cheapest source and stay below
MAX_TOTAL; what they have in common is added up in Python's integers, so any number of stops is exact.
"""

from wayfare.kernels.core.base cimport MAX_TOTAL, UNREACHED, check_interrupt, i32, i32_array, i64, i64_array


class Unreachable(Exception):
    """args[0] is the position of the first stop that cannot be reached from the one before it."""


cdef class Targets:
    """The columns of a table: column c is nodes[first[c]:first[c + 1]].

    With `side` 0, ways lead from the rows to the columns. With `side` 1, they lead from the columns to the rows.
    """

    def __init__(self, const i32[::1] first, const i32[::1] nodes, int side):
        self.side = side
        self.first.assign(&first[0], &first[0] + first.shape[0])
        if nodes.shape[0]:
            self.nodes.assign(&nodes[0], &nodes[0] + nodes.shape[0])


cdef class Engine:
    """A reusable query on one graph. It belongs to one thread at a time."""

    cdef int start_on(self, Span nodes) except -1 nogil:
        cdef i32 node
        self.sources.clear()
        for node in range(nodes.begin, nodes.end):
            self.sources.push_back(Source(0, node))
        return 0

    cdef int connect(self, Span targets, Meeting* meeting, vector[i32]* path) except -1 nogil:
        """Finds the best way from `sources` to any target. With `path`, appends its arcs and names its ends."""
        with gil:
            raise NotImplementedError

    cdef int arrival_costs(self, i32 place, vector[Source]& arrivals) except -1 nogil:
        """Lists the cost from `sources` of every arrival node of `place` that a best trip may go on from."""
        with gil:
            raise NotImplementedError

    cdef int fill_row(self, Targets targets, i64* row) except -1 nogil:
        """The least cost between `sources` and each column."""
        with gil:
            raise NotImplementedError

    cdef int finish_path(self, vector[i32]& path) except -1 nogil:
        """Turns a path of arcs into the steps of its links, without needless changes of mode."""
        self.graph.avoid_idle_changes(path, self.allowed_modes.data() if self.allowed_modes.size() else NULL)
        return self.graph.keep_links(path)

    def through(self, const i32[::1] stops, bint free_change):
        """The best trip through places in order: its cost, its steps, and the number of steps before each stop.

        The mode of arrival at one stop sets the price of leaving it, so the cost of every way to arrive is carried
        forward, and the paths are chosen backward from the end.
        """
        cdef StateGraph graph = self.graph
        cdef Py_ssize_t count = stops.shape[0]
        cdef Py_ssize_t stop, index
        cdef vector[vector[Source]] starts = vector[vector[Source]](count)  # the sources of the leg to each stop
        cdef vector[Source] arrivals
        cdef vector[vector[i32]] paths = vector[vector[i32]](count)
        cdef vector[i64] paid = vector[i64](count, 0)
        cdef vector[i32] steps, steps_before
        cdef Py_ssize_t open_from = 1  # the first stop whose leg has no path yet
        cdef Py_ssize_t failed = 0  # the stop that cannot be reached; the start never fails
        cdef i32 link_count = 0
        cdef Meeting meeting
        cdef Span targets
        cdef Source* source
        cdef i32 arc
        with nogil:
            self.start_on(graph.departures(stops[0]))
            for stop in range(1, count):
                if stop % 16 == 0:
                    check_interrupt()
                starts[stop] = self.sources
                targets = graph.arrivals(stops[stop])
                if stop + 1 < count and not free_change and targets.end - targets.begin > 1:
                    if stops[stop] == stops[stop - 1]:
                        continue
                    self.arrival_costs(stops[stop], arrivals)
                    self.sources = arrivals
                    if self.sources.empty():
                        failed = stop
                        break
                    # Only differences are carried, so that many stops cannot overflow.
                    paid[stop] = UNREACHED
                    for index in range(<Py_ssize_t>self.sources.size()):
                        paid[stop] = min(paid[stop], self.sources[index].cost)
                    for index in range(<Py_ssize_t>self.sources.size()):
                        source = &self.sources[index]
                        source.cost -= paid[stop]
                        if source.cost >= MAX_TOTAL:
                            with gil:
                                raise OverflowError("the cost of this trip does not fit in 64 bits")
                    continue
                # Nothing after this stop depends on how it is reached: settle all legs up to it.
                for index in range(stop, open_from - 1, -1):
                    if stops[index] == stops[index - 1]:
                        continue
                    self.sources = starts[index]
                    self.connect(targets, &meeting, &paths[index])
                    if meeting.cost >= UNREACHED:
                        failed = index
                        break
                    if index == stop:
                        paid[stop] = meeting.cost
                    targets = Span(meeting.first, meeting.first + 1)
                if failed:
                    break
                open_from = stop + 1
                self.start_on(graph.departures(stops[stop]))
            if not failed:
                for stop in range(count):
                    for arc in paths[stop]:
                        steps.push_back(arc)
                        if graph.step[arc] >= 0:
                            link_count += 1
                    steps_before.push_back(link_count)
                self.finish_path(steps)
        if failed:
            raise Unreachable(failed)
        return sum(<list>paid), i32_array(steps), i32_array(steps_before)

    def aim(self, const i32[::1] first, const i32[::1] nodes, int side=0):
        """Targets for `table`, which all searches of this kind on this graph can share."""
        return Targets(first, nodes, side)

    def table(self, const i32[::1] first, const i32[::1] nodes, Targets targets not None, i64[::1] costs):
        """Fills `costs`, row by row. Row r stands for nodes[first[r]:first[r + 1]]."""
        cdef Py_ssize_t columns = targets.first.size() - 1
        cdef Py_ssize_t row, index
        if columns == 0:
            return
        with nogil:
            for row in range(first.shape[0] - 1):
                self.sources.clear()
                for index in range(first[row], first[row + 1]):
                    self.sources.push_back(Source(0, nodes[index]))
                self.fill_row(targets, &costs[row * columns])

    def pairs(self, const i32[::1] origins, const i32[::1] destinations, bint with_steps):
        """The cost of each pair of places, and its steps as steps[first[pair]:first[pair + 1]].

        Returns (costs, first, steps). A place of -1 is unknown, and its pair costs UNREACHED.
        """
        cdef vector[i64] costs = vector[i64](origins.shape[0], UNREACHED)
        cdef vector[i64] first = vector[i64](1, 0)
        cdef vector[i32] steps, path
        cdef Py_ssize_t pair
        cdef Meeting meeting
        with nogil:
            for pair in range(origins.shape[0]):
                if origins[pair] == destinations[pair] >= 0:
                    costs[pair] = 0
                elif origins[pair] >= 0 and destinations[pair] >= 0:
                    path.clear()
                    self.start_on(self.graph.departures(origins[pair]))
                    self.connect(self.graph.arrivals(destinations[pair]), &meeting, &path if with_steps else NULL)
                    costs[pair] = meeting.cost
                    self.finish_path(path)
                    steps.insert(steps.end(), path.begin(), path.end())
                first.push_back(steps.size())
        return i64_array(costs), i64_array(first), i32_array(steps)
