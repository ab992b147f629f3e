cimport cython
from libcpp.atomic cimport atomic
from libcpp.vector cimport vector

from wayfare.kernels.core.base cimport i32, u32, u64
from wayfare.kernels.index.metric cimport Metric
from wayfare.kernels.index.tree cimport Tree


@cython.final
cdef class Shortcuts:
    cdef Metric metric
    cdef Tree tree
    cdef atomic[u64]* known  # by slot: what `resolve` gave, or 0

    cdef u64 resolve(self, u32 slot) except 0 nogil
    cdef int unpack(self, vector[u32]& pending, vector[i32]& path) except -1 nogil
