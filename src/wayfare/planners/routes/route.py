"""Trips through stops in a given order."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import TYPE_CHECKING, overload

from wayfare.model.network import Network
from wayfare.model.questions.names import Name, Names
from wayfare.model.times.clock import Time
from wayfare.options import documented
from wayfare.options.asked import remembering
from wayfare.planners.arguments import name_list
from wayfare.planners.points.finder import StopFinder
from wayfare.planners.points.islands import ARRIVES, LEAVES
from wayfare.planners.restrictions import RestrictedNetwork
from wayfare.planners.routes.budget import SearchBudget
from wayfare.planners.routes.criteria import Criterion, Limits, cost_and, read_limits
from wayfare.planners.routes.direct import directly_if_plain
from wayfare.planners.routes.within_limits import within_limits
from wayfare.planners.timetables.asked import Asked, Duration, Stays
from wayfare.results.trip import Circuit, Trip
from wayfare.results.trips import Trips

if TYPE_CHECKING:
    from wayfare.planners.timetables.trips import TimedQuestion


@dataclass(slots=True)
class RouteQuestion:
    """Stops in order, and the options of a trip through them.

    A new option of `route` is a field here, with a default, so that the other questions need not know of it. One
    that closes places or links belongs in `RestrictedNetwork`.
    """

    restricted: RestrictedNetwork
    stops: list[int]
    trip_type: type[Trip] = Trip
    free_change_at_stops: bool = False
    limits: Limits = None
    time_limit: float | None = None
    max_labels: int | None = None

    def cheapest(self, criteria: Sequence[Criterion] = ()) -> Trip:
        """The cheapest trip if no limit applied. Its totals include the measures of `criteria`."""
        trip = self.restricted.cheapest(self.stops, self.free_change_at_stops, self.trip_type)
        if criteria:
            trip.also_total = [criterion.name for criterion in criteria[1:] if not criterion.counts_changes]
        return trip

    def answer(self) -> Trip:
        """The cheapest trip within the limits."""
        if self.limits is None or self.limits == {}:
            return self.cheapest()
        self.restricted = self.restricted.as_places(self.stops)
        net = self.restricted.net
        criteria = cost_and(net, read_limits(net, self.limits))
        budget = SearchBudget.of(self.time_limit, self.max_labels)
        return within_limits(self.restricted, self.cheapest(criteria), criteria, budget)


def find_stops(finder: StopFinder, origin: Name, destination: Name, via: Names = ()) -> list[int]:
    return [
        finder.find(origin, "origin", LEAVES),
        *finder.find_all(via, "via"),
        finder.find(destination, "destination", ARRIVES),
    ]


def timed_question(
    net: Network,
    asked: Asked,
    stops: Sequence[tuple[Names, str]],
    restrictions: tuple[Names, Names, float | None],
    *,
    free_change_at_stops: bool,
    limits: Limits,
    budget: SearchBudget,
) -> "TimedQuestion":
    """`stops` has each option's stops with its name, and `restrictions` are `avoid`, `modes` and `snap`."""
    from wayfare.planners.timetables.choosing import Request
    from wayfare.planners.timetables.trips import TimedQuestion

    named = [(name, option) for names, option in stops for name in name_list(names, option)]
    request = Request.of(asked, *restrictions)
    return TimedQuestion.of(
        net, request, named, free_change_at_stops=free_change_at_stops, limits=limits, budget=budget
    )


@overload
def route(
    net: Network,
    origin: Name,
    destination: Name,
    via: Names = (),
    *,
    avoid: Names = (),
    modes: Names = None,
    snap: float | None = None,
    free_change_at_stops: bool = False,
    limits: Limits = None,
    time_limit: float | None = None,
    max_labels: int | None = None,
    depart: Time | None = None,
    arrive_by: Time | None = None,
    fastest: bool = False,
    change_time: Duration | None = None,
    walk: float | str | None = None,
    stay: Stays = None,
    depart_until: None = None,
) -> Trip: ...
@overload
def route(
    net: Network,
    origin: Name,
    destination: Name,
    via: Names = (),
    *,
    avoid: Names = (),
    modes: Names = None,
    snap: float | None = None,
    free_change_at_stops: bool = False,
    limits: Limits = None,
    time_limit: float | None = None,
    max_labels: int | None = None,
    depart: Time | None = None,
    arrive_by: Time | None = None,
    fastest: bool = False,
    change_time: Duration | None = None,
    walk: float | str | None = None,
    stay: Stays = None,
    depart_until: Time,
) -> Trips: ...
@directly_if_plain
@remembering
@documented
def route(
    net: Network,
    origin: Name,
    destination: Name,
    via: Names = (),
    *,
    avoid: Names = (),
    modes: Names = None,
    snap: float | None = None,
    free_change_at_stops: bool = False,
    limits: Limits = None,
    time_limit: float | None = None,
    max_labels: int | None = None,
    depart: Time | None = None,
    arrive_by: Time | None = None,
    fastest: bool = False,
    change_time: Duration | None = None,
    walk: float | str | None = None,
    stay: Stays = None,
    depart_until: Time | None = None,
) -> Trip | Trips:
    """The cheapest way from `origin` to `destination`, through `via` in order.

    The cost counts the links and the changes of mode. A search under `limits` that outlasts `time_limit` or
    `max_labels` warns, and returns the best route that it met. Its `optimal` is then false.

    With `depart` or `arrive_by` the trip keeps to the timetable. Ties go to the earliest arrival, then to the fewest
    changes. A deadline alone asks for the latest departure among the cheapest trips.

    Returns:
        The trip, with its cost, its legs and the total of each measure. With a time it is a `Journey`, which also has
        `depart` and `arrive`. With `depart_until`, the `Journeys` that no other beats.

    Raises:
        NoRoute: A stop cannot be reached, no route meets the limits, or none arrives in time.
        UnknownPlace: A name matches no place, or several.
        InputError: A mode or a measure is unknown, a number is out of range, or a stop is also to be avoided.
        LimitExceeded: The search stopped before it met any route within the limits.

    Example:
        >>> import wayfare
        >>> rows = [("A", "B", "rail", 5), ("A", "B", "road", 4), ("B", "C", "rail", 1)]
        >>> net = wayfare.read([("from", "to", "mode", "cost"), *rows], change_cost=3)
        >>> trip = wayfare.route(net, "A", "C")
        >>> trip.cost, [leg.mode for leg in trip.legs]
        (6, ['rail', 'rail'])
    """
    asked = Asked(depart, arrive_by, depart_until, fastest, change_time, walk, stay)
    if asked.is_timed(net):
        return timed_question(
            net,
            asked,
            [([origin], "origin"), (via, "via"), ([destination], "destination")],
            (avoid, modes, snap),
            free_change_at_stops=free_change_at_stops,
            limits=limits,
            budget=SearchBudget.of(time_limit, max_labels),
        ).answer_or_window()
    finder = StopFinder(net)
    stops = find_stops(finder, origin, destination, via)
    return RouteQuestion(
        finder.question(avoid, modes, snap),
        stops,
        free_change_at_stops=free_change_at_stops,
        limits=limits,
        time_limit=time_limit,
        max_labels=max_labels,
    ).answer()


@remembering
@documented
def circuit(
    net: Network,
    home: Name,
    stops: Names,
    *,
    avoid: Names = (),
    modes: Names = None,
    snap: float | None = None,
    free_change_at_stops: bool = False,
    limits: Limits = None,
    time_limit: float | None = None,
    max_labels: int | None = None,
    depart: Time | None = None,
    arrive_by: Time | None = None,
    fastest: bool = False,
    change_time: Duration | None = None,
    walk: float | str | None = None,
    stay: Stays = None,
) -> Trip:
    """The cheapest round trip from `home`, through `stops` in order.

    Changing mode at a stop costs what it costs anywhere else, unless `free_change_at_stops` is set. Limits work as
    in `route`. To have the order of the stops chosen, use `tour`.

    Returns:
        The trip, which starts and ends at `home`. With a time it is a `Journey`.

    Raises:
        NoRoute: A stop or the way home cannot be reached, or no round trip meets the limits.
        UnknownPlace: A name matches no place, or several.
        InputError: A mode or a measure is unknown, a number is out of range, or a stop is also to be avoided.
        LimitExceeded: The search stopped before it met any round trip within the limits.

    Example:
        >>> import wayfare
        >>> net = wayfare.read([("A", "B", 2), ("B", "C", 3)], two_way=True)
        >>> wayfare.circuit(net, "A", ["C"]).places
        ['A', 'B', 'C', 'B', 'A']
    """
    asked = Asked(depart, arrive_by, None, fastest, change_time, walk, stay)
    if asked.is_timed(net):
        question = timed_question(
            net,
            asked,
            [([home], "home"), (stops, "stops"), ([home], "home")],
            (avoid, modes, snap),
            free_change_at_stops=free_change_at_stops,
            limits=limits,
            budget=SearchBudget.of(time_limit, max_labels),
        )
        return replace(question, kind="Round trip").answer()
    finder = StopFinder(net)
    home_site = finder.find(home, "home")
    sites = [home_site, *finder.find_all(stops, "stops"), home_site]
    return RouteQuestion(
        finder.question(avoid, modes, snap),
        sites,
        trip_type=Circuit,
        free_change_at_stops=free_change_at_stops,
        limits=limits,
        time_limit=time_limit,
        max_labels=max_labels,
    ).answer()
