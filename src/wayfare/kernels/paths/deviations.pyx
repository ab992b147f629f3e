"""The routes between two places that pass no place twice, in order of cost.

Method: Yen's deviations, searched lazily. A branch holds the routes that follow a known one up to some place and then
leave it. It waits under a lower bound, and is searched only when it reaches the front of the queue, by A* on the exact
costs of one reverse search, which goes only as far as it is needed. Change rules can make a branch's best walk return
to a place. That walk is no route, but the branches that leave it before that place may still hold routes.

Invariants: every route not yet given lies in exactly one waiting branch. A branch's key is at most the cost of its best
walk, and equals that cost once the walk is known.

Paper: Yen, "Finding the K shortest loopless paths in a network", 1971.
"""

cimport cython
from libcpp.vector cimport vector

from wayfare.kernels.core.base cimport UNREACHED, i32, i32_array, i64
from wayfare.kernels.core.graph cimport Adjacency, Arc
from wayfare.kernels.core.heap cimport Entry, Heap, pop, push
from wayfare.kernels.paths.remaining cimport Remaining, aim_at, remaining_from
from wayfare.kernels.paths.search cimport Frontier, Search, cost_at, improve, offer, restart
from wayfare.kernels.paths.states cimport FORWARD, Span, StateGraph


cdef struct Branch:
    i64 paid  # the cost of the shared arcs
    i32 parent  # the branch whose walk it follows, or -1
    i32 shared  # the number of arcs of that walk that it follows
    i32 walk  # the position of its best walk in `walks`, or -1 until that is known


@cython.final
cdef class Deviations:
    cdef Search search
    cdef StateGraph graph
    cdef i32 origin, destination
    cdef Remaining to_destination
    cdef vector[Branch] branches
    cdef vector[vector[i32]] walks  # each as its arcs
    cdef Frontier* passed  # by place, and not by node: labels those that the branch in hand has passed
    cdef vector[i32] banned  # the arcs that the branch in hand must not take
    cdef Heap waiting  # the branches, by their lower bounds
    cdef i64 cheapest  # the cost of the best walk of all, once it is known
    cdef i64 work  # about how many nodes this call of `advance` has searched
    cdef readonly i64 stored  # a measure of memory: one for each branch, each walk, and eight arcs of a walk

    def __init__(self, Search search not None, i32 origin, i32 destination):
        self.search = search
        self.graph = search.graph
        self.origin = origin
        self.destination = destination
        with nogil:
            self.passed = search.lend_frontiers(2)
            self.to_destination = Remaining(self.passed + 1, NULL, UNREACHED - 1)
            search.start_on(self.graph.arrivals(destination))
            aim_at(search, &self.to_destination, search.sources)
            self.cheapest = UNREACHED
            self.branches.push_back(Branch(0, -1, 0, -1))
            push(self.waiting, 0, 0)

    cdef inline i64 remaining(self, i32 node) except -1 nogil:
        return remaining_from(self.search, &self.to_destination, node)

    cdef inline vector[i32]* walk_of(self, i32 branch) noexcept nogil:
        return &self.walks[self.branches[branch].walk]

    cdef inline i32 place_after(self, i32 arc) noexcept nogil:
        return self.graph.node_place[self.graph.head[arc]]

    cdef int mark_shared_places(self, Branch branch) except -1 nogil:
        cdef i32 index
        restart(self.passed, self.graph.node_count)
        improve(self.passed, self.origin, 0, -1)
        for index in range(branch.shared):
            improve(self.passed, self.place_after(self.walk_of(branch.parent)[0][index]), 0, -1)
        self.work += branch.shared // 8
        return 0

    cdef int ban_taken_links(self, Branch branch) except -1 nogil:
        """Bans the links by which earlier walks go on from the same beginning."""
        cdef i32 ancestor = branch.parent
        cdef i32 index
        self.banned.clear()
        while ancestor >= 0:
            index = branch.shared
            while self.graph.step[self.walk_of(ancestor)[0][index]] < 0:
                index += 1
            self.banned.push_back(self.walk_of(ancestor)[0][index])
            ancestor = self.branches[ancestor].parent if self.branches[ancestor].shared == branch.shared else -1
        return 0

    cdef inline bint may_take(self, const Arc* arc) except -1 nogil:
        cdef i32 banned_arc
        if not self.search.is_open(arc) or self.remaining(arc.head) >= UNREACHED:
            return False
        for banned_arc in self.banned:
            if banned_arc == arc.id:
                return False
        return self.graph.step[arc.id] < 0 or cost_at(self.passed, self.graph.node_place[arc.head]) == UNREACHED

    cdef int explore(self, i32 index, i64 enough) except -1 nogil:
        """Queues a branch under its cost, or under a bound beyond `enough`. Its shared places must be marked."""
        cdef Branch branch = self.branches[index]
        cdef Frontier* frontier = &self.search.frontiers[<int>FORWARD]
        cdef Adjacency* forward = &self.graph.adjacency[<int>FORWARD]
        cdef Span starts = self.graph.departures(self.origin)
        cdef Entry top
        cdef Arc* arc
        cdef i32 node, slot
        cdef i64 detour
        self.ban_taken_links(branch)
        restart(frontier, self.graph.node_count)
        if branch.shared:
            starts.begin = self.graph.head[self.walk_of(branch.parent)[0][branch.shared - 1]]
            starts.end = starts.begin + 1
        for node in range(starts.begin, starts.end):
            if self.remaining(node) < UNREACHED:
                offer(frontier, node, branch.paid + self.remaining(node), -1)
        while not frontier.heap.empty():
            top = pop(frontier.heap)
            self.work += 1
            if top.key > enough:
                return push(self.waiting, top.key, index)
            if top.key != frontier.labels[top.item].cost:
                continue
            if self.graph.node_place[top.item] == self.destination:
                self.branches[index].walk = self.walks.size()
                self.walks.resize(self.walks.size() + 1)
                if branch.shared:
                    self.walks.back().assign(
                        self.walk_of(branch.parent).begin(), self.walk_of(branch.parent).begin() + branch.shared
                    )
                self.search.trace(FORWARD, top.item, &self.walks.back())
                self.stored += 1 + self.walks.back().size() // 8
                return push(self.waiting, top.key, index)
            for slot in range(forward.first_out[top.item], forward.first_out[top.item + 1]):
                arc = &forward.arcs[slot]
                if self.may_take(arc):
                    detour = arc.weight + self.remaining(arc.head) - self.remaining(top.item)
                    offer(frontier, arc.head, top.key + detour, arc.id)
        return 0

    cdef i64 weight_of(self, i32 arc) noexcept nogil:
        cdef Adjacency* forward = &self.graph.adjacency[<int>FORWARD]
        cdef Arc* own = &forward.arcs[forward.first_out[self.graph.tail[arc]]]
        while own.id != arc:
            own += 1
        return own.weight

    cdef int split(self, i32 index) except -1 nogil:
        """Makes the branches off a walk, and says whether it passes no place twice."""
        cdef Branch branch = self.branches[index]
        cdef vector[i32] walk = self.walk_of(index)[0]
        cdef i32 position, arc
        self.mark_shared_places(branch)
        branch.parent = index
        branch.walk = -1
        for position in range(branch.shared, <i32>walk.size()):
            arc = walk[position]
            if position == 0 or self.graph.step[walk[position - 1]] >= 0:
                branch.shared = position
                self.branches.push_back(branch)
                self.stored += 1
                self.explore(self.branches.size() - 1, self.first_step_limit(branch))
            branch.paid += self.weight_of(arc)
            if self.graph.step[arc] >= 0:
                if not improve(self.passed, self.place_after(arc), 0, -1):
                    return False
        return True

    cdef inline i64 first_step_limit(self, Branch branch) except -1 nogil:
        """How far a new branch is explored at once: just far enough to price its first step."""
        if branch.shared == 0:
            return self.cheapest
        return branch.paid + self.remaining(self.graph.head[self.walk_of(branch.parent)[0][branch.shared - 1]])

    @property
    def exhausted(self):
        return self.waiting.empty()

    def advance(self, i64 work):
        """The cost and steps of the next route, or None if about `work` nodes of search do not find one."""
        cdef vector[i32] steps
        cdef Entry top = Entry(0, 0)
        cdef i64 enough
        with nogil:
            self.work = 0
            while self.work < work and steps.empty() and not self.waiting.empty():
                top = pop(self.waiting)
                if self.branches[top.item].walk < 0:
                    # A branch with no route would search the whole graph, so a turn at most doubles its detour,
                    # unless it takes more to pass the next branch.
                    enough = UNREACHED if self.waiting.empty() else self.waiting[0].key
                    self.mark_shared_places(self.branches[top.item])
                    self.explore(top.item, max(enough, top.key + max(top.key - self.cheapest, 0)))
                else:
                    self.cheapest = min(self.cheapest, top.key)
                    if self.split(top.item):
                        steps = self.walk_of(top.item)[0]
                        self.graph.keep_links(steps)
        return None if steps.empty() else (top.key, i32_array(steps))
