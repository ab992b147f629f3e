"""The search on coordinates, against every order and against the search on a matrix."""

import math
import pickle
import random
from itertools import pairwise, permutations

import numpy as np
import pytest

import wayfare
from wayfare.kernels.tours import search as on_a_matrix
from wayfare.kernels.tours.distances import Distances, Metric
from wayfare.kernels.tours.neighbours import Neighbours
from wayfare.kernels.tours.point_search import PointSearch
from wayfare.kernels.tours.problem import SearchControl
from wayfare.kernels.tours.spanning import SpanningBound
from wayfare.planners.tours import tour as planner
from wayfare.readers.formats.tsplib import instances


def scattered(rng, count):
    """Spread out, on a line, on a coarse grid with repeats, or in clusters."""
    spread, across, apart = rng.choice([(1000, 1000, 0), (1000, 1, 0), (4, 4, 0), (20, 20, 3000)])
    return [(rng.randrange(spread) + apart * rng.randrange(3), rng.randrange(across), 0) for _ in range(count)]


def distances_of(points, free_start=False, free_end=False):
    return Distances.of_points(np.array(points, float), Metric.ROUNDED, 1, free_start, free_end)


def rounded(point, other):
    return int(math.dist(point, other) + 0.5)


@pytest.mark.parametrize("seed", range(40))
def test_small_tours_and_their_bounds_against_every_order(seed):
    rng = random.Random(seed)
    points, free_start, free_end = scattered(rng, rng.randrange(3, 9)), seed % 2, seed % 3 == 0

    def price(order):
        travelled = order[free_start : len(order) - free_end]
        return sum(rounded(points[task], points[other]) for task, other in pairwise(travelled))

    search = PointSearch(distances_of(points, free_start, free_end), seed)
    search.run(iterations=200)
    last = len(points) - 1
    assert (search.order[0], search.order[-1], sorted(search.order)) == (0, last, list(range(last + 1)))
    best = min(price([0, *order, last]) for order in permutations(range(1, last)))
    assert search.bound <= best <= price(search.order) == search.cost <= 1.05 * best + 1


@pytest.mark.parametrize("seed", range(8))
def test_the_first_bound_is_the_cheapest_spanning_tree(seed):
    points = scattered(random.Random(seed), 120)
    to_tree, total = {point: rounded(points[0], points[point]) for point in range(1, len(points))}, 0
    while to_tree:
        nearest = min(to_tree, key=to_tree.get)
        total += to_tree.pop(nearest)
        to_tree = {point: min(cost, rounded(points[nearest], points[point])) for point, cost in to_tree.items()}
    trees = SpanningBound(Neighbours(distances_of(points)), SearchControl(), 2 * total)
    trees.ascend(2 * total)
    assert trees.value == total


@pytest.mark.parametrize("ends", [{}, {"start": "p3"}, {"start": "p3", "end": "p3"}, {"end": "p5"}])
def test_points_on_the_globe_get_the_tour_that_a_matrix_proves(ends, monkeypatch):
    rng = random.Random(1)
    rows = [{"name": f"p{number}", "lat": rng.uniform(50, 89), "lon": rng.uniform(-180, 180)} for number in range(16)]
    net = wayfare.read(rows)
    proven = wayfare.tour(net, **ends)
    monkeypatch.setattr(planner, "MOST_POINTS_IN_A_MATRIX", 0)
    trip = wayfare.tour(net, **ends, iterations=300)
    assert proven.optimal
    assert 0.8 * proven.cost < trip.lower_bound <= trip.cost == proven.cost
    assert set(trip.stops) == set(net.places)


def tsplib_text(points, function="EUC_2D"):
    nodes = "".join(f"{number} {x} {y}\n" for number, (x, y, _) in enumerate(points, 1))
    return f"TYPE: TSP\nDIMENSION: {len(points)}\nEDGE_WEIGHT_TYPE: {function}\nNODE_COORD_SECTION\n{nodes}"


@pytest.mark.parametrize("function", ["EUC_2D", "CEIL_2D", "ATT"])
def test_a_file_of_coordinates_means_the_same_with_links_and_without(function, write, monkeypatch):
    path = write(tsplib_text(scattered(random.Random(2), 14), function), "points.tsp")
    linked = wayfare.read(path)
    proven = wayfare.tour(linked)
    monkeypatch.setattr(instances, "MOST_POINTS_IN_A_MATRIX", 0)
    net = wayfare.read(path)
    trip = wayfare.tour(net, iterations=300)
    assert trip.lower_bound <= trip.cost == proven.cost == sum(leg.cost for leg in trip.legs)
    assert wayfare.route(net, 1, 9).to_dict() == wayfare.route(linked, 1, 9).to_dict()
    assert wayfare.tour(pickle.loads(pickle.dumps(net))).cost == proven.cost
    with pytest.raises(wayfare.InputError):
        trip.save(path)


def test_more_points_than_a_matrix_may_have(cli, write, tmp_path):
    rng = random.Random(3)
    points = [(rng.randrange(10**5), rng.randrange(10**5), 0) for _ in range(6000)]
    path = write(tsplib_text(points), "points.tsp")
    trip = wayfare.tour(wayfare.read(path), iterations=400)
    order = [int(stop) - 1 for stop in trip.stops]
    assert sorted(order[1:]) == list(range(len(points)))
    assert trip.cost == sum(rounded(points[a], points[b]) for a, b in pairwise(order)) < 1.12 * trip.lower_bound
    trip.save(tmp_path / "best.tour")
    assert "DIMENSION : 6000" in (tmp_path / "best.tour").read_text()
    assert "WAYFARE_MAX_TOUR_STOPS" in cli("route", path, 1, 2).err


@pytest.mark.parametrize("end", [None, 0, 7])
def test_the_moves_on_a_symmetric_matrix(end, monkeypatch):
    rng = random.Random(4)
    net = wayfare.read([(a, b, rng.randrange(1, 99)) for a in range(14) for b in range(a)], two_way=True)
    proven = wayfare.tour(net, 0, stops=range(14), end=end)
    monkeypatch.setattr(on_a_matrix, "SMALL", 0)
    monkeypatch.setattr(on_a_matrix.TourSearch, "_beam", lambda *_: None)
    assert wayfare.tour(net, 0, stops=range(14), end=end, iterations=200).cost == proven.cost
