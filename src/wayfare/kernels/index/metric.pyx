"""One set of costs on a customisable contraction hierarchy.

Method: it only holds arrays, which may lie in a mapped file. `customisation` and `update` fill them.

Invariants: the weight of an arc, in each direction, is that of the best way between its ends through lower nodes alone,
or UNREACHED.
"""

cimport cython
from libcpp.algorithm cimport binary_search, sort


cdef const i64* start_of(const i64[::1] values) noexcept:
    return &values[0] if values.shape[0] else NULL


@cython.final
cdef class Metric:
    """`links` and `changes` price the links and rules of the tree's graph. `down` may be the same array as `up`."""

    def __init__(
        self, Tree tree not None, const i64[::1] links, const i64[::1] changes, const i64[::1] up, const i64[::1] down
    ):
        if not up.shape[0] == down.shape[0] == tree.arc_count:
            raise ValueError("the index does not fit the network")
        self.tree = tree
        self.owners = links, changes, up, down
        self.links = start_of(links)
        self.changes = start_of(changes)
        self.weights[0] = start_of(up)
        self.weights[1] = start_of(down)

    def restrict(self, const i32[::1] avoided_places, const u8[::1] allowed_modes):
        """Closes the links at these places and, unless the mask is empty, of other modes. Call it before any use."""
        self.avoided = list(avoided_places)
        self.allowed_modes = list(allowed_modes)
        self.is_restricted = not (self.avoided.empty() and self.allowed_modes.empty())
        sort(self.avoided.begin(), self.avoided.end())

    cdef bint rules_out(self, i32 state_arc) noexcept nogil:
        """For the arc of a link."""
        cdef i32 start = self.tree.graph.node_place[self.tree.graph.tail[state_arc]]
        cdef i32 end = self.tree.graph.node_place[self.tree.graph.head[state_arc]]
        if not self.allowed_modes.empty():
            if not self.allowed_modes[self.tree.graph.link_mode[self.tree.graph.step[state_arc] >> 1]]:
                return True
        return (
            binary_search(self.avoided.begin(), self.avoided.end(), start)
            or binary_search(self.avoided.begin(), self.avoided.end(), end)
        )
