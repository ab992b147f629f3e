"""Where the trips of one question stop: at places, and at points that lie part-way along links.

Method: the graph is left as it is. A point has states of its own, numbered after the graph's nodes, and moves that lead
between those and the nodes at the ends of its links. A search starts on the nodes that a stop's moves lead to, with
their costs, and ends likewise. Two points on one link also have a shortcut that passes no node.

Invariants: site s is place s, or else point s - place_count. Only a trip that stops at a point can turn round there.
The parts of a link add up to exactly its amount, however it is cut.
"""

cimport cython
from cython.operator cimport dereference
from libc.math cimport llrint
from libcpp.algorithm cimport lower_bound, sort
from libcpp.map cimport map

from wayfare.kernels.core.base cimport UNREACHED, copy_out, i32_array, i64_array, u8
from wayfare.kernels.paths.rules cimport ANY
from wayfare.kernels.paths.states cimport Onward
from wayfare.kernels.paths.turns cimport FORBIDDEN, NO_HISTORY

ctypedef vector[pair[i32, i32]].iterator PairIterator


cdef inline i64 part_of(i64 amount, double begin, double end) noexcept nogil:
    """The amount of the stretch between two shares of a link."""
    if amount >= UNREACHED:
        return UNREACHED
    cdef i64 to_begin = amount if begin >= 1 else llrint(amount * begin)
    cdef i64 to_end = amount if end >= 1 else llrint(amount * end)
    return max(to_begin, to_end) - min(to_begin, to_end)


def parts_of(const i64[::1] amounts, const double[::1] begin, const double[::1] end):
    """For each amount, the part between two shares of it."""
    cdef vector[i64] parts = vector[i64](amounts.shape[0])
    cdef Py_ssize_t index
    for index in range(amounts.shape[0]):
        parts[index] = part_of(amounts[index], begin[index], end[index])
    return i64_array(parts)


@cython.final
cdef class Sites:
    """The places of a graph. Points are added before any search uses it."""

    def __init__(self, StateGraph graph not None):
        self.graph = graph
        self.first_join.push_back(0)
        self.first_standing.push_back(0)

    def add_points(
        self,
        const i32[::1] place,
        const i32[::1] first,
        const i32[::1] link,
        const double[::1] share,
        const i32[::1] tail,
        const i32[::1] head,
        const u8[::1] two_way,
        const i64[::1] weight,
    ):
        """Point p stands for place[p]. Where that is -1, it lies on link[first[p]:first[p + 1]], at those shares.

        The last four arguments describe all links of the network.
        """
        cdef map[pair[i32, double], i32] site_at
        cdef pair[i32, double] position
        cdef i32 point, site, index, own
        with nogil:
            for point in range(place.shape[0]):
                site = self.graph.place_count + self.same.size()
                if place[point] >= 0:
                    self.same.push_back(place[point])
                else:
                    position = pair[i32, double](link[first[point]], share[first[point]])
                    if site_at.count(position) == 0:
                        site_at[position] = site
                    self.same.push_back(site_at[position])
                if self.same.back() == site:
                    for index in range(first[point], first[point + 1]):
                        own = link[index]
                        self.joins.push_back(Join(share[index], weight[own], own, tail[own], head[own], two_way[own]))
                self.first_join.push_back(self.joins.size())
                self.add_standings(site - self.graph.place_count)

    cdef int add_standings(self, i32 point) except -1 nogil:
        """Lists each mode and history in which a trip can arrive, and then the same histories without a mode."""
        cdef i32 begin = self.standings.size()
        cdef i32 index, against, node, history, step
        cdef Join join
        cdef Span nodes
        cdef Standing standing
        self.first_standing.push_back(begin)
        for index in range(self.first_join[point], self.first_join[point + 1]):
            join = self.joins[index]
            for against in range(1 + join.two_way):
                step = 2 * join.link + against
                nodes = self.graph.arrivals(join.head if against else join.tail)
                for node in range(nodes.begin, nodes.end):
                    history = self.graph.turns.after(self.graph.history_of(node), step)
                    if history != FORBIDDEN:
                        standing = self.standing_after(point, step, history)
                        if self.find_standing(standing) < 0:
                            self.standings.push_back(standing)
                            self.first_standing[point + 1] += 1
        self.arrival_count.push_back(self.standings.size() - begin)
        for index in range(begin, begin + self.arrival_count.back()):
            standing = self.standings[index]
            standing.mode = ANY
            if self.find_standing(standing) < 0:
                self.standings.push_back(standing)
                self.first_standing[point + 1] += 1
        return 0

    cdef i32 find_standing(self, Standing wanted) noexcept nogil:
        """Its state, or -1."""
        cdef Standing known
        cdef i32 index
        for index in range(self.first_standing[wanted.point], self.first_standing[wanted.point + 1]):
            known = self.standings[index]
            if known.mode == wanted.mode and known.step == wanted.step and known.history == wanted.history:
                return self.graph.node_count + index
        return -1

    cdef Standing standing_after(self, i32 point, i32 step, i32 history) noexcept nogil:
        """How a trip stands at a point that it reaches on `step`, given its history with that step."""
        if history == self.graph.turns.after(NO_HISTORY, step):
            return Standing(point, self.graph.mode_of_step(step), NO_STEP, NO_HISTORY)
        return Standing(point, self.graph.mode_of_step(step), step, history)

    cdef Standing standing_of(self, i32 state) noexcept nogil:
        """The mode and the history of any state. A node of the graph has the point -1."""
        if state < self.graph.node_count:
            return Standing(-1, self.graph.mode_of(state), NO_STEP, self.graph.history_of(state))
        return self.standings[state - self.graph.node_count]

    cdef i32 resolve(self, i32 site) noexcept nogil:
        """The one site that stands for all at its position."""
        return site if site < self.graph.place_count else self.same[site - self.graph.place_count]

    cdef Span arrivals(self, i32 site) noexcept nogil:
        site = self.resolve(site)
        cdef i32 point = site - self.graph.place_count
        if point < 0:
            return self.graph.arrivals(site)
        cdef i32 first = self.graph.node_count + self.first_standing[point]
        return Span(first, first + self.arrival_count[point])

    cdef Span departures(self, i32 site) noexcept nogil:
        site = self.resolve(site)
        if site < self.graph.place_count:
            return self.graph.departures(site)
        cdef i32 state = self.find_standing(Standing(site - self.graph.place_count, ANY, NO_STEP, NO_HISTORY))
        return Span(state, state + 1)

    cdef bint arrival_matters(self, i32 site, bint free_change) noexcept nogil:
        """Whether the way on from a stop depends on how it was reached."""
        cdef Span states = self.arrivals(site)
        cdef i32 state
        for state in range(states.begin + 1, states.end):
            if not free_change or self.standing_of(state).history != NO_HISTORY:
                return True
        return False

    cdef i64 change_cost(self, Standing standing, i32 step, bint free_change) noexcept nogil:
        if free_change or standing.mode == ANY:
            return 0
        return self.graph.rules.cost_of(self.graph.rules.find(ANY, standing.mode, self.graph.mode_of_step(step)))

    cdef i32 history_on(self, Standing standing, i32 step) noexcept nogil:
        """The history of a trip that leaves a point on `step`."""
        return standing.history if standing.step == step else self.graph.turns.after(NO_HISTORY, step)

    cdef int exits(self, i32 state, bint free_change, vector[Move]& moves) except -1 nogil:
        """Appends the moves by which a trip that has stopped in `state` goes on to a node."""
        cdef Standing standing = self.standing_of(state)
        cdef vector[Onward] ways
        cdef Onward way
        cdef Join join
        cdef i32 index, against, step, node
        cdef i64 change
        if standing.point < 0:
            if not free_change and not self.graph.is_dead_end(state):
                moves.push_back(Move(0, state, NO_STEP))
                return 0
            self.graph.onward(state, free_change, ways)
            for way in ways:
                moves.push_back(Move(way.cost, way.node, NO_STEP))
            return 0
        for index in range(self.first_join[standing.point], self.first_join[standing.point + 1]):
            join = self.joins[index]
            for against in range(1 + join.two_way):
                step = 2 * join.link + against
                change = self.change_cost(standing, step, free_change)
                if change < UNREACHED:
                    node = self.graph.entering_node(
                        join.tail if against else join.head,
                        self.history_on(standing, step),
                        self.graph.mode_of_step(step),
                    )
                    moves.push_back(Move(change + part_of(join.weight, join.share, 1 - against), node, step))
        return 0

    cdef int entries(self, i32 state, vector[Move]& moves) except -1 nogil:
        """Appends the moves by which a trip arrives in `state` from a node."""
        cdef i32 point = self.standing_of(state).point
        cdef i32 index, against, step, mode, place, node, history, start
        cdef Join join
        cdef Span nodes
        if point < 0:
            moves.push_back(Move(0, state, NO_STEP))
            return 0
        for index in range(self.first_join[point], self.first_join[point + 1]):
            join = self.joins[index]
            for against in range(1 + join.two_way):
                step = 2 * join.link + against
                mode = self.graph.mode_of_step(step)
                place = join.head if against else join.tail
                nodes = self.graph.arrivals(place)
                # One arrival node for each history: the last that has none, and all after it.
                for node in range(nodes.begin + self.graph.mode_count[place] - 1, nodes.end):
                    history = self.graph.turns.after(self.graph.history_of(node), step)
                    if history != FORBIDDEN and self.find_standing(self.standing_after(point, step, history)) == state:
                        start = self.graph.leaving_node(place, self.graph.history_of(node), mode)
                        moves.push_back(Move(part_of(join.weight, against, join.share), start, step))
        return 0

    cdef int shortcuts(self, i32 state, i32 site, bint free_change, vector[Move]& moves) except -1 nogil:
        """Appends the moves from `state` along one link to the states of another site."""
        cdef Standing standing = self.standing_of(state)
        cdef i32 point = site - self.graph.place_count
        cdef i32 index, other, step, reached
        cdef Join here, there
        cdef i64 change
        if standing.point < 0 or point < 0:
            return 0
        for index in range(self.first_join[standing.point], self.first_join[standing.point + 1]):
            here = self.joins[index]
            for other in range(self.first_join[point], self.first_join[point + 1]):
                there = self.joins[other]
                if here.link != there.link or (there.share < here.share and not here.two_way):
                    continue
                step = 2 * here.link + (there.share < here.share)
                change = self.change_cost(standing, step, free_change)
                if change < UNREACHED:
                    reached = self.find_standing(self.standing_after(point, step, self.history_on(standing, step)))
                    moves.push_back(Move(change + part_of(here.weight, here.share, there.share), reached, step))
        return 0

    cdef int stays(self, i32 state, vector[Move]& moves) except -1 nogil:
        """Appends a free move to each way to arrive that `state` stands for."""
        cdef Standing own = self.standing_of(state)
        cdef i32 site = self.graph.node_place[state] if own.point < 0 else self.graph.place_count + own.point
        cdef Span states = self.arrivals(site)
        cdef Standing other
        cdef i32 arrival
        for arrival in range(states.begin, states.end):
            other = self.standing_of(arrival)
            if other.history == own.history and (own.mode == ANY or own.mode == other.mode):
                moves.push_back(Move(0, arrival, NO_STEP))
        return 0

    cdef int neighbours(self, i32 state, vector[pair[i32, i32]]& by_link, vector[Move]& moves) except -1 nogil:
        """Appends the shortcuts to all other points. `by_link` is the sorted (link, point) of every join."""
        cdef i32 point = self.standing_of(state).point
        cdef i32 index, link
        cdef PairIterator found
        if point < 0:
            return 0
        for index in range(self.first_join[point], self.first_join[point + 1]):
            link = self.joins[index].link
            found = lower_bound(by_link.begin(), by_link.end(), pair[i32, i32](link, 0))
            while found != by_link.end() and dereference(found).first == link:
                if dereference(found).second != point:
                    self.shortcuts(state, self.graph.place_count + dereference(found).second, False, moves)
                found += 1
        return 0

    cdef double share_on(self, i32 site, i32 link, double otherwise) noexcept nogil:
        cdef i32 point = self.resolve(site) - self.graph.place_count
        cdef i32 index
        if point >= 0:
            for index in range(self.first_join[point], self.first_join[point + 1]):
                if self.joins[index].link == link:
                    return self.joins[index].share
        return otherwise

    def position_of(self, i32 site):
        """The place that a site stands for, or else the first point at its position."""
        return self.resolve(site)

    def ways_to_stop(self, i32 site, bint free_change):
        """For each way to stop that leaves a trip other choices: the states to arrive in, and those to go on from."""
        cdef Span states = self.arrivals(site)
        cdef Span onward
        cdef Standing standing
        cdef i32 state
        if not free_change:
            return [([state], [state]) for state in range(states.begin, states.end)]
        arriving = {}
        for state in range(states.begin, states.end):
            standing = self.standing_of(state)
            if standing.point < 0:
                onward = self.graph.free_departures(state)
            else:
                standing.mode = ANY
                onward.begin = self.find_standing(standing)
                onward.end = onward.begin + 1
            arriving.setdefault(range(onward.begin, onward.end), []).append(state)
        return [(arrivals, leaving) for leaving, arrivals in arriving.items()]

    def states_of(self, const i32[::1] sites, bint leaving):
        """The states to start or to arrive in: those of sites[s] are states[first[s]:first[s + 1]]."""
        cdef vector[i32] first = vector[i32](1, 0)
        cdef vector[i32] states
        cdef Py_ssize_t index
        cdef Span span
        cdef i32 state
        for index in range(sites.shape[0]):
            span = self.departures(sites[index]) if leaving else self.arrivals(sites[index])
            for state in range(span.begin, span.end):
                states.push_back(state)
            first.push_back(states.size())
        return i32_array(first), i32_array(states)

    def nodes_for(self, const i32[::1] first, const i32[::1] states, bint leaving):
        """Groups of states as groups of the nodes that they are left or entered by: (first, nodes, costs)."""
        cdef vector[i32] first_node = vector[i32](1, 0)
        cdef vector[i32] nodes
        cdef vector[i64] costs
        cdef vector[Move] moves
        cdef Move move
        cdef i32 group, index
        for group in range(first.shape[0] - 1):
            moves.clear()
            for index in range(first[group], first[group + 1]):
                if leaving:
                    self.exits(states[index], False, moves)
                else:
                    self.entries(states[index], moves)
            for move in moves:
                nodes.push_back(move.node)
                costs.push_back(move.cost)
            first_node.push_back(nodes.size())
        return i32_array(first_node), i32_array(nodes), i64_array(costs)

    def add_shortcuts(
        self,
        const i32[::1] first_source,
        const i32[::1] sources,
        const i32[::1] first_target,
        const i32[::1] targets,
        i64[:, :] costs,
    ):
        """Lowers the costs between groups of states where a way passes no node: along one link, or by staying."""
        cdef vector[pair[i32, i32]] by_link, by_state
        cdef vector[Move] moves
        cdef Move move
        cdef i32 point, row, column, index
        cdef PairIterator found
        with nogil:
            for point in range(<i32>self.same.size()):
                for index in range(self.first_join[point], self.first_join[point + 1]):
                    by_link.push_back(pair[i32, i32](self.joins[index].link, point))
            for column in range(first_target.shape[0] - 1):
                for index in range(first_target[column], first_target[column + 1]):
                    by_state.push_back(pair[i32, i32](targets[index], column))
            sort(by_link.begin(), by_link.end())
            sort(by_state.begin(), by_state.end())
            for row in range(first_source.shape[0] - 1):
                moves.clear()
                for index in range(first_source[row], first_source[row + 1]):
                    self.stays(sources[index], moves)
                    self.neighbours(sources[index], by_link, moves)
                for move in moves:
                    found = lower_bound(by_state.begin(), by_state.end(), pair[i32, i32](move.node, 0))
                    while found != by_state.end() and dereference(found).first == move.node:
                        column = dereference(found).second
                        costs[row, column] = min(costs[row, column], move.cost)
                        found += 1

    def shares(self, const i32[::1] origins, const i32[::1] destinations, const i64[::1] first, const i32[::1] steps):
        """The share of its link at which each step begins, and that at which it ends.

        The way from origins[w] to destinations[w] is steps[first[w]:first[w + 1]].
        """
        cdef vector[double] begin = vector[double](steps.shape[0])
        cdef vector[double] end = vector[double](steps.shape[0])
        cdef Py_ssize_t index, way
        for index in range(steps.shape[0]):
            begin[index] = steps[index] & 1
            end[index] = 1 - begin[index]
        for way in range(origins.shape[0]):
            if first[way] < first[way + 1]:
                index = first[way]
                begin[index] = self.share_on(origins[way], steps[index] >> 1, begin[index])
                index = first[way + 1] - 1
                end[index] = self.share_on(destinations[way], steps[index] >> 1, end[index])
        return copy_out("d", begin.data(), 8 * begin.size()), copy_out("d", end.data(), 8 * end.size())
