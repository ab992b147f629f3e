"""Trips through stops in a given order."""

from collections.abc import Sequence

from wayfare.model.names import Name, Names, as_list
from wayfare.model.network import Network
from wayfare.planners.restrictions import RestrictedNetwork, find_places
from wayfare.planners.routes.budget import SearchBudget
from wayfare.planners.routes.criteria import Criterion, Limits, combined, read_limits
from wayfare.planners.routes.within_limits import within_limits
from wayfare.results.trip import Circuit, Trip


def cheapest_through(
    restricted: RestrictedNetwork,
    names: list[Name],
    free_change: bool,
    kind: type[Trip],
    criteria: Sequence[Criterion] = (),
) -> Trip:
    """Whatever the ceilings of `criteria`, but with their totals."""
    stops = find_places(restricted.net, names)
    with restricted.engine() as engine:
        trip = restricted.trip(engine, stops, free_change, kind)
    trip.also_total = [one.name for one in criteria[1:] if not one.counts_changes]
    return trip


def _through(
    restricted: RestrictedNetwork,
    names: list[Name],
    free_change: bool,
    kind: type[Trip],
    limits: Limits,
    time_limit: float | None,
    max_labels: int | None,
) -> Trip:
    if limits is None or limits == {}:
        return cheapest_through(restricted, names, free_change, kind)
    criteria, budget = (
        combined(restricted.net, read_limits(restricted.net, limits)),
        SearchBudget.of(time_limit, max_labels),
    )
    return within_limits(restricted, cheapest_through(restricted, names, free_change, kind, criteria), criteria, budget)


def route(
    net: Network,
    origin: Name,
    destination: Name,
    via: Names = (),
    *,
    avoid: Names = (),
    modes: Names = None,
    free_change_at_stops: bool = False,
    limits: Limits = None,
    time_limit: float | None = None,
    max_labels: int | None = None,
) -> Trip:
    """The cheapest way from `origin` to `destination`, through `via` in order.

    It enters no place in `avoid`, and uses only the given `modes`. `limits` caps the total of any measure, or the
    number of `changes`. Raises `NoRoute` if there is none. A search under limits that outlasts `time_limit` seconds
    (60) or `max_labels` warns, and returns the best route that it met.

    >>> import wayfare
    >>> rows = [("A", "B", "rail", 5), ("A", "B", "road", 4), ("B", "C", "rail", 1)]
    >>> net = wayfare.read([("from", "to", "mode", "cost"), *rows], change_cost=3)
    >>> trip = wayfare.route(net, "A", "C")
    >>> trip.cost, [leg.mode for leg in trip.legs]
    (6, ['rail', 'rail'])
    """
    names = [origin, *as_list(via), destination]
    return _through(
        RestrictedNetwork(net, avoid, modes), names, free_change_at_stops, Trip, limits, time_limit, max_labels
    )


def circuit(
    net: Network,
    home: Name,
    stops: Names,
    *,
    avoid: Names = (),
    modes: Names = None,
    free_change_at_stops: bool = False,
    limits: Limits = None,
    time_limit: float | None = None,
    max_labels: int | None = None,
) -> Trip:
    """The cheapest round trip from `home` through `stops` in order. Changing mode at a stop is charged as anywhere.

    The other arguments are those of `route`.

    >>> import wayfare
    >>> net = wayfare.read([("A", "B", 2), ("B", "C", 3)], two_way=True)
    >>> wayfare.circuit(net, "A", ["C"]).places
    ['A', 'B', 'C', 'B', 'A']
    """
    names = [home, *as_list(stops), home]
    return _through(
        RestrictedNetwork(net, avoid, modes), names, free_change_at_stops, Circuit, limits, time_limit, max_labels
    )
