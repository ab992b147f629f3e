"""The columns of a table on a customisable contraction hierarchy, in two forms.

Method: for many rows, each column climbs once and keeps its costs. A cell is then the least sum of two short runs of
costs, those of the ancestors that its row and its column share. For few rows or very many columns, each row instead
sweeps its costs down all the nodes above the columns (restricted PHAST).

Invariants: chains are sorted by foot, so what a row shares with one is the least of what the neighbours between them
share. A sweep takes a node after all its heads.

Paper: Delling, Goldberg and Werneck, "Faster batched shortest paths in road networks", 2011.
"""

cimport cython
from libcpp.algorithm cimport fill, lower_bound, sort

from wayfare.kernels.core.base cimport UNREACHED, check_interrupt, u8, u64
from wayfare.kernels.index.lanes cimport least_sum
from wayfare.kernels.index.tree cimport NONE
from wayfare.kernels.paths.engine cimport Source


cdef inline i64 lesser_sum(i64 least, i64 one, i64 other) noexcept nogil:
    """Without a sign, even the sum of two UNREACHED fits."""
    return min(<u64>least, <u64>one + <u64>other)


cdef bint comes_first(const Climbed& one, const Climbed& other) noexcept nogil:
    return one.foot < other.foot


cdef class Columns(Targets):
    """Immutable once `take` has run."""

    cdef int fill_row(self, Climb rows, vector[i64]& scratch, i64* row) except -1 nogil:
        """The least cost between the seeds of `rows` and each column."""
        with gil:
            raise NotImplementedError


@cython.final
cdef class ClimbedColumns(Columns):
    def take(self, Climb climb not None):
        """`climb` is for the side of the columns."""
        cdef i32 column
        cdef size_t index
        with nogil:
            for column in range(<i32>self.first.size() - 1):
                if column % 1024 == 1023:
                    check_interrupt()
                self.add_column(climb, column)
            sort(self.chains.begin(), self.chains.end(), comes_first)
            for index in range(1, self.chains.size()):
                self.chains[index].shared = climb.tree.shared_depth(
                    self.chains[index - 1].foot, self.chains[index].foot
                )

    cdef int add_column(self, Climb climb, i32 column) except -1 nogil:
        cdef vector[Source] sources
        cdef const i64* costs
        cdef i32 index, foot
        cdef size_t chain
        for index in range(self.first[column], self.first[column + 1]):
            sources.push_back(Source(self.costs[index], self.nodes[index]))
        climb.begin(sources)
        for chain in range(climb.chains.size()):
            foot = climb.chains[chain].foot
            costs = climb.run(chain, climb.tree.height)
            self.chains.push_back(Climbed(self.climbed_costs.size(), foot, column, 0))
            self.climbed_costs.insert(self.climbed_costs.end(), costs, costs + climb.tree.depth[foot] + 1)
        return 0

    cdef void meet_all(self, Climb rows, size_t chain, i64* row) noexcept nogil:
        cdef const i64* costs = rows.run(chain, rows.tree.height)
        cdef const i64* climbed = self.climbed_costs.data()
        cdef const Climbed* chains = self.chains.data()
        cdef Climbed own = Climbed(0, rows.chains[chain].foot, 0, 0)
        cdef i32 count = self.chains.size()
        cdef i32 middle = lower_bound(chains, chains + count, own, comes_first) - chains
        cdef i32 index, shared, column
        for index in range(middle, count):
            if index == middle:
                shared = rows.tree.shared_depth(own.foot, chains[index].foot)
            else:
                shared = min(shared, chains[index].shared)
            column = chains[index].column
            row[column] = min(row[column], least_sum(costs, climbed + chains[index].start, shared))
        for index in range(middle - 1, -1, -1):
            if index == middle - 1:
                shared = rows.tree.shared_depth(own.foot, chains[index].foot)
            else:
                shared = min(shared, chains[index + 1].shared)
            column = chains[index].column
            row[column] = min(row[column], least_sum(costs, climbed + chains[index].start, shared))

    cdef int fill_row(self, Climb rows, vector[i64]& scratch, i64* row) except -1 nogil:
        cdef size_t chain
        fill(row, row + self.first.size() - 1, <i64>UNREACHED)
        for chain in range(rows.chains.size()):
            self.meet_all(rows, chain, row)
        return 0


@cython.final
cdef class SweptColumns(Columns):
    def take(self, Climb climb not None):
        """Lists the nodes to sweep, and replaces each node of a column by its rank."""
        cdef vector[u8] needed = vector[u8](climb.tree.node_count, False)
        cdef size_t index
        cdef i32 node
        with nogil:
            for index in range(self.nodes.size()):
                node = climb.tree.rank[self.nodes[index]]
                self.nodes[index] = node
                while node != NONE and not needed[node]:
                    needed[node] = True
                    node = climb.tree.parent[node]
            for node in range(climb.tree.node_count):
                if needed[node]:
                    self.swept.push_back(node)

    cdef int fill_row(self, Climb rows, vector[i64]& scratch, i64* row) except -1 nogil:
        cdef const i32* first_out = rows.tree.first_out
        cdef const i32* head = rows.tree.head
        cdef const i64* weights = rows.metric.weights[1 - rows.side]
        cdef const i64* climbed
        cdef size_t chain
        cdef i32 node, arc, column, index
        cdef i64 least
        scratch.assign(rows.tree.node_count, UNREACHED)
        cdef i64* costs = scratch.data()
        for chain in range(rows.chains.size()):
            climbed = rows.run(chain, rows.tree.height)
            node = rows.chains[chain].foot
            while node != NONE:
                costs[node] = min(costs[node], climbed[rows.tree.depth[node]])
                node = rows.tree.parent[node]
        for node in self.swept:
            least = costs[node]
            for arc in range(first_out[node], first_out[node + 1]):
                least = lesser_sum(least, costs[head[arc]], weights[arc])
            costs[node] = least
        for column in range(<i32>self.first.size() - 1):
            least = UNREACHED
            for index in range(self.first[column], self.first[column + 1]):
                least = lesser_sum(least, costs[self.nodes[index]], self.costs[index])
            row[column] = least
        return 0
