"""Dynamic programming over the feasible sets of tasks done, cut to a beam.

Method: layer k holds the states that have done k tasks. Of all ways to do one set and stand on one node, only the
cheapest is kept. A state's bound is its cost plus the prices still to be paid. A state that cannot beat the best known
tour is pruned. If a layer is still wider than the beam, the states of highest bound are missed.

The excess of a part of a tour is how far it raises the bound. A beam from one end reports the least excess by length
and last task, and a beam from the other end, under mirrored prices, adds that to its own bounds.

With hours and loads, a state also has the time at which its visit begins, and a dearer state is kept if it is earlier.
The load follows from the set. A state is dropped if it is overloaded, or too late for the tasks that are left.

Invariants: every tour is completed, or matched by a cheaper one, or passes a state that was pruned or missed. So the
least of the completed costs and of those states' bounds is a bound on every tour. It is not capped by the cost to
beat, so false prices show as a bound above a known tour. Excesses hold only for tours that beat that cost: a state
that needs them to be pruned proves that cost and no more.

Papers: Held and Karp, "A dynamic programming approach to sequencing problems", 1962; Libralesso and others, 2020;
Dumas, Desrosiers, Gélinas and Solomon, "An optimal algorithm for the traveling salesman problem with time windows",
1995.
"""

cimport cython
from libc.string cimport memcmp, memcpy
from libcpp.algorithm cimport nth_element, reverse
from libcpp.vector cimport vector

from wayfare.kernels.core.base cimport UNREACHED, i32, i32_array, i64, i64_array, lowest_bit, mix, u64
from wayfare.kernels.tours.bound cimport Bound
from wayfare.kernels.tours.problem cimport TourProblem, add, discard, has, within
from wayfare.kernels.tours.timed cimport Arrival, Need, keep_unbeaten
from wayfare.kernels.tours.windows cimport Windows


cdef enum:
    MOST_TRACES = 60_000_000  # as they run out, the beam narrows


cdef struct State:
    i64 cost
    i64 bound  # in the units of the prices
    i64 time  # when its visit begins; 0 without hours
    i32 task
    i32 node
    i32 group  # the set done before this task
    i32 parent  # at first the state before this one; after grouping, the next state of the same set


# What is kept of a state of an earlier layer, to follow the best tour back.
cdef struct Trace:
    i32 parent
    i32 task


# The states of one layer that have done the same set of tasks.
cdef struct Group:
    i64 rest  # the prices still to be paid
    i64 begun  # the prices of the priced sets that are partly done
    i64 load  # what is aboard
    u64 code  # a hash of the tasks done
    i32 first  # the first of its states, which are linked through `parent`


# A state whose visit is over, as the loop over its next steps needs it.
cdef struct Departure:
    i64 cost
    i32 row  # where the costs from its node start
    i32 state


cdef inline bint more_promising(const State& state, const State& rival) noexcept nogil:
    return state.bound < rival.bound


def bytes_for_each_state(TourProblem problem not None):
    """A beam's layers in hand take about this much memory, times its width."""
    return 4 * sizeof(State) + 3 * (sizeof(Group) + 16 * problem.words) + 16


@cython.final
cdef class Beam:
    cdef TourProblem problem
    cdef Bound prices
    cdef Windows windows  # None without hours and loads
    cdef vector[Arrival] arrivals  # at one node, from one group
    cdef size_t width
    cdef size_t traced  # the number of states in `traces`
    # Bounds, in the units of the prices:
    cdef i64 pruned  # the least among the states that cannot beat the best known tour
    cdef i64 missed  # the least among the states that had no room
    cdef i64 missed_alone  # the same, without the other end's excess
    cdef i64 cut  # from this on, a state has no room in the next layer
    cdef i64 hopeless  # from this on, a state cannot beat the best known tour
    cdef const i64[::1] opposite  # the other end's least excesses, by length and last task; may be empty
    cdef vector[i64] excess  # this end's
    cdef bint reporting  # whether to fill `excess`
    cdef vector[Departure] leaving  # from one group
    cdef vector[State] states, following  # this layer and the next
    cdef vector[vector[Trace]] traces  # by layer
    cdef vector[Group] groups, old_groups  # of this layer and the one before
    cdef vector[u64] sets, old_sets  # for each group, the tasks done and then the tasks ready
    cdef vector[i32] slots  # a hash table of the groups

    def __init__(self, Bound prices not None, size_t width, const i64[::1] opposite=None, Windows windows=None):
        """`opposite` holds the other end's least excesses, or is empty. If it is given, the beam reports its own.

        With `windows`, the prices must be those of its problem.
        """
        self.windows = windows
        self.problem = prices.problem
        self.prices = prices
        self.width = width
        self.pruned = UNREACHED
        self.missed = UNREACHED
        self.missed_alone = UNREACHED
        self.reporting = opposite is not None
        self.opposite = opposite if self.reporting else i64_array(self.excess)

    cdef Group next_group(self, State* state, const u64* done, u64 code) noexcept nogil:
        """The group that `state` opens, whose set `done` includes the state's own task."""
        cdef Group* old = &self.old_groups[state.group]
        cdef const u64* done_before = &self.old_sets[2 * self.problem.words * <size_t>state.group]
        cdef i64 own = self.prices.dual[state.task]
        cdef i64 finished = self.prices.finished_around(state.task, done)
        cdef i64 fresh = self.prices.enter[state.task] - own - self.prices.begun_around(state.task, done_before)
        cdef i64 rest = old.rest - self.prices.leave[state.task] - own - finished
        cdef i64 load = old.load
        if self.windows is not None:
            load += self.windows.needs[state.task].loaded - self.windows.needs[state.task].carried
        return Group(rest=rest, begun=old.begun + fresh - finished, load=load, code=code, first=-1)

    cdef int group_states(self) except -1 nogil:
        """Links the states that have done the same set, and says whether there was time to."""
        cdef i32 words = self.problem.words
        cdef i32 index, successor, group
        cdef size_t slot_count = 4
        cdef size_t slot
        cdef State* state
        cdef u64* done
        cdef u64 code
        self.old_sets.swap(self.sets)
        self.old_groups.swap(self.groups)
        self.groups.clear()
        self.sets.resize(2 * words * self.states.size())
        while slot_count < 2 * self.states.size():
            slot_count *= 2
        self.slots.assign(slot_count, -1)
        self.traces.resize(self.traces.size() + 1)
        self.traces.back().reserve(self.states.size())
        for index in range(<i32>self.states.size()):
            if index & 0xFFF == 0 and self.prices.control.over.load():
                return False
            state = &self.states[index]
            self.traces.back().push_back(Trace(state.parent, state.task))
            done = &self.sets[2 * words * self.groups.size()]
            memcpy(done, &self.old_sets[2 * words * <size_t>state.group], 16 * words)
            add(done, state.task)
            code = self.old_groups[state.group].code ^ mix(state.task + 1)
            slot = code & (self.slots.size() - 1)
            group = self.slots[slot]
            while group >= 0 and (
                self.groups[group].code != code or memcmp(&self.sets[2 * words * <size_t>group], done, 8 * words)
            ):
                slot = (slot + 1) & (self.slots.size() - 1)
                group = self.slots[slot]
            if group < 0:
                group = self.groups.size()
                self.slots[slot] = group
                self.groups.push_back(self.next_group(state, done, code))
                discard(done + words, state.task)
                for successor in self.problem.successors[state.task]:
                    if within(&self.problem.earlier[successor * words], done, words):
                        add(done + words, successor)
            state.parent = self.groups[group].first
            self.groups[group].first = index
        return True

    cdef inline i64 joint_bound(self, State& state, i64 enough) noexcept nogil:
        """The state's bound plus the other end's excess. A costly correction is made only if it may reach `enough`."""
        cdef i32 size = self.problem.size
        cdef i64 excess
        if self.opposite.shape[0] == 0:
            return state.bound
        excess = self.opposite[(size - 1 - self.traces.size()) * size + size - 1 - state.task]
        if excess >= UNREACHED:
            return UNREACHED
        if state.bound + excess >= enough > state.bound + excess - self.groups[state.group].begun:
            excess += self.prices.begun_around(state.task, &self.sets[2 * self.problem.words * <size_t>state.group])
        # Both ends may pay for coming back to a set that is partly done, so those prices are taken off.
        return state.bound + max(excess - self.groups[state.group].begun, 0)

    cdef inline void miss(self, State& state) noexcept nogil:
        self.missed_alone = min(self.missed_alone, state.bound)
        if state.bound < self.missed:
            self.missed = min(self.missed, self.joint_bound(state, self.missed))

    cdef int report_layer(self) except -1 nogil:
        """Appends the least excess of this layer for each last task. A missed state might have led to any of them."""
        cdef size_t start = self.excess.size()
        cdef State state
        cdef i64 total = self.prices.total
        cdef i64 missed_excess = self.missed_alone - total if self.missed_alone < UNREACHED else UNREACHED
        self.excess.resize(start + self.problem.size, missed_excess)
        for state in self.states:
            self.excess[start + state.task] = min(self.excess[start + state.task], max(state.bound - total, 0))
        return 0

    cdef int narrow(self) except -1 nogil:
        """Cuts the next layer to the width of the beam."""
        cdef size_t index
        cdef State* states = self.following.data()
        if self.following.size() > self.width:
            nth_element(states, states + self.width, states + self.following.size(), more_promising)
            self.cut = self.following[self.width].bound
            for index in range(self.width, self.following.size()):
                self.miss(states[index])
            self.following.resize(self.width)
        return 0

    cdef inline int offer(self, State state) except -1 nogil:
        state.bound = state.cost * self.prices.scale + self.groups[state.group].rest - self.prices.enter[state.task]
        if state.bound >= self.hopeless:
            if state.bound < self.pruned:
                self.pruned = state.bound
        elif self.joint_bound(state, self.hopeless) >= self.hopeless:
            if self.hopeless < self.pruned:
                self.pruned = self.hopeless
        elif state.bound >= self.cut:
            self.miss(state)
        else:
            self.following.push_back(state)
            if self.following.size() >= 2 * self.width:
                self.narrow()
        return 0

    cdef inline int step_on(self, i32 group) except -1 nogil:
        """Offers the cheapest step from a group to each node of each ready task."""
        cdef i32 words = self.problem.words
        cdef const u64* ready = &self.sets[2 * words * <size_t>group + words]
        cdef const i64* costs = self.problem.cost.data()
        cdef i32 index = self.groups[group].first
        cdef i32 task, node, word
        cdef const Departure* leaving
        cdef State best, start
        cdef i64 cost
        cdef u64 bits
        self.leaving.clear()
        while index >= 0:
            start = self.states[index]
            task = self.problem.next_at_site[start.task]
            while task != start.task and not has(ready, task):
                task = self.problem.next_at_site[task]
            if task == start.task:
                self.leaving.push_back(Departure(start.cost, row=start.node * self.problem.node_count, state=index))
            else:  # the visit is not over
                self.offer(State(start.cost, bound=0, time=0, task=task, node=start.node, group=group, parent=index))
            index = start.parent
        if self.leaving.empty():
            return 0
        leaving = self.leaving.data()
        for word in range(words):
            bits = ready[word]
            while bits:
                task = 64 * word + lowest_bit(bits)
                bits &= bits - 1
                for node in range(self.problem.first_node[task], self.problem.end_node[task]):
                    best = State(cost=UNREACHED, bound=0, time=0, task=task, node=node, group=group, parent=-1)
                    for index in range(<i32>self.leaving.size()):
                        cost = leaving[index].cost + costs[leaving[index].row + node]
                        best.parent = leaving[index].state if cost < best.cost else best.parent
                        best.cost = min(best.cost, cost)
                    if best.parent >= 0:
                        self.offer(best)
        return 0

    cdef inline int list_arrivals(self, i32 group, i32 task, i32 node, i64 room) except -1 nogil:
        """The unbeaten ways to begin a task on a node, from those states of a group that are no later than `room`."""
        cdef const i32* first_way = self.windows.ways.first_way.data()
        cdef const Need* needs = self.windows.needs.data()
        cdef i32 index = self.groups[group].first
        cdef const State* start
        cdef i32 pair, way
        cdef i64 time, cost
        self.arrivals.clear()
        while index >= 0:
            start = &self.states[index]
            if start.time <= room and self.problem.least[start.task * self.problem.size + task] < UNREACHED:
                pair = start.node * self.problem.node_count + node
                for way in range(first_way[pair], first_way[pair + 1]):
                    time = max(start.time + needs[start.task].stay + self.windows.ways.time[way], needs[task].open)
                    if time <= needs[task].close:
                        cost = start.cost + self.windows.ways.cost[way]
                        self.arrivals.push_back(Arrival(cost, time, node, way, index))
            index = start.parent
        return keep_unbeaten(self.arrivals, 0)

    cdef int step_on_in_time(self, i32 group) except -1 nogil:
        """As `step_on`, but offers every unbeaten step that keeps the hours and the capacity."""
        cdef i32 words = self.problem.words
        cdef const u64* done = &self.sets[2 * words * <size_t>group]
        cdef const u64* ready = done + words
        cdef i64 room = self.windows.room(done)
        cdef i32 task, node, word
        cdef Arrival arrival
        cdef i64 latest
        cdef u64 bits
        for word in range(words):
            bits = ready[word]
            while bits:
                task = 64 * word + lowest_bit(bits)
                bits &= bits - 1
                if self.groups[group].load + self.windows.needs[task].loaded > self.windows.timed.capacity:
                    continue
                latest = self.windows.latest(task, ready)
                for node in range(self.problem.first_node[task], self.problem.end_node[task]):
                    self.list_arrivals(group, task, node, room)
                    for arrival in self.arrivals:
                        if arrival.time <= latest:
                            self.offer(State(arrival.cost, 0, arrival.time, task, node, group, arrival.parent))
        return 0

    cdef int extend(self) except -1 nogil:
        """Makes the next layer, and says whether there was time to."""
        cdef i32 group
        cdef i64 ceiling = self.prices.control.ceiling.load()
        self.cut = UNREACHED
        self.hopeless = UNREACHED
        if ceiling < UNREACHED:  # a better tour costs at least one `cost_divisor` less
            self.hopeless = (ceiling - self.problem.cost_divisor) * self.prices.scale + 1
        self.traced += self.states.size()
        self.width = min(self.width, (MOST_TRACES - min(self.traced, <size_t>MOST_TRACES)) // 8 + 1)
        self.following.clear()
        for group in range(<i32>self.groups.size()):
            if group & 0x3F == 0 and self.prices.control.over.load():
                return False
            if self.windows is None:
                self.step_on(group)
            else:
                self.step_on_in_time(group)
        self.narrow()
        self.states.swap(self.following)
        if self.reporting:
            self.report_layer()
        return True

    def run(self):
        """Returns (order, bound, excesses), or None if the search was stopped.

        `order` is the best one completed, or None. `bound` holds for every order, and is UNREACHED if there is none.
        """
        cdef i32 index = 0
        cdef i32 node, layer, candidate
        cdef bint in_time = True
        cdef vector[i32] order
        cdef i64 bound
        cdef i64 time = 0 if self.windows is None else self.windows.needs[0].open
        cdef i64 load = 0 if self.windows is None else self.windows.first_load
        with nogil:
            self.sets.assign(2 * self.problem.words, 0)
            self.groups.push_back(Group(rest=self.prices.total, begun=0, load=load, code=0, first=-1))
            for node in range(self.problem.first_node[0], self.problem.end_node[0]):
                self.states.push_back(State(cost=0, bound=0, time=time, task=0, node=node, group=0, parent=-1))
            self.excess.assign(self.problem.size, 0)
            while in_time and <i32>self.traces.size() < self.problem.size - 1:
                in_time = self.group_states() and self.extend()
        if not in_time:
            return None
        bound = min(self.pruned, self.missed)
        if bound < UNREACHED:
            bound = (bound + self.prices.scale - 1) // self.prices.scale
        if self.states.empty():
            return None, bound, i64_array(self.excess)
        for candidate in range(<i32>self.states.size()):
            if self.states[candidate].cost < self.states[index].cost:
                index = candidate
        bound = min(bound, self.states[index].cost)
        order.push_back(self.states[index].task)
        index = self.states[index].parent
        for layer in range(self.problem.size - 2, -1, -1):
            order.push_back(self.traces[layer][index].task)
            index = self.traces[layer][index].parent
        reverse(order.begin(), order.end())
        return i32_array(order), bound, i64_array(self.excess)
