import numpy as np
import pyarrow as pa
import pytest
from hypothesis import given
from hypothesis import strategies as st

import wayfare
from tests.support.cases import network

PLACE = st.integers(0, 5)


def all_trips(arcs, place):
    yield 0, place
    for tail, head, cost in arcs:
        if tail == place:
            yield from ((cost + rest, end) for rest, end in all_trips(arcs, head))


@given(
    st.lists(st.tuples(PLACE, PLACE, st.integers(0, 9), st.sampled_from(["yes", "no", ""])), min_size=1, max_size=10),
    st.lists(st.integers(-2, 2), min_size=6, max_size=6),
    st.none() | PLACE,
    st.none() | PLACE,
)
def test_longest_equals_enumeration(rows, years, origin, destination):
    net = wayfare.read([("from", "to", "cost", "oneway"), *rows], places={"place": range(6), "year": years})
    arcs = {
        row: (*sorted((tail, head), key=years.__getitem__), cost)
        for row, (tail, head, cost, one_way) in enumerate(rows, 2)
        if years[tail] < years[head] or (years[tail] > years[head] and one_way != "yes")
    }
    lengths = [
        length
        for start in range(6)
        if origin in (None, start)
        for length, end in all_trips(list(arcs.values()), start)
        if destination in (None, end)
    ]
    if not lengths:
        with pytest.raises(wayfare.NoRoute):
            wayfare.longest(net, "year", origin, destination)
        return
    trip = wayfare.longest(net, "year", origin, destination)
    assert trip.cost == max(lengths) == sum(leg.cost for leg in trip.legs)
    assert all(arcs[leg.row] == (int(leg.origin), int(leg.destination), leg.cost) for leg in trip.legs)
    assert origin in (None, int(trip.places[0]))
    assert destination in (None, int(trip.places[-1]))


def test_the_longer_of_parallel_links_counts():
    assert wayfare.longest(network("A>B 5, B>C 10, A>C 40, A>C 1")).cost == 40


def test_avoid_and_modes_close_links():
    net = network("A>B rail 5, B>C rail 10, A>C road 4")
    assert wayfare.longest(net, avoid=["B"]).cost == wayfare.longest(net, modes=["road"]).cost == 4


@pytest.mark.parametrize(
    ("links", "cycle"), [("A>B 1, B>A 1", "A > B > A"), ("A-B 1", "A > B > A"), ("A>A 1", "A > A")]
)
def test_a_cycle_is_shown(links, cycle):
    with pytest.raises(wayfare.InputError, match=cycle):
        wayfare.longest(network(links))


def test_a_chain_of_a_million_places():
    places = np.arange(1_000_000)
    links = pa.table({"from": places[1:], "to": places[:-1], "cost": np.ones(999_999, int)})
    assert wayfare.longest(wayfare.read(links, places=pa.table({"id": places, "year": places})), "year").cost == 999_999


@pytest.mark.parametrize(
    ("year", "message"), [("", "row 2, column 'year': 'B' has no year"), ("soon", "row 2.*'soon'")]
)
def test_a_bad_year_names_its_row(year, message):
    net = network("A-B 1, B-C 1", places={"place": list("ABC"), "year": ["1990", year, "2000"]})
    with pytest.raises(wayfare.InputError, match=message):
        wayfare.longest(net, "year")
