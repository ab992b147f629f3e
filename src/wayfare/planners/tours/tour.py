"""The cheapest walk that serves several ordered lists of stops at once."""

from collections.abc import Iterable
from dataclasses import replace
from itertools import pairwise
from typing import cast

import numpy as np

from wayfare import limits
from wayfare.errors import InputError, LimitExceeded, NoRoute, concerning
from wayfare.kernels.core.constants import UNREACHED
from wayfare.kernels.tours.problem import TourProblem
from wayfare.kernels.tours.tasks import ANYWHERE, Tasks, ordering_problem
from wayfare.model.benchmark import Benchmark
from wayfare.model.names import Name, Names, as_list
from wayfare.model.network import Network
from wayfare.options import documented, spelled
from wayfare.planners.arguments import find_place, find_places
from wayfare.planners.many.tables import table_filler
from wayfare.planners.restrictions import RestrictedNetwork
from wayfare.planners.tours.ordering import TourSettings, best_order, refuse_cycles
from wayfare.results.trip import Tour, Trip

MOST_NODES = 5_000
"""With more ways to arrive than this at all stops together, the order is chosen as if changes at stops were free."""


def _find_lists(net: Network, lists: Iterable[Names] | None, option: str) -> list[list[int]]:
    with concerning(option):
        given = as_list(cast(Names, lists))
        if any(isinstance(names, str) or not isinstance(names, Iterable) for names in given):
            raise InputError(f"{spelled(option)} takes a list of lists of places, such as [['A', 'B']]")
    return [find_places(net.places, names, option) for names in given]


def _add_precedences(net: Network, tasks: Tasks, chains: list[list[int]]) -> None:
    """Makes the places of each chain come in its order."""
    task_at = {}
    for place in dict.fromkeys(place for chain in chains for place in chain):
        task = tasks.only_task_at(place)
        if task is None:
            cause = f"{net.places[place]!r} is served more than once, so {spelled('before')} cannot order it"
            raise InputError(cause, option="before")
        task_at[place] = task
    for chain in chains:
        if len(chain) < 2:
            example = spelled("before", [["A", "B"]])
            raise InputError(f"each rule of order needs two places, as in {example}", option="before")
        tasks.pairs += pairwise(task_at[place] for place in chain)


def _walk(restricted: RestrictedNetwork, tasks: Tasks, free_change: bool, settings: TourSettings) -> Trip:
    """The tour on a network, where a walk may pass any place any number of times."""
    net = restricted.net
    places = set(tasks.places) - {ANYWHERE}
    limits.TOUR_STOPS.check(len(tasks.places) - 2, "the tour")  # the start and the end do not count
    restricted.check_stops(places)
    refuse_cycles(net, tasks, option="before")
    nodes = sum(len(restricted.sites.ways_to_stop(place, free_change)) for place in places)
    # Free changes can only make a tour cheaper, so the bound of the relaxed problem holds for the real one.
    relaxed = not free_change and nodes > max(MOST_NODES, len(places))
    restricted = restricted.for_searches(len(places) if relaxed else nodes, settings.workers)
    table = table_filler(restricted, settings.workers)

    def set_up() -> TourProblem:
        return ordering_problem(restricted.sites, table, tasks, free_change or relaxed, joint=not relaxed)

    search = best_order(restricted, tasks, set_up, settings)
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
    return replace(trip, network=net, bound_units=search.bound, open_end=open_end, interrupted=search.interrupted)


def _each_once(restricted: RestrictedNetwork, instance: Benchmark, settings: TourSettings) -> Trip:
    """The tour that a benchmark file asks for: each node exactly once, by direct links."""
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
    return Tour(
        net, search.cost, steps, stops, range(last + 1), bound_units=search.bound, interrupted=search.interrupted
    )


@documented
def tour(
    net: Network,
    start: Name | None = None,
    sequences: Iterable[Names] = (),
    stops: Names = (),
    *,
    end: Name | None = None,
    before: Iterable[Names] = (),
    avoid: Names = (),
    modes: Names = None,
    free_change_at_stops: bool = False,
    time_limit: float | None = None,
    seed: int = 0,
    iterations: int | None = None,
    workers: int | None = None,
    cp_sat: bool = False,
) -> Trip:
    """The cheapest walk from `start` that serves each sequence in its order, and the loose `stops` in any.

    One visit serves every sequence that waits for that place. Without a `start`, the tour begins at whichever stop
    is best. A network from a TSPLIB or a pickup-and-delivery file needs no stops: its tour visits each node once.

    The search ends on a proof, on Ctrl-C or after `time_limit` seconds, and gives the best tour that it met. After
    Ctrl-C it warns and sets `interrupted`, so that a loop over many tours can end too.

    Returns:
        The trip, with its `stops` in the order served. `optimal` says whether it is proven best, and no tour costs
        less than its `lower_bound`.

    Raises:
        NoRoute: A stop cannot be reached, or no order of the stops can be travelled.
        UnknownPlace: A name matches no place, or several.
        InputError: There are no stops and no `start`, the rules of order contradict each other, a stop is also to be
            avoided, a mode is unknown, or a number is out of range.
        LimitExceeded: There are too many stops, or the search ended before it met any tour.
        MissingExtra: `cp_sat` is set, and OR-Tools is not installed.

    Example:
        >>> import wayfare
        >>> net = wayfare.read([("A", "B", 1), ("B", "C", 1), ("A", "D", 5)], two_way=True)
        >>> trip = wayfare.tour(net, "A", sequences=[["C", "B"], ["D"]])
        >>> trip.stops, trip.cost, trip.optimal
        (['A', 'C', 'B', 'D'], 9, True)
    """
    settings = TourSettings.of(time_limit=time_limit, seed=seed, iterations=iterations, workers=workers, cp_sat=cp_sat)
    restricted = RestrictedNetwork(net, avoid, modes)
    ordered_stops = _find_lists(net, sequences, "sequences")
    loose_stops = find_places(net.places, stops, "stops")
    chains = _find_lists(net, before, "before")
    if start is None:
        asks_for_more = ordered_stops or loose_stops or chains or restricted.has_restrictions or end is not None
        if isinstance(net, Benchmark) and not asks_for_more:
            return _each_once(restricted, net, settings)
        if not (any(ordered_stops) or loose_stops or chains):
            cause = f"a tour needs stops ({spelled('stops', ['PLACE'])}), or a start ({spelled('start', 'PLACE')})"
            raise InputError(cause, option="start")
    start_place = ANYWHERE if start is None else find_place(net.places, start, "start")
    end_place = ANYWHERE if end is None else find_place(net.places, end, "end")
    tasks = Tasks.of(start_place, ordered_stops, loose_stops, end_place)
    _add_precedences(net, tasks, chains)
    return _walk(restricted, tasks, free_change_at_stops, settings)
