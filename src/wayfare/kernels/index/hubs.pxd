cimport cython
from libcpp.vector cimport vector

from wayfare.kernels.core.base cimport i32, i64
from wayfare.kernels.index.metric cimport Metric
from wayfare.kernels.index.tree cimport NONE


@cython.final
cdef class Hubs:
    cdef vector[i32] start  # by node: where its label begins, or NONE
    cdef vector[vector[i64]] labels  # by side; only one if the metric is the same both ways

    cdef size_t place_labels(self, Metric metric, size_t most_entries) except? 0 nogil
    cdef void fill(self, Metric metric, int side) noexcept nogil

    cdef inline bint covers(self, i32 node) noexcept nogil:
        return self.start[node] != NONE

    cdef inline const i64* label(self, int side, i32 node) noexcept nogil:
        return (self.labels.back() if side else self.labels.front()).data() + self.start[node]
