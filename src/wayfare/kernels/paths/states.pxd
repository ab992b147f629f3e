cimport cython
from libcpp.vector cimport vector

from wayfare.kernels.core.base cimport i32, i64, u8
from wayfare.kernels.core.graph cimport Adjacency
from wayfare.kernels.paths.rules cimport Rules
from wayfare.kernels.paths.turns cimport TurnRules

cdef enum:
    FORWARD = 0
    BACKWARD = 1

# A link's arc has the step 2 * link, plus 1 against the written direction. An arc inside a place has a negative step:
cdef enum:
    STAY = -1  # no change of mode
    CHANGE = -2  # a change that no rule prices; a change under rule r is CHANGE - r - 1

# The shape of a place.
cdef enum:
    ONE_NODE
    HUB
    SPLIT
    DEAD_END  # split, with no arc across

# A node on which a trip goes on from a stop, with the step and the cost of getting there.
cdef struct Onward:
    i64 cost
    i32 node
    i32 step

# The nodes from `begin` up to, but without, `end`.
cdef struct Span:
    i32 begin
    i32 end


@cython.final
cdef class StateGraph:
    cdef readonly i32 place_count
    cdef readonly i32 node_count
    cdef readonly Rules rules
    cdef TurnRules turns
    cdef bint has_modes
    cdef i64 heaviest  # the greatest weight for which a link or a change has arcs
    cdef vector[Adjacency] adjacency  # by side; Cython would not free the members of a C array
    cdef vector[i32] tail, head, step  # by arc id
    cdef vector[i32] link_mode  # by link; empty without modes
    cdef vector[i32] first_node  # place p has the nodes first_node[p]:first_node[p + 1]
    cdef vector[i32] arrival_count  # by place: how many of its nodes are arrival nodes
    cdef vector[i32] mode_count  # by place: how many of those are for a trip with no history
    cdef vector[u8] shape  # by place
    cdef vector[i32] node_place
    cdef vector[i32] node_mode  # ANY where a node serves all modes; empty without modes
    cdef vector[i32] node_history  # empty without turn restrictions
    cdef vector[i32] history_node  # by history: the node on which a trip arrives with it
    cdef vector[i64] dearest_change  # by place

    cdef Span arrivals(self, i32 place) noexcept nogil
    cdef Span departures(self, i32 place) noexcept nogil
    cdef Span free_departures(self, i32 node) noexcept nogil
    cdef int add_arc(self, vector[i64]& weights, i32 tail, i32 head, i64 weight, i32 step) except -1 nogil
    cdef int add_nodes(self, i32 place, const i32* modes, i32 count, i32 history) except -1 nogil
    cdef int add_place(
        self, vector[i64]& weights, i32 place, const i32* modes, i32 count, vector[i32]& histories, bint passable,
        bint merge,
    ) except -1 nogil
    cdef int add_step(self, vector[i64]& weights, i32 start, i32 finish, i64 weight, i32 step) except -1 nogil
    cdef i32 mode_of(self, i32 node) noexcept nogil
    cdef i32 mode_of_step(self, i32 step) noexcept nogil
    cdef i32 history_of(self, i32 node) noexcept nogil
    cdef bint is_dead_end(self, i32 node) noexcept nogil
    cdef i32 mode_offset(self, i32 place, i32 mode) noexcept nogil
    cdef i32 entering_node(self, i32 place, i32 history, i32 mode) noexcept nogil
    cdef i32 leaving_node(self, i32 place, i32 history, i32 mode) noexcept nogil
    cdef int onward(self, i32 node, bint free_change, vector[Onward]& ways) except -1 nogil
    cdef int keep_links(self, vector[i32]& path) except -1 nogil
    cdef i32 twin_in_mode(self, i32 arc, i32 mode) noexcept nogil
    cdef int avoid_idle_changes(self, vector[i32]& path, const unsigned char* allowed_modes) except -1 nogil
