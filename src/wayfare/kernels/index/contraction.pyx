"""Builds a contraction hierarchy in rounds.

Method: contracting a node removes it, and adds a shortcut for each way through it that has no witness, which is a way
around it that costs no more. A round rates the nodes whose surroundings changed, picks those that rate better than all
their neighbours, and contracts them. Threads share each pass in chunks. Nodes that are never picked form the core.

Invariants: the least cost between any two remaining nodes is that of the original graph. A witness search that gives up
early only adds a needless shortcut. No two nodes of a round are neighbours. The outcome does not depend on the number
of threads.

Paper: Geisberger, Sanders, Schultes and Delling, "Contraction hierarchies", 2008.
"""

cimport cython
from libcpp.algorithm cimport nth_element, sort
from libcpp.atomic cimport atomic
from libcpp.vector cimport vector

from wayfare.kernels.core.base cimport MAX_TOTAL, MOST_ARCS, i32, i32_array, i64, mix, u8, u8_array
from wayfare.kernels.core.graph cimport Arc
from wayfare.kernels.core.heap cimport Entry, pop
from wayfare.kernels.paths.search cimport Frontier, cost_at, offer, restart
from wayfare.kernels.paths.states cimport BACKWARD, FORWARD, StateGraph


cdef enum:
    WAITING
    PICKED
    GONE

cdef enum:
    CHUNK = 32  # nodes that a thread takes at a time
    MOST_PAIRS = 40000  # a node with more pairs of neighbours than this waits, and may stay in the core
    NEVER = 0x7FFFFFFF  # the rating of such a node
    MOST_HOPS = 0x3FFFFFFF  # so that the sum of two fits in 32 bits
    CONTRACTING_SCANS = 4000  # arcs that one witness search may look at; a rating makes do with fewer


cdef struct Shortcut:
    i64 weight
    i32 tail
    i32 head
    i32 first  # the ids of the two arcs that it joins
    i32 second


cdef struct Node:
    vector[Arc] arcs[2]  # by side: the arcs out of the node, and those into it


@cython.final
cdef class Scratch:
    """The memory of one thread."""

    cdef Frontier frontier
    cdef vector[Shortcut] needed  # by the node being rated
    cdef vector[Arc] open_targets  # the arcs out of that node that have no witness yet
    cdef readonly i64 scans  # arcs looked at so far: a measure of work that is the same on every run
    cdef char[128] padding  # keeps two threads' objects off one cache line


@cython.final
cdef class Contraction:
    """The caller runs the rounds: `shortlist`, a rating pass, `pick`, a contracting pass, `apply`, a tidying pass."""

    # By node:
    cdef vector[Node] nodes
    cdef vector[u8] status  # WAITING, PICKED or GONE
    cdef vector[u8] touched  # a neighbour was contracted in this round
    cdef vector[u8] outdated  # a neighbour was contracted since it was rated
    cdef vector[i32] rating
    cdef vector[i32] depth  # the longest chain of contracted nodes below it
    # By arc, where shortcuts follow the graph's own arcs:
    cdef vector[u8] kept  # it belongs to the hierarchy
    cdef vector[i32] hops  # how many of the graph's own arcs it stands for
    cdef vector[i32] first, second  # by shortcut: the arcs that it joins
    # Lists of nodes:
    cdef vector[i32] remaining
    cdef vector[i32] gone  # in order of contraction
    cdef vector[i32] chosen  # for the current pass
    cdef vector[vector[Shortcut]] found  # by chunk, so that their order does not depend on the threads
    cdef atomic[i64] next_chunk
    cdef atomic[int] stopped
    cdef bint contracting

    def __init__(self, StateGraph graph not None):
        cdef i32 node, side
        cdef Arc* arcs
        self.stopped.store(False)
        self.next_chunk.store(0)
        with nogil:
            self.nodes.resize(graph.node_count)
            for node in range(graph.node_count):
                self.remaining.push_back(node)
                for side in range(2):
                    arcs = graph.adjacency[side].arcs.data()
                    self.nodes[node].arcs[side].assign(
                        arcs + graph.adjacency[side].first_out[node], arcs + graph.adjacency[side].first_out[node + 1]
                    )
            self.status.assign(graph.node_count, WAITING)
            self.touched.assign(graph.node_count, False)
            self.outdated.assign(graph.node_count, True)
            self.rating.assign(graph.node_count, 0)
            self.depth.assign(graph.node_count, 0)
            self.hops.assign(graph.step.size(), 1)
            self.kept.assign(graph.step.size(), False)
            self.chosen = self.remaining

    cdef int tidy(self, i32 node, Scratch scratch) except -1 nogil:
        """Drops the arcs to contracted nodes, and all but the best of parallel arcs."""
        cdef vector[Arc]* arcs
        cdef Frontier* seen = &scratch.frontier
        cdef Arc arc
        cdef Arc* rival
        cdef i32 side, index, count
        for side in range(2):
            arcs = &self.nodes[node].arcs[side]
            count = 0
            restart(seen, self.nodes.size())
            for index in range(<i32>arcs.size()):
                arc = arcs[0][index]
                if self.status[arc.head] == GONE:
                    continue
                # A label's `via` here is the position of the arc that is kept for this neighbour.
                if seen.labels[arc.head].stamp != seen.stamp:
                    seen.labels[arc.head].stamp = seen.stamp
                    seen.labels[arc.head].via = count
                    arcs[0][count] = arc
                    count += 1
                else:
                    rival = &arcs[0][seen.labels[arc.head].via]
                    if arc.weight < rival.weight or (arc.weight == rival.weight and arc.id < rival.id):
                        rival[0] = arc
            arcs.resize(count)
        return 0

    cdef int seek_witnesses(self, i32 node, Arc entry, Scratch scratch, i64 scans) except -1 nogil:
        """Searches from the neighbour that `entry` comes from for ways around `node`, looking at about `scans` arcs.

        Leaves in `scratch.open_targets` the arcs out of `node` for which it found no witness.
        """
        cdef Frontier* frontier = &scratch.frontier
        cdef vector[Arc]* targets = &scratch.open_targets
        cdef vector[Arc]* arcs
        cdef Entry top
        cdef Arc arc
        cdef i64 reach = 0
        cdef i64 cost
        cdef size_t index, count
        targets.clear()
        for arc in self.nodes[node].arcs[<int>FORWARD]:
            if arc.head != entry.head and entry.weight + arc.weight < MAX_TOTAL:
                targets.push_back(arc)
                reach = max(reach, entry.weight + arc.weight)
        restart(frontier, self.nodes.size())
        offer(frontier, entry.head, 0, -1)
        while not targets.empty() and not frontier.heap.empty() and scans > 0:
            top = pop(frontier.heap)
            if top.key > reach:
                break
            if top.key != frontier.labels[top.item].cost:
                continue
            arcs = &self.nodes[top.item].arcs[<int>FORWARD]
            if arcs.size() > CONTRACTING_SCANS:
                continue
            scans -= arcs.size()
            scratch.scans += arcs.size()
            # Two nodes of one round must not be each other's witness. So a way through a picked node of lower number
            # pays 1 more, and counts only if it is strictly cheaper.
            cost = top.key + (self.status[top.item] == PICKED and top.item < node)
            for arc in arcs[0]:
                if cost + arc.weight <= reach and arc.head != node:
                    offer(frontier, arc.head, cost + arc.weight, -1)
            count = 0
            reach = 0
            for index in range(targets.size()):
                arc = targets[0][index]
                if cost_at(frontier, arc.head) > entry.weight + arc.weight:
                    targets[0][count] = arc
                    count += 1
                    reach = max(reach, entry.weight + arc.weight)
            targets.resize(count)
        return 0

    cdef int list_shortcuts(self, i32 node, Scratch scratch, i64 scans, vector[Shortcut]& needed) except -1 nogil:
        cdef Arc entry, exit
        for entry in self.nodes[node].arcs[<int>BACKWARD]:
            self.seek_witnesses(node, entry, scratch, scans)
            for exit in scratch.open_targets:
                needed.push_back(Shortcut(entry.weight + exit.weight, entry.head, exit.head, entry.id, exit.id))
        return 0

    cdef int rate(self, i32 node, Scratch scratch) except -1 nogil:
        """Lower is better: few and short shortcuts for the arcs removed, and a shallow hierarchy."""
        cdef size_t entries = self.nodes[node].arcs[<int>BACKWARD].size()
        cdef size_t exits = self.nodes[node].arcs[<int>FORWARD].size()
        cdef double hops_added = 1
        cdef double hops_removed = 1
        cdef Shortcut shortcut
        cdef Arc arc
        cdef i32 side
        if entries * exits > MOST_PAIRS:
            self.rating[node] = NEVER
            return 0
        scratch.needed.clear()
        self.list_shortcuts(node, scratch, 20 + 3 * entries * exits, scratch.needed)
        for shortcut in scratch.needed:
            hops_added += <double>self.hops[shortcut.first] + self.hops[shortcut.second]
        for side in range(2):
            for arc in self.nodes[node].arcs[side]:
                hops_removed += self.hops[arc.id]
        cdef double growth = 6.0 * scratch.needed.size() / (1 + entries + exits)
        self.rating[node] = <i32>min(1e9, 100 * (self.depth[node] + 2 * hops_added / hops_removed + growth))
        return 0

    def share(self, Scratch scratch not None, bint tidying):
        """Does chunks of the current pass until none is left. Any number of threads may call this at once."""
        cdef size_t chunk, index
        with nogil:
            while not self.stopped.load():
                chunk = self.next_chunk.fetch_add(1)
                if chunk * CHUNK >= self.chosen.size():
                    break
                for index in range(chunk * CHUNK, min((chunk + 1) * CHUNK, self.chosen.size())):
                    if self.contracting:
                        self.list_shortcuts(self.chosen[index], scratch, CONTRACTING_SCANS, self.found[chunk])
                    elif tidying:
                        self.tidy(self.chosen[index], scratch)
                    else:
                        self.rate(self.chosen[index], scratch)

    def begin_pass(self):
        """Starts a pass over the chosen nodes, and returns the number of its chunks."""
        self.next_chunk.store(0)
        return (self.chosen.size() + CHUNK - 1) // CHUNK

    def stop(self):
        self.stopped.store(True)

    cdef bint rates_best_locally(self, i32 node) noexcept nogil:
        """Whether the node rates better than all its neighbours. A hash breaks ties."""
        cdef Arc arc
        cdef i32 own = self.rating[node]
        cdef i32 side
        for side in range(2):
            for arc in self.nodes[node].arcs[side]:
                if self.rating[arc.head] < own or (self.rating[arc.head] == own and mix(arc.head) < mix(node)):
                    return False
        return own != NEVER

    def shortlist(self):
        """Chooses the nodes for the next pass to rate, and returns their number.

        Ratings seldom fall, so an outdated one is left alone until it is among the best.
        """
        cdef vector[i32] ratings
        cdef i32 count = self.remaining.size() // 5
        cdef i32 node
        with nogil:
            for node in self.remaining:
                ratings.push_back(self.rating[node])
            ratings.push_back(NEVER)
            nth_element(ratings.begin(), ratings.begin() + count, ratings.end())
            self.chosen.clear()
            for node in self.remaining:
                if self.outdated[node] and self.rating[node] <= ratings[count]:
                    self.outdated[node] = False
                    self.chosen.push_back(node)
        return self.chosen.size()

    def pick(self):
        """Chooses the nodes for the next pass to contract, and returns their number."""
        cdef i32 node
        with nogil:
            self.chosen.clear()
            for node in self.remaining:
                if not self.outdated[node] and self.rates_best_locally(node):
                    self.chosen.push_back(node)
                    self.status[node] = PICKED
            self.found.clear()
            self.found.resize(self.chosen.size() // CHUNK + 1)
            self.contracting = True
        return self.chosen.size()

    def apply(self):
        """Replaces the picked nodes by their shortcuts, and chooses their neighbours for the next passes."""
        cdef Shortcut shortcut
        cdef Arc arc
        cdef vector[i64] by_degree
        cdef i64 key
        cdef i32 count = 0
        cdef i32 node, side
        cdef size_t chunk
        with nogil:
            # Nodes of equal degree get neighbouring ranks, which makes the loops of a sweep predictable.
            for node in self.chosen:
                by_degree.push_back(<i64>self.nodes[node].arcs[<int>BACKWARD].size() << 32 | node)
            sort(by_degree.begin(), by_degree.end())
            for key in by_degree:
                self.gone.push_back(key & 0x7FFFFFFF)
            for node in self.chosen:
                self.status[node] = GONE
                for side in range(2):
                    for arc in self.nodes[node].arcs[side]:
                        self.kept[arc.id] = True
                        self.touched[arc.head] = True
                        self.outdated[arc.head] = True
                        self.depth[arc.head] = max(self.depth[arc.head], self.depth[node] + 1)
                    self.nodes[node].arcs[side].clear()
                    self.nodes[node].arcs[side].shrink_to_fit()
            for chunk in range(self.found.size()):
                for shortcut in self.found[chunk]:
                    if self.hops.size() >= MOST_ARCS:
                        with gil:
                            raise MemoryError("more than 2**31 arcs")
                    arc = Arc(shortcut.weight, shortcut.head, self.hops.size())
                    self.nodes[shortcut.tail].arcs[<int>FORWARD].push_back(arc)
                    arc.head = shortcut.tail
                    self.nodes[shortcut.head].arcs[<int>BACKWARD].push_back(arc)
                    self.first.push_back(shortcut.first)
                    self.second.push_back(shortcut.second)
                    self.hops.push_back(min(self.hops[shortcut.first] + self.hops[shortcut.second], <i32>MOST_HOPS))
            self.kept.resize(self.hops.size())
            self.chosen.clear()
            for node in self.remaining:
                self.remaining[count] = node
                count += self.status[node] == WAITING
                if self.touched[node]:
                    self.touched[node] = False
                    self.chosen.push_back(node)
            self.remaining.resize(count)
            self.contracting = False

    def left(self):
        """The numbers of nodes and of arcs that are not yet contracted."""
        cdef size_t arcs = 0
        cdef i32 node
        for node in self.remaining:
            arcs += self.nodes[node].arcs[<int>FORWARD].size()
        return self.remaining.size(), arcs

    def finish(self):
        """The arguments of `Hierarchy` that follow the graph. The remaining nodes become the core."""
        cdef vector[i32] rank = vector[i32](self.nodes.size())
        cdef i32 node, index
        cdef Arc arc
        for index in range(<i32>self.remaining.size()):
            node = self.remaining[index]
            rank[node] = index
            for arc in self.nodes[node].arcs[<int>FORWARD]:
                self.kept[arc.id] = True
        for index in range(<i32>self.gone.size()):
            rank[self.gone[index]] = rank.size() - 1 - index
        core = self.remaining.size()
        return i32_array(rank), core, i32_array(self.first), i32_array(self.second), u8_array(self.kept)
