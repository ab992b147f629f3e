"""Every route that no other beats on both the cost and other measures."""

from wayfare.errors import InputError, warn
from wayfare.model.amounts import amount_of
from wayfare.model.names import Name, Names, as_list
from wayfare.model.network import Network
from wayfare.planners.restrictions import RestrictedNetwork
from wayfare.planners.routes.budget import SearchBudget
from wayfare.planners.routes.criteria import Limits, combined, criterion, read_limits
from wayfare.planners.routes.fronts import Journey
from wayfare.planners.routes.route import cheapest_through
from wayfare.planners.routes.within_limits import beyond_limits, within_limits
from wayfare.results.trip import Trip
from wayfare.results.trips import Trips


def trade_off(
    net: Network,
    origin: Name,
    destination: Name,
    against: Names,
    *,
    via: Names = (),
    limits: Limits = None,
    avoid: Names = (),
    modes: Names = None,
    free_change_at_stops: bool = False,
    tolerance: float = 0,
    time_limit: float | None = None,
    max_labels: int | None = None,
) -> Trips:
    """A route for each set of totals that no other route beats, in the cost and the measures `against`; cheapest first.

    With a `tolerance` of 0.01 there are fewer: for each route left out, one is listed that costs no more and is at
    most 1% worse in the other measures. Past `time_limit` seconds (60) or `max_labels` the cheap end of the front is
    returned, with a warning and `complete` false.

    >>> import wayfare
    >>> rows = [("from", "to", "price", "hours"), ("A", "B", 10, 9), ("A", "B", 30, 4), ("A", "B", 40, 5)]
    >>> [trip.totals for trip in wayfare.trade_off(wayfare.read(rows), "A", "B", against="hours")]
    [{'price': 10, 'hours': 9}, {'price': 30, 'hours': 4}]
    """
    restricted, budget = RestrictedNetwork(net, avoid, modes), SearchBudget.of(time_limit, max_labels)
    rivals = combined(net, named := [criterion(net, name) for name in as_list(against)])[1:]
    if not named or any(one.amounts is net.cost for one in named):
        raise InputError(f"a trade-off needs a measure other than the cost, which is {net.cost_name!r}")
    if (slack := amount_of(tolerance, "the tolerance")) > 1:
        raise InputError(f"the tolerance is a share from 0 to 1, such as 0.01 for 1%, not {tolerance!r}")
    criteria, names = combined(net, rivals + read_limits(net, limits)), [one.name for one in rivals]
    cheapest = cheapest_through(restricted, [origin, *as_list(via), destination], free_change_at_stops, Trip, criteria)
    if not len(cheapest.steps):
        return Trips(net, [cheapest], against=names)
    front = Journey(restricted, cheapest, criteria).front(1 + len(rivals), budget, float(slack) * (1 - 1e-12))
    if not front.trips:
        if front.complete:
            raise beyond_limits(restricted, cheapest, criteria)
        front.trips = [within_limits(restricted, cheapest, criteria, budget)]
    if not front.complete:
        warn(
            f"the front is incomplete: the search stopped at {budget.cause}, and its dearer routes are missing; "
            "--tolerance 0.01 or a --limit makes it smaller"
        )
    return Trips(net, front.trips, front.complete, names, front.labels)
