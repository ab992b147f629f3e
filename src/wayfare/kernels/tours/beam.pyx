"""Dynamic programming over the feasible sets of tasks done, cut to a beam.

Of all ways to do one set and stand on one node, only the cheapest is kept. A state whose bound reaches the cost to beat
is dropped for good. The least bound among those dropped for lack of room is a bound on every tour that was missed.

The excess of a part of a tour is how far it raises the bound. A beam from one end reports the least excess by length
and last task, and a beam from the other end, under mirrored prices, adds that to its own bounds.
"""

cimport cython
from libc.string cimport memcmp, memcpy
from libcpp.algorithm cimport nth_element, reverse
from libcpp.vector cimport vector

from wayfare.kernels.core.base cimport UNREACHED, i32, i32_array, i64, i64_array, lowest_bit, mix, u64
from wayfare.kernels.tours.bound cimport Bound
from wayfare.kernels.tours.problem cimport TourProblem, add, discard, has, within


cdef enum:
    MOST_TRACES = 60_000_000  # as they run out, the beam narrows


cdef struct State:
    i64 cost
    i64 bound  # in the units of the prices
    i32 task
    i32 node
    i32 group  # the set done before this task
    i32 parent  # at first the state before this one; after grouping, the next state of the same set


cdef struct Trace:
    i32 parent
    i32 task


cdef struct Group:
    i64 rest  # the prices still to be paid
    i64 begun  # those of the sets that are partly done
    u64 code
    i32 first


cdef inline bint more_promising(const State& one, const State& other) noexcept nogil:
    return one.bound < other.bound


def bytes_for_each_state(TourProblem problem not None):
    """A beam's layers in hand take about this much memory, times its width."""
    return 4 * sizeof(State) + 3 * (sizeof(Group) + 16 * problem.words) + 16


@cython.final
cdef class Beam:
    cdef TourProblem problem
    cdef Bound prices
    cdef size_t width, traced
    cdef i64 missed, missed_alone, cut, hopeless
    cdef const i64[::1] opposite
    cdef vector[i64] excess
    cdef bint reporting
    cdef vector[State] states, following
    cdef vector[vector[Trace]] traces
    cdef vector[Group] groups, old_groups
    cdef vector[u64] sets, old_sets  # for each group, the tasks done and the tasks ready
    cdef vector[i32] slots

    def __init__(self, Bound prices not None, size_t width, const i64[::1] opposite=None):
        """With `opposite`, the other end's least excesses (or an empty buffer), it reports its own."""
        self.problem, self.prices, self.width = prices.problem, prices, width
        self.missed = self.missed_alone = UNREACHED
        self.reporting, self.opposite = opposite is not None, i64_array(self.excess) if opposite is None else opposite

    cdef Group next_group(self, State* state, const u64* done, u64 code) noexcept nogil:
        cdef Group* old = &self.old_groups[state.group]
        cdef const u64* done_before = &self.old_sets[2 * self.problem.words * <size_t>state.group]
        cdef i64 own = self.prices.dual[state.task], finished = self.prices.finished_around(state.task, done)
        cdef i64 fresh = self.prices.enter[state.task] - own - self.prices.begun_around(state.task, done_before)
        return Group(old.rest - self.prices.leave[state.task] - own - finished, old.begun + fresh - finished, code, -1)

    cdef int group_states(self) except -1 nogil:
        """Links the states that have done the same set, and says whether there was time to."""
        cdef i32 words = self.problem.words, index, other, group
        cdef size_t slot = 4
        cdef State* state
        cdef u64* done
        cdef u64 code
        self.old_sets.swap(self.sets)
        self.old_groups.swap(self.groups)
        self.groups.clear()
        self.sets.resize(2 * words * self.states.size())
        while slot < 2 * self.states.size():
            slot *= 2
        self.slots.assign(slot, -1)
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
                group = self.slots[slot] = self.groups.size()
                self.groups.push_back(self.next_group(state, done, code))
                discard(done + words, state.task)
                for other in self.problem.successors[state.task]:
                    if within(&self.problem.earlier[other * words], done, words):
                        add(done + words, other)
            state.parent = self.groups[group].first
            self.groups[group].first = index
        return True

    cdef inline i64 joint_bound(self, State& state, i64 enough) noexcept nogil:
        """The state's bound with the other end's excess, as exactly as it takes to compare it with `enough`."""
        cdef i32 size = self.problem.size
        cdef i64 excess
        if self.opposite.shape[0] == 0:
            return state.bound
        excess = self.opposite[(size - 1 - self.traces.size()) * size + size - 1 - state.task]
        if excess >= UNREACHED:
            return UNREACHED
        if state.bound + excess >= enough > state.bound + excess - self.groups[state.group].begun:
            excess += self.prices.begun_around(state.task, &self.sets[2 * self.problem.words * <size_t>state.group])
        # Both ends count the return to each set that is partly done and that the tour has left.
        return state.bound + max(excess - self.groups[state.group].begun, 0)

    cdef inline void miss(self, State& state) noexcept nogil:
        self.missed_alone = min(self.missed_alone, state.bound)
        if state.bound < self.missed:
            self.missed = min(self.missed, self.joint_bound(state, self.missed))

    cdef int report_layer(self) except -1 nogil:
        cdef size_t start = self.excess.size()
        cdef State state
        cdef i64 total = self.prices.total
        self.excess.resize(
            start + self.problem.size, self.missed_alone - (total if self.missed_alone < UNREACHED else 0)
        )
        for state in self.states:
            self.excess[start + state.task] = min(self.excess[start + state.task], max(state.bound - total, 0))
        return 0

    cdef int narrow(self) except -1 nogil:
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
        if state.bound >= self.hopeless or self.joint_bound(state, self.hopeless) >= self.hopeless:
            return 0
        if state.bound >= self.cut:
            self.miss(state)
        else:
            self.following.push_back(state)
            if self.following.size() >= 2 * self.width:
                self.narrow()
        return 0

    cdef int extend(self) except -1 nogil:
        """Makes the next layer, and says whether there was time to."""
        cdef i32 words = self.problem.words, group, index, task, node, word
        cdef i64 ceiling = self.prices.control.ceiling.load(), cost
        cdef const i64* costs = self.problem.cost.data()
        cdef vector[State] leaving
        cdef State best, start
        cdef const u64* ready
        cdef u64 bits
        self.cut = UNREACHED
        self.hopeless = (ceiling - self.problem.cost_divisor) * self.prices.scale + 1 if ceiling < UNREACHED else ceiling
        self.traced += self.states.size()
        self.width = min(self.width, (MOST_TRACES - min(self.traced, <size_t>MOST_TRACES)) // 8 + 1)
        self.following.clear()
        for group in range(<i32>self.groups.size()):
            if group & 0x3F == 0 and self.prices.control.over.load():
                return False
            ready = &self.sets[2 * words * <size_t>group + words]
            leaving.clear()
            index = self.groups[group].first
            while index >= 0:
                start = self.states[index]
                task = self.problem.next_at_site[start.task]
                while task != start.task and not has(ready, task):
                    task = self.problem.next_at_site[task]
                if task == start.task:
                    leaving.push_back(State(start.cost, 0, 0, start.node * self.problem.node_count, 0, index))
                else:  # the visit is not over
                    self.offer(State(start.cost, 0, task, start.node, group, index))
                index = start.parent
            for word in range(0 if leaving.empty() else words):
                bits = ready[word]
                while bits:
                    task = 64 * word + lowest_bit(bits)
                    bits &= bits - 1
                    for node in range(self.problem.first_node[task], self.problem.end_node[task]):
                        best = State(UNREACHED, 0, task, node, group, -1)
                        for index in range(<i32>leaving.size()):
                            cost = leaving[index].cost + costs[leaving[index].node + node]
                            best.parent = leaving[index].parent if cost < best.cost else best.parent
                            best.cost = min(best.cost, cost)
                        if best.parent >= 0:
                            self.offer(best)
        self.narrow()
        self.states.swap(self.following)
        if self.reporting:
            self.report_layer()
        return True

    def run(self):
        """An order that beats the cost to beat, or None; a bound on all that do; the excesses. None if stopped."""
        cdef i32 node, layer, index = 0
        cdef bint in_time = True
        cdef vector[i32] order
        cdef i64 bound
        with nogil:
            self.sets.assign(2 * self.problem.words, 0)
            self.groups.push_back(Group(self.prices.total, 0, 0, -1))
            for node in range(self.problem.first_node[0], self.problem.end_node[0]):
                self.states.push_back(State(0, 0, 0, node, 0, -1))
            self.excess.assign(self.problem.size, 0)
            while in_time and <i32>self.traces.size() < self.problem.size - 1:
                in_time = self.group_states() and self.extend()
        if not in_time:
            return None
        bound = self.prices.control.ceiling.load()
        if self.missed < UNREACHED:
            bound = min(bound, (self.missed + self.prices.scale - 1) // self.prices.scale)
        if self.states.empty():
            return None, bound, i64_array(self.excess)
        for node in range(<i32>self.states.size()):
            if self.states[node].cost < self.states[index].cost:
                index = node
        bound = min(bound, self.states[index].cost)
        order.push_back(self.states[index].task)
        index = self.states[index].parent
        for layer in range(self.problem.size - 2, -1, -1):
            order.push_back(self.traces[layer][index].task)
            index = self.traces[layer][index].parent
        reverse(order.begin(), order.end())
        return i32_array(order), bound, i64_array(self.excess)
