"""Every route that no other beats on both the cost and other measures."""

from wayfare.errors import InputError, concerning, warn
from wayfare.model.network import Network
from wayfare.model.questions.names import Name, Names, as_list
from wayfare.model.times.clock import Time
from wayfare.options import documented, spelled
from wayfare.options.asked import remembering
from wayfare.planners.arguments import amount
from wayfare.planners.points.finder import StopFinder
from wayfare.planners.routes.budget import SearchBudget
from wayfare.planners.routes.criteria import Criterion, Limits, cost_and, find_criterion, read_limits
from wayfare.planners.routes.fronts import FrontSearch
from wayfare.planners.routes.route import RouteQuestion, find_stops, timed_question
from wayfare.planners.routes.within_limits import beyond_limits, within_limits
from wayfare.planners.timetables.asked import Asked, Duration, Stays
from wayfare.results.trips import Trips, bounded_by_first

ROUNDING_MARGIN = 1 - 1e-12
"""Narrows the tolerance, so that rounding in floats never leaves out a route that lies just beyond it."""


def _read_against(net: Network, against: Names) -> list[Criterion]:
    """Each measure to trade against the cost, once."""
    with concerning("against"):
        named = [find_criterion(net, name) for name in as_list(against)]
        if not named or any(criterion.amounts is net.cost for criterion in named):
            raise InputError(f"a trade-off needs a measure other than the cost, which is {net.cost_name!r}")
    return cost_and(net, named)[1:]


def _read_tolerance(tolerance: float) -> float:
    share = amount(tolerance, "the tolerance", option="tolerance")
    if share > 1:
        cause = f"the tolerance is a share from 0 to 1, such as 0.01 for 1%, not {tolerance!r}"
        raise InputError(cause, option="tolerance")
    return float(share) * ROUNDING_MARGIN


@remembering
@documented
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
    snap: float | None = None,
    free_change_at_stops: bool = False,
    tolerance: float = 0,
    time_limit: float | None = None,
    max_labels: int | None = None,
    depart: Time | None = None,
    arrive_by: Time | None = None,
    fastest: bool = False,
    change_time: Duration | None = None,
    walk: float | str | None = None,
    stay: Stays = None,
    depart_until: Time | None = None,
) -> Trips:
    """Every route that no other beats on both the cost and the measures `against`.

    Of routes with the same totals, one is listed. A search that outlasts `time_limit` or `max_labels` warns, and
    returns the cheap end of the list, with `complete` false.

    With a time, `against` may also name `"arrival"`. Where there is no price, time takes the place of the cost.

    Returns:
        The routes, cheapest first. With a time they are `Journeys`.

    Raises:
        NoRoute: A stop cannot be reached, or no route meets the limits.
        UnknownPlace: A name matches no place, or several.
        InputError: `against` names the cost or nothing, a mode or a measure is unknown, or a number is out of range.
        LimitExceeded: The search stopped before it met any route within the limits.

    Example:
        >>> import wayfare
        >>> rows = [("from", "to", "price", "hours"), ("A", "B", 10, 9), ("A", "B", 30, 4), ("A", "B", 40, 5)]
        >>> [trip.totals for trip in wayfare.trade_off(wayfare.read(rows), "A", "B", against="hours")]
        [{'price': 10, 'hours': 9}, {'price': 30, 'hours': 4}]
    """
    asked = Asked(depart, arrive_by, depart_until, fastest, change_time, walk, stay)
    if not asked.has_time and "arrival" in as_list(against) and "arrival" not in getattr(net, "measures", ()):
        raise InputError(f"a trade-off against the arrival needs {spelled('depart')}", option="depart")
    if asked.is_timed(net):
        if _read_tolerance(tolerance):
            raise InputError(f"{spelled('tolerance')} cannot be combined with a time", option="tolerance")
        return timed_question(
            net,
            asked,
            [([origin], "origin"), (via, "via"), ([destination], "destination")],
            (avoid, modes, snap),
            free_change_at_stops=free_change_at_stops,
            limits=limits,
            budget=SearchBudget.of(time_limit, max_labels),
        ).trade_off(against)
    finder = StopFinder(net)
    stops = find_stops(finder, origin, destination, via)
    restricted = finder.question(avoid, modes, snap).as_places(stops)
    net = restricted.net
    budget = SearchBudget.of(time_limit, max_labels)
    traded = _read_against(net, against)
    traded_names = [criterion.name for criterion in traded]
    tolerance = _read_tolerance(tolerance)
    criteria = cost_and(net, traded + read_limits(net, limits))
    cheapest = RouteQuestion(restricted, stops, free_change_at_stops=free_change_at_stops).cheapest(criteria)
    if len(cheapest.steps) == 0:
        return Trips(cheapest.network, [cheapest], against=traded_names)

    front = FrontSearch(restricted, cheapest, criteria).front(budget, objectives=1 + len(traded), tolerance=tolerance)
    if not front.trips:
        if front.complete:
            raise beyond_limits(restricted, cheapest, criteria)
        front.trips = [within_limits(restricted, cheapest, criteria, budget)]
    if not front.complete:
        warn(
            f"the front is incomplete: the search stopped at {budget.stopping_cause}, and its dearer routes are "
            f"missing; {spelled('tolerance', 0.01)} or {spelled('limits')} makes it smaller",
            option=budget.stopping_option,
        )
    return Trips(cheapest.network, bounded_by_first(front.trips), front.complete, traded_names, front.labels)
