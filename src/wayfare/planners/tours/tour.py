"""The cheapest walk that serves several ordered lists of stops at once."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from itertools import pairwise
from typing import cast

import numpy as np

from wayfare import limits
from wayfare.errors import InputError, LimitExceeded, NoRoute, concerning
from wayfare.kernels.core.constants import UNREACHED
from wayfare.kernels.tours.problem import TourProblem
from wayfare.kernels.tours.tasks import ANYWHERE, Tasks, ordering_problem
from wayfare.kernels.tours.threads import ThreadedSearch
from wayfare.model.kinds.benchmark import MOST_POINTS_IN_A_MATRIX, Benchmark
from wayfare.model.kinds.scatter import Scatter
from wayfare.model.network import Network
from wayfare.model.questions.names import Name, Names, as_list
from wayfare.model.questions.stops import Stop, StopList
from wayfare.options import spelled
from wayfare.planners.arguments import name_list
from wayfare.planners.many.tables import table_filler
from wayfare.planners.points.finder import StopFinder
from wayfare.planners.points.islands import ARRIVES, LEAVES
from wayfare.planners.restrictions import RestrictedNetwork
from wayfare.planners.tours.jobs import Call, Calls
from wayfare.planners.tours.many_points import search_on_the_globe, tour_in_plane
from wayfare.planners.tours.ordering import TourSettings, add_precedences, best_order, refuse_cycles
from wayfare.planners.tours.timed import Duty, timed_tour
from wayfare.results.fleet import Fleet
from wayfare.results.stated_tour import StatedTour
from wayfare.results.trip import Tour, Trip

MOST_NODES = 5_000
"""With more ways to arrive than this at all stops together, the order is chosen as if changes at stops were free."""


def lists_of_stops(lists: Iterable[Names] | None, option: str) -> list[Names]:
    with concerning(option):
        given = as_list(cast(Names, lists))
        if any(isinstance(names, str) or not isinstance(names, Iterable) for names in given):
            raise InputError(f"{spelled(option)} takes a list of lists of places, such as [['A', 'B']]")
    return cast(list[Names], given)


def _calls(finder: StopFinder, given: Names | Sequence[Stop], option: str) -> list[Call]:
    names = name_list(cast(Names, given), option, finder.net.places)
    stops = [stop if isinstance(stop, Stop) else Stop(stop) for stop in names]
    return [Call(finder.find(stop.place, option), stop) for stop in stops]


def _end_call(finder: StopFinder, place: Name | None, option: str, need: int) -> Call:
    if place is None:
        return Call(ANYWHERE, Stop("anywhere"))
    return Call(finder.find(place, option, need), Stop(place))


def _search_on_a_matrix(
    restricted: RestrictedNetwork, tasks: Tasks, free_change: bool, settings: TourSettings
) -> tuple[ThreadedSearch, RestrictedNetwork]:
    """Also returns the question that it searched, which may have been given an index."""
    places = set(tasks.places) - {ANYWHERE}
    limits.TOUR_STOPS.check(len(tasks.places) - 2, "the tour")  # the start and the end do not count
    refuse_cycles(restricted.view, tasks, option="before")
    nodes = sum(len(restricted.sites.ways_to_stop(place, free_change)) for place in places)
    # Free changes can only make a tour cheaper, so the bound of the relaxed problem holds for the real one.
    relaxed = not free_change and nodes > max(MOST_NODES, len(places))
    restricted = restricted.for_searches(len(places) if relaxed else nodes, settings.workers)
    table = table_filler(restricted, settings.workers)

    def set_up() -> TourProblem:
        return ordering_problem(restricted.sites, table, tasks, free_change or relaxed, joint=not relaxed)

    return best_order(restricted, tasks, set_up, settings), restricted


def _walk(asked: RestrictedNetwork, tasks: Tasks, free_change: bool, settings: TourSettings) -> Trip:
    """The tour on a network, where a walk may pass any place any number of times."""
    asked.check_stops(tasks.places)
    search: ThreadedSearch
    if isinstance(asked.net, Scatter) and len(tasks.places) > MOST_POINTS_IN_A_MATRIX and not tasks.pairs:
        search, restricted = search_on_the_globe(asked.places, tasks, asked.net.cost, settings), asked
    else:
        search, restricted = _search_on_a_matrix(asked, tasks, free_change, settings)
    visits = tasks.visits(search.order)
    open_end = tasks.places[-1] == ANYWHERE
    if len(visits) == 1 and not open_end:  # the tour never leaves its start, which is also its end
        visits.append(visits[0])
    try:
        with restricted.engine() as engine:
            trip = restricted.trip(engine, visits, free_change, Tour)
    except NoRoute as error:  # only an order of the relaxed problem can fail here
        raise LimitExceeded(
            f"too many modes meet at the stops to order them around forbidden changes: {error}"
        ) from None
    network = trip.network if trip.network is not restricted.net else asked.net  # not the one that was prepared here
    return replace(trip, network=network, bound_units=search.bound, open_end=open_end, interrupted=search.interrupted)


def _each_once(instance: Benchmark, settings: TourSettings) -> Trip:
    """The tour that a benchmark file asks for: each node exactly once, by direct links."""
    restricted = RestrictedNetwork(instance)
    net = restricted.net
    size = len(net.places)
    places = list(range(size))
    if instance.returns:
        places.append(0)
    last = len(places) - 1
    pairs = list(zip(instance.before.tolist(), instance.after.tolist(), strict=True))
    tasks = Tasks(places, pairs)
    start_is_first = [(0, task) for task in range(1, last)]
    end_is_last = [(task, last) for task in range(last)]
    refuse_cycles(net, Tasks(places, pairs + start_is_first + end_is_last))

    costs = net.cost.links.reshape(size, size)[np.ix_(places, places)]
    if last != 1:  # other tasks lie between the start and the end
        costs[0, last] = UNREACHED

    def set_up() -> TourProblem:
        numbers = np.arange(len(places) + 1, dtype=np.int32)  # each task has its own site, and each site one node
        return TourProblem(numbers[:-1], numbers, costs.ravel(), *tasks.precedences())

    search = best_order(restricted, tasks, set_up, settings)
    stops = [places[task] for task in search.order]
    steps = [2 * (place * size + following) for place, following in pairwise(stops)]
    return StatedTour(
        net, search.cost, steps, stops, range(last + 1), bound_units=search.bound, interrupted=search.interrupted
    )


@dataclass(frozen=True, kw_only=True)
class TourQuestion:
    """As the user gave it."""

    start: Name | None
    sequences: Iterable[Names] | None
    stops: Names
    listed: StopList  # from a stops table
    end: Name | None
    before: Iterable[Names] | None
    free_change: bool
    duty: Duty
    avoid: Names
    modes: Names
    snap: float | None

    @property
    def names_stops(self) -> bool:
        return any(map(_is_given, (self.sequences, self.stops, self.listed.loose, self.listed.sequences)))

    @property
    def names_nothing(self) -> bool:
        """Whether it leaves the whole tour to the network, as a benchmark file needs."""
        others = (self.start, self.end, self.before, self.avoid, self.modes)
        return not (self.names_stops or self.duty.is_given or any(map(_is_given, others)))


def _is_given(argument: object) -> bool:
    return bool(argument) if isinstance(argument, list | tuple) else argument is not None


def _find_calls(finder: StopFinder, question: TourQuestion) -> tuple[Calls, list[list[int]]]:
    """With the sites of each rule of order. The rows of a table come first, since the rest may name their points."""
    loose = _calls(finder, question.listed.loose, "stops")
    listed = [_calls(finder, stops, "sequences") for stops in question.listed.sequences]
    loose = _calls(finder, question.stops, "stops") + loose
    sequences = [_calls(finder, stops, "sequences") for stops in lists_of_stops(question.sequences, "sequences")]
    calls = Calls(
        sequences=list(filter(None, sequences + listed)),
        loose=loose,
        start=_end_call(finder, question.start, "start", LEAVES),
        end=_end_call(finder, question.end, "end", ARRIVES),
    )
    return calls, [
        [site for site, _ in _calls(finder, names, "before")] for names in lists_of_stops(question.before, "before")
    ]


def _with_all_points(calls: Calls, restricted: RestrictedNetwork) -> Calls:
    """Points alone are all to be visited, unless the question names stops."""
    left_out = {calls.start.site, calls.end.site, *restricted.avoided}
    return replace(
        calls, loose=[Call(site, Stop(site)) for site in range(len(restricted.places)) if site not in left_out]
    )


def plan_tour(net: Network, question: TourQuestion, settings: TourSettings) -> Trip | Fleet:
    if isinstance(net, Benchmark) and question.names_nothing:
        return _each_once(net, settings) if net.plane is None else tour_in_plane(net, net.plane, settings)
    finder = StopFinder(net)
    calls, chains = _find_calls(finder, question)
    restricted = finder.question(question.avoid, question.modes, question.snap)
    if isinstance(net, Scatter) and not (calls.sequences or calls.loose):
        calls = _with_all_points(calls, restricted)
    is_timed = question.duty.is_given or any(stop.has_needs for _, stop in calls.in_order)
    if question.start is None and not (calls.sequences or calls.loose or chains):
        cause = f"a tour needs stops ({spelled('stops', ['PLACE'])}), or a start ({spelled('start', 'PLACE')})"
        raise InputError(cause, option="start")
    if is_timed:
        return timed_tour(restricted, calls, chains, question.duty, question.free_change, settings)
    ordered = [[site for site, _ in sequence] for sequence in calls.sequences]
    tasks = Tasks.of(calls.start.site, ordered, [site for site, _ in calls.loose], calls.end.site)
    add_precedences(restricted.view, tasks, chains)
    return _walk(restricted, tasks, question.free_change, settings)
