"""Trips through stops, tables and batches of pairs, written once for the plain search and for the index.

Method: a subclass supplies two searches (`connect` and `fill_row`), and all else is built on them. `Sites` turns the
stops into the nodes that those start and end on. A trip through stops is a dynamic program whose states are the ways
to arrive at each stop.

Invariants: every search starts from `sources`. The costs there are relative to the cheapest source and stay below
MAX_TOTAL; what they have in common is added up in Python's integers, so any number of stops is exact.
"""

from wayfare.kernels.core.base cimport MAX_TOTAL, UNREACHED, check_interrupt, i32, i32_array, i64, i64_array
from wayfare.kernels.paths.sites cimport NO_STEP


class Unreachable(Exception):
    """args[0] is the position of the first stop that cannot be reached from the one before it."""


cdef class Targets:
    """The columns of a table: column c is nodes[first[c]:first[c + 1]], to each of which `costs` adds.

    With `side` 0, ways lead from the rows to the columns. With `side` 1, they lead from the columns to the rows.
    """

    def __init__(self, const i32[::1] first, const i32[::1] nodes, int side, const i64[::1] costs=None):
        self.side = side
        self.first.assign(&first[0], &first[0] + first.shape[0])
        if nodes.shape[0]:
            self.nodes.assign(&nodes[0], &nodes[0] + nodes.shape[0])
        self.costs.assign(nodes.shape[0], 0)
        if costs is not None and nodes.shape[0]:
            self.costs.assign(&costs[0], &costs[0] + nodes.shape[0])


cdef int set_free(vector[Source]& sources, Span nodes) except -1 nogil:
    """Makes `sources` these nodes, at no cost."""
    cdef i32 node
    sources.clear()
    for node in range(nodes.begin, nodes.end):
        sources.push_back(Source(0, node))
    return 0


cdef i32 cheapest_at(vector[Move]& moves, i32 node) noexcept nogil:
    """The position of the cheapest move on a node."""
    cdef i32 best = -1
    cdef i32 index
    for index in range(<i32>moves.size()):
        if moves[index].node == node and (best < 0 or moves[index].cost < moves[best].cost):
            best = index
    return best


cdef i64 take_least(vector[Source]& states) except -1 nogil:
    """Takes the least cost off all, and returns it. Only differences are carried, so many stops cannot overflow."""
    cdef i64 least = UNREACHED
    cdef size_t index
    for index in range(states.size()):
        least = min(least, states[index].cost)
    for index in range(states.size()):
        states[index].cost -= least
        if states[index].cost >= MAX_TOTAL:
            with gil:
                raise OverflowError("the cost of this trip does not fit in 64 bits")
    return least


cdef int add_leg(vector[i32]& steps, Leg leg, const i32* whole, size_t count) except -1 nogil:
    """Appends the steps of a leg, given the `count` links that it travels whole."""
    if leg.first_step != NO_STEP:
        steps.push_back(leg.first_step)
    steps.insert(steps.end(), whole, whole + count)
    if leg.last_step != NO_STEP:
        steps.push_back(leg.last_step)
    return 0


cdef int join_legs(
    Engine engine, vector[Leg]& legs, vector[vector[i32]]& paths, vector[i32]& steps, vector[i32]& steps_before
) except -1 nogil:
    """Lists the steps of all legs. Their paths are finished as one, so that no mode changes at a stop without need."""
    cdef vector[i32] whole
    cdef vector[size_t] first = vector[size_t](1, 0)
    cdef size_t leg
    cdef i32 arc
    for leg in range(legs.size()):
        first.push_back(first.back())
        for arc in paths[leg]:
            whole.push_back(arc)
            first[leg + 1] += engine.graph.step[arc] >= 0
    engine.finish_path(whole)
    for leg in range(legs.size()):
        add_leg(steps, legs[leg], whole.data() + first[leg], first[leg + 1] - first[leg])
        steps_before.push_back(steps.size())
    return 0


cdef int find_pair(
    Engine engine, Sites sites, i32 origin, i32 destination, vector[Source]& states, Leg* leg, vector[i32]* path
) except -1 nogil:
    """The best way between two sites. `states` is scratch space."""
    cdef i32 end = sites.resolve(destination)
    if sites.resolve(origin) == end:
        leg[0] = Leg(0, -1, NO_STEP, NO_STEP)
        return 0
    set_free(states, sites.departures(origin))
    return engine.find_leg(sites, states, end, sites.arrivals(end), False, leg, path)


cdef class Engine:
    """A reusable query on one graph. It belongs to one thread at a time."""

    cdef int start_on(self, Span nodes) except -1 nogil:
        return set_free(self.sources, nodes)

    cdef int end_on(self, Span nodes) except -1 nogil:
        return set_free(self.goals, nodes)

    cdef int connect(self, Meeting* meeting, vector[i32]* path) except -1 nogil:
        """Finds the best way from `sources` to `goals`. With `path`, appends its arcs and names its ends.

        A node may be listed twice in either, and then its least cost counts.
        """
        with gil:
            raise NotImplementedError

    cdef int arrival_costs(self, i32 place, vector[Source]& arrivals) except -1 nogil:
        """Lists the cost from `sources` of every arrival node of `place` that a best trip may go on from."""
        cdef Span targets = self.graph.arrivals(place)
        cdef Meeting meeting
        cdef i32 node
        arrivals.clear()
        for node in range(targets.begin, targets.end):
            self.end_on(Span(node, node + 1))
            self.connect(&meeting, NULL)
            if meeting.cost < UNREACHED:
                arrivals.push_back(Source(meeting.cost, node))
        return 0

    cdef int fill_row(self, Targets targets, i64* row) except -1 nogil:
        """The least cost between `sources` and each column."""
        with gil:
            raise NotImplementedError

    cdef int finish_path(self, vector[i32]& path) except -1 nogil:
        """Turns a path of arcs into the steps of its links, without needless changes of mode."""
        self.graph.avoid_idle_changes(path, self.allowed_modes.data() if self.allowed_modes.size() else NULL)
        return self.graph.keep_links(path)

    cdef int leave(self, Sites sites, vector[Source]& states, bint free_change) except -1 nogil:
        """Sets `sources` to the nodes on which a trip goes on from a stop, given its cost in each state there."""
        cdef Source state
        cdef size_t index
        self.exits.clear()
        self.exit_states.clear()
        self.sources.clear()
        for state in states:
            sites.exits(state.node, free_change, self.exits)
            for index in range(self.sources.size(), self.exits.size()):
                self.exits[index].cost += state.cost
                self.exit_states.push_back(state.node)
                self.sources.push_back(Source(self.exits[index].cost, self.exits[index].node))
        return 0

    cdef int find_leg(
        self, Sites sites, vector[Source]& states, i32 site, Span ends, bint free_change, Leg* leg, vector[i32]* path
    ) except -1 nogil:
        """The best way from `states` to any of `ends`, which are states of `site`. Without `path`, only its cost."""
        cdef Meeting meeting
        cdef Move move
        cdef Source state
        cdef i32 end, exit
        self.leave(sites, states, free_change)
        self.entries.clear()
        self.goals.clear()
        for end in range(ends.begin, ends.end):
            sites.entries(end, self.entries)
        for move in self.entries:
            self.goals.push_back(Source(move.cost, move.node))
        self.connect(&meeting, path)
        leg[0] = Leg(meeting.cost, -1, NO_STEP, NO_STEP)
        if path and meeting.cost < UNREACHED:
            exit = cheapest_at(self.exits, meeting.first)
            leg.state = self.exit_states[exit]
            leg.first_step = self.exits[exit].step
            leg.last_step = self.entries[cheapest_at(self.entries, meeting.last)].step
        for state in states:
            self.entries.clear()
            sites.shortcuts(state.node, site, free_change, self.entries)
            for move in self.entries:
                if ends.begin <= move.node < ends.end and state.cost + move.cost <= leg.cost:
                    leg[0] = Leg(state.cost + move.cost, state.node, move.step, NO_STEP)
                    if path:
                        path.clear()
        return 0

    cdef int ways_to_arrive(
        self, Sites sites, vector[Source]& states, i32 site, bint free_change, vector[Source]& arrivals
    ) except -1 nogil:
        """Lists the cost from `states` of every state of `site` that a best trip may go on from."""
        cdef Span ends = sites.arrivals(site)
        cdef Leg leg
        cdef i32 end
        if site < self.graph.place_count:
            self.leave(sites, states, free_change)
            return self.arrival_costs(site, arrivals)
        arrivals.clear()
        for end in range(ends.begin, ends.end):
            self.find_leg(sites, states, site, Span(end, end + 1), free_change, &leg, NULL)
            if leg.cost < UNREACHED:
                arrivals.push_back(Source(leg.cost, end))
        return 0

    def through(self, const i32[::1] stops, bint free_change, Sites sites=None):
        """The best trip through sites in order: its cost, its steps, and the number of steps before each stop.

        How a trip arrives at one stop sets the price of leaving it, so the cost of every way to arrive is carried
        forward, and the paths are chosen backward from the end.
        """
        cdef Py_ssize_t count = stops.shape[0]
        cdef Py_ssize_t stop, index
        cdef vector[i32] at  # the position of each stop
        cdef vector[vector[Source]] starts = vector[vector[Source]](count)  # the states that the leg to a stop leaves
        cdef vector[Source] states
        cdef vector[vector[i32]] paths = vector[vector[i32]](count)
        cdef vector[Leg] legs = vector[Leg](count, Leg(0, -1, NO_STEP, NO_STEP))
        cdef vector[i64] paid = vector[i64](count, 0)
        cdef vector[i32] steps, steps_before
        cdef Py_ssize_t open_from = 1  # the first stop whose leg has no path yet
        cdef Py_ssize_t failed = 0  # the stop that cannot be reached; the start never fails
        cdef Span ends
        if sites is None:
            sites = Sites(self.graph)
        with nogil:
            for stop in range(count):
                at.push_back(sites.resolve(stops[stop]))
            set_free(states, sites.departures(at[0]))
            for stop in range(1, count):
                if stop % 16 == 0:
                    check_interrupt()
                starts[stop] = states
                if stop + 1 < count and sites.arrival_matters(at[stop], free_change):
                    if at[stop] == at[stop - 1]:
                        continue
                    self.ways_to_arrive(sites, starts[stop], at[stop], free_change, states)
                    if states.empty():
                        failed = stop
                        break
                    paid[stop] = take_least(states)
                    continue
                # Nothing after this stop depends on how it is reached: settle all legs up to it.
                ends = sites.arrivals(at[stop])
                for index in range(stop, open_from - 1, -1):
                    if at[index] == at[index - 1]:
                        continue
                    self.find_leg(sites, starts[index], at[index], ends, free_change, &legs[index], &paths[index])
                    if legs[index].cost >= UNREACHED:
                        failed = index
                        break
                    if index == stop:
                        paid[stop] = legs[index].cost
                    ends = Span(legs[index].state, legs[index].state + 1)
                if failed:
                    break
                open_from = stop + 1
                set_free(states, sites.departures(at[stop]))
            if not failed:
                join_legs(self, legs, paths, steps, steps_before)
        if failed:
            raise Unreachable(failed)
        return sum(<list>paid), i32_array(steps), i32_array(steps_before)

    def aim(self, const i32[::1] first, const i32[::1] nodes, int side=0, const i64[::1] costs=None, size_t rows=1):
        """Targets for `table`, which all searches of this kind on this graph can share, for about so many rows."""
        return Targets(first, nodes, side, costs)

    def table(
        self, const i32[::1] first, const i32[::1] nodes, Targets targets not None, i64[::1] costs,
        const i64[::1] paid=None,
    ):
        """Fills `costs`, row by row. Row r stands for nodes[first[r]:first[r + 1]], to each of which `paid` adds."""
        cdef Py_ssize_t columns = targets.first.size() - 1
        cdef Py_ssize_t row, index
        cdef bint all_free = paid is None
        if columns == 0:
            return
        with nogil:
            for row in range(first.shape[0] - 1):
                self.sources.clear()
                for index in range(first[row], first[row + 1]):
                    self.sources.push_back(Source(0 if all_free else paid[index], nodes[index]))
                self.fill_row(targets, &costs[row * columns])

    def pairs(self, const i32[::1] origins, const i32[::1] destinations, bint with_steps, Sites sites=None):
        """The cost of each pair of sites, and its steps as steps[first[pair]:first[pair + 1]].

        Returns (costs, first, steps). A site of -1 is unknown, and its pair costs UNREACHED.
        """
        cdef vector[i64] costs = vector[i64](origins.shape[0], UNREACHED)
        cdef vector[i64] first = vector[i64](1, 0)
        cdef vector[i32] steps, path
        cdef vector[Source] states
        cdef Py_ssize_t pair
        cdef Leg leg
        if sites is None:
            sites = Sites(self.graph)
        with nogil:
            for pair in range(origins.shape[0]):
                if origins[pair] >= 0 and destinations[pair] >= 0:
                    path.clear()
                    find_pair(self, sites, origins[pair], destinations[pair], states, &leg,
                              &path if with_steps else NULL)
                    costs[pair] = leg.cost
                    if with_steps:
                        self.finish_path(path)
                        add_leg(steps, leg, path.data(), path.size())
                first.push_back(steps.size())
        return i64_array(costs), i64_array(first), i32_array(steps)

    def cost_between(self, i32 origin, i32 destination, Sites sites not None):
        """The cost of one pair of sites, or UNREACHED. It keeps the GIL, and so is for searches on an index."""
        cdef vector[Source] states
        cdef Leg leg
        find_pair(self, sites, origin, destination, states, &leg, NULL)
        return leg.cost

    def steps_between(self, i32 origin, i32 destination, Sites sites not None):
        """The steps of the way that `cost_between` prices."""
        cdef vector[Source] states
        cdef vector[i32] steps, path
        cdef Leg leg
        find_pair(self, sites, origin, destination, states, &leg, &path)
        self.finish_path(path)
        add_leg(steps, leg, path.data(), path.size())
        return i32_array(steps)
