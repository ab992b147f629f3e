cimport cython
from libcpp.atomic cimport atomic, memory_order_relaxed
from libcpp.vector cimport vector

from wayfare.kernels.core.base cimport i32, u32, u64
from wayfare.kernels.index.metric cimport Metric
from wayfare.kernels.index.tree cimport Tree

# A part of a way is a slot, or else an arc of the state graph with the bit LINK, and FREE too if it costs nothing.
cdef struct Piece:
    u32 part
    i32 next


@cython.final
cdef class Shortcuts:
    cdef Metric metric
    cdef Tree tree
    cdef atomic[u64]* known  # by slot: what `resolve` gave, or 0; NULL if nothing is remembered

    cdef u32 link_along(self, i32 node, u32 slot) noexcept nogil
    cdef u64 resolve(self, u32 slot) except 0 nogil
    cdef int unpack(self, vector[u32]& slots, vector[Piece]& pieces, vector[i32]& path) except -1 nogil

    cdef inline u64 parts_of(self, u32 slot) except 0 nogil:
        if not self.known:
            return self.resolve(slot)
        cdef u64 parts = self.known[slot].load(memory_order_relaxed)
        if parts == 0:
            parts = self.resolve(slot)
            self.known[slot].store(parts, memory_order_relaxed)
        return parts
