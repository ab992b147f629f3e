"""The part of a customisable index that depends on the cost, and how it follows a change."""

import threading
from array import array
from collections.abc import Callable, Hashable, Sequence, Sized
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass, field, replace
from itertools import pairwise
from typing import TypeVar

import numpy as np

from wayfare.kernels.core.constants import UNREACHED
from wayfare.kernels.index.customisation import Customisation
from wayfare.kernels.index.metric import Metric
from wayfare.kernels.index.tree import Tree
from wayfare.kernels.index.tree_search import TreeHierarchy, TreeSearch
from wayfare.kernels.index.update import Update
from wayfare.kernels.paths.states import StateGraph
from wayfare.model.base.arrays import Indices, Ints, Units
from wayfare.model.indexing.copies import Copies, Lineage
from wayfare.model.indexing.dissection import Layout
from wayfare.model.indexing.indexes import TreeIndex
from wayfare.model.links import Links
from wayfare.model.measures.amounts import Amounts

Done = TypeVar("Done")

RUNS_FOR_EACH_THREAD = 8
TRIANGLES_WORTH_A_THREAD = 10**6
UPDATED_SHARE = 1 / 400
UPDATED_IN_ANY_NETWORK = 8
"""Where more links change than both of these, weighing all arcs again is quicker than following the changes."""
CHANGED_SHARE = 1 / 8
MOST_CHANGES = 64
"""Weights that are further than either of these from the first of their family start a family of their own."""
RESTRICTIONS_KEPT = 3
"""The weights for so many of the latest sets of avoided places and allowed modes are kept."""


def _each_run(work: Callable[[int, int], Done], runs: Sequence[tuple[int, int]], threads: int) -> list[Done]:
    if threads == 1:
        return [work(*run) for run in runs]
    with ThreadPoolExecutor(threads) as pool:
        return list(pool.map(lambda run: work(*run), runs))


@dataclass(frozen=True, eq=False)
class Costs:
    """What the weights of an index stand for: those of the links and rules, and what a question rules out."""

    links: Units
    changes: Units
    avoided: "array[int]" = field(default_factory=lambda: array("i"))
    allowed: bytes = b""  # a flag for each mode; empty if all are allowed

    def metric(self, tree: Tree, up: Units, down: Units) -> Metric:
        metric = Metric(tree, self.links, self.changes, up, down)
        metric.restrict(self.avoided, self.allowed)
        return metric


def _all_weights(tree: Tree, costs: Costs, threads: int) -> tuple[Units, Units | None]:
    threads = max(min(threads, tree.triangles // TRIANGLES_WORTH_A_THREAD), 1)
    bounds, is_subtrees = tree.split(tree.node_count // (RUNS_FOR_EACH_THREAD * threads) + 1)
    runs = list(pairwise(bounds))
    up, down = (np.empty(tree.arc_count, np.int64) for _ in range(2))
    is_symmetric = all(_each_run(Customisation(costs.metric(tree, up, down)).take_links, runs, threads))
    take_triangles = Customisation(costs.metric(tree, up, up if is_symmetric else down)).take_triangles
    _each_run(take_triangles, [run for run, low in zip(runs, is_subtrees, strict=True) if low], threads)
    _each_run(take_triangles, [run for run, low in zip(runs, is_subtrees, strict=True) if not low][::-1], 1)
    return up, None if is_symmetric else down


class Customised:
    """A `TreeIndex` in the form that is searched."""

    def __init__(self, index: TreeIndex, tree: Tree, costs: Costs) -> None:
        self.index = index
        self.tree = tree
        self.costs = costs
        self.down = index.up if index.down is None else index.down
        self.hierarchy = TreeHierarchy(costs.metric(tree, index.up, self.down))
        self.idle_searches: list[TreeSearch] = []
        self._copies = Copies()
        self._lineage: Lineage = ()
        self._restricted: dict[Hashable, Customised] = {}  # the latest last
        self._lock = threading.Lock()

    @classmethod
    def build(cls, graph: StateGraph, layout: Layout, cost: Amounts, threads: int) -> "Customised":
        tree, costs = Tree(graph, *layout), Costs(cost.links, cost.changes)
        return cls(TreeIndex(*layout, *_all_weights(tree, costs, threads)), tree, costs)

    @classmethod
    def opened(cls, index: TreeIndex, graph: StateGraph, cost: Amounts) -> "Customised":
        """For an index that was saved or pickled. Raises ValueError if it does not fit the graph."""
        for weights in (index.up, index.down):
            if weights is not None and weights.view(np.uint64).max(initial=0) > UNREACHED:
                raise ValueError("the index has a weight that is out of range")
        return cls(index, Tree(graph, index.rank, index.first_out, index.head), Costs(cost.links, cost.changes))

    def with_cost(self, links: Links, cost: Amounts, threads: int, positions: Indices | None = None) -> "Customised":
        """The same tree under another cost. If `positions` are given, only the links there may differ."""
        costs = Costs(cost.links, cost.changes)
        if not np.array_equal(cost.changes, self.costs.changes):
            return self._weighed_again(costs, threads)
        changed = np.flatnonzero(cost.links != self.costs.links) if positions is None else positions
        if self._is_few(changed):
            return self._updated(costs, links.tail[changed])
        return self._weighed_again(costs, threads)

    def restricted(self, avoided: "array[int]", allowed: bytes, threads: int) -> "Customised":
        """Without the links at the avoided places and, unless `allowed` is empty, those of the other modes."""
        index = self
        if allowed:
            index = self._kept(allowed, lambda: self._weighed_again(replace(self.costs, allowed=allowed), threads))
        return index._avoiding(avoided, threads) if avoided else index

    def _avoiding(self, avoided: "array[int]", threads: int) -> "Customised":
        def make() -> Customised:
            costs = replace(self.costs, avoided=avoided)
            return self._updated(costs, avoided) if self._is_few(avoided) else self._weighed_again(costs, threads)

        return self._kept(("avoiding", avoided.tobytes()), make)

    def _kept(self, key: Hashable, make: Callable[[], "Customised"]) -> "Customised":
        with self._lock:
            found = self._restricted.pop(key, None)
            if len(self._restricted) == RESTRICTIONS_KEPT:  # it goes first, so that its copy of the weights can serve
                del self._restricted[next(iter(self._restricted))]
            self._restricted[key] = found = found or make()
        return found

    def _is_few(self, changed: Sized) -> bool:
        most = max(UPDATED_SHARE * len(self.costs.links), UPDATED_IN_ANY_NETWORK)
        return len(changed) <= most and self.tree.arc_count > 0

    def _weighed_again(self, costs: Costs, threads: int) -> "Customised":
        up, down = _all_weights(self.tree, costs, threads)
        return Customised(replace(self.index, up=up, down=down), self.tree, costs)

    def _updated(self, costs: Costs, places: "Ints | array[int]") -> "Customised":
        """`places` has an end of each link that `costs` weighs otherwise."""
        up, down, stands_for = self._copies.lend(self.index.up, self.down, self._lineage)
        updated = Customised(replace(self.index, up=up, down=down), self.tree, costs)
        changes = (*self._lineage, np.asarray(Update(self.hierarchy.metric, updated.hierarchy.metric).run(places)))
        stands_for.append(changes)
        if len(changes) <= MOST_CHANGES and sum(map(len, changes)) <= CHANGED_SHARE * len(up):
            updated._copies, updated._lineage = self._copies, changes
        return updated
