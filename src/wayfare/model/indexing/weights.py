"""The part of a customisable index that depends on the cost, and how it follows a change."""

import threading
from array import array
from collections.abc import Callable, Sequence
from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace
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
from wayfare.model.arrays import Indices, Ints, Mask, Units
from wayfare.model.indexing.copies import Copies
from wayfare.model.indexing.dissection import Layout
from wayfare.model.indexing.indexes import TreeIndex
from wayfare.model.links import Links

Done = TypeVar("Done")

RUNS_FOR_EACH_THREAD = 8
TRIANGLES_WORTH_A_THREAD = 10**6
UPDATED_SHARE = 1 / 400
UPDATED_IN_ANY_NETWORK = 8
"""Where more links change than both of these, weighing all arcs again is quicker than following the changes."""
CHANGED_SHARE = 1 / 32
"""Weights that differ from the first of their family at more arcs than this start a family of their own."""
RESTRICTIONS_KEPT = 4
"""The weights for so many of the latest sets of avoided places and allowed modes are kept."""


def _each_run(work: Callable[[int, int], Done], runs: Sequence[tuple[int, int]], threads: int) -> list[Done]:
    if threads == 1:
        return [work(*run) for run in runs]
    with ThreadPoolExecutor(threads) as pool:
        return list(pool.map(lambda run: work(*run), runs))


def _all_weights(tree: Tree, links: Units, changes: Units, threads: int) -> tuple[Units, Units | None]:
    threads = max(min(threads, tree.triangles // TRIANGLES_WORTH_A_THREAD), 1)
    bounds, is_subtrees = tree.split(tree.graph.node_count // (RUNS_FOR_EACH_THREAD * threads) + 1)
    runs = list(pairwise(bounds))
    up, down = (np.empty(tree.arc_count, np.int64) for _ in range(2))
    work = Customisation(tree, links, changes, up, down)
    is_symmetric = all(_each_run(work.take_links, runs, threads))
    if is_symmetric:
        work = Customisation(tree, links, changes, up, up)
    _each_run(work.take_triangles, [run for run, low in zip(runs, is_subtrees, strict=True) if low], threads)
    _each_run(work.take_triangles, [run for run, low in zip(runs, is_subtrees, strict=True) if not low][::-1], 1)
    return up, None if is_symmetric else down


def _ruled_out(links: Links, avoided: Indices, allowed: bytes) -> Mask:
    closed = np.isin(links.tail, avoided) | np.isin(links.head, avoided)
    if allowed:
        closed |= ~np.frombuffer(allowed, np.bool_)[links.mode]
    return closed


class Customised:
    """A `TreeIndex` in the form that is searched, with the weights of the links and rules that it stands for."""

    def __init__(self, index: TreeIndex, tree: Tree, links: Units, changes: Units) -> None:
        self.index = index
        self.tree = tree
        self.links = links
        self.changes = changes
        self.down = index.up if index.down is None else index.down
        self.hierarchy = TreeHierarchy(Metric(tree, links, changes, index.up, self.down))
        self._copies = Copies()
        self._changed: Ints = np.empty(0, np.int32)  # the arcs that may differ from the first of that family
        self.idle_searches: list[TreeSearch] = []
        self._restricted: dict[tuple[bytes, bytes], Customised] = {}  # the latest last
        self._lock = threading.Lock()

    @classmethod
    def build(cls, graph: StateGraph, layout: Layout, links: Units, changes: Units, threads: int) -> "Customised":
        tree = Tree(graph, *layout)
        return cls(TreeIndex(*layout, *_all_weights(tree, links, changes, threads)), tree, links, changes)

    @classmethod
    def opened(cls, index: TreeIndex, graph: StateGraph, links: Units, changes: Units) -> "Customised":
        """For an index that was saved or pickled. Raises ValueError if it does not fit the graph."""
        for weights in (index.up, index.down):
            if weights is not None and weights.view(np.uint64).max(initial=0) > UNREACHED:
                raise ValueError("the index has a weight that is out of range")
        return cls(index, Tree(graph, index.rank, index.first_out, index.head), links, changes)

    def with_weights(
        self, ends: Links, links: Units, changes: Units, threads: int, positions: Indices | None = None
    ) -> "Customised":
        """The same tree under other weights, which differ only at `positions` if those are given.

        `ends` are the links that `links` prices.
        """
        changed = np.flatnonzero(links != self.links) if positions is None else positions
        is_few = len(changed) <= max(UPDATED_SHARE * len(links), UPDATED_IN_ANY_NETWORK)
        if is_few and self.tree.arc_count and np.array_equal(changes, self.changes):
            return self._updated(links, np.concatenate([ends.tail[changed], ends.head[changed]]))
        up, down = _all_weights(self.tree, links, changes, threads)
        return Customised(replace(self.index, up=up, down=down), self.tree, links, changes)

    def restricted(self, ends: Links, avoided: "array[int]", allowed: bytes, threads: int) -> "Customised":
        """Without the links at the avoided places and, unless `allowed` is empty, those of the other modes."""
        key = avoided.tobytes(), allowed
        with self._lock:
            found = self._restricted.pop(key, None)
            if found is None:
                links = self.links.copy()
                links[_ruled_out(ends, np.asarray(avoided), allowed)] = UNREACHED
                found = self.with_weights(ends, links, self.changes, threads)
            self._restricted[key] = found
            if len(self._restricted) > RESTRICTIONS_KEPT:
                del self._restricted[next(iter(self._restricted))]
        return found

    def _updated(self, links: Units, places: Ints) -> "Customised":
        up, down, differing = self._copies.lend(self.index.up, self.down, self._changed)
        changed = Update(self.hierarchy.metric, links, self.changes, up, down).run(places)
        differing.append(np.concatenate([self._changed, np.asarray(changed)]))
        updated = Customised(replace(self.index, up=up, down=down), self.tree, links, self.changes)
        if len(differing[0]) <= CHANGED_SHARE * len(up):
            updated._copies, updated._changed = self._copies, differing[0]
        return updated
