"""One set of costs on a customisable contraction hierarchy.

Method: it only holds arrays, which may lie in a mapped file. `customisation` fills them.

Invariants: the weight of an arc, in each direction, is that of the best way between its ends through lower nodes alone,
or UNREACHED.
"""

cimport cython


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
