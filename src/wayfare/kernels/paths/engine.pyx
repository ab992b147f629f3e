"""What a search must offer, so that trips through stops are written once for the plain search and the index."""

from wayfare.kernels.core.base cimport MAX_TOTAL, UNREACHED, check_interrupt, i32, i32_array, i64, i64_array


class Unreachable(Exception):
    """args[0] is the position of the first stop that cannot be reached from the one before it."""


cdef class Targets:
    """The columns of a table: column c is nodes[first[c]:first[c + 1]]. On side 1, ways lead from them to the rows."""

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
        self.graph.avoid_idle_changes(path, self.allowed_modes.data() if self.allowed_modes.size() else NULL)
        return self.graph.keep_links(path)

    def through(self, const i32[::1] stops, bint free_change):
        """The best trip through places in order: its cost, its steps, and the number of steps before each stop.

        The mode of arrival at one stop sets the price of leaving it, so the cost of every way to arrive is carried
        forward, and the paths are chosen backward from the end.
        """
        cdef StateGraph graph = self.graph
        cdef Py_ssize_t count = stops.shape[0], stop, index
        cdef vector[vector[Source]] starts = vector[vector[Source]](count)
        cdef vector[vector[i32]] paths = vector[vector[i32]](count)
        cdef vector[i64] paid = vector[i64](count, 0)
        cdef vector[i32] steps, steps_before
        cdef Py_ssize_t open_from = 1, failed = 0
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
                    self.arrival_costs(stops[stop], starts[0])
                    self.sources = starts[0]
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
                    index = steps_before.back() if stop else 0
                    for arc in paths[stop]:
                        index += graph.step[arc] >= 0
                    steps_before.push_back(index)
                self.finish_path(steps)
        if failed:
            raise Unreachable(failed)
        return sum(<list>paid), i32_array(steps), i32_array(steps_before)

    def aim(self, const i32[::1] first, const i32[::1] nodes, int side=0):
        """Targets for `table`, which all searches of this kind on this graph can share."""
        return Targets(first, nodes, side)

    def table(self, const i32[::1] first, const i32[::1] nodes, Targets targets not None, i64[::1] costs):
        """Fills `costs`, row by row. Row r stands for nodes[first[r]:first[r + 1]]."""
        cdef Py_ssize_t columns = targets.first.size() - 1, row, index
        with nogil:
            for row in range(first.shape[0] - 1 if columns else 0):
                self.sources.clear()
                for index in range(first[row], first[row + 1]):
                    self.sources.push_back(Source(0, nodes[index]))
                self.fill_row(targets, &costs[row * columns])

    def pairs(self, const i32[::1] origins, const i32[::1] destinations, bint with_steps):
        """The cost of each pair of places, and its steps as steps[first[pair]:first[pair + 1]]. A place may be -1."""
        cdef vector[i64] costs = vector[i64](origins.shape[0], UNREACHED), first = vector[i64](1, 0)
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
