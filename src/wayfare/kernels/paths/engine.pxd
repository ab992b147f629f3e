from libcpp.vector cimport vector

from wayfare.kernels.core.base cimport i32, i64, u8
from wayfare.kernels.paths.states cimport Span, StateGraph

# A node on which a search starts, with the cost already paid to get there.
cdef struct Source:
    i64 cost
    i32 node

# The best way that `connect` found, from the source `first` to the target `last`.
cdef struct Meeting:
    i64 cost
    i32 first
    i32 last


cdef class Targets:
    cdef vector[i32] first, nodes
    cdef int side


cdef class Engine:
    cdef char[128] padding  # keeps two threads' searches off one cache line
    cdef readonly StateGraph graph
    cdef vector[Source] sources  # where the next search starts
    cdef vector[u8] allowed_modes  # a flag for each mode; empty if all are allowed

    cdef int start_on(self, Span nodes) except -1 nogil
    cdef int connect(self, Span targets, Meeting* meeting, vector[i32]* path) except -1 nogil
    cdef int arrival_costs(self, i32 place, vector[Source]& arrivals) except -1 nogil
    cdef int fill_row(self, Targets targets, i64* row) except -1 nogil
    cdef int finish_path(self, vector[i32]& path) except -1 nogil
