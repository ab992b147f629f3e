"""The ways between the stops of a tour, each with its cost and its travel time.

Method: a label is one way to reach a node. Labels leave the queue in order of one measure and then of the other. To
find the cheapest or the quickest way, only the first label of each node goes on, as in Dijkstra's search. To find every
unbeaten way, so does each later label that is quicker than all before it.

Invariants: the columns of the table are nodes too, numbered after those of the graph. A way enters one along a link or
by staying, never through a change of mode, so a change at a stop always comes after the visit.

Paper: Hansen, "Bicriterion path problems", 1980.
"""

cimport cython
from libcpp.algorithm cimport reverse
from libcpp.queue cimport priority_queue
from libcpp.utility cimport pair
from libcpp.vector cimport vector

from wayfare.kernels.core.base cimport UNREACHED, i32, i32_array, i64, i64_array
from wayfare.kernels.core.graph cimport Adjacency, Arc
from wayfare.kernels.paths.search cimport Search
from wayfare.kernels.paths.sites cimport Move, Sites
from wayfare.kernels.paths.states cimport FORWARD, Onward, StateGraph

ctypedef pair[i64, i64] Totals  # the measure that comes first, and the other
ctypedef pair[Totals, i32] Waiting  # a label after its totals, which are negated so that the least is on top


cpdef enum Wanted:
    CHEAPEST  # and the quickest of those
    QUICKEST  # and the cheapest of those
    UNBEATEN


cdef enum:
    NONE = -1


cdef struct Label:
    i64 cost
    i64 time
    i32 node
    i32 step  # the last one travelled; negative if it is no link
    i32 parent


@cython.final
cdef class WaySearch:
    """Column c of the table is reached on any of the nodes[first[c]:first[c + 1]]. It belongs to one thread.

    `search` says which places and modes are ruled out. `arc_time` is the time of each arc, and then that of each step
    inside a place, from STAY downward.
    """

    cdef Search search
    cdef Sites sites
    cdef StateGraph graph
    cdef const i64[::1] arc_time
    cdef i32 column_count
    cdef i32 columns_with_nodes
    cdef vector[i32] first_column  # by node: the first entry of `owners` for it, or NONE
    cdef vector[pair[i32, i32]] owners  # a column, and the next entry for the same node
    # The state of one search:
    cdef Wanted wanted
    cdef vector[Label] labels
    cdef priority_queue[Waiting] queue
    cdef vector[Totals] least  # by node: the least totals offered
    cdef vector[i64] to_beat  # by node: a label goes on only if its second measure is less
    cdef vector[vector[i32]] found  # by column: its labels, in the order settled

    def __init__(self, Search search not None, const i64[::1] arc_time, const i32[::1] first, const i32[::1] nodes):
        cdef i32 column, index
        self.search = search
        self.graph = search.graph
        self.sites = Sites(self.graph)
        self.arc_time = arc_time
        self.column_count = first.shape[0] - 1
        self.first_column.assign(self.graph.node_count, NONE)
        for column in range(self.column_count):
            self.columns_with_nodes += first[column] < first[column + 1]
            for index in range(first[column], first[column + 1]):
                self.owners.push_back(pair[i32, i32](column, self.first_column[nodes[index]]))
                self.first_column[nodes[index]] = self.owners.size() - 1

    cdef inline Totals totals_of(self, const Label& label) noexcept nogil:
        return Totals(label.time, label.cost) if self.wanted == QUICKEST else Totals(label.cost, label.time)

    cdef inline int offer(self, Label label) except -1 nogil:
        cdef Totals totals = self.totals_of(label)
        cdef Totals* least = &self.least[label.node]
        if totals.second >= self.to_beat[label.node] or totals.first >= UNREACHED:
            return 0
        if totals < least[0]:
            least[0] = totals
        elif self.wanted != UNBEATEN or totals.second >= least.second:
            return 0
        self.queue.push(Waiting(Totals(-totals.first, -totals.second), self.labels.size()))
        self.labels.push_back(label)
        return 0

    cdef inline int offer_columns(self, Label label) except -1 nogil:
        cdef i32 entry = self.first_column[label.node]
        while entry != NONE:
            label.node = self.graph.node_count + self.owners[entry].first
            self.offer(label)
            entry = self.owners[entry].second
        return 0

    cdef int leave(self, i32 node) except -1 nogil:
        """Offers the first move of every way from a stop."""
        cdef vector[Onward] ways
        cdef vector[Move] stays
        cdef Onward way
        cdef Move stay
        cdef i64 time
        self.sites.stays(node, stays)
        for stay in stays:
            self.offer_columns(Label(cost=0, time=0, node=stay.node, step=NONE, parent=NONE))
        self.graph.onward(node, False, ways)
        for way in ways:
            time = self.arc_time[self.graph.step.size() + (-1 - way.step)]
            self.offer(Label(cost=way.cost, time=time, node=way.node, step=NONE, parent=NONE))
        return 0

    cdef inline int go_on(self, i32 number) except -1 nogil:
        cdef Label label = self.labels[number]
        cdef Adjacency* forward = &self.graph.adjacency[<int>FORWARD]
        cdef const Arc* arc
        cdef Label further
        cdef i32 slot
        for slot in range(forward.first_out[label.node], forward.first_out[label.node + 1]):
            arc = &forward.arcs[slot]
            if self.search.is_open(arc):
                further.cost = label.cost + arc.weight
                further.time = label.time + self.arc_time[arc.id]
                further.node = arc.head
                further.step = self.graph.step[arc.id]
                further.parent = number
                self.offer(further)
                if further.step >= 0:
                    self.offer_columns(further)
        return 0

    cdef int begin(self, const i32[::1] nodes, Wanted wanted) except -1 nogil:
        cdef Label label
        cdef Py_ssize_t index
        self.least.resize(self.graph.node_count + self.column_count, Totals(UNREACHED, UNREACHED))
        self.to_beat.resize(self.least.size(), UNREACHED)
        for label in self.labels:
            self.least[label.node] = Totals(UNREACHED, UNREACHED)
            self.to_beat[label.node] = UNREACHED
        self.labels.clear()
        self.queue = priority_queue[Waiting]()
        self.found.assign(self.column_count, vector[i32]())
        self.wanted = wanted
        for index in range(nodes.shape[0]):
            self.leave(nodes[index])
        return 0

    cdef i32 next_arrival(self, size_t most_labels) except -2 nogil:
        """Goes on until a way reaches a column, and returns its label. NONE at the end, or with too many labels."""
        cdef i32 number, node
        cdef i64 second
        while not self.queue.empty() and self.labels.size() <= most_labels:
            number = self.queue.top().second
            second = -self.queue.top().first.second
            node = self.labels[number].node
            self.queue.pop()
            if second < self.to_beat[node]:
                self.to_beat[node] = second if self.wanted == UNBEATEN else 0
                if node >= self.graph.node_count:
                    return number
                self.go_on(number)
        return NONE

    def row(self, const i32[::1] nodes, Wanted wanted, size_t most_labels):
        """The ways from some nodes, as (the number to each column, their costs, their times), cheapest first.

        None if that takes more than `most_labels`.
        """
        cdef i32 left = self.columns_with_nodes
        cdef vector[i32] counts
        cdef vector[i64] costs, times
        cdef i32 number, column
        with nogil:
            self.begin(nodes, wanted)
            while left > 0 or wanted == UNBEATEN:
                number = self.next_arrival(most_labels)
                if number == NONE:
                    break
                self.found[self.labels[number].node - self.graph.node_count].push_back(number)
                left -= 1
            for column in range(self.column_count):
                counts.push_back(self.found[column].size())
                for number in self.found[column]:
                    costs.push_back(self.labels[number].cost)
                    times.push_back(self.labels[number].time)
        if self.labels.size() > most_labels:
            return None
        return i32_array(counts), i64_array(costs), i64_array(times)

    def steps(self, const i32[::1] nodes, Wanted wanted, i32 column, i64 cost):
        """The steps of the way of this cost that `row` lists for a column."""
        cdef vector[i32] steps
        cdef i32 number
        with nogil:
            self.begin(nodes, wanted)
            number = self.next_arrival(<size_t>-1)
            while number != NONE and (
                self.labels[number].node != self.graph.node_count + column or self.labels[number].cost != cost
            ):
                number = self.next_arrival(<size_t>-1)
        if number == NONE:
            raise ValueError("there is no such way")
        while number != NONE:
            if self.labels[number].step >= 0:
                steps.push_back(self.labels[number].step)
            number = self.labels[number].parent
        reverse(steps.begin(), steps.end())
        return i32_array(steps)
