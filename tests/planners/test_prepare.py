import random
from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import wayfare
from tests.support.cases import cases, grid, network
from tests.support.oracle import least_through, reprice
from wayfare.kernels.index.hierarchy_search import HierarchySearch
from wayfare.model.indexing import dissection
from wayfare.model.indexing.contraction import contract


@given(cases(max_places=9, max_links=24), st.data(), st.booleans(), st.sampled_from([0, 1, 2, 99]))
def test_the_index_equals_brute_force_with_any_core(case, data, free, rounds):
    net = case.read()
    net = replace(net, index=contract(net.states(), 1, rounds))
    stops = data.draw(st.lists(st.sampled_from(case.places), min_size=2, max_size=4))
    expected = least_through(case, stops, free_change=free)
    if expected is None:
        with pytest.raises(wayfare.NoRoute):
            wayfare.route(net, stops[0], stops[-1], stops[1:-1], free_change_at_stops=free)
    else:
        trip = wayfare.route(net, stops[0], stops[-1], stops[1:-1], free_change_at_stops=free)
        assert reprice(case, trip)[0] == expected


@pytest.mark.parametrize("seed", range(6))
def test_indexed_and_plain_agree_on_grids_whatever_the_threads(seed):
    case = grid(seed, 14)
    plain = case.read()
    one, many = wayfare.prepare(plain, workers=1), wayfare.prepare(plain, workers=4)
    assert plain.index is None
    assert np.array_equal(one.index.up, many.index.up)
    costs = np.asarray(wayfare.matrix(plain))
    assert np.array_equal(np.asarray(wayfare.matrix(many)), costs)
    pairs = random.Random(seed).sample(np.argwhere(costs < np.inf).tolist(), 40)
    with ThreadPoolExecutor(8) as pool:
        trips = list(pool.map(lambda pair: wayfare.route(many, *(case.places[end] for end in pair)), pairs))
    assert [float(reprice(case, trip)[0]) for trip in trips] == [costs[tuple(pair)] for pair in pairs]


def test_restrictions_hold_on_the_index():
    net = wayfare.prepare(network("A>B rail 0, B>C rail 1, A>C road 9"))
    asked = ({}, {"avoid": ["B"]}, {"modes": ["road"]})
    assert [wayfare.route(net, "A", "C", **asked).cost for asked in asked] == [1, 9, 9]


def test_a_network_without_small_cuts_is_contracted_or_searched_plainly(monkeypatch):
    monkeypatch.setattr(dissection, "WIDE_LEVEL", 0)
    monkeypatch.setattr(dissection, "ARCS_FOR_ANY_NETWORK", 0)
    rng = random.Random(0)
    rows = [(one, other, rng.randint(50, 99)) for one in range(250) for other in range(250)]
    net = wayfare.prepare(wayfare.read(rows, two_way=False))
    assert (net.prepared, net.index, wayfare.route(net, 0, 1).cost) == (True, None, rows[1][2])


@given(cases(max_places=9, max_links=24), st.sampled_from([1, 2, 99]), st.integers(1, 30))
def test_a_summit_of_any_size_changes_no_cost(case, rounds, size):
    plain = case.read()
    search = HierarchySearch(replace(plain, index=contract(plain.states(), 1, rounds)).hierarchy())
    search.summit = search.map_summit(size)
    pairs = np.indices((len(plain.places),) * 2, np.int32).reshape(2, -1)
    assert list(search.pairs(*pairs, False)[0]) == wayfare.matrix(plain).units.ravel().tolist()
