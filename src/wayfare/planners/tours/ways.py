"""The ways between the stops of a tour, each with its cost and its travel time."""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from wayfare.kernels.core.constants import UNREACHED
from wayfare.kernels.tours.timed import WayTable
from wayfare.model.base.arrays import Ints, Units

MOST_SITES_TO_CLOSE = 1000
"""Shortest paths between more sites than this take too long."""


@dataclass(frozen=True, eq=False)
class Ways:
    """A task is done at a site, on one of its nodes. A pair of nodes has ways that get dearer as they get quicker."""

    site: Ints  # by task
    first_node: Ints  # site s has the nodes first_node[s]:first_node[s + 1]
    first_way: Ints  # by pair of nodes, row by row
    cost: Units  # by way
    time: Units  # by way, in ticks
    complete: bool = True  # whether no tour could gain by a way that is not here

    @classmethod
    def one_each(cls, site: Ints, first_node: Ints, cost: Units, time: Units) -> "Ways":
        """From two square tables, in which UNREACHED stands for no way."""
        exists = (cost < UNREACHED).ravel()
        return cls(site, first_node, first_ways(exists), cost.ravel()[exists], time.ravel()[exists])

    @cached_property
    def table(self) -> WayTable:
        return WayTable(self.first_node, self.first_way, self.cost, self.time)

    def extreme(self, amounts: Units, quickest: bool) -> Units:
        """A square table of the amounts of the cheapest or the quickest ways, with UNREACHED where there is none."""
        begin, end = self.first_way[:-1], self.first_way[1:]
        table = np.where(begin < end, amounts.take(end - 1 if quickest else begin, mode="clip"), UNREACHED)
        return table.reshape(self.first_node[-1], -1)

    def best_of_each(self) -> "Ways":
        """One way for each pair, as cheap as its cheapest and as quick as its quickest. No real way is better."""
        cost, time = self.extreme(self.cost, quickest=False), self.extreme(self.time, quickest=True)
        return Ways.one_each(self.site, self.first_node, cost, time)

    def soonest(self) -> "Ways":
        """One node for each site, and times that no detour through other stops can beat. They are the costs too."""
        starts = self.first_node[:-1]
        time = np.minimum.reduceat(np.minimum.reduceat(self.extreme(self.time, quickest=True), starts), starts, axis=1)
        time = np.minimum(time, UNREACHED // 2)  # so that two can be added
        inner = np.unique(self.site[1:-1])
        if len(inner) <= MOST_SITES_TO_CLOSE:
            for middle in inner:  # Floyd and Warshall's algorithm
                np.minimum(time, time[:, middle, None] + time[middle], out=time)
        else:
            time[:] = 0
        time[time >= UNREACHED // 2] = UNREACHED
        return Ways.one_each(self.site, np.arange(len(starts) + 1, dtype=np.int32), time, time)

    def least_time(self, task: int, other: int) -> int:
        """Where each site has one node."""
        pair = int(self.site[task]) * int(self.first_node[-1]) + int(self.site[other])
        begin, end = self.first_way[pair : pair + 2]
        return int(self.time[end - 1]) if begin < end else UNREACHED

    def merged(self, quickest: "Ways") -> "Ways":
        """These cheapest ways, and the quickest where they differ. Both have one way for the same pairs."""
        differs = quickest.time < self.time
        counts = np.diff(self.first_way)
        counts[counts > 0] += differs
        kept = np.column_stack([np.ones(len(differs), np.bool_), differs])
        cost, time = (
            np.column_stack([self.cost, quickest.cost])[kept],
            np.column_stack([self.time, quickest.time])[kept],
        )
        return replace(self, first_way=first_ways(counts), cost=cost, time=time, complete=not differs.any())


def first_ways(counts: np.ndarray) -> Ints:
    first = np.zeros(len(counts) + 1, np.int32)
    np.cumsum(counts, out=first[1:])
    return first
