from dataclasses import replace

import pytest

import wayfare
from wayfare.results.trip import Circuit, LongestTrip, Tour, Trip


@pytest.fixture
def trip():
    return wayfare.route(wayfare.read([{"from": "A", "to": "B", "cost": 2.5}], two_way=True), "A", "B")


@pytest.mark.parametrize(("bound_units", "bound", "optimal"), [(None, 2.5, True), (25, 2.5, True), (24, 2.4, False)])
def test_the_bound_is_reported_as_the_search_gave_it(trip, bound_units, bound, optimal):
    bounded = replace(trip, bound_units=bound_units)
    assert (bounded.lower_bound, bounded.optimal) == (bound, optimal)


@pytest.mark.parametrize("kind", [Trip, Circuit, Tour, LongestTrip])
def test_a_bound_above_the_cost_is_a_bug(trip, kind):
    with pytest.raises(RuntimeError, match=r"bound 2\.6 is above 2\.5"):
        kind(trip.network, trip.units, trip.steps, trip.stop_places, trip.steps_before, bound_units=trip.units + 1)
