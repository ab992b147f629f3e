cimport cython
from libcpp.vector cimport vector

from wayfare.kernels.core.base cimport i32, i64
from wayfare.kernels.core.graph cimport Adjacency
from wayfare.kernels.paths.rules cimport Rules

cdef enum:
    FORWARD = 0
    BACKWARD = 1

# A link's arc has the step 2 * link, plus 1 against the written direction. An arc inside a place has a negative step:
cdef enum:
    STAY = -1  # no change of mode
    CHANGE = -2  # a change that no rule prices; a change under rule r is CHANGE - r - 1

# The nodes from `begin` up to, but without, `end`.
cdef struct Span:
    i32 begin
    i32 end


@cython.final
cdef class StateGraph:
    cdef readonly i32 place_count
    cdef readonly i32 node_count
    cdef readonly Rules rules
    cdef bint has_modes
    cdef vector[Adjacency] adjacency  # by side; Cython would not free the members of a C array
    cdef vector[i32] tail, head, step  # by arc id
    cdef vector[i32] link_mode  # by link; empty without modes
    cdef vector[i32] first_node  # place p has the nodes first_node[p]:first_node[p + 1]
    cdef vector[i32] arrival_count  # by place: how many of its nodes are arrival nodes
    cdef vector[i32] node_place
    cdef vector[i64] dearest_change  # by place

    cdef Span arrivals(self, i32 place) noexcept nogil
    cdef Span departures(self, i32 place) noexcept nogil
    cdef int add_arc(self, vector[i64]& weights, i32 tail, i32 head, i64 weight, i32 step) except -1 nogil
    cdef int add_place(self, vector[i64]& weights, i32 place, const i32* modes, i32 count, bint merge) except -1 nogil
    cdef i32 node_for(self, i32 place, const i32* modes, i32 mode, bint leaving) noexcept nogil
    cdef int keep_links(self, vector[i32]& path) except -1 nogil
    cdef i32 twin_in_mode(self, i32 arc, i32 mode) noexcept nogil
    cdef int avoid_idle_changes(self, vector[i32]& path, const unsigned char* allowed_modes) except -1 nogil
