"""The graph of (place, mode) states that every trip search runs on.

Method: changes of mode become arcs, so that a plain search pays for them. A place with k modes takes the smallest of
three shapes that prices its changes:

- one node, where changing mode is free;
- a node for each mode and a hub between them, where every change costs the same: 2k arcs;
- an arrival and a departure node for each mode, where pair rules differ: k * k arcs, and no second change in a pass.

Invariants: the nodes of a place are consecutive, with the arrival nodes first, in order of mode. A trip starts on the
departure nodes of a place (the hub, if there is one). Closed links and forbidden changes have no arc.
"""

cimport cython
from libcpp.algorithm cimport lower_bound, sort, unique

from wayfare.kernels.core.base cimport MOST_ARCS, UNREACHED, i32, i32_array, i64, make_room, u8
from wayfare.kernels.core.graph cimport Arc, fill_adjacency


cdef int list_modes(
    vector[i32]& first, vector[i32]& modes, i32 place_count,
    const i32[::1] tail, const i32[::1] head, const i32[::1] mode, const i64[::1] weight,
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
        if weight[link] < UNREACHED:
            first[tail[link] + 2] += 1
            first[head[link] + 2] += 1
    for place in range(place_count):
        first[place + 2] += first[place + 1]
    modes.resize(first[place_count + 1] + 1)
    for link in range(mode.shape[0]):
        if weight[link] < UNREACHED:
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


@cython.final
cdef class StateGraph:
    """Immutable. `mode` may be empty when all links share one. `merge_free=False` keeps free changes as arcs."""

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
    ):
        cdef vector[i32] first, modes
        cdef vector[i64] weights
        cdef i32 link_mode = 0
        cdef i32 place, link, directions, against, start, finish
        cdef size_t arc_count = tail.shape[0]
        self.place_count = place_count
        self.rules = rules
        self.adjacency.resize(2)
        self.has_modes = mode.shape[0] > 0
        with nogil:
            list_modes(first, modes, place_count, tail, head, mode, weight)
            make_room(self.first_node, <size_t>place_count + 1)
            make_room(self.arrival_count, place_count)
            make_room(self.dearest_change, place_count)
            make_room(self.node_place, place_count)
            self.first_node.push_back(0)
            for place in range(place_count):
                self.add_place(weights, place, modes.data() + first[place], first[place + 1] - first[place], merge_free)
            for link in range(tail.shape[0]):
                arc_count += two_way[link]
            arc_count += weights.size()
            make_room(weights, arc_count)
            make_room(self.tail, arc_count)
            make_room(self.head, arc_count)
            make_room(self.step, arc_count)
            for link in range(tail.shape[0]):
                if self.has_modes:
                    link_mode = mode[link]
                    self.link_mode.push_back(link_mode)
                if weight[link] >= UNREACHED:
                    continue
                directions = 2 if two_way[link] and tail[link] != head[link] else 1
                for against in range(directions):
                    place = head[link] if against else tail[link]
                    start = self.node_for(place, modes.data() + first[place], link_mode, True)
                    place = tail[link] if against else head[link]
                    finish = self.node_for(place, modes.data() + first[place], link_mode, False)
                    if start != finish:
                        self.add_arc(weights, start, finish, weight[link], 2 * link + against)
            fill_adjacency(self.adjacency[<int>FORWARD], self.node_count, weights.size(), self.tail.data(),
                           self.head.data(), weights.data())
            fill_adjacency(self.adjacency[<int>BACKWARD], self.node_count, weights.size(), self.head.data(),
                           self.tail.data(), weights.data())

    cdef int add_arc(self, vector[i64]& weights, i32 tail, i32 head, i64 weight, i32 step) except -1 nogil:
        if weight < UNREACHED:
            if weights.size() >= MOST_ARCS:
                with gil:
                    raise MemoryError("more than 2**31 arcs")
            weights.push_back(weight)
            self.tail.push_back(tail)
            self.head.push_back(head)
            self.step.push_back(step)
        return 0

    cdef int add_place(self, vector[i64]& weights, i32 place, const i32* modes, i32 count, bint merge) except -1 nogil:
        """Adds the nodes of a place that `count` modes serve, and the arcs between those nodes."""
        cdef i32 first = self.node_count
        cdef i32 rule = self.rules.find_without_modes(place)
        cdef i32 shared_rule = rule
        cdef i32 before, after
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
        if count <= 1 or (merge and dearest == 0):  # one node
            count = 1
            self.node_count += 1
        elif uniform:  # a node for each mode, and a hub
            self.node_count += count + 1
            for before in range(count):
                self.add_arc(weights, first + before, first + count, dearest, CHANGE - shared_rule - 1)
                self.add_arc(weights, first + count, first + before, 0, STAY)
        else:  # an arrival and a departure node for each mode
            self.node_count += 2 * count
            for before in range(count):
                for after in range(count):
                    rule = self.rules.find(place, modes[before], modes[after])
                    self.add_arc(weights, first + before, first + count + after, self.rules.cost_of(rule),
                                 STAY if before == after else CHANGE - rule - 1)
        self.first_node.push_back(self.node_count)
        self.arrival_count.push_back(count)
        self.dearest_change.push_back(dearest)
        self.node_place.resize(self.node_count, place)
        return 0

    cdef i32 node_for(self, i32 place, const i32* modes, i32 mode, bint leaving) noexcept nogil:
        """The node on which a link of `mode` leaves or enters a place. `modes` are that place's, sorted."""
        cdef i32 count = self.arrival_count[place]
        cdef i32 first = self.first_node[place]
        if count == 1:
            return first
        if leaving and self.first_node[place + 1] - first == 2 * count:
            first += count
        return first + (lower_bound(modes, modes + count, mode) - modes)

    cdef Span arrivals(self, i32 place) noexcept nogil:
        return Span(self.first_node[place], self.first_node[place] + self.arrival_count[place])

    cdef Span departures(self, i32 place) noexcept nogil:
        cdef i32 count = self.arrival_count[place]
        return Span(self.first_node[place] + (count if count > 1 else 0), self.first_node[place + 1])

    cdef int keep_links(self, vector[i32]& path) except -1 nogil:
        """Turns a path of arcs into the steps of its links."""
        cdef size_t kept = 0
        cdef i32 arc
        for arc in path:
            path[kept] = self.step[arc]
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

    def nodes_of(self, const i32[::1] places, bint leaving):
        """The departure or arrival nodes of many places: those of place p are nodes[first[p]:first[p + 1]]."""
        cdef vector[i32] first = vector[i32](1, 0)
        cdef vector[i32] nodes
        cdef Py_ssize_t index
        cdef Span span
        cdef i32 node
        for index in range(places.shape[0]):
            span = self.departures(places[index]) if leaving else self.arrivals(places[index])
            for node in range(span.begin, span.end):
                nodes.push_back(node)
            first.push_back(nodes.size())
        return i32_array(first), i32_array(nodes)
