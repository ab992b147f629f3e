"""A lower bound and a plan for reaching goals by actions, where an action needs several facts and gives one.

Method: dual ascent on landmarks. Take a set of facts that holds a goal. The first of them to be reached comes by an
action that needs none of them, so every plan has one of those actions: they are a landmark. The least price among them
is added to the bound, and taken off each. The set is grown backwards from a goal along the actions that have become
free, through the need of each that is farthest away. Either the smallest set goes first, or the farthest goal. Once the
free actions reach every goal, they are the plan.

Invariants: no price is negative. Every plan costs at least the bound plus what is left of the prices of its actions.
A fact is reached as soon as a free action has all that it needs, so a free action into an unreached fact needs one.

Papers: Wong, "A dual ascent approach for Steiner tree problems on a directed graph", 1984; Helmert and Domshlak,
"Landmarks, critical paths and abstractions", 2009.
"""

cimport cython
from libcpp.queue cimport priority_queue
from libcpp.utility cimport pair
from libcpp.vector cimport vector

from time import monotonic

from wayfare.kernels.core.base cimport UNREACHED, i32, i32_array, i64, i64_array, u8

cdef enum:
    NO_ACTION = -1
    WORK_BETWEEN_CLOCK_READINGS = 1000000
    MOST_KEPT_ENTRIES = 20000000  # of landmarks, which are kept only to choose a branch


@cython.final
cdef class Actions:
    """Action a gives the fact gives[a], and needs the facts needs[first_need[a]:first_need[a + 1]], each named once."""

    cdef vector[i32] gives
    cdef vector[vector[i32]] needs
    cdef vector[vector[i32]] givers  # of each fact
    cdef vector[vector[i32]] users  # of each fact

    def __init__(self, i32 fact_count, const i32[::1] gives, const i32[::1] first_need, const i32[::1] needs):
        cdef i32 action, slot
        self.needs.resize(gives.shape[0])
        self.givers.resize(fact_count)
        self.users.resize(fact_count)
        with nogil:
            for action in range(gives.shape[0]):
                self.gives.push_back(gives[action])
                self.givers[gives[action]].push_back(action)
                for slot in range(first_need[action], first_need[action + 1]):
                    self.needs[action].push_back(needs[slot])
                    self.users[needs[slot]].push_back(action)


@cython.final
cdef class Ascent:
    """One run. `price` has UNREACHED for a forbidden action, and is lowered in place."""

    cdef readonly i64 bound
    cdef Actions actions
    cdef i64[::1] price
    cdef vector[i32] lacking  # for each action, the facts that it still needs
    cdef vector[i32] reached_by  # for each fact
    cdef vector[i32] order  # the facts, as they were reached
    cdef vector[i64] inside  # for each fact, the number of the last set that held it
    cdef i64 set_number
    cdef vector[i32] members
    cdef vector[i32] landmark
    cdef vector[vector[i32]] landmarks
    cdef vector[i64] shares  # what each of the landmarks added to the bound
    cdef i64 kept_entries
    cdef i64 work
    cdef vector[i64] distance  # of each fact, when it was last measured

    def __init__(self, Actions actions, i64[::1] price):
        cdef i32 action
        self.actions = actions
        self.price = price
        self.reached_by.assign(actions.givers.size(), NO_ACTION)
        self.distance.assign(actions.givers.size(), 0)
        self.inside.assign(actions.givers.size(), 0)
        with nogil:
            for action in range(price.shape[0]):
                self.lacking.push_back(actions.needs[action].size())
            for action in range(price.shape[0]):
                if self.price[action] == 0:
                    self.take(action)

    cdef int take(self, i32 action) except -1 nogil:
        """Takes the action if it can be, and then every free action that this allows."""
        cdef size_t done = self.order.size()
        cdef i32 fact = self.actions.gives[action]
        cdef i32 user
        if self.lacking[action] or self.reached_by[fact] != NO_ACTION:
            return 0
        self.reached_by[fact] = action
        self.order.push_back(fact)
        while done < self.order.size():
            for user in self.actions.users[self.order[done]]:
                self.lacking[user] -= 1
                fact = self.actions.gives[user]
                if self.lacking[user] == 0 and self.price[user] == 0 and self.reached_by[fact] == NO_ACTION:
                    self.reached_by[fact] = user
                    self.order.push_back(fact)
            done += 1
        return 0

    cdef bint enters(self, i32 action) noexcept nogil:
        """Whether the action needs no fact of the set."""
        cdef i32 fact
        for fact in self.actions.needs[action]:
            if self.inside[fact] == self.set_number:
                return False
        return True

    cdef i32 unreached_need(self, i32 action) noexcept nogil:
        """Of the needs that are not reached, the one that is farthest away."""
        cdef i32 farthest = -1
        cdef i32 fact
        for fact in self.actions.needs[action]:
            if self.reached_by[fact] == NO_ACTION and (farthest < 0 or self.distance[fact] > self.distance[farthest]):
                farthest = fact
        return farthest

    cdef int measure_distances(self) except -1 nogil:
        """A fact's distance is that of the farthest need of its nearest action, plus the price of the action."""
        cdef priority_queue[pair[i64, i32]] nearest  # by distance, negated
        cdef vector[i32] lacking = self.lacking
        cdef i32 action, fact
        cdef i64 here
        self.work += lacking.size()
        self.distance.assign(self.reached_by.size(), UNREACHED)
        for fact in self.order:
            self.distance[fact] = 0
        for action in range(<i32>lacking.size()):
            if lacking[action] == 0:
                self.offer(nearest, action, 0)
        while not nearest.empty():
            here, fact = -nearest.top().first, nearest.top().second
            nearest.pop()
            if here == self.distance[fact]:
                for action in self.actions.users[fact]:
                    lacking[action] -= 1
                    if lacking[action] == 0:
                        self.offer(nearest, action, here)
        return 0

    cdef inline int offer(self, priority_queue[pair[i64, i32]]& nearest, i32 action, i64 start) except -1 nogil:
        cdef i32 fact = self.actions.gives[action]
        if start + self.price[action] < self.distance[fact]:
            self.distance[fact] = start + self.price[action]
            nearest.push(pair[i64, i32](-self.distance[fact], fact))
        return 0

    cdef int grow_set(self, i32 goal) except -1 nogil:
        """Makes `members` a set around the goal that no free action enters."""
        cdef size_t done = 0
        cdef i32 action, fact
        self.set_number += 1
        self.inside[goal] = self.set_number
        self.members.assign(1, goal)
        while done < self.members.size():
            self.work += 1 + self.actions.givers[self.members[done]].size()
            for action in self.actions.givers[self.members[done]]:
                if self.price[action] == 0 and self.enters(action):
                    fact = self.unreached_need(action)
                    self.inside[fact] = self.set_number
                    self.members.push_back(fact)
            done += 1
        return 0

    cdef int charge_set(self) except -1 nogil:
        """Adds the set's landmark to the bound. The bound becomes UNREACHED if no action enters the set."""
        cdef i64 share = UNREACHED
        cdef i32 fact, action
        self.landmark.clear()
        for fact in self.members:
            for action in self.actions.givers[fact]:
                if self.price[action] < UNREACHED and self.enters(action):
                    self.landmark.push_back(action)
                    share = min(share, self.price[action])
        self.bound = min(self.bound + share, UNREACHED)
        for action in self.landmark:
            self.price[action] -= share
            if self.price[action] == 0:
                self.take(action)
        if self.kept_entries < MOST_KEPT_ENTRIES:
            self.kept_entries += self.landmark.size()
            self.landmarks.push_back(self.landmark)
            self.shares.push_back(share)
        return 0

    def climb_by_distance(self, const i32[::1] goals, i64 enough, double deadline):
        """As `climb`, but the farthest goal goes first, and distances are measured for each landmark."""
        cdef i32 goal, slot
        with nogil:
            while self.bound < enough and goals.shape[0] and not self.is_late(deadline):
                self.measure_distances()
                goal = goals[0]
                for slot in range(goals.shape[0]):
                    if self.distance[goals[slot]] > self.distance[goal]:
                        goal = goals[slot]
                if self.distance[goal] == 0:
                    break
                self.grow_set(goal)
                self.charge_set()

    cdef bint is_late(self, double deadline) except -1 nogil:
        if self.work < WORK_BETWEEN_CLOCK_READINGS:
            return False
        self.work = 0
        with gil:
            return monotonic() > deadline

    def climb(self, const i32[::1] goals, i64 enough, double deadline):
        """Raises the bound until the goals are reached, the bound is `enough`, or the monotonic clock says to stop."""
        cdef priority_queue[pair[i64, i32]] waiting  # by the size of the goal's last set, negated
        cdef i32 goal, slot
        cdef i64 size
        with nogil:
            self.measure_distances()
            for slot in range(goals.shape[0]):
                waiting.push(pair[i64, i32](-1, goals[slot]))
            while not waiting.empty() and self.bound < enough and not self.is_late(deadline):
                goal = waiting.top().second
                waiting.pop()
                if self.reached_by[goal] != NO_ACTION:
                    continue
                self.grow_set(goal)
                size = self.members.size()
                if waiting.empty() or size <= -waiting.top().first:
                    self.charge_set()
                waiting.push(pair[i64, i32](-size, goal))

    def reach_the_rest(self):
        """Reaches all that can be, always by the cheapest action at hand. Returns the action for each fact, or -1."""
        cdef priority_queue[pair[i64, i32]] ready  # by price, negated
        cdef size_t done = self.order.size()
        cdef i32 action
        with nogil:
            for action in range(self.price.shape[0]):
                if self.lacking[action] == 0 and self.reached_by[self.actions.gives[action]] == NO_ACTION:
                    ready.push(pair[i64, i32](-self.price[action], action))
            while not ready.empty() and -ready.top().first < UNREACHED:
                self.take(ready.top().second)
                ready.pop()
                while done < self.order.size():
                    for action in self.actions.users[self.order[done]]:
                        if self.lacking[action] == 0:
                            ready.push(pair[i64, i32](-self.price[action], action))
                    done += 1
        return i32_array(self.reached_by)

    def plan(self, const i32[::1] goals):
        """The actions that led to the goals, which must all be reached, from the last to the first."""
        cdef vector[u8] wanted = vector[u8](self.reached_by.size(), 0)
        cdef vector[i32] chosen
        cdef i32 slot, fact
        with nogil:
            for slot in range(goals.shape[0]):
                wanted[goals[slot]] = True
            for slot in range(<i32>self.order.size() - 1, -1, -1):
                if wanted[self.order[slot]]:
                    chosen.push_back(self.reached_by[self.order[slot]])
                    for fact in self.actions.needs[chosen.back()]:
                        wanted[fact] = True
        return i32_array(chosen)

    def overpaid(self, const u8[::1] in_plan):
        """For each action of a plan, the shares of the landmarks that hold another action of that plan too."""
        cdef vector[i64] amounts = vector[i64](in_plan.shape[0], 0)
        cdef size_t number
        cdef i32 action, hits
        with nogil:
            for number in range(self.landmarks.size()):
                hits = 0
                for action in self.landmarks[number]:
                    hits += in_plan[action]
                if hits > 1:
                    for action in self.landmarks[number]:
                        amounts[action] += self.shares[number] * in_plan[action]
        return i64_array(amounts)
