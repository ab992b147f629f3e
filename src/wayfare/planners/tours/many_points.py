"""Tours of very many points, which are searched on their coordinates and without a matrix."""

from dataclasses import replace

import numpy as np

from wayfare import limits
from wayfare.errors import LimitExceeded, warn
from wayfare.kernels.core.constants import MAX_TOTAL
from wayfare.kernels.tours.distances import Distances, Metric
from wayfare.kernels.tours.point_search import PointSearch
from wayfare.kernels.tours.tasks import ANYWHERE, Tasks
from wayfare.model.base.arrays import Floats
from wayfare.model.kinds.benchmark import Benchmark, Plane
from wayfare.model.kinds.scatter import RADIUS_IN_UNITS
from wayfare.model.measures.amounts import Amounts
from wayfare.model.places import Places
from wayfare.planners.tours.ordering import TourSettings, run_search, warn_of_interruption
from wayfare.results.stated_tour import StatedTour

NOISE_OF_AN_ARC = 1e-7
"""As a share of its length. The search and the network work out an arc by different formulas, in floats."""


def _coordinates(places: Places, chosen: list[int]) -> tuple[Floats, Floats]:
    assert places.x is not None
    assert places.y is not None
    return places.x[chosen], places.y[chosen]


def _search(distances: Distances, cost: Amounts, settings: TourSettings) -> PointSearch:
    if settings.cp_sat:
        warn("CP-SAT was not used: the tour has too many stops", option="cp_sat")
    search = PointSearch(distances, settings.seed)
    run_search(search, cost, settings)
    if search.interrupted:
        warn_of_interruption()
    return search


def search_on_the_globe(places: Places, tasks: Tasks, cost: Amounts, settings: TourSettings) -> PointSearch:
    """For tasks that may come in any order, at places that great circles join."""
    limits.TOUR_POINTS.check(len(tasks.places) - 2, "the tour")
    lon, lat = map(np.radians, _coordinates(places, tasks.places))
    vectors = np.column_stack([np.cos(lat) * np.cos(lon), np.cos(lat) * np.sin(lon), np.sin(lat)])
    free_start, free_end = tasks.places[0] == ANYWHERE, tasks.places[-1] == ANYWHERE
    search = _search(
        Distances.of_points(vectors, Metric.ON_A_SPHERE, RADIUS_IN_UNITS, free_start, free_end), cost, settings
    )
    search.bound = int(search.bound * (1 - NOISE_OF_AN_ARC))
    return search


def tour_in_plane(instance: Benchmark, plane: Plane, settings: TourSettings) -> StatedTour:
    """The round trip that a benchmark file asks for."""
    places = [*range(len(instance.places)), 0]
    x, y = _coordinates(instance.places, places)
    if (np.ptp(x) + np.ptp(y)) * len(places) >= MAX_TOTAL // 2:
        raise LimitExceeded("the distances are too large to add up exactly over this many stops; use a coarser unit")
    metric = Metric.ROUNDED_UP if plane.rounds_up else Metric.ROUNDED
    points = np.column_stack([x, y, np.zeros(len(places))])
    distances = Distances.of_points(points, metric, plane.divisor, free_start=False, free_end=False)
    no_links = np.empty(0, np.int32)
    search = _search(distances, plane.only(no_links, no_links).cost, settings)
    stops = np.array(places, np.int32)[search.order]
    net = replace(plane.only(stops[:-1], stops[1:]), sources=instance.sources)
    return StatedTour(
        network=net,
        units=int(net.cost.links.sum()),
        steps=2 * np.arange(len(net.links), dtype=np.int32),
        stop_places=stops.tolist(),
        steps_before=range(len(stops)),
        bound_units=search.bound,
        interrupted=search.interrupted,
    )
