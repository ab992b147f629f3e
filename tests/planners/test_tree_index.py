"""The customisable index against brute force and against the plain search."""

import pickle
import random
from contextlib import suppress
from itertools import product

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import wayfare
from tests.support.cases import cases, grid, network
from tests.support.junctions import cheapest, junctions
from tests.support.oracle import least_through, reprice
from wayfare.planners.points.finder import StopFinder
from wayfare.planners.prepare import with_own_index


def indexed(net, label_entries):
    """With hub labels of a given size, or none."""
    net = with_own_index(net, 1)
    if label_entries:
        net.hierarchy().hierarchy.build_labels(label_entries)
    return net


def cost_or_none(net, *stops, **options):
    with suppress(wayfare.NoRoute):
        return wayfare.route(net, stops[0], stops[-1], stops[1:-1], **options).cost


@settings(max_examples=settings().max_examples // 3)
@given(cases(max_places=9, max_links=24), st.data(), st.booleans(), st.sampled_from([0, 6, 20, 999]))
def test_the_index_equals_brute_force_with_any_labels(case, data, free, label_entries):
    net = indexed(case.read(), label_entries)
    stops = data.draw(st.lists(st.sampled_from(case.places), min_size=2, max_size=4))
    expected = least_through(case, stops, free_change=free)
    if expected is None:
        assert cost_or_none(net, *stops, free_change_at_stops=free) is None
    else:
        trip = wayfare.route(net, stops[0], stops[-1], stops[1:-1], free_change_at_stops=free)
        assert (trip.cost, reprice(case, trip)[0]) == (float(expected), expected)


@pytest.mark.parametrize("seed", range(1, 11))
def test_turn_restrictions_and_closed_places_hold(seed):
    case = junctions(seed)
    net = indexed(case.read(), seed * 8)
    expected = [[float(cheapest(case, [origin, end])) for end in case.places] for origin in case.places]
    assert np.asarray(wayfare.matrix(net)).tolist() == expected
    for (row, origin), (column, end) in product(enumerate(case.places), repeat=2):
        if expected[row][column] < np.inf:
            legs = wayfare.route(net, origin, end).legs
            assert sum(leg.cost + leg.change_cost for leg in legs) == expected[row][column]


@pytest.mark.parametrize("seed", range(2))
def test_labels_change_neither_costs_nor_routes(seed):
    case = grid(seed, 14)
    plain, rng = case.read(), random.Random(seed)
    pairs = [rng.choices(case.places, k=2) for _ in range(300)]
    expected = wayfare.batch(plain, pairs).to_arrow()["cost"]
    tables = [wayfare.batch(indexed(plain, size), pairs, paths=True).to_arrow() for size in (0, 300, 4000, 10**6)]
    assert all(table == tables[0] and table["cost"] == expected for table in tables)


@pytest.mark.parametrize(("rows", "columns"), [(1, 196), (196, 1), (150, 7), (7, 150), (60, 60)])
def test_matrices_of_every_shape_equal_the_plain_search(rows, columns):
    case, rng = grid(rows, 14), random.Random(columns)
    ends = rng.sample(case.places, rows), rng.sample(case.places, columns)
    expected = wayfare.matrix(case.read(), *ends).units
    for label_entries in (0, 3000):
        assert np.array_equal(wayfare.matrix(indexed(case.read(), label_entries), *ends).units, expected)


@pytest.mark.filterwarnings("ignore:0 of")
@pytest.mark.parametrize("seed", range(2))
def test_avoid_modes_and_where_keep_the_index_and_equal_the_plain_search(seed):
    case, rng = grid(seed, 12), random.Random(seed)
    plain = case.read()
    net = wayfare.prepare(plain)
    for _ in range(5):
        asked = {"avoid": rng.sample(case.places, rng.choice([0, 1, 20])), "modes": rng.sample(case.modes, 2)}
        asked.pop(rng.choice(["modes", "nothing"]), None)
        assert np.array_equal(wayfare.matrix(net, **asked).units, wayfare.matrix(plain, **asked).units)
        for _ in range(10):
            stops = rng.sample([place for place in case.places if place not in asked["avoid"]], rng.choice([2, 3]))
            assert cost_or_none(net, *stops, **asked) == cost_or_none(plain, *stops, **asked)
    for condition in ("hours < 7", "mode != sea", "hours > 99"):
        fewer, expected = net.where(condition), plain.where(condition)
        assert fewer.index is not None
        assert np.array_equal(wayfare.matrix(fewer).units, wayfare.matrix(expected).units)


@pytest.mark.parametrize("text", ["A-B 1, B-C 0, C-D 2, A-D 9", "A-B rail 1, B-C rail 0, B-C road 0, C-D road 2"])
def test_a_plain_route_skips_the_set_up_and_finds_its_steps_when_asked(monkeypatch, text):
    net = wayfare.prepare(network(text))
    expected = wayfare.route(net, "A", "D", via=[]).to_dict()
    monkeypatch.delattr(StopFinder, "find")
    trip = wayfare.route(net, "A", "d")
    assert (trip.cost, "steps" in vars(trip)) == (3, False)
    assert pickle.loads(pickle.dumps(trip)).to_dict() == trip.to_dict() == expected


def test_weights_that_are_still_in_use_are_not_lent_again():
    plain = grid(0, 8).read()
    net = wayfare.prepare(plain)
    kept = net.with_measure("price", 99, [3]).index.up[:]
    before = kept.copy()
    for link in range(20):
        changed, expected = (each.with_measure("price", link % 3, [link]) for each in (net, plain))
        assert np.array_equal(wayfare.matrix(changed).units, wayfare.matrix(expected).units)
    assert np.array_equal(kept, before)


def test_on_a_prepared_network_ties_break_alike_in_a_route_and_in_any_batch():
    case, rng = grid(1, 12), random.Random(1)
    net = wayfare.prepare(case.read())
    pairs = [rng.choices(case.places, k=2) for _ in range(500)]
    fewer, more = (wayfare.batch(net, pairs[:rows], paths=True).to_arrow().to_pylist() for rows in (499, 500))
    assert fewer == more[:499]
    for pair, row in zip(pairs[:40], more, strict=False):
        if row["cost"] is not None:
            trip = wayfare.route(net, *pair)
            assert (trip.places, trip.totals["hours"]) == (row["path"], row["total_hours"])
