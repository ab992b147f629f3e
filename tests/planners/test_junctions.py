"""Turn restrictions, places that may not be passed and points on links hold in every question and on the index."""

import math
import random
from dataclasses import replace

import numpy as np
import pytest

import wayfare
from tests.support.cases import network
from tests.support.junctions import asked_as, best_tour, cheapest, front, is_forbidden, junctions, simple_costs
from wayfare.model.turns import Turns
from wayfare.planners.points import islands

pytestmark = pytest.mark.filterwarnings("ignore::wayfare.WayfareWarning")
SEEDS = range(12)


@pytest.fixture(autouse=True)
def no_islands(monkeypatch):
    """Every point stays on the link that it was put on."""
    monkeypatch.setattr(islands, "STATES_OF_ANY_MAINLAND", 0)


def cost_of(ask, *arguments, **options):
    try:
        return ask(*arguments, **options).cost
    except wayfare.NoRoute:
        return math.inf


def positions(case, rng, count):
    """Places, and points on just two links, so that some share one."""
    on_links = [(link, quarter / 4) for link in rng.choices(range(len(case.links)), k=2) for quarter in (1, 2, 3)]
    return rng.choices(rng.choice([case.places, on_links, case.places + on_links]), k=count)


def both_engines(case):
    net = case.read()
    return net, wayfare.prepare(net, workers=1)


@pytest.mark.parametrize("seed", SEEDS)
def test_routes_through_stops(seed):
    case, rng = junctions(seed), random.Random(seed)
    nets = both_engines(case)
    for count in (2, 2, 3, 4, 5):
        stops, free = positions(case, rng, count), rng.random() < 0.3
        origin, *via, destination = map(asked_as, stops)
        expected = cheapest(case, stops, free)
        for net in nets:
            assert cost_of(wayfare.route, net, origin, destination, via, free_change_at_stops=free) == expected
            if expected < math.inf:
                trip = wayfare.route(net, origin, destination, via, free_change_at_stops=free)
                assert sum(leg.cost + leg.change_cost for leg in trip.legs) == expected
                assert [trip.places[position] for position in trip.steps_before] == trip.stops
                if all(isinstance(stop, str) for stop in stops):
                    assert not any(is_forbidden(case, tuple(trip.steps[:end])) for end in range(len(trip.steps) + 1))


@pytest.mark.parametrize("seed", SEEDS)
def test_trade_offs_and_limits(seed):
    case, rng = junctions(seed), random.Random(seed)
    net = case.read()
    for count in (2, 3, 4):
        stops, free = positions(case, rng, count), rng.random() < 0.3
        origin, *via, destination = map(asked_as, stops)
        options = {"via": via, "free_change_at_stops": free}
        expected = front(case, stops, free)
        if expected:
            trips = wayfare.trade_off(net, origin, destination, "hours", **options)
            assert [(trip.cost, trip.totals["hours"]) for trip in trips] == expected
            cost, hours = expected[-1]
            assert wayfare.route(net, origin, destination, limits={"hours": float(hours)}, **options).cost == cost


@pytest.mark.parametrize("seed", SEEDS)
def test_alternatives(seed):
    case = junctions(seed)
    ends = positions(case, random.Random(seed), 2)
    least = cheapest(case, ends)
    if least < math.inf:
        simple = simple_costs(case, *ends)
        expected = simple if least in simple else [least, *simple]
        assert [trip.cost for trip in wayfare.alternatives(case.read(), *map(asked_as, ends), k=6)] == expected[:6]


@pytest.mark.parametrize("seed", SEEDS)
def test_matrix_batch_and_reach(seed):
    case, rng = junctions(seed), random.Random(seed)
    ends = list(dict.fromkeys([*positions(case, rng, 3), *case.places]))
    asked = [asked_as(end) for end in ends]
    expected = np.array([[cheapest(case, [origin, end]) for end in ends] for origin in ends], float)
    rows = [("from", "to"), *((str(origin), str(end)) for origin in asked for end in asked)]
    for net in both_engines(case):
        assert np.array_equal(wayfare.matrix(net, asked, asked, workers=1), expected)
        assert np.array_equal(wayfare.matrix(net, asked, asked[:2], workers=1), expected[:, :2])
        costs = wayfare.batch(net, rows, workers=1).to_arrow()["cost"].to_pylist()
        assert [math.inf if cost is None else cost for cost in costs] == expected.ravel().tolist()
    for reverse, costs in ((False, expected[0]), (True, expected[:, 0])):
        reached = wayfare.reach(net, asked[0], reverse=reverse).costs
        assert [reached.get(place, math.inf) for place in case.places] == [costs[ends.index(p)] for p in case.places]


@pytest.mark.parametrize("seed", SEEDS)
def test_tours(seed):
    case, rng = junctions(seed), random.Random(seed)
    home, *stops = dict.fromkeys(positions(case, rng, 5))
    start, end = rng.choice([([home], [home]), ([home], []), ([], []), ([], [home])])
    free = rng.random() < 0.3
    if stops:
        ends = {option: asked_as(at[0]) for option, at in (("start", start), ("end", end)) if at}
        asked = {"stops": [asked_as(stop) for stop in stops], "free_change_at_stops": free, "iterations": 50, **ends}
        expected = best_tour(case, start, stops, end, free)
        for net in both_engines(case):
            assert cost_of(wayfare.tour, net, **asked) == expected
        assert cost_of(wayfare.tour, net, vehicles=1, **asked) == expected  # the search for hours and loads


def with_turns(net, *turns):
    return replace(net, links=replace(net.links, turns=Turns.of(turns)))


def test_only_a_junction_with_a_restriction_gets_more_states():
    net = network("A-B 1, B-C 1, B-D 1, C-D 5")
    assert with_turns(net, [0, 2], [0, 4]).states().node_count == net.states().node_count + 1


def test_restrictions_survive_filters_and_saving(tmp_path):
    net = with_turns(network("X>Y 99, A>B 1, B>C 1, B>D 1, D>C 5"), [2, 4])
    wayfare.prepare(net.where("cost < 99")).save(tmp_path / "net.wayfare")
    assert wayfare.route(wayfare.read(tmp_path / "net.wayfare"), "A", "C").places == ["A", "B", "D", "C"]
    assert len(net.where("to != B").links.turns) == 0


def test_a_through_column_names_the_places_that_may_not_be_passed():
    net = network("A-Z 1, Z-B 1, A-B 9", places=[("place", "Through"), ("A", ""), ("Z", "no"), ("B", "yes")])
    assert [wayfare.route(net, "A", "B", via).cost for via in ([], ["Z"])] == [9, 2]
    assert wayfare.route(net, "Z", "B").cost == 1


def test_a_through_column_of_something_else_is_not_used_in_silence():
    with pytest.warns(wayfare.WayfareWarning, match="does not say yes or no"):
        net = network("A-Z 1, Z-B 1", places=[("place", "through"), ("Z", "2024-05-01")])
    assert wayfare.route(net, "A", "B").cost == 2


def test_the_longest_trip_passes_no_such_place_and_refuses_turns():
    net = network("A>Z 5, Z>B 6, A>B 1", places=[("place", "through"), ("Z", "no")])
    assert [wayfare.longest(net, None, *ends).cost for ends in ("AB", "AZ", "ZB", "ZZ", ())] == [1, 5, 6, 0, 6]
    with pytest.raises(wayfare.InputError, match="turn restrictions"):
        wayfare.longest(with_turns(net, [0, 2]))
