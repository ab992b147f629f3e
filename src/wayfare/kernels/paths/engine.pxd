from libcpp.vector cimport vector

from wayfare.kernels.core.base cimport i32, i64, u8
from wayfare.kernels.paths.sites cimport Move, Sites
from wayfare.kernels.paths.states cimport Span, StateGraph

# A node on which a search starts, with the cost already paid; or on which it ends, with the cost still to pay.
cdef struct Source:
    i64 cost
    i32 node

# The best way that `connect` found, from the source `first` to the target `last`.
cdef struct Meeting:
    i64 cost
    i32 first
    i32 last

# The best way between two stops. It may begin and end with a part of a link, and may have no arc between the two.
cdef struct Leg:
    i64 cost
    i32 state  # in which it leaves the first stop
    i32 first_step
    i32 last_step


cdef class Targets:
    cdef vector[i32] first, nodes
    cdef vector[i64] costs  # what each entry of `nodes` adds
    cdef int side


cdef class Engine:
    cdef char[128] padding  # keeps two threads' searches off one cache line
    cdef readonly StateGraph graph
    cdef vector[Source] sources  # where the next search starts
    cdef vector[Source] goals  # where the next `connect` ends
    cdef vector[Move] exits, entries  # the moves that those stand for
    cdef vector[i32] exit_states  # the state that each exit leaves
    cdef vector[u8] allowed_modes  # a flag for each mode; empty if all are allowed

    cdef int start_on(self, Span nodes) except -1 nogil
    cdef int end_on(self, Span nodes) except -1 nogil
    cdef int connect(self, Meeting* meeting, vector[i32]* path) except -1 nogil
    cdef int arrival_costs(self, i32 place, vector[Source]& arrivals) except -1 nogil
    cdef int fill_row(self, Targets targets, i64* row) except -1 nogil
    cdef int leave(self, Sites sites, vector[Source]& states, bint free_change) except -1 nogil
    cdef int find_leg(
        self, Sites sites, vector[Source]& states, i32 site, Span ends, bint free_change, Leg* leg, vector[i32]* path
    ) except -1 nogil
    cdef int ways_to_arrive(
        self, Sites sites, vector[Source]& states, i32 site, bint free_change, vector[Source]& arrivals
    ) except -1 nogil
    cdef int finish_path(self, vector[i32]& path) except -1 nogil
