"""The parts of a state graph in which every node leads to every other, and what is connected with chosen parts.

Method: a depth-first search lists the nodes as it finishes them. Taken in the reverse of that order, each node that is
still unmarked reaches exactly its own component by going backward.

Invariants: only the arcs that the given search may take count.

Paper: Sharir, "A strong-connectivity algorithm and its applications in data flow analysis", 1981.
"""

from libcpp.vector cimport vector

from wayfare.kernels.core.base cimport i32, i32_array, u8, u8_array
from wayfare.kernels.core.graph cimport Adjacency, Arc
from wayfare.kernels.paths.search cimport Search
from wayfare.kernels.paths.states cimport BACKWARD, FORWARD, Span

cdef enum:
    UNMARKED = -1

# The flags of `connections`.
cdef enum:
    LEADS_THERE = 1
    IS_REACHED = 2


cdef int list_as_finished(Search search, vector[i32]& finished) except -1 nogil:
    cdef Adjacency* forward = &search.graph.adjacency[<int>FORWARD]
    cdef vector[i32] next_slot = vector[i32](search.graph.node_count, UNMARKED)
    cdef vector[i32] stack
    cdef const Arc* arc
    cdef i32 root, node
    for root in range(search.graph.node_count):
        if next_slot[root] == UNMARKED:
            next_slot[root] = forward.first_out[root]
            stack.push_back(root)
        while not stack.empty():
            node = stack.back()
            if next_slot[node] == forward.first_out[node + 1]:
                finished.push_back(node)
                stack.pop_back()
                continue
            arc = &forward.arcs[next_slot[node]]
            next_slot[node] += 1
            if next_slot[arc.head] == UNMARKED and search.is_open(arc):
                next_slot[arc.head] = forward.first_out[arc.head]
                stack.push_back(arc.head)
    return 0


cdef int flood(Search search, int side, i32 root, vector[i32]& marks, vector[i32]& stack) except -1 nogil:
    """Marks all that is unmarked and can be reached from `root` with its number."""
    cdef Adjacency* adjacency = &search.graph.adjacency[side]
    cdef const Arc* arc
    cdef i32 node, slot
    if marks[root] == UNMARKED:
        marks[root] = root
        stack.push_back(root)
    while not stack.empty():
        node = stack.back()
        stack.pop_back()
        for slot in range(adjacency.first_out[node], adjacency.first_out[node + 1]):
            arc = &adjacency.arcs[slot]
            if marks[arc.head] == UNMARKED and search.is_open(arc):
                marks[arc.head] = root
                stack.push_back(arc.head)
    return 0


def strong_components(Search search not None):
    """For each node, one node of its component."""
    cdef vector[i32] component = vector[i32](search.graph.node_count, UNMARKED)
    cdef vector[i32] finished, stack
    with nogil:
        list_as_finished(search, finished)
        while not finished.empty():
            flood(search, BACKWARD, finished.back(), component, stack)
            finished.pop_back()
    return i32_array(component)


def inner_steps(Search search not None, const i32[::1] component):
    """The steps that stay within a component, and the component of each."""
    cdef vector[i32] steps, within
    cdef Arc arc
    with nogil:
        for arc in search.graph.adjacency[<int>FORWARD].arcs:
            if search.graph.step[arc.id] >= 0 and component[search.graph.tail[arc.id]] == component[arc.head]:
                if search.is_open(&arc):
                    steps.push_back(search.graph.step[arc.id])
                    within.push_back(component[arc.head])
    return i32_array(steps), i32_array(within)


def connections(Search search not None, const u8[::1] seeds, i32 link_count):
    """Flags for each place and each link: 1 if it leads to a seed node, plus 2 if a seed node leads to it."""
    cdef vector[i32] leads = vector[i32](search.graph.node_count, UNMARKED)
    cdef vector[i32] reached = leads
    cdef vector[u8] places = vector[u8](search.graph.place_count, 0)
    cdef vector[u8] links = vector[u8](link_count, 0)
    cdef vector[i32] stack
    cdef i32 node, place, step
    cdef Span nodes
    cdef Arc arc
    with nogil:
        for node in range(search.graph.node_count):
            if seeds[node]:
                flood(search, BACKWARD, node, leads, stack)
                flood(search, FORWARD, node, reached, stack)
        for place in range(search.graph.place_count):
            nodes = search.graph.departures(place)
            for node in range(nodes.begin, nodes.end):
                places[place] |= LEADS_THERE * (leads[node] != UNMARKED)
            nodes = search.graph.arrivals(place)
            for node in range(nodes.begin, nodes.end):
                places[place] |= IS_REACHED * (reached[node] != UNMARKED)
        for arc in search.graph.adjacency[<int>FORWARD].arcs:
            step = search.graph.step[arc.id]
            if step >= 0:
                links[step >> 1] |= LEADS_THERE * (leads[arc.head] != UNMARKED)
                links[step >> 1] |= IS_REACHED * (reached[search.graph.tail[arc.id]] != UNMARKED)
    return u8_array(places), u8_array(links)
