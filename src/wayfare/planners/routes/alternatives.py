"""The cheapest few routes between two places."""

from collections.abc import Generator
from contextlib import closing
from dataclasses import replace
from decimal import Decimal

import numpy as np

from wayfare import progress
from wayfare.errors import InputError, warn
from wayfare.kernels.paths.deviations import Deviations
from wayfare.model.joined import JoinedNetwork
from wayfare.model.measures.amounts import Amounts
from wayfare.model.network import Network
from wayfare.model.questions.names import Name, Names
from wayfare.options import documented
from wayfare.options.asked import remembering
from wayfare.planners.arguments import amount, whole_number
from wayfare.planners.points.finder import StopFinder
from wayfare.planners.restrictions import RestrictedNetwork
from wayfare.planners.routes.budget import SearchBudget
from wayfare.planners.routes.criteria import Criterion, Limits, cost_and, read_limits
from wayfare.planners.routes.route import RouteQuestion, find_stops
from wayfare.planners.routes.within_limits import best_within, within_limits
from wayfare.planners.timetables.asked import warn_of_unused_schedule
from wayfare.results.trip import Trip
from wayfare.results.trips import Trips, bounded_by_first

NODES_AT_A_TIME = 100_000
LABELS_FOR_A_ROUTE = 2_000_000


def _is_simple(trip: Trip) -> bool:
    """Whether it passes no place twice, and neither of its own ends."""
    net = trip.network
    if isinstance(net, JoinedNetwork) and net.passes_a_point is not None and net.passes_a_point[trip.links].any():
        return False
    return len(set(trip.path.tolist())) == len(trip.path)


def _overlap(trip: Trip, share: Decimal) -> Criterion:
    """The cost of the links that another route has in common with `trip`, and how much that may be."""
    cost = trip.network.cost
    shared = np.zeros_like(cost.links)
    shared[trip.links] = cost.links[trip.links]
    amounts = Amounts(shared, np.zeros_like(cost.changes), cost.digits)
    return Criterion("overlap", amounts, int(share * int(shared.sum())), cache_weights=False)


def _read_overlap(max_overlap: float | None) -> Decimal:
    if max_overlap is None:
        return Decimal(1)
    share = amount(max_overlap, "the overlap", option="max_overlap")
    if share > 1:
        raise InputError(f"the overlap is a share from 0 to 1, such as 0.7, not {max_overlap!r}", option="max_overlap")
    return share


class _RoutePicker:
    """Picks routes one by one. Each is the cheapest that is new and meets every criterion."""

    def __init__(
        self, restricted: RestrictedNetwork, cheapest: Trip, criteria: list[Criterion], budget: SearchBudget
    ) -> None:
        self.restricted = restricted
        self.cheapest = cheapest
        self.criteria = list(criteria)
        self.budget = budget
        self.picked: dict[bytes, Trip] = {}  # by their links
        self.cut_short_by: str | None = None  # the option that stopped a search early
        self.routes_by_cost = self._simple_routes()

    def _simple_routes(self) -> Generator[Trip, None, None]:
        """Every route that passes no place twice, cheapest first, up to the ceiling on the cost."""
        with self.restricted.search() as search:
            routes = Deviations(search, *self.restricted.positions(self.cheapest.stop_places))
            while not routes.exhausted:
                found = routes.advance(NODES_AT_A_TIME)
                if found is not None:
                    units, steps = found
                    if units > self.criteria[0].ceiling:
                        return
                    trip = replace(self.cheapest, units=units, steps=steps, steps_before=[0, len(steps)])
                    if _is_simple(trip):
                        yield trip
                if not routes.exhausted and self.budget.is_spent(routes.stored):
                    self.cut_short_by = self.budget.stopping_option
                    return

    def _fits(self, trip: Trip) -> bool:
        is_new = trip.links.tobytes() not in self.picked
        return is_new and all(criterion.allows(trip) for criterion in self.criteria)

    def close(self) -> None:
        """Gives the listing's search back. The garbage collector would do so too late for the next question."""
        self.routes_by_cost.close()

    def pick(self, trip: Trip) -> None:
        self.picked[trip.links.tobytes()] = trip

    def next_by_listing(self) -> Trip | None:
        """Goes through the routes in order of cost until one fits."""
        return next(filter(self._fits, self.routes_by_cost), None)

    def next_by_search(self, still_wanted: int) -> Trip | None:
        """Searches with the overlaps as limits. On roads, a listing has millions of routes before one that differs."""
        budget = self.budget.part(time_share=1 / still_wanted, labels=LABELS_FOR_A_ROUTE)
        found = best_within(self.restricted, self.cheapest, self.criteria, budget)
        trip = found.trips[0] if found.trips else None
        if trip is not None and not (_is_simple(trip) and self._fits(trip)):
            return self.next_by_listing()
        if not found.complete:
            self.cut_short_by = budget.stopping_option
        return trip


@remembering
@documented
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
    snap: float | None = None,
    time_limit: float | None = None,
    max_labels: int | None = None,
) -> Trips:
    """The `k` cheapest routes from `origin` to `destination`.

    No route passes a place twice, unless change rules make the best one do so. With `max_overlap`, each route is the
    cheapest that shares at most that part of each earlier route's link costs. A search that outlasts `time_limit` or
    `max_labels` warns, and returns the routes that it found, with `complete` false.

    Returns:
        The routes, cheapest first. There are fewer than `k` if no more exist.

    Raises:
        NoRoute: The destination cannot be reached, or no route meets the limits.
        UnknownPlace: A name matches no place, or several.
        InputError: A mode or a measure is unknown, a number is out of range, or an end is also to be avoided.
        LimitExceeded: The search stopped before it met any route within the limits.

    Example:
        >>> import wayfare
        >>> net = wayfare.read([("A", "B", 1), ("B", "C", 1), ("A", "C", 3)], two_way=True)
        >>> [trip.places for trip in wayfare.alternatives(net, "A", "C")]
        [['A', 'B', 'C'], ['A', 'C']]
    """
    finder = StopFinder(net)
    warn_of_unused_schedule(net)
    stops = find_stops(finder, origin, destination)
    restricted = finder.question(avoid, modes, snap).as_places(stops)
    net = restricted.net
    budget = SearchBudget.of(time_limit, max_labels)
    k = whole_number(k, "the number of alternatives", least=1, option="k")
    overlap_share = _read_overlap(max_overlap)
    criteria = cost_and(net, read_limits(net, limits))
    cheapest = RouteQuestion(restricted, stops).cheapest(criteria)
    best = within_limits(restricted, cheapest, criteria, budget)
    if len(best.steps) == 0:
        return Trips(best.network, [best])

    trip: Trip | None = best
    if not _is_simple(best):  # prefer a simple route of the same cost, if there is one
        no_dearer = [replace(criteria[0], ceiling=best.units), *criteria[1:]]
        with closing(_RoutePicker(restricted, cheapest, no_dearer, budget)) as picker:
            trip = picker.next_by_listing() or best

    with closing(_RoutePicker(restricted, cheapest, criteria, budget)) as picker:
        while trip is not None:
            picker.pick(trip)
            still_wanted = k - len(picker.picked)
            if still_wanted == 0:
                break
            progress.report("Alternatives", 1 - still_wanted / k)
            if overlap_share < 1:
                picker.criteria.append(_overlap(trip, overlap_share))
                trip = picker.next_by_search(still_wanted)
            else:
                trip = picker.next_by_listing()

    if picker.cut_short_by is not None:
        warn(
            "the search for alternatives was cut short: cheaper ones may exist between or after those listed",
            option=picker.cut_short_by,
        )
    routes = sorted(picker.picked.values(), key=lambda route: route.units)
    return Trips(best.network, bounded_by_first(routes), complete=picker.cut_short_by is None and best.optimal)
