"""The searches on a customisable contraction hierarchy.

Method: both ends climb to the root, and the best way is the least sum over the ancestors that they share. Whenever
the searches on one metric have taken about as long as building more hub labels would, those are built.

Invariants: between any two nodes, some best way climbs and then descends. Of equally good ways, the one over the lowest
ancestor is taken.

Paper: Dibbelt, Strasser and Wagner, "Customizable contraction hierarchies", 2016.
"""

import threading

cimport cython
from libcpp.algorithm cimport reverse
from libcpp.vector cimport vector

from wayfare.kernels.core.base cimport UNREACHED, i32, i64, u32
from wayfare.kernels.index.climb cimport Climb
from wayfare.kernels.index.columns cimport ClimbedColumns, Columns, SweptColumns
from wayfare.kernels.index.hubs cimport Hubs
from wayfare.kernels.index.lanes cimport least_sum
from wayfare.kernels.index.loops cimport cut_loops
from wayfare.kernels.index.metric cimport Metric
from wayfare.kernels.index.shortcuts cimport Piece, Shortcuts
from wayfare.kernels.index.tree cimport Tree
from wayfare.kernels.paths.engine cimport Engine, Meeting, Targets
from wayfare.kernels.paths.states cimport BACKWARD, FORWARD, StateGraph


cdef enum:
    LABEL_ENTRIES_FOR_EACH_ARC = 4  # at most
    LABEL_ENTRIES_FOR_ANY_TREE = 1 << 22
    FIRST_LABEL_ENTRIES = 1 << 18
    LABEL_GROWTH = 4
    SCANS_FOR_EACH_LABEL_ENTRY = 4  # building labels takes about as long as searches that scan so many arcs
    WAYS_WORTH_REMEMBERING = 16  # fewer do not repay the memory for how shortcuts unpack
    MOST_COLUMN_ENTRIES = 1 << 24  # costs that the columns of a table may keep
    SWEPT_ARCS_FOR_A_CLIMB = 2000  # the two take about equally long


@cython.final
cdef class TreeHierarchy:
    """A metric, with what its searches build when they need it and then share."""

    cdef readonly Metric metric
    cdef readonly Hubs hubs
    cdef Shortcuts shortcuts
    cdef size_t label_entries  # that `hubs` was allowed
    cdef object lock

    def __init__(self, Metric metric not None):
        self.metric = metric
        self.lock = threading.Lock()

    def build_labels(self, size_t entries):
        """Builds hub labels of up to so many costs, unless there are as many already."""
        with self.lock:
            if entries > self.label_entries:
                self.hubs = Hubs(self.metric, entries)
                self.label_entries = entries

    cdef Shortcuts remembered_shortcuts(self):
        if self.shortcuts is None:
            self.shortcuts = Shortcuts(self.metric, True)
        return self.shortcuts


# The chains of the two sides that the best way joins, and how many ancestors they share.
cdef struct Pairing:
    size_t forward
    size_t backward
    i32 shared


@cython.final
cdef class TreeSearch(Engine):
    """`graph` numbers its states as the tree's own does."""

    cdef TreeHierarchy hierarchy
    cdef Tree tree
    cdef Climb forward, backward
    cdef Shortcuts shortcuts
    cdef size_t ways_traced
    cdef size_t wanted_entries  # of the next labels; 0 if these are the largest
    cdef vector[i32] shared  # by chain of `forward`, then of `backward`
    cdef vector[u32] slots  # of the way in hand
    cdef vector[Piece] pieces  # for `Shortcuts.unpack`
    cdef vector[i32] left_at  # for `cut_loops`
    cdef vector[i64] swept  # for `Columns.fill_row`

    def __init__(self, TreeHierarchy hierarchy not None, StateGraph graph not None):
        self.graph = graph
        self.hierarchy = hierarchy
        self.tree = hierarchy.metric.tree
        self.forward = Climb(hierarchy.metric, FORWARD)
        self.backward = Climb(hierarchy.metric, BACKWARD)
        self.shortcuts = hierarchy.shortcuts or Shortcuts(hierarchy.metric, False)
        self.allowed_modes = hierarchy.metric.allowed_modes
        self.take_labels()

    cdef int take_labels(self) except -1:
        cdef size_t most = LABEL_ENTRIES_FOR_EACH_ARC * <size_t>self.tree.arc_count + LABEL_ENTRIES_FOR_ANY_TREE
        cdef size_t entries = self.hierarchy.label_entries
        cdef size_t first = max(<size_t>FIRST_LABEL_ENTRIES, <size_t>self.tree.node_count)
        self.forward.hubs = self.backward.hubs = self.hierarchy.hubs
        self.forward.scans = self.backward.scans = 0
        self.wanted_entries = max(LABEL_GROWTH * entries, first)
        if self.wanted_entries > most:
            self.wanted_entries = 0
        return 0

    cdef inline int take_labels_if_they_pay(self) except -1 nogil:
        if 0 < SCANS_FOR_EACH_LABEL_ENTRY * self.wanted_entries < <size_t>(self.forward.scans + self.backward.scans):
            with gil:
                self.hierarchy.build_labels(self.wanted_entries)
                self.take_labels()
        return 0

    cdef int climb_both_sides(self) except -1 nogil:
        """Fills `shared`, and climbs from each chain as far down as it shares ancestors with any on the other side."""
        cdef size_t ones = self.forward.chains.size()
        cdef size_t others = self.backward.chains.size()
        cdef size_t one, other
        cdef i32 depths
        self.shared.clear()
        for one in range(ones):
            depths = 0
            for other in range(others):
                self.shared.push_back(
                    self.tree.shared_depth(self.forward.chains[one].foot, self.backward.chains[other].foot)
                )
                depths = max(depths, self.shared.back())
            self.forward.run(one, depths)
        for other in range(others):
            depths = 0
            for one in range(ones):
                depths = max(depths, self.shared[one * others + other])
            self.backward.run(other, depths)
        return 0

    cdef int connect(self, Meeting* meeting, vector[i32]* path) except -1 nogil:
        cdef Pairing best = Pairing(0, 0, 0)
        cdef size_t one, other
        cdef i32 shared
        cdef i64 cost
        self.take_labels_if_they_pay()
        self.forward.begin(self.sources)
        self.backward.begin(self.goals)
        self.climb_both_sides()
        meeting.cost = UNREACHED
        for one in range(self.forward.chains.size()):
            for other in range(self.backward.chains.size()):
                shared = self.shared[one * self.backward.chains.size() + other]
                cost = least_sum(self.forward.costs_of(one), self.backward.costs_of(other), shared)
                if cost < meeting.cost:
                    meeting.cost = cost
                    best = Pairing(one, other, shared)
        if path and meeting.cost < UNREACHED:
            self.trace(best, meeting, path[0])
        return 0

    cdef int trace(self, Pairing pairing, Meeting* meeting, vector[i32]& path) except -1 nogil:
        """Appends the arcs of the best way to `path`, and names its two ends in `meeting`."""
        cdef const i64* climbing = self.forward.costs_of(pairing.forward)
        cdef const i64* descending = self.backward.costs_of(pairing.backward)
        cdef size_t begin = path.size()
        cdef size_t climbs
        cdef i32 top = pairing.shared - 1
        while climbing[top] != meeting.cost - descending[top]:
            top -= 1
        self.slots.clear()
        meeting.first = self.forward.trace(pairing.forward, top, self.slots)
        climbs = self.slots.size()
        meeting.last = self.backward.trace(pairing.backward, top, self.slots)
        reverse(self.slots.begin() + climbs, self.slots.end())
        self.ways_traced += 1
        if self.ways_traced == WAYS_WORTH_REMEMBERING:
            with gil:
                self.shortcuts = self.hierarchy.remembered_shortcuts()
        if self.shortcuts.unpack(self.slots, self.pieces, path):
            self.left_at.resize(self.graph.node_count)
            cut_loops(self.graph, path, begin, self.left_at.data())
        return 0

    def aim(self, const i32[::1] first, const i32[::1] nodes, int side=0, const i64[::1] costs=None, size_t rows=1):
        cdef size_t count = nodes.shape[0]
        cdef bint fits = count * self.tree.height <= MOST_COLUMN_ENTRIES
        cdef bint pays = count * SWEPT_ARCS_FOR_A_CLIMB <= rows * <size_t>self.tree.arc_count
        columns = (ClimbedColumns if fits and pays else SweptColumns)(first, nodes, side, costs)
        columns.take(self.forward if side else self.backward)
        return columns

    cdef int fill_row(self, Targets targets, i64* row) except -1 nogil:
        self.take_labels_if_they_pay()
        if targets.side:
            self.backward.begin(self.sources)
            return (<Columns>targets).fill_row(self.backward, self.swept, row)
        self.forward.begin(self.sources)
        return (<Columns>targets).fill_row(self.forward, self.swept, row)
