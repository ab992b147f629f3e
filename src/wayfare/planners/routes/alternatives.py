"""The cheapest few routes between two places."""

from collections.abc import Iterator
from dataclasses import replace
from decimal import Decimal

import numpy as np

from wayfare import progress
from wayfare.errors import InputError, warn
from wayfare.kernels.paths.deviations import Deviations
from wayfare.model.amounts import Amounts, amount_of
from wayfare.model.names import Name, Names
from wayfare.model.network import Network
from wayfare.planners.restrictions import RestrictedNetwork
from wayfare.planners.routes.budget import SearchBudget
from wayfare.planners.routes.criteria import Criterion, Limits, combined, read_limits
from wayfare.planners.routes.route import cheapest_through
from wayfare.planners.routes.within_limits import best_within, within_limits
from wayfare.planners.threads import whole_number
from wayfare.results.trip import Trip
from wayfare.results.trips import Trips

NODES_AT_A_TIME = 100_000
LABELS_FOR_A_ROUTE = 2_000_000


def _is_simple(trip: Trip) -> bool:
    return len(set(trip.path.tolist())) == len(trip.path)


def _overlap(trip: Trip, share: Decimal) -> Criterion:
    """The cost of the links that another route has in common with `trip`, and how much that may be."""
    cost = trip.network.cost
    shared = np.zeros_like(cost.links)
    shared[trip.links] = cost.links[trip.links]
    amounts = Amounts(shared, np.zeros_like(cost.changes), cost.digits)
    return Criterion("overlap", amounts, int(share * int(shared.sum())), lasting=False)


class _Chooser:
    """Picks routes one by one, each the cheapest that is new and meets every criterion."""

    def __init__(
        self, restricted: RestrictedNetwork, cheapest: Trip, criteria: list[Criterion], budget: SearchBudget
    ) -> None:
        self.restricted, self.cheapest, self.criteria, self.budget = restricted, cheapest, criteria, budget
        self.chosen: dict[bytes, Trip] = {}
        self.complete = True
        self.listing = self._all_routes()

    def _all_routes(self) -> Iterator[Trip]:
        with self.restricted.search() as search:
            routes = Deviations(search, *self.cheapest.stop_places)
            while not routes.exhausted:
                if found := routes.advance(NODES_AT_A_TIME):
                    if found[0] > self.criteria[0].ceiling:
                        return
                    yield replace(self.cheapest, units=found[0], steps=found[1], steps_before=[0, len(found[1])])
                if not routes.exhausted and self.budget.spent(routes.stored):
                    self.complete = False
                    return

    def fits(self, trip: Trip) -> bool:
        return trip.links.tobytes() not in self.chosen and all(one.allows(trip) for one in self.criteria)

    def next_listed(self) -> Trip | None:
        return next(filter(self.fits, self.listing), None)

    def next_different(self, still_wanted: int) -> Trip | None:
        """On roads, millions of routes come before the first that differs, so the overlaps are searched as limits."""
        budget = self.budget.part(1 / still_wanted, LABELS_FOR_A_ROUTE)
        found = best_within(self.restricted, self.cheapest, self.criteria, budget)
        if found.trips and not (_is_simple(found.trips[0]) and self.fits(found.trips[0])):
            return self.next_listed()
        self.complete &= found.complete
        return next(iter(found.trips), None)


def alternatives(
    net: Network,
    origin: Name,
    destination: Name,
    k: int = 5,
    *,
    max_overlap: float | None = None,
    limits: Limits = None,
    avoid: Names = (),
    modes: Names = None,
    time_limit: float | None = None,
    max_labels: int | None = None,
) -> Trips:
    """The `k` cheapest routes, in order. None passes a place twice, unless change rules make the best one do so.

    With `max_overlap`, each route is the cheapest that shares at most that part of each earlier one's link costs.
    Past `time_limit` seconds (60) or `max_labels` the routes found are returned, with a warning and `complete` false.

    >>> import wayfare
    >>> net = wayfare.read([("A", "B", 1), ("B", "C", 1), ("A", "C", 3)], two_way=True)
    >>> [trip.places for trip in wayfare.alternatives(net, "A", "C")]
    [['A', 'B', 'C'], ['A', 'C']]
    """
    restricted, budget = RestrictedNetwork(net, avoid, modes), SearchBudget.of(time_limit, max_labels)
    k = whole_number(k, "the number of alternatives", 1)
    if (share := amount_of(1 if max_overlap is None else max_overlap, "the overlap")) > 1:
        raise InputError(f"the overlap is a share from 0 to 1, such as 0.7, not {max_overlap!r}")
    criteria = combined(net, read_limits(net, limits))
    cheapest = cheapest_through(restricted, [origin, destination], False, Trip, criteria)
    best, chooser = (
        within_limits(restricted, cheapest, criteria, budget),
        _Chooser(restricted, cheapest, criteria, budget),
    )
    if not len(best.steps):
        return Trips(net, [best])
    trip: Trip | None = best
    if not _is_simple(best):
        simple = _Chooser(
            restricted, cheapest, combined(net, [*criteria, replace(criteria[0], ceiling=best.units)]), budget
        )
        trip = simple.next_listed() or best
    while trip is not None:
        chooser.chosen[trip.links.tobytes()] = trip
        if not (wanted := k - len(chooser.chosen)):
            break
        progress.report("Alternatives", 1 - wanted / k)
        if share < 1:
            criteria.append(_overlap(trip, share))
        trip = chooser.next_different(wanted) if share < 1 else chooser.next_listed()
    complete = chooser.complete and best.optimal
    if not chooser.complete:
        warn("the search for alternatives was cut short: cheaper ones may exist between or after those listed")
    return Trips(net, sorted(chooser.chosen.values(), key=lambda one: one.units), complete)
