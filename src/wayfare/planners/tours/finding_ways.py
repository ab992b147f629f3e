"""Finds the ways between the stops of a tour on its network, and the steps of those that are taken."""

from array import array
from collections.abc import Sequence
from dataclasses import replace
from itertools import accumulate, chain

import numpy as np

from wayfare import limits, progress
from wayfare.kernels.core.constants import UNREACHED
from wayfare.kernels.paths.search import Search
from wayfare.kernels.paths.sites import Sites
from wayfare.kernels.tours.tasks import ANYWHERE
from wayfare.kernels.tours.ways import Wanted, WaySearch
from wayfare.planners.restrictions import RestrictedNetwork
from wayfare.planners.routes.criteria import Criterion
from wayfare.planners.threads import in_order
from wayfare.planners.tours.jobs import Jobs
from wayfare.planners.tours.scales import check_total
from wayfare.planners.tours.ways import Ways, first_ways

LABELS_FOR_EVERY_WAY = 4_000_000
"""Where all unbeaten ways take more labels than this, only the cheapest and the quickest are found."""
ROWS_AT_A_TIME = 8

Row = tuple["array[int]", "array[int]", "array[int]"]
"""The number of ways to each node, and their costs and times."""


class WayFinder:
    """The start and the end each have a site of their own, with one node. Any other has one for each way to stop."""

    def __init__(self, restricted: RestrictedNetwork, jobs: Jobs, free_change: bool, workers: int) -> None:
        net = restricted.net
        self.restricted = restricted
        self.jobs = jobs
        self.free_change = free_change
        self.workers = workers
        self.travel = net.cost if jobs.clock is None else jobs.clock.travel
        self.merge_free = self.travel is net.cost or not self.travel.changes.any()
        self.arc_time = Criterion("travel time", self.travel).weights(net, self.merge_free)

        graph = net.states(self.merge_free)
        start, *between, end = restricted.positions(jobs.tasks.places)
        number = {place: site for site, place in enumerate(dict.fromkeys(between), 1)}
        self.site = np.array([0, *map(number.__getitem__, between), len(number) + 1], np.int32)
        sites = Sites(graph)
        by_site: list[Sequence[tuple[Sequence[int], Sequence[int]]]] = [
            [((), () if start == ANYWHERE else graph.departure_nodes(start))],
            *(sites.ways_to_stop(place, free_change) for place in number),
            [(() if end == ANYWHERE else graph.arrival_nodes(end), ())],
        ]
        self.first_node = array("i", accumulate(map(len, by_site), initial=0))
        self.arriving = [arriving for arriving, _ in chain(*by_site)]
        self.leaving = [array("i", leaving) for _, leaving in chain(*by_site)]
        limits.TIMED_STOPS.check(len(self.leaving) - 2, "the tour, counting each way to arrive at a stop")

    @property
    def changes_matter_at_stops(self) -> bool:
        """Whether the way on from some stop depends on the mode in which it is reached."""
        net = self.restricted.net
        has_price = bool(net.cost.changes.any() or self.travel.changes.any())
        return has_price and not self.free_change and len(self.leaving) >= len(self.first_node)

    def _is_free(self, node: int, following: int) -> bool:
        places = self.jobs.tasks.places
        return (node == 0 and places[0] == ANYWHERE) or (following == len(self.leaving) - 1 and places[-1] == ANYWHERE)

    def _search(self, search: Search) -> WaySearch:
        first = array("i", accumulate(map(len, self.arriving), initial=0))
        return WaySearch(search, self.arc_time, first, array("i", chain(*self.arriving)))

    def _row(self, search: WaySearch, node: int, wanted: Wanted, most_labels: int) -> Row | None:
        """Ways from a free start, to a free end, and from the end to itself, cost nothing."""
        count = len(self.leaving)
        if self._is_free(node, following=0):
            return array("i", [1]) * count, array("q", [0]) * count, array("q", [0]) * count
        row = search.row(self.leaving[node], wanted, most_labels)
        if row is not None and (node == count - 1 or self._is_free(node, count - 1)):
            counts, costs, times = row
            counts[-1] = 1
            costs.append(0)
            times.append(0)
        return row

    def _table(self, wanted: Wanted, most_labels: int = UNREACHED) -> Ways | None:
        """None if some row takes too many labels."""
        count = len(self.leaving)

        def some_rows(begin: int) -> list[Row | None]:
            with self.restricted.search(self.merge_free) as plain:
                search = self._search(plain)
                nodes = range(begin, min(begin + ROWS_AT_A_TIME, count))
                return [self._row(search, node, wanted, most_labels) for node in nodes]

        rows = []
        for row in chain.from_iterable(in_order(some_rows, range(0, count, ROWS_AT_A_TIME), self.workers)):
            if row is None:
                return None
            rows.append(row)
            progress.report("Ways between stops", len(rows) / count)
        counts, costs, times = (np.concatenate(parts) for parts in zip(*rows, strict=True))
        return Ways(self.site, np.asarray(self.first_node), first_ways(counts), costs, times)

    def _one_each(self, wanted: Wanted) -> Ways:
        ways = self._table(wanted)
        assert ways is not None
        return ways

    def ways(self, every: bool) -> Ways:
        """The cheapest ways. Where a dearer one may be needed to be in time: the quickest too, or `every` unbeaten."""
        if self.travel is self.restricted.net.cost or not self.jobs.has_deadlines:
            ways = self._one_each(Wanted.CHEAPEST)
        else:
            unbeaten = self._table(Wanted.UNBEATEN, LABELS_FOR_EVERY_WAY // len(self.leaving)) if every else None
            ways = unbeaten or self._one_each(Wanted.CHEAPEST).merged(self._one_each(Wanted.QUICKEST))
        ticks = 1 if self.jobs.clock is None else self.jobs.clock.ticks_in_a_step
        check_total(float(ways.time.max()) * ticks * len(self.site), "travel times")
        return replace(ways, time=ways.time * ticks)

    def steps(self, ways: Ways, nodes: Sequence[int], taken: Sequence[int]) -> list["array[int]"]:
        """The steps of each way of a tour. Way taken[i] leads from nodes[i] to nodes[i + 1]."""
        legs = []
        with self.restricted.search(self.merge_free) as plain:
            search = self._search(plain)
            for node, following, way in zip(nodes, nodes[1:], taken, strict=False):
                pair = node * len(self.leaving) + following
                kind_of = {ways.first_way[pair + 1] - 1: Wanted.QUICKEST, ways.first_way[pair]: Wanted.CHEAPEST}
                wanted = kind_of.get(way, Wanted.UNBEATEN)
                if self._is_free(node, following):
                    legs.append(array("i"))
                else:
                    legs.append(search.steps(self.leaving[node], wanted, following, int(ways.cost[way])))
        return legs
