"""`tour`, which joins the reader of a stops table to the planner."""

from collections.abc import Iterable, Mapping
from dataclasses import replace
from typing import cast

from wayfare.api import Amount, TableSource
from wayfare.errors import InputError, warn
from wayfare.model.kinds.scatter import Scatter
from wayfare.model.network import Network, need_network
from wayfare.model.questions.names import Name, Names
from wayfare.model.questions.stops import StopList
from wayfare.model.times.clock import Time
from wayfare.options import documented, spelled
from wayfare.options.asked import remembering
from wayfare.planners.routes.budget import SearchBudget
from wayfare.planners.timetables.asked import Asked, Duration, Stays
from wayfare.planners.tours.ordering import TourSettings
from wayfare.planners.tours.stays import with_stays
from wayfare.planners.tours.timed import Duty
from wayfare.planners.tours.tour import TourQuestion, plan_tour
from wayfare.readers.build.stops.needs import table_of_cells
from wayfare.readers.build.stops.stop_list import read_stop_list
from wayfare.readers.build.stops.table import is_table_of_stops
from wayfare.readers.options import TableOptions
from wayfare.results.fleet import Fleet
from wayfare.results.trip import Trip


def _refuse(options: Mapping[str, object], why: str) -> None:
    for name, value in options.items():
        if value is not None and value is not False:
            raise InputError(f"{spelled(name)} {why}", option=name)


def _listed(net: Network, tables: Iterable[object]) -> StopList:
    lists = [
        table if isinstance(table, StopList) else read_stop_list(table, net.places, TableOptions()) for table in tables
    ]
    return StopList(
        loose=[stop for part in lists for stop in part.loose],
        sequences=[sequence for part in lists for sequence in part.sequences],
    )


def _with_own_stops(net: Network, question: TourQuestion) -> TourQuestion:
    """Points alone that have hours or loads are their own table of stops."""
    if not isinstance(net, Scatter) or net.stop_cells is None:
        return question
    if question.names_stops:
        warn(f"{net.stop_cells.file}: its hours and loads count only in a tour that names no stops of its own")
        return question
    return replace(question, listed=read_stop_list(table_of_cells(net.stop_cells), net.places, TableOptions()))


@remembering
@documented
def tour(
    net: Network,
    start: Name | None = None,
    sequences: Iterable[Names] = (),
    stops: Names | TableSource = (),
    *,
    stops_table: TableSource | StopList | None = None,
    end: Name | None = None,
    before: Iterable[Names] = (),
    depart: Time | None = None,
    arrive_by: Time | Amount | None = None,
    speed: Amount | None = None,
    capacity: Amount | None = None,
    vehicles: int | None = None,
    allow_skips: bool = False,
    avoid: Names = (),
    modes: Names = None,
    snap: float | None = None,
    free_change_at_stops: bool = False,
    time_limit: float | None = None,
    seed: int = 0,
    iterations: int | None = None,
    workers: int | None = None,
    cp_sat: bool = False,
    change_time: Duration | None = None,
    walk: float | str | None = None,
    stay: Stays = None,
) -> Trip | Fleet:
    """The cheapest walk from `start` that serves each sequence in its order, and the loose `stops` in any.

    One visit serves every sequence that waits for that place. Without a `start`, the tour begins at whichever stop
    is best. A network from a TSPLIB or a pickup-and-delivery file needs no stops: its tour visits each node once.
    Nor do points alone: all are visited.

    A table of stops may give each its `open` and `close`, its `stay` and its `load`. Each row is then a visit of its
    own, and a row for the start gives the hours of the depot.

    On a network with a timetable, `depart` asks for the tour that finishes first. That is searched in full, for up to
    13 stops in any order or more in a few sequences, and the answer is a `Journey`.

    The search ends on a proof, on Ctrl-C or after `time_limit` seconds, and gives the best tour that it met. After
    Ctrl-C it warns and sets `interrupted`, so that a loop over many tours can end too.

    Returns:
        The trip, with its `stops` in the order served. `optimal` says whether it is proven best, and no tour costs
        less than its `lower_bound`. With hours or loads it is a `TimedTour`, which also has `visits`. With
        `vehicles`, the answer is a `Fleet` of those.

    Raises:
        NoRoute: A stop cannot be reached, or it is proven that no order of the stops fits.
        UnknownPlace: A name matches no place, or several.
        InputError: There are no stops and no `start`, the rules of order contradict each other, a stop is also to be
            avoided, a mode is unknown, a number is out of range, or a row of the stops is at fault.
        LimitExceeded: There are too many stops, or the search ended before it met any tour.
        MissingExtra: `cp_sat` needs OR-Tools, or `vehicles` needs PyVRP, and it is not installed.

    Example:
        >>> import wayfare
        >>> net = wayfare.read([("A", "B", 1), ("B", "C", 1), ("A", "D", 5)], two_way=True)
        >>> trip = wayfare.tour(net, "A", sequences=[["C", "B"], ["D"]])
        >>> trip.stops, trip.cost, trip.optimal
        (['A', 'C', 'B', 'D'], 9, True)
        >>> net = wayfare.read([{"from": "A", "to": place, "minutes": 10} for place in "BC"], two_way=True)
        >>> stops = [{"place": "B", "open": "9:00"}, {"place": "C", "close": "8:15"}]
        >>> [(visit.place, visit.start) for visit in wayfare.tour(net, "A", stops=stops, depart="8:00").visits]
        [('A', '08:00:00'), ('C', '08:10:00'), ('B', '09:00:00')]
    """
    settings = TourSettings.of(time_limit=time_limit, seed=seed, iterations=iterations, workers=workers, cp_sat=cp_sat)
    duty = Duty.of(
        depart=depart, arrive_by=arrive_by, speed=speed, capacity=capacity, vehicles=vehicles, allow_skips=allow_skips
    )
    need_network(net)
    asked = Asked(depart, cast(Time | None, arrive_by), change_time=change_time, walk=walk)
    on_a_timetable = net.timetable is not None and asked.is_timed(net)
    tables: list[object] = [] if stops_table is None else [stops_table]
    if is_table_of_stops(stops):
        tables.append(stops)
        stops = ()
    question = TourQuestion(
        start=start,
        sequences=sequences,
        stops=cast(Names, stops),
        listed=_listed(net, tables),
        end=end,
        before=before,
        free_change=free_change_at_stops,
        duty=duty,
        avoid=avoid,
        modes=modes,
        snap=snap,
    )
    if on_a_timetable:
        from wayfare.planners.timetables.choosing import Request
        from wayfare.planners.timetables.tour import tour_in_time

        refused = {"capacity": capacity, "vehicles": vehicles, "allow_skips": allow_skips, "iterations": iterations}
        _refuse({**refused, "speed": speed, "cp_sat": cp_sat}, "cannot be combined with a timetable")
        request = Request.of(asked._replace(stay=stay), avoid, modes, snap)
        return tour_in_time(net, request, question, SearchBudget.of(time_limit, None))
    _refuse({"change_time": change_time, "walk": walk}, "needs a network with a timetable")
    return plan_tour(net, with_stays(_with_own_stops(net, question), stay), settings)
