cimport cython
from libcpp.vector cimport vector

from wayfare.kernels.core.base cimport UNREACHED, i32, i64, u32
from wayfare.kernels.index.hubs cimport Hubs
from wayfare.kernels.index.lanes cimport relax
from wayfare.kernels.index.metric cimport Metric
from wayfare.kernels.index.tree cimport Tree
from wayfare.kernels.paths.engine cimport Source

cdef struct Seed:
    i64 cost
    i32 node  # by rank
    i32 state

# The seeds[begin:end], which all lie on the way from `foot`, the first of them, to the root.
cdef struct Chain:
    i32 foot
    i32 begin
    i32 end


@cython.final
cdef class Climb:
    cdef Metric metric
    cdef Tree tree
    cdef Hubs hubs  # or None
    cdef int side
    cdef i64 scans  # arcs looked at so far
    cdef vector[Seed] seeds
    cdef vector[Chain] chains
    cdef vector[i64] costs  # `tree.height` for each chain
    cdef vector[i64] to_top  # by depth, while tracing
    cdef vector[i32] passed  # nodes, while tracing
    cdef char[128] padding  # keeps two threads' objects off one cache line

    cdef int begin(self, vector[Source]& sources) except -1 nogil
    cdef const i64* run(self, size_t chain, i32 depths) noexcept nogil
    cdef i32 best_arc(self, i32 node, i32 top, i64* cost) noexcept nogil
    cdef i32 trace(self, size_t chain, i32 top, vector[u32]& slots) except -1 nogil

    cdef inline i64* costs_of(self, size_t chain) noexcept nogil:
        return self.costs.data() + chain * self.tree.height

    cdef inline bint has_label(self, i32 node) noexcept nogil:
        return self.hubs is not None and self.hubs.covers(node)

    cdef inline void add_label(self, i64* costs, i32 node, i32 depth, i32 depths) noexcept nogil:
        if costs[depth] < UNREACHED:
            relax(costs, self.hubs.label(self.side, node), costs[depth], min(depth, depths))

    cdef inline i64 cost_to_top(self, i32 node, i32 depth, i32 top) noexcept nogil:
        """While tracing: the cost of climbing from a node of the chain to the depth `top`, which is not below it."""
        return self.hubs.label(self.side, node)[top] if self.has_label(node) else self.to_top[depth]
