cimport cython
from libcpp.vector cimport vector

from wayfare.kernels.core.base cimport UNREACHED, i32, i64, u8
from wayfare.kernels.index.tree cimport Tree
from wayfare.kernels.paths.states cimport CHANGE


@cython.final
cdef class Metric:
    cdef readonly Tree tree
    cdef object owners  # keeps the arrays alive
    cdef const i64* links  # the weight of each link
    cdef const i64* changes  # and of each rule
    cdef const i64* weights[2]  # by side, then by arc of the tree: upward, and downward; they may be one array
    cdef vector[i32] avoided  # places, in order
    cdef vector[u8] allowed_modes  # empty if all are allowed
    cdef bint is_restricted

    cdef bint rules_out(self, i32 state_arc) noexcept nogil

    cdef inline i64 weight_of(self, i32 state_arc) noexcept nogil:
        cdef i32 step = self.tree.graph.step[state_arc]
        if step >= 0:
            return UNREACHED if self.is_restricted and self.rules_out(state_arc) else self.links[step >> 1]
        return self.changes[CHANGE - step - 1] if step < CHANGE else 0
