"""The graph of (place, mode) states that every trip search runs on.

Method: changes of mode become arcs, so that a plain search pays for them. A place with k modes takes the smallest of
three shapes that prices its changes:

- one node, where changing mode is free;
- a node for each mode and a hub between them, where every change costs the same: 2k arcs;
- an arrival and a departure node for each mode, where pair rules differ: k * k arcs, and no second change in a pass.

A place that may not be passed has the last shape, with no arc across it: only `onward` leads on from there. A place at
which a trip can be part-way through a turn restriction has one more arrival node for each such history (see
`TurnRules`), with its own departure nodes if it needs any, and its own arc for each step that it may take.

Invariants: the nodes of a place are consecutive. The arrival nodes come first, in order of mode and then of history,
and the nodes on which a trip starts come last, unless there is one node for all modes. Forbidden turns have no arc.
Closed links and forbidden changes are in no adjacency. An arc's weight follows from its step.
"""

cimport cython
from libcpp.algorithm cimport lower_bound, sort, unique
from libcpp.utility cimport pair

from wayfare.kernels.core.base cimport MOST_ARCS, UNREACHED, i32, i32_array, i64, make_room, u8
from wayfare.kernels.core.graph cimport Arc, fill_adjacency
from wayfare.kernels.paths.rules cimport ANY, NO_RULE
from wayfare.kernels.paths.turns cimport FORBIDDEN, NO_HISTORY


cdef int list_modes(
    vector[i32]& first, vector[i32]& modes, i32 place_count,
    const i32[::1] tail, const i32[::1] head, const i32[::1] mode, const i64[::1] weight, i64 heaviest,
) except -1 nogil:
    """The sorted modes that serve each place, as modes[first[place]:first[place + 1]]."""
    cdef Py_ssize_t link
    cdef i32 begin = 0
    cdef i32 kept = 0
    cdef i32 place, end
    cdef i32* distinct_end
    cdef i32* served
    # A counting sort by place, as in `fill_adjacency`. Then each place's modes are sorted, and repeats dropped.
    first.assign(<size_t>place_count + 2, 0)
    for link in range(mode.shape[0]):
        if weight[link] <= heaviest:
            first[tail[link] + 2] += 1
            first[head[link] + 2] += 1
    for place in range(place_count):
        first[place + 2] += first[place + 1]
    modes.resize(first[place_count + 1] + 1)
    for link in range(mode.shape[0]):
        if weight[link] <= heaviest:
            modes[first[tail[link] + 1]] = mode[link]
            first[tail[link] + 1] += 1
            modes[first[head[link] + 1]] = mode[link]
            first[head[link] + 1] += 1
    for place in range(place_count):
        end = first[place + 1]
        served = modes.data() + begin
        sort(served, modes.data() + end)
        distinct_end = unique(served, modes.data() + end)
        while served != distinct_end:
            modes[kept] = served[0]
            kept += 1
            served += 1
        first[place + 1] = kept
        begin = end
    return 0


cdef int list_histories(
    vector[pair[i32, i32]]& ending_at, TurnRules turns,
    const i32[::1] tail, const i32[::1] head, const i64[::1] weight, i64 heaviest,
) except -1 nogil:
    """The sorted (place, history) of each history that a trip may have, and the place at which it then is."""
    cdef i32 history, step
    for history in range(1, <i32>turns.last_step.size()):
        step = turns.last_step[history]
        if not turns.forbidden[history] and weight[step >> 1] <= heaviest:
            ending_at.push_back(pair[i32, i32](tail[step >> 1] if step & 1 else head[step >> 1], history))
    sort(ending_at.begin(), ending_at.end())
    return 0


@cython.final
cdef class StateGraph:
    """Immutable. `mode` may be empty when all links share one. `merge_free=False` keeps free changes as arcs.

    `through` flags the places that a trip may pass; without it, it may pass all. With `keep_closed`, closed links and
    forbidden changes have their nodes and arc ids, so that the numbering depends only on which changes are free.
    A graph that is not `searchable` has empty adjacencies, which saves most of its memory. It serves an index.
    """

    def __init__(
        self,
        i32 place_count,
        const i32[::1] tail,
        const i32[::1] head,
        const i32[::1] mode,
        const u8[::1] two_way,
        const i64[::1] weight,
        Rules rules not None,
        bint merge_free=True,
        const u8[::1] through=None,
        TurnRules turns=None,
        bint keep_closed=False,
        bint searchable=True,
    ):
        cdef vector[i32] first, modes, histories
        cdef vector[pair[i32, i32]] ending_at
        cdef size_t listed = 0
        cdef bint all_passable = through is None
        cdef vector[i64] weights
        cdef i32 place, link
        cdef size_t arc_count = tail.shape[0]
        self.place_count = place_count
        self.rules = rules
        self.heaviest = UNREACHED if keep_closed else UNREACHED - 1
        self.turns = TurnRules() if turns is None else turns
        self.adjacency.resize(2)
        self.has_modes = mode.shape[0] > 0
        with nogil:
            list_modes(first, modes, place_count, tail, head, mode, weight, self.heaviest)
            make_room(self.first_node, <size_t>place_count + 1)
            make_room(self.arrival_count, place_count)
            make_room(self.mode_count, place_count)
            make_room(self.dearest_change, place_count)
            make_room(self.node_place, place_count)
            self.first_node.push_back(0)
            list_histories(ending_at, self.turns, tail, head, weight, self.heaviest)
            if not ending_at.empty():
                self.history_node.resize(self.turns.last_step.size())
            for link in range(mode.shape[0]):
                self.link_mode.push_back(mode[link])
            for place in range(place_count):
                histories.clear()
                while listed < ending_at.size() and ending_at[listed].first == place:
                    histories.push_back(ending_at[listed].second)
                    listed += 1
                self.add_place(weights, place, modes.data() + first[place], first[place + 1] - first[place], histories,
                               all_passable or through[place], merge_free)
            for link in range(tail.shape[0]):
                arc_count += two_way[link]
            arc_count += weights.size()
            make_room(weights, arc_count)
            make_room(self.tail, arc_count)
            make_room(self.head, arc_count)
            make_room(self.step, arc_count)
            for link in range(tail.shape[0]):
                if weight[link] > self.heaviest:
                    continue
                self.add_step(weights, tail[link], head[link], weight[link], 2 * link)
                # The way round a loop matters only to a turn restriction.
                if two_way[link] and (tail[link] != head[link] or not self.history_node.empty()):
                    self.add_step(weights, head[link], tail[link], weight[link], 2 * link + 1)
            arc_count = weights.size() if searchable else 0
            fill_adjacency(self.adjacency[<int>FORWARD], self.node_count, arc_count, self.tail.data(),
                           self.head.data(), weights.data())
            fill_adjacency(self.adjacency[<int>BACKWARD], self.node_count, arc_count, self.head.data(),
                           self.tail.data(), weights.data())

    cdef int add_arc(self, vector[i64]& weights, i32 tail, i32 head, i64 weight, i32 step) except -1 nogil:
        if weight <= self.heaviest:
            if weights.size() >= MOST_ARCS:
                with gil:
                    raise MemoryError("more than 2**31 arcs")
            weights.push_back(weight)
            self.tail.push_back(tail)
            self.head.push_back(head)
            self.step.push_back(step)
        return 0

    cdef int add_nodes(self, i32 place, const i32* modes, i32 count, i32 history) except -1 nogil:
        """Adds a node for each of `count` modes."""
        cdef i32 index
        for index in range(count):
            self.node_place.push_back(place)
            if self.has_modes:
                self.node_mode.push_back(modes[index])
            if not self.history_node.empty():
                self.node_history.push_back(history)
        self.node_count += count
        return 0

    cdef int add_place(
        self, vector[i64]& weights, i32 place, const i32* modes, i32 count, vector[i32]& histories, bint passable,
        bint merge,
    ) except -1 nogil:
        """Adds the nodes of a place that `count` modes serve, and the arcs between those nodes."""
        cdef i32 first = self.node_count
        cdef i32 rule = self.rules.find_without_modes(place)
        cdef i32 shared_rule = rule
        cdef i32 any_mode = ANY
        cdef i32 before, after, history, mode, node
        cdef u8 shape = SPLIT
        cdef bint has_pair_rules = self.rules.place_has_pairs[place]
        cdef bint uniform = True
        cdef i64 dearest = self.rules.cost_of(rule) if count > 1 else 0
        for before in range(count):
            has_pair_rules |= self.rules.mode_has_pairs[modes[before]]
        if has_pair_rules and count > 1:
            shared_rule = self.rules.find(place, modes[0], modes[1])
            dearest = 0
            for before in range(count):
                for after in range(count):
                    if before != after:
                        rule = self.rules.find(place, modes[before], modes[after])
                        uniform &= rule == shared_rule
                        dearest = max(dearest, self.rules.cost_of(rule))
        if count <= 1 or (merge and dearest == 0):
            shape = ONE_NODE
            count = 1
            modes = &any_mode
        elif uniform and histories.empty():
            shape = HUB
        if not passable:
            shape = DEAD_END
        self.add_nodes(place, modes, count, NO_HISTORY)
        for history in histories:
            self.history_node[history] = self.node_count
            mode = self.mode_of_step(self.turns.last_step[history]) if count > 1 else <i32>ANY
            self.add_nodes(place, &mode, 1, history)
        if shape == HUB:
            self.add_nodes(place, &any_mode, 1, NO_HISTORY)
        elif shape != ONE_NODE:
            for history in histories:
                self.add_nodes(place, modes, count, history)
            self.add_nodes(place, modes, count, NO_HISTORY)
        self.first_node.push_back(self.node_count)
        self.arrival_count.push_back(count + histories.size())
        self.mode_count.push_back(count)
        self.shape.push_back(shape)
        self.dearest_change.push_back(dearest)
        if shape == HUB:
            for node in range(first, first + count):
                self.add_arc(weights, node, first + count, dearest, CHANGE - shared_rule - 1)
                self.add_arc(weights, first + count, node, 0, STAY)
        elif shape == SPLIT:
            for node in range(first, first + self.arrival_count[place]):
                for after in range(count):
                    rule = self.rules.find(place, self.node_mode[node], modes[after])
                    self.add_arc(weights, node, self.free_departures(node).begin + after, self.rules.cost_of(rule),
                                 STAY if self.node_mode[node] == modes[after] else CHANGE - rule - 1)
        return 0

    cdef int add_step(self, vector[i64]& weights, i32 start, i32 finish, i64 weight, i32 step) except -1 nogil:
        """Adds an arc between two places for each history with which a trip may take this step."""
        cdef i32 mode = self.mode_of_step(step)
        cdef Span nodes = self.arrivals(start)
        cdef i32 node, history, tail, head
        # One arrival node for each history: the last that has none, and all after it.
        for node in range(nodes.begin + self.mode_count[start] - 1, nodes.end):
            history = self.turns.after(self.history_of(node), step)
            if history != FORBIDDEN:
                tail = self.leaving_node(start, self.history_of(node), mode)
                head = self.entering_node(finish, history, mode)
                if tail != head:
                    self.add_arc(weights, tail, head, weight, step)
        return 0

    cdef i32 mode_of(self, i32 node) noexcept nogil:
        return self.node_mode[node] if self.has_modes else <i32>ANY

    cdef i32 mode_of_step(self, i32 step) noexcept nogil:
        return self.link_mode[step >> 1] if self.has_modes else <i32>ANY

    cdef i32 history_of(self, i32 node) noexcept nogil:
        return <i32>NO_HISTORY if self.node_history.empty() else self.node_history[node]

    cdef bint is_dead_end(self, i32 node) noexcept nogil:
        """Whether it is an arrival node of a place that may not be passed."""
        cdef i32 place = self.node_place[node]
        return self.shape[place] == DEAD_END and node < self.arrivals(place).end

    cdef i32 mode_offset(self, i32 place, i32 mode) noexcept nogil:
        """The position of a mode among those of a place."""
        if self.mode_count[place] == 1:
            return 0
        cdef const i32* modes = self.node_mode.data() + self.first_node[place]
        return lower_bound(modes, modes + self.mode_count[place], mode) - modes

    cdef i32 entering_node(self, i32 place, i32 history, i32 mode) noexcept nogil:
        """The node on which a link of `mode` ends, for a trip that then has this history."""
        if history != NO_HISTORY:
            return self.history_node[history]
        return self.first_node[place] + self.mode_offset(place, mode)

    cdef i32 leaving_node(self, i32 place, i32 history, i32 mode) noexcept nogil:
        """The node on which a link of `mode` begins, for a trip with this history."""
        cdef i32 node = self.entering_node(place, history, mode)
        if self.shape[place] == ONE_NODE or self.shape[place] == HUB:
            return node
        return self.free_departures(node).begin + self.mode_offset(place, mode)

    cdef Span arrivals(self, i32 place) noexcept nogil:
        return Span(self.first_node[place], self.first_node[place] + self.arrival_count[place])

    cdef Span departures(self, i32 place) noexcept nogil:
        cdef i32 end = self.first_node[place + 1]
        if self.shape[place] == ONE_NODE:
            return Span(self.first_node[place], self.first_node[place] + 1)
        return Span(end - (1 if self.shape[place] == HUB else self.mode_count[place]), end)

    cdef Span free_departures(self, i32 node) noexcept nogil:
        """The nodes on which a trip with the history of this arrival node starts, with no change to pay."""
        cdef i32 place = self.node_place[node]
        cdef i32 count = self.mode_count[place]
        if self.history_of(node) == NO_HISTORY:
            return self.departures(place)
        if self.shape[place] == ONE_NODE:
            return Span(node, node + 1)
        cdef i32 begin = self.arrivals(place).end + (node - self.first_node[place] - count) * count
        return Span(begin, begin + count)

    cdef int onward(self, i32 node, bint free_change, vector[Onward]& ways) except -1 nogil:
        """Lists the nodes on which a trip goes on after a stop. Turn restrictions hold across a stop."""
        cdef i32 place = self.node_place[node]
        cdef i32 first = self.first_node[place]
        cdef i32 other, mode, rule, start
        ways.clear()
        if node >= self.arrivals(place).end or not (free_change or self.is_dead_end(node)):
            ways.push_back(Onward(0, node, STAY))
            return 0
        for other in range(first, first + self.mode_count[place]):
            mode = self.mode_of(other)
            rule = <i32>NO_RULE if free_change else self.rules.find(place, self.mode_of(node), mode)
            start = self.leaving_node(place, self.history_of(node), mode)
            if self.rules.cost_of(rule) < UNREACHED:
                ways.push_back(
                    Onward(self.rules.cost_of(rule), start, STAY if mode == self.mode_of(node) else CHANGE - rule - 1)
                )
        return 0

    cdef int keep_links(self, vector[i32]& path) except -1 nogil:
        """Turns a path of arcs into the steps of its links."""
        cdef size_t kept = 0
        cdef size_t index
        for index in range(path.size()):  # a pass of its own, so that the cache misses overlap
            path[index] = self.step[path[index]]
        for index in range(path.size()):
            path[kept] = path[index]
            kept += path[kept] >= 0
        path.resize(kept)
        return 0

    cdef i32 twin_in_mode(self, i32 arc, i32 mode) noexcept nogil:
        """The arc of a link in `mode` between the same nodes at the same cost as `arc`, or -1."""
        cdef Adjacency* forward = &self.adjacency[<int>FORWARD]
        cdef Arc* begin = forward.arcs.data() + forward.first_out[self.tail[arc]]
        cdef Arc* end = forward.arcs.data() + forward.first_out[self.tail[arc] + 1]
        cdef Arc* own = begin
        if self.step[arc] < 0 or self.link_mode[self.step[arc] >> 1] == mode:
            return arc
        while own.id != arc:
            own += 1
        while begin != end:
            if begin.head == own.head and begin.weight == own.weight and self.step[begin.id] >= 0:
                if self.link_mode[self.step[begin.id] >> 1] == mode:
                    return begin.id
            begin += 1
        return -1

    cdef int avoid_idle_changes(self, vector[i32]& path, const unsigned char* allowed_modes) except -1 nogil:
        """Where changes are free and parallel links cost the same, stays in each mode as long as possible."""
        cdef Adjacency* forward = &self.adjacency[<int>FORWARD]
        cdef size_t begin = 0
        cdef size_t end, best_end, position
        cdef i32 slot, step, mode, best_mode
        if not self.has_modes:
            return 0
        while begin < path.size():
            best_end = begin
            best_mode = -1
            if self.step[path[begin]] >= 0:
                for slot in range(forward.first_out[self.tail[path[begin]]],
                                  forward.first_out[self.tail[path[begin]] + 1]):
                    step = self.step[forward.arcs[slot].id]
                    if step < 0 or forward.arcs[slot].head != self.head[path[begin]]:
                        continue
                    mode = self.link_mode[step >> 1]
                    if allowed_modes and not allowed_modes[mode]:
                        continue
                    end = begin
                    while end < path.size() and self.step[path[end]] >= 0 and self.twin_in_mode(path[end], mode) >= 0:
                        end += 1
                    if end > best_end:
                        best_end = end
                        best_mode = mode
            for position in range(begin, best_end):
                path[position] = self.twin_in_mode(path[position], best_mode)
            begin = max(best_end, begin + 1)
        return 0

    @property
    def arc_count(self):
        return self.step.size()

    def first_nodes(self):
        """Place p has the nodes first_nodes[p]:first_nodes[p + 1]."""
        return i32_array(self.first_node)

    def arc_steps(self):
        """The step of every arc: 2 * link + against, -1 for staying in a mode, -3 - rule for a change."""
        return i32_array(self.step)

    def arrival_nodes(self, i32 place):
        """The nodes on which a trip can arrive at `place`."""
        cdef Span span = self.arrivals(place)
        return range(span.begin, span.end)

    def departure_nodes(self, i32 place):
        """The nodes on which a trip starts at `place`, with no change to pay."""
        cdef Span span = self.departures(place)
        return range(span.begin, span.end)
