"""Dijkstra's search on a state graph, from one side or from both.

Method: the nearest waiting node is settled next. Nodes wait in a ring of buckets behind a small heap. Between two
places, the side with fewer waiting nodes advances, until the two least keys add up to the best cost found.

Invariants: no weight is negative, so a settled node's cost is final. A label counts only while it has the stamp of the
current search. A queue entry whose key is not its node's cost is stale, and is skipped.

Paper: Dijkstra, "A note on two problems in connexion with graphs", 1959.
"""

cimport cython
from libcpp.algorithm cimport nth_element, reverse

from wayfare.kernels.core.base cimport UNREACHED, check_interrupt, i32, i32_array, i64, i64_array, prefetch, u8
from wayfare.kernels.core.graph cimport Adjacency
from wayfare.kernels.core.heap cimport Entry, pop
from wayfare.kernels.core.ring cimport defer, drain, open_ring, refill
from wayfare.kernels.paths.engine cimport Meeting, Targets
from wayfare.kernels.paths.sites cimport Move, Sites
from wayfare.kernels.paths.states cimport BACKWARD, FORWARD, Span, StateGraph
from wayfare.kernels.paths.turns cimport NO_HISTORY


cdef enum:
    MOST_SPARE_FRONTIERS = 8


cdef i64 usual_weight(Adjacency* adjacency) except -1:
    """The upper quartile of a sample of about 256 arc weights."""
    cdef vector[i64] sample = vector[i64](1, 0)
    cdef size_t arc = 0
    while arc < adjacency.arcs.size():
        sample.push_back(adjacency.arcs[arc].weight)
        arc += adjacency.arcs.size() // 256 + 1
    nth_element(sample.begin(), sample.begin() + 3 * sample.size() // 4, sample.end())
    return sample[3 * sample.size() // 4]


cdef inline bint mark(Frontier* frontier, i32 node) noexcept nogil:
    """Gives a label the current stamp, and says whether it lacked it."""
    cdef bint is_new = frontier.labels[node].stamp != frontier.stamp
    frontier.labels[node].stamp = frontier.stamp
    return is_new


@cython.final
cdef class Search(Engine):
    """The plain search, which needs no index."""

    def __init__(self, StateGraph graph not None):
        self.graph = graph
        self.frontiers.resize(2)
        for side in range(2):
            open_ring(&self.frontiers[side].ring, usual_weight(&graph.adjacency[side]))

    def restrict(self, const i32[::1] avoided_places, const u8[::1] allowed_modes):
        """Until the next call, enters no avoided place and, unless the mask is empty, uses only allowed modes."""
        cdef i32 node
        cdef Py_ssize_t index
        for node in self.blocked_nodes:
            self.blocked[node] = 0
        self.blocked_nodes.clear()
        self.spare.resize(min(self.spare.size(), <size_t>MOST_SPARE_FRONTIERS))
        self.allowed_modes.clear()
        self.restricted = avoided_places.shape[0] or allowed_modes.shape[0]
        if self.restricted:
            self.blocked.resize(self.graph.node_count)
        for index in range(avoided_places.shape[0]):
            for node in range(self.graph.first_node[avoided_places[index]],
                              self.graph.first_node[avoided_places[index] + 1]):
                self.blocked_nodes.push_back(node)
                self.blocked[node] = 1
        if self.graph.has_modes:
            for index in range(allowed_modes.shape[0]):
                self.allowed_modes.push_back(allowed_modes[index])

    cdef bint is_open(self, const Arc* arc) noexcept nogil:
        if not self.restricted:
            return True
        if self.blocked[arc.head]:
            return False
        if self.allowed_modes.empty() or self.graph.step[arc.id] < 0:
            return True
        return self.allowed_modes[self.graph.link_mode[self.graph.step[arc.id] >> 1]]

    cdef int begin(self, int side, vector[Source]& sources) except -1 nogil:
        cdef Source source
        restart(&self.frontiers[side], self.graph.node_count)
        for source in sources:
            offer(&self.frontiers[side], source.node, source.cost, -1)
        return 0

    cdef i32 settle_in(self, Frontier* frontier, int side, const i64* weights) except -2 nogil:
        """Settles the nearest waiting node and returns it, or -1 when none is left.

        Unless it is NULL, `weights` replaces the weights of the arcs.
        """
        cdef Adjacency* adjacency = &self.graph.adjacency[side]
        cdef const Arc* arc
        cdef const Arc* end
        cdef bint all_open = not self.restricted
        cdef i64 cost
        cdef i32 last_node = self.graph.node_count - 1
        cdef Entry entry
        while not frontier.heap.empty():
            entry = pop(frontier.heap)
            if entry.key != frontier.labels[entry.item].cost:
                refill(&frontier.ring, frontier.heap, entry.key)
                continue
            arc = adjacency.arcs.data() + adjacency.first_out[entry.item]
            end = adjacency.arcs.data() + adjacency.first_out[entry.item + 1]
            while arc != end:
                cost = entry.key + (min(weights[arc.id], UNREACHED - entry.key) if weights else arc.weight)
                if (all_open or self.is_open(arc)) and improve(frontier, arc.head, cost, arc.id):
                    # Neighbours tend to have close numbers, so the labels around this one will be read soon.
                    prefetch(frontier.labels.data() + min(arc.head + 3, last_node))
                    prefetch(frontier.labels.data() + max(arc.head - 3, 0))
                    prefetch(adjacency.arcs.data() + adjacency.first_out[arc.head])
                    prefetch(adjacency.arcs.data() + adjacency.first_out[arc.head + 1] - 1)
                    defer(&frontier.ring, frontier.heap, entry.key, cost, arc.head)
                arc += 1
            refill(&frontier.ring, frontier.heap, entry.key)
            self.settled += 1
            if self.settled & 0xFFFFF == 0:
                check_interrupt()
            return entry.item
        return -1

    cdef i64 cost_to_place(self, i32 place) noexcept nogil:
        cdef Frontier* forward = &self.frontiers[<int>FORWARD]
        if self.graph.node_count == self.graph.place_count:
            return cost_at(forward, place)
        cdef Span nodes = self.graph.arrivals(place)
        cdef i64 cost = UNREACHED
        cdef i32 node
        for node in range(nodes.begin, nodes.end):
            cost = min(cost, cost_at(forward, node))
        return cost

    cdef Frontier* lend_frontiers(self, size_t count) except NULL nogil:
        """So many fresh frontiers, until the next call or `restrict`. They are kept, so as not to be cleared again."""
        cdef size_t index
        while self.spare.size() < count:
            self.spare.resize(self.spare.size() + 1)
            open_ring(&self.spare[self.spare.size() - 1].ring, 0)
        for index in range(count):
            restart(&self.spare[index], self.graph.node_count)
        return self.spare.data()

    cdef i32 trace(self, int side, i32 node, vector[i32]* path) except -1 nogil:
        """Appends the arcs between a source and `node` in travelling order, and returns that source."""
        cdef size_t begin = path.size()
        cdef i32 arc = self.frontiers[side].labels[node].via
        while arc >= 0:
            path.push_back(arc)
            node = self.graph.tail[arc] if side == FORWARD else self.graph.head[arc]
            arc = self.frontiers[side].labels[node].via
        if side == FORWARD:
            reverse(path.begin() + begin, path.end())
        return node

    cdef int connect(self, Meeting* meeting, vector[i32]* path) except -1 nogil:
        cdef Frontier* forward = &self.frontiers[<int>FORWARD]
        cdef Frontier* backward = &self.frontiers[<int>BACKWARD]
        cdef i64 best = UNREACHED
        cdef i64 cost
        cdef i32 middle = -1
        cdef i32 node
        cdef int side
        self.begin(FORWARD, self.sources)
        self.begin(BACKWARD, self.goals)
        # Paths are noticed as their nodes are settled, and not on every arc, which keeps the inner loop short.
        # The best one may then lie across the two frontiers, so the waiting nodes are checked at the end.
        while not forward.heap.empty() and not backward.heap.empty():
            if forward.heap[0].key + backward.heap[0].key >= best:
                break
            # The side with fewer waiting nodes: FORWARD is 0 and BACKWARD is 1.
            side = backward.heap.size() + backward.ring.count < forward.heap.size() + forward.ring.count
            node = self.settle_next(side)
            if node >= 0:
                cost = cost_at(forward, node) + cost_at(backward, node)
                if cost < best:
                    best = cost
                    middle = node
        cdef Entry waiting
        for side in range(2):
            drain(&self.frontiers[side].ring, self.frontiers[side].heap)
            for waiting in self.frontiers[side].heap:
                cost = cost_at(forward, waiting.item) + cost_at(backward, waiting.item)
                if cost < best:
                    best = cost
                    middle = waiting.item
        meeting.cost = best
        if path and middle >= 0:
            meeting.first = self.trace(FORWARD, middle, path)
            meeting.last = self.trace(BACKWARD, middle, path)
        return 0

    cdef int arrival_costs(self, i32 place, vector[Source]& arrivals) except -1 nogil:
        cdef Frontier* forward = &self.frontiers[<int>FORWARD]
        cdef Span targets = self.graph.arrivals(place)
        cdef i64 enough = UNREACHED
        cdef i32 node
        arrivals.clear()
        self.begin(FORWARD, self.sources)
        while arrivals.size() < <size_t>(targets.end - targets.begin):
            node = self.settle_next(FORWARD)
            if node < 0 or cost_at(forward, node) > enough:
                break
            if targets.begin <= node < targets.end:
                arrivals.push_back(Source(cost_at(forward, node), node))
                # An arrival that may take any turn, plus any change, beats every dearer one.
                if self.graph.history_of(node) == NO_HISTORY:
                    enough = min(enough, arrivals.back().cost + self.graph.dearest_change[place])
        return 0

    def one_to_all(self, i32 place):
        """The cost from `place` to every place."""
        cdef vector[i64] costs = vector[i64](self.graph.place_count)
        cdef i32 target
        with nogil:
            self.start_on(self.graph.departures(place))
            self.begin(FORWARD, self.sources)
            while self.settle_next(FORWARD) >= 0:
                pass
            for target in range(self.graph.place_count):
                costs[target] = self.cost_to_place(target)
            costs[place] = 0
        return i64_array(costs)

    cdef int fill_row(self, Targets targets, i64* row) except -1 nogil:
        cdef Frontier* frontier = &self.frontiers[targets.side]
        cdef size_t column
        cdef i32 index
        self.begin(targets.side, self.sources)
        for column in range(targets.first.size() - 1):
            while True:
                row[column] = UNREACHED
                for index in range(targets.first[column], targets.first[column + 1]):
                    row[column] = min(row[column], cost_at(frontier, targets.nodes[index]) + targets.costs[index])
                if frontier.heap.empty() or row[column] <= frontier.heap[0].key:
                    break
                for _ in range(16):  # several at a time, since looking at the column costs time too
                    self.settle_next(targets.side)
        return 0

    def within(self, const i32[::1] origins, i64 budget, int side, Sites sites not None):
        """The origins and the places within a budget, nearest first: each with its cost and its nearest origin."""
        cdef Frontier* frontier = &self.frontiers[side]
        # The idle frontier serves as scratch space. A label's `via` is the origin nearest to its node, and the
        # label of a place's first node gets the current stamp once that place is listed.
        cdef Frontier* nearest = &self.frontiers[1 - side]
        cdef vector[i32] places, found_from
        cdef vector[i64] costs
        cdef vector[Move] moves
        cdef Move move
        cdef Span nodes
        cdef i32 node, previous, place, arc, index
        with nogil:
            restart(frontier, self.graph.node_count)
            restart(nearest, self.graph.node_count)
            for index in range(origins.shape[0]):
                nodes = sites.arrivals(origins[index]) if side else sites.departures(origins[index])
                moves.clear()
                for node in range(nodes.begin, nodes.end):
                    if side:
                        sites.entries(node, moves)
                    else:
                        sites.exits(node, False, moves)
                for move in moves:
                    if offer(frontier, move.node, move.cost, -1):
                        nearest.labels[move.node].via = origins[index]
                place = sites.resolve(origins[index])
                if origins[index] >= self.graph.place_count:
                    places.push_back(origins[index])
                    found_from.push_back(origins[index])
                if place < self.graph.place_count and mark(nearest, self.graph.first_node[place]):
                    places.push_back(place)
                    found_from.push_back(origins[index])
            costs.resize(places.size())
            while True:
                node = self.settle_next(side)
                if node < 0 or frontier.labels[node].cost > budget:
                    break
                place = self.graph.node_place[node]
                arc = frontier.labels[node].via
                if arc >= 0:
                    previous = self.graph.head[arc] if side else self.graph.tail[arc]
                    nearest.labels[node].via = nearest.labels[previous].via
                nodes = self.graph.departures(place) if side else self.graph.arrivals(place)
                if nodes.begin <= node < nodes.end and mark(nearest, self.graph.first_node[place]):
                    places.push_back(place)
                    costs.push_back(frontier.labels[node].cost)
                    found_from.push_back(nearest.labels[node].via)
        return i32_array(places), i64_array(costs), i32_array(found_from)

    def steps_within(self, const i32[::1] places, i64 budget, int side):
        """After `within`: the steps that can be begun at these places, each with what it costs to get that far.

        Backwards, they are the steps that end there. A step that can be begun in several states is listed for each.
        """
        cdef Frontier* frontier = &self.frontiers[side]
        cdef Adjacency* adjacency = &self.graph.adjacency[side]
        cdef const Arc* arc
        cdef vector[i32] steps
        cdef vector[i64] costs
        cdef i32 index, node, position
        with nogil:
            for index in range(places.shape[0]):
                if places[index] >= self.graph.place_count:
                    continue
                for node in range(self.graph.first_node[places[index]], self.graph.first_node[places[index] + 1]):
                    if cost_at(frontier, node) > budget:
                        continue
                    for position in range(adjacency.first_out[node], adjacency.first_out[node + 1]):
                        arc = adjacency.arcs.data() + position
                        if self.graph.step[arc.id] >= 0 and self.is_open(arc):
                            steps.push_back(self.graph.step[arc.id])
                            costs.push_back(cost_at(frontier, node))
        return i32_array(steps), i64_array(costs)
