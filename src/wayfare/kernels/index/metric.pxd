cimport cython

from wayfare.kernels.core.base cimport i32, i64
from wayfare.kernels.index.tree cimport Tree
from wayfare.kernels.paths.states cimport CHANGE


@cython.final
cdef class Metric:
    cdef readonly Tree tree
    cdef object owners  # keeps the arrays alive
    cdef const i64* links  # the weight of each link
    cdef const i64* changes  # and of each rule
    cdef const i64* weights[2]  # by side, then by arc of the tree: upward, and downward; they may be one array

    cdef inline i64 weight_of(self, i32 state_arc) noexcept nogil:
        cdef i32 step = self.tree.graph.step[state_arc]
        if step >= 0:
            return self.links[step >> 1]
        return self.changes[CHANGE - step - 1] if step < CHANGE else 0
