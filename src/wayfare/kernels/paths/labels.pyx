"""Label setting in several measures, through stops in order: trips within limits, and trade-offs.

Method: a state is a node on one leg of the trip, and a label is one way to reach a state, with its total in each
measure. Reverse searches find the least that each measure must still add from a state, when that is first met. Labels
leave the queue in order of their least possible first total. With two measures this is BOA*, and with more it is NAMOA*
with dimensionality reduction.

Invariants: a label never has a lower first total than an earlier one at the same state. So it matters only if it is
better in another measure, and the first measure is never compared. Trips are found cheapest first.

Papers: Hernández and others, 2020 (BOA*); Pulido, Mandow and Pérez-de-la-Cruz, 2015 (dimensionality reduction).
"""

cimport cython
from libcpp.algorithm cimport reverse
from libcpp.queue cimport priority_queue
from libcpp.utility cimport pair
from libcpp.vector cimport vector

from wayfare.kernels.core.base cimport MAX_TOTAL, UNREACHED, check_interrupt, i32, i32_array, i64
from wayfare.kernels.core.graph cimport Adjacency, Arc
from wayfare.kernels.paths.engine cimport Source
from wayfare.kernels.paths.remaining cimport Remaining, aim_at, remaining_from
from wayfare.kernels.paths.search cimport Frontier, Search
from wayfare.kernels.paths.states cimport FORWARD, Onward, Span, StateGraph


cdef enum:
    NONE = -1
    AT_STOP = -2

cdef struct State:
    i64 least_second  # the least total in measure `second` of the labels settled here
    i32 leg
    i32 node
    i32 kept  # with more than two compared measures: the first of its unbeaten labels

cdef struct Label:
    i32 state
    i32 parent  # the label that this one extends, or NONE
    i32 arc  # NONE on a start, AT_STOP where the next leg begins
    i32 next  # among the labels that are kept at this state

# An entry of the queue: ((-first, -second), label), where `first` and `second` are the label's least possible totals.
# They are negated because the queue gives its greatest entry.
ctypedef pair[pair[i64, i64], i32] Waiting


@cython.final
cdef class LabelSearch:
    """Finds the unbeaten trips through `stops`, of which no two in a row may be the same place.

    free_change: whether changing mode at a stop costs nothing.
    weights:     weights[m][arc] is what an arc adds to measure m. After the arcs come the steps inside a place, from
                 STAY downward.
    ceilings:    the most that each measure may total.
    objectives:  how many of the first measures make the front. With 1, the search ends at the first trip.
    compared:    how many of the first measures decide whether one label beats another. The others only prune by their
                 ceilings, so they must follow from the compared ones.
    tolerance:   a label is dropped if a trip already found is at most this share worse in each later objective.
    """

    cdef Search search
    cdef StateGraph graph
    cdef object owners  # keeps the buffers behind `weights` alive
    cdef vector[const i64*] weights
    cdef vector[i32] stops
    cdef vector[Remaining] to_end  # by leg and measure
    cdef vector[State] states  # those met so far
    cdef vector[i32] spare  # labels whose memory can be used again
    cdef vector[i32] found  # the last label of each trip
    cdef vector[i64] ceilings
    cdef vector[i64] remaining  # by state and measure: the least that is still to be added
    cdef vector[i64] totals  # by label and measure
    cdef vector[i64] offered  # by measure: the totals of the label in the making
    cdef vector[Label] labels
    cdef priority_queue[Waiting] queue
    cdef size_t width  # the number of measures
    cdef size_t second  # measure 1, or measure 0 if no other is compared
    cdef size_t objectives, compared
    cdef vector[Onward] ways
    cdef bint free_change
    cdef double tolerance
    cdef readonly i64 settled

    def __init__(
        self,
        Search search not None,
        vector[i32] stops,
        bint free_change,
        list weights,
        vector[i64] ceilings,
        size_t objectives,
        size_t compared,
        double tolerance,
    ):
        cdef const i64[::1] view
        cdef Span starts = search.graph.departures(stops[0])
        cdef i32 node
        self.search = search
        self.graph = search.graph
        self.owners = weights
        self.stops = stops
        self.free_change = free_change
        self.ceilings = ceilings
        self.tolerance = tolerance
        self.width = len(weights)
        self.objectives = objectives
        self.compared = compared
        self.second = 1 if compared > 1 else 0
        for view in weights:
            self.weights.push_back(&view[0])
        with nogil:
            self.aim_at_stops()
            self.offered.assign(self.width, 0)
            for node in range(starts.begin, starts.end):
                self.offer(0, node, NONE, NONE)

    cdef inline i64 weight_inside(self, size_t measure, i32 step) noexcept nogil:
        return self.weights[measure][self.graph.step.size() + (-1 - step)]

    cdef int aim_at_stops(self) except -1 nogil:
        """Starts a reverse search for each leg and measure. Each goes on from what the next leg still adds."""
        cdef size_t legs = self.stops.size() - 1
        cdef Frontier* frontiers = self.search.lend_frontiers(legs * self.width)
        cdef size_t measure, leg, index
        cdef vector[Source] ends
        cdef Span arrivals
        cdef i32 node
        self.to_end.resize(legs * self.width)
        for leg in range(legs, 0, -1):
            check_interrupt()
            arrivals = self.graph.arrivals(self.stops[leg])
            for measure in range(self.width):
                ends.clear()
                for node in range(arrivals.begin, arrivals.end):
                    ends.push_back(Source(0 if leg == legs else self.least_after_stop(leg, measure, node), node))
                index = (leg - 1) * self.width + measure
                self.to_end[index] = Remaining(frontiers + index, self.weights[measure], self.ceilings[measure])
                aim_at(self.search, &self.to_end[index], ends)
        return 0

    cdef i64 least_after_stop(self, size_t leg, size_t measure, i32 node) except -1 nogil:
        """What a measure must add from the start of a leg on, for a trip that arrived there on `node`."""
        cdef i64 least = UNREACHED
        cdef i64 rest
        cdef Onward way
        self.graph.onward(node, self.free_change, self.ways)
        for way in self.ways:
            rest = remaining_from(self.search, &self.to_end[leg * self.width + measure], way.node)
            if rest < UNREACHED:
                least = min(least, rest + self.weight_inside(measure, way.step))
        return least

    cdef inline i32 state_at(self, i32 leg, i32 node) except -2 nogil:
        """The number of a state, or NONE if one measure must break its ceiling from there."""
        cdef Remaining* to_end = &self.to_end[leg * self.width]
        cdef Frontier* first = to_end.frontier
        # The first reverse search has no use for the `via` of a final label, so that holds the number, below -1.
        if first.labels[node].stamp == first.stamp and first.labels[node].via < -1:
            return -2 - first.labels[node].via
        cdef size_t measure
        for measure in reversed(range(self.width)):  # the later ones have ceilings, and so end sooner
            if remaining_from(self.search, to_end + measure, node) >= UNREACHED:
                return NONE
        for measure in range(self.width):
            self.remaining.push_back(remaining_from(self.search, to_end + measure, node))
        first.labels[node].via = -2 - <i32>self.states.size()
        self.states.push_back(State(UNREACHED, leg, node, NONE))
        return self.states.size() - 1

    cdef inline bint is_beaten(self, i32 state, const i64* totals) noexcept nogil:
        """Whether a label settled at this state, or a trip already found, is no worse than these totals can become."""
        cdef const i64* remaining = &self.remaining[state * self.width]
        cdef const i64* rival
        cdef i32 earlier
        cdef size_t measure, index
        cdef i64 least
        if totals[self.second] >= self.states[state].least_second:
            earlier = self.states[state].kept if self.compared > 2 else NONE
            while earlier != NONE:
                if self.no_worse(&self.totals[earlier * self.width], totals):
                    return True
                earlier = self.labels[earlier].next
            if self.compared <= 2:
                return True
        for index in range(self.found.size(), 0, -1):
            rival = &self.totals[self.found[index - 1] * self.width]
            for measure in range(1, self.objectives):
                least = totals[measure] + remaining[measure]
                if rival[measure] > least + <i64>(self.tolerance * least):
                    break
            else:
                return True
            if self.objectives == 2:  # the latest is the best in the second measure
                break
        return False

    cdef inline bint no_worse(self, const i64* totals, const i64* rival) noexcept nogil:
        cdef size_t measure
        for measure in range(1, self.compared):
            if totals[measure] > rival[measure]:
                return False
        return True

    cdef inline int offer(self, i32 leg, i32 node, i32 parent, i32 arc) except -1 nogil:
        """Queues the totals in `offered`, unless they are hopeless."""
        cdef i32 state = self.state_at(leg, node)
        if state == NONE:
            return 0
        cdef const i64* remaining = &self.remaining[state * self.width]
        cdef const i64* totals = self.offered.data()
        cdef size_t measure, label
        cdef Waiting waiting
        for measure in range(self.width):
            if totals[measure] > self.ceilings[measure] - remaining[measure]:
                return 0
            if totals[measure] + remaining[measure] > MAX_TOTAL:
                with gil:
                    raise OverflowError("the totals of this trip do not fit in 64 bits")
        if self.is_beaten(state, totals):
            return 0
        if self.spare.empty():
            self.spare.push_back(self.labels.size())
            self.labels.resize(self.labels.size() + 1)
            self.totals.resize(self.totals.size() + self.width)
        label = self.spare.back()
        self.spare.pop_back()
        self.labels[label] = Label(state, parent, arc, NONE)
        for measure in range(self.width):
            self.totals[label * self.width + measure] = totals[measure]
        waiting.first.first = -totals[0] - remaining[0]
        waiting.first.second = -totals[1] - remaining[1] if self.compared > 1 else 0
        waiting.second = label
        self.queue.push(waiting)
        return 0

    cdef void keep(self, i32 label) noexcept nogil:
        """Records a settled label at its state, and unlinks the labels there that it beats."""
        cdef i32 state = self.labels[label].state
        cdef const i64* totals = &self.totals[label * self.width]
        cdef i32* link
        self.states[state].least_second = min(self.states[state].least_second, totals[self.second])
        if self.compared > 2:
            self.labels[label].next = self.states[state].kept
            self.states[state].kept = label
            link = &self.labels[label].next
            while link[0] != NONE:
                if self.no_worse(totals, &self.totals[link[0] * self.width]):
                    link[0] = self.labels[link[0]].next
                else:
                    link = &self.labels[link[0]].next

    cdef int pass_stop(self, i32 label, i32 leg, i32 node) except -1 nogil:
        """Begins the next leg, on each node that the trip can go on from."""
        cdef Onward way
        cdef size_t measure
        self.graph.onward(node, self.free_change, self.ways)
        for way in self.ways:
            for measure in range(self.width):
                self.offered[measure] = self.totals[label * self.width + measure]
                self.offered[measure] += self.weight_inside(measure, way.step)
            self.offer(leg + 1, way.node, label, AT_STOP)
        return 0

    cdef int settle(self, i32 label) except -1 nogil:
        cdef Adjacency* forward = &self.graph.adjacency[<int>FORWARD]
        cdef i32 state = self.labels[label].state
        cdef i32 slot
        cdef i32 leg = self.states[state].leg
        cdef i32 node = self.states[state].node
        cdef Span arrivals = self.graph.arrivals(self.stops[leg + 1])
        cdef size_t measure
        cdef Arc* arc
        self.keep(label)
        self.settled += 1
        if arrivals.begin <= node < arrivals.end:
            if leg + 2 == <i32>self.stops.size():
                self.found.push_back(label)
                return 0
            self.pass_stop(label, leg, node)
        for slot in range(forward.first_out[node], forward.first_out[node + 1]):
            arc = &forward.arcs[slot]
            if self.search.is_open(arc):
                for measure in range(self.width):
                    self.offered[measure] = self.totals[label * self.width + measure] + self.weights[measure][arc.id]
                self.offer(leg, arc.head, label, arc.id)
        return 0

    def advance(self, i64 count):
        """Takes up to `count` labels from the queue, and says whether the search is over."""
        cdef i32 label
        with nogil:
            while count and not self.queue.empty() and (self.objectives > 1 or self.found.empty()):
                count -= 1
                label = self.queue.top().second
                self.queue.pop()
                if self.is_beaten(self.labels[label].state, &self.totals[label * self.width]):
                    self.spare.push_back(label)
                else:
                    self.settle(label)
        return self.queue.empty() or (self.objectives == 1 and not self.found.empty())

    @property
    def stored(self):
        return self.labels.size()

    @property
    def bound(self):
        """No trip that is still to be found has a lower first total."""
        return UNREACHED if self.queue.empty() else -self.queue.top().first.first

    def trips(self):
        """For each trip found, cheapest first: its totals, its steps, and the number of steps before each stop."""
        cdef vector[i32] steps
        cdef i32 label, arc
        trips = []
        for label in self.found:
            totals = [self.totals[label * self.width + measure] for measure in range(self.width)]
            steps.clear()
            after_stops = [0]
            while label != NONE:
                arc = self.labels[label].arc
                label = self.labels[label].parent
                if arc < 0:
                    after_stops.append(steps.size())
                elif self.graph.step[arc] >= 0:
                    steps.push_back(self.graph.step[arc])
            reverse(steps.begin(), steps.end())
            trips.append((totals, i32_array(steps), [steps.size() - after for after in reversed(after_stops)]))
        return trips
