"""The cheapest walk that serves several ordered lists of stops at once."""

from collections.abc import Iterable
from dataclasses import replace
from itertools import pairwise

import numpy as np

from wayfare import limits
from wayfare.errors import InputError, LimitExceeded, NoRoute
from wayfare.kernels.core.constants import UNREACHED
from wayfare.kernels.tours.problem import TourProblem
from wayfare.kernels.tours.tasks import ANYWHERE, Tasks, ordering_problem
from wayfare.model.benchmark import Benchmark
from wayfare.model.names import Name, Names, as_list
from wayfare.model.network import Network
from wayfare.planners.many.tables import table_filler
from wayfare.planners.restrictions import RestrictedNetwork, find_places
from wayfare.planners.tours.ordering import TourSettings, best_order, refuse_cycles
from wayfare.results.trip import Tour, Trip

MOST_NODES = 5_000
"""With more ways to arrive than this at all stops together, the order is chosen as if changes at stops were free."""


def _lists(net: Network, lists: Iterable[Names] | None, what: str) -> list[list[int]]:
    given = as_list(lists)
    if any(isinstance(one, str) or not isinstance(one, Iterable) for one in given):
        raise InputError(f"{what} must be a list of lists of places, such as [['A', 'B']]")
    return [find_places(net, one) for one in given]


def _add_precedences(net: Network, tasks: Tasks, chains: list[list[int]]) -> None:
    task_at = {}
    for place in dict.fromkeys(place for chain in chains for place in chain):
        if (task := tasks.only_task_at(place)) is None:
            raise InputError(f"{net.places[place]!r} is served more than once, so 'before' cannot order it")
        task_at[place] = task
    for chain in chains:
        if len(chain) < 2:
            raise InputError("each rule of 'before' needs two places, such as \"A > B\"")
        tasks.pairs += pairwise(task_at[place] for place in chain)


def _walk(restricted: RestrictedNetwork, tasks: Tasks, free_change: bool, settings: TourSettings) -> Trip:
    net, sites = restricted.net, set(tasks.places) - {ANYWHERE}
    limits.TOUR_STOPS.check(len(tasks.places) - 2, "the tour")
    restricted.check_stops(sites)
    refuse_cycles(net, tasks)
    graph = net.states()
    nodes = len(sites) if free_change else sum(len(graph.arrival_nodes(place)) for place in sites)
    relaxed = not free_change and nodes > max(MOST_NODES, len(sites))
    restricted = restricted.for_searches(len(sites) if relaxed else nodes, settings.workers)
    table = table_filler(restricted, settings.workers)

    def set_up() -> TourProblem:
        return ordering_problem(restricted.net.states(), table, tasks, free_change or relaxed, joint=not relaxed)

    search = best_order(restricted, tasks, set_up, settings)
    visits = tasks.visits(search.order)
    open_end = tasks.places[-1] == ANYWHERE
    try:
        with restricted.engine() as engine:
            trip = restricted.trip(engine, visits if open_end or visits[1:] else visits * 2, free_change, Tour)
    except NoRoute as error:
        raise LimitExceeded(
            f"too many modes meet at the stops to order them around forbidden changes: {error}"
        ) from None
    return replace(trip, network=net, bound_units=search.bound, open_end=open_end)


def _each_once(restricted: RestrictedNetwork, instance: Benchmark, settings: TourSettings) -> Trip:
    net, size = restricted.net, len(restricted.net.places)
    pairs = list(zip(instance.before.tolist(), instance.after.tolist(), strict=True))
    tasks = Tasks([*range(size), *[0] * instance.returns], pairs)
    last = len(tasks.places) - 1
    ends = [*((0, task) for task in range(1, last)), *((task, last) for task in range(last))]
    refuse_cycles(net, Tasks(tasks.places, pairs + ends))
    costs = net.cost.links.reshape(size, size)[np.ix_(tasks.places, tasks.places)]
    costs[0, last] = costs[0, last] if last == 1 else UNREACHED
    sites = np.arange(last + 2, dtype=np.int32)
    search = best_order(
        restricted, tasks, lambda: TourProblem(sites[:-1], sites, costs.ravel(), *tasks.precedences()), settings
    )
    stops = [tasks.places[task] for task in search.order]
    steps = [2 * (place * size + following) for place, following in pairwise(stops)]
    return Tour(net, search.cost, steps, stops, range(last + 1), bound_units=search.bound)


def tour(
    net: Network,
    start: Name = None,
    sequences: Iterable[Names] = (),
    stops: Names = (),
    *,
    end: Name = None,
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

    One visit serves every sequence that waits for that place. Without `end` the walk ends at its last stop. Each pair
    in `before` orders two stops that are served once. A network read from a TSPLIB or pickup-and-delivery file needs
    no `start`: its tour visits each node exactly once.

    The search ends on a proof, on Ctrl-C or after `time_limit` seconds (10, unless `iterations` is given); `optimal`
    and `lower_bound` say how good the trip is. `seed` with `iterations` repeats a run exactly. `cp_sat` lets OR-Tools
    attempt the proof.

    >>> import wayfare
    >>> net = wayfare.read([("A", "B", 1), ("B", "C", 1), ("A", "D", 5)], two_way=True)
    >>> trip = wayfare.tour(net, "A", sequences=[["C", "B"], ["D"]])
    >>> trip.stops, trip.cost, trip.optimal
    (['A', 'C', 'B', 'D'], 9, True)
    """
    settings = TourSettings.of(time_limit, seed, iterations, workers, cp_sat)
    restricted = RestrictedNetwork(net, avoid, modes)
    lists, loose, chains = _lists(net, sequences, "sequences"), find_places(net, stops), _lists(net, before, "before")
    if start is None:
        if not isinstance(net, Benchmark) or lists or loose or chains or restricted.has_restrictions or end is not None:
            raise InputError(
                "a tour needs a start (--start PLACE), unless it is the one that a benchmark file asks for"
            )
        return _each_once(restricted, net, settings)
    tasks = Tasks.of(net.places.find(start), lists, loose, ANYWHERE if end is None else net.places.find(end))
    _add_precedences(net, tasks, chains)
    return _walk(restricted, tasks, free_change_at_stops, settings)
