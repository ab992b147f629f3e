"""Each question on a feed equals brute force on all its vehicles."""

import math
from itertools import permutations

import numpy as np
import pytest
from hypothesis import Phase, given, settings
from hypothesis import strategies as st

import wayfare
from tests.support.feeds import DAY, HOUR, MINUTE, Feed, moment, seconds
from tests.support.schedules import front
from wayfare.planners.timetables.feeds import search

pytestmark = pytest.mark.filterwarnings("ignore:the timetable covers")
SPOTS = ["A", "B", "C", "P", "D", "E"]
few = settings(max_examples=settings().max_examples // 15, phases=[Phase.generate])  # a seed cannot shrink
feeds = st.integers(0, 10**6).map(Feed.seeded)
starts = st.sampled_from([8 * HOUR, 8 * HOUR + 21 * MINUTE, DAY + 8 * HOUR])
orders = st.permutations(SPOTS)


def or_none(question, *arguments, **options):
    try:
        return question(*arguments, **options)
    except wayfare.NoRoute:
        return None


def outcome(feed, trip, start):
    if trip is not None:
        assert feed.replay(trip, start) <= seconds(trip.arrive)
    return trip and (seconds(trip.arrive), trip.changes)


@few
@given(feeds, orders, starts)
def test_the_earliest_arrival_and_the_changes(feed, spots, start):
    net, options = feed.network(), {"depart": moment(start), **feed.options}
    for ends in (spots[:2], spots[2:4], ["P1", spots[4]]):
        found = feed.outcomes(ends, start)
        trip = or_none(wayfare.route, net, *ends, **options)
        assert outcome(feed, trip, start) == min(found, default=None)
        assert trip is None or trip.cost == pytest.approx((seconds(trip.arrive) - start) / 60)
        direct = or_none(wayfare.route, net, *ends, limits={"changes": 0}, **options)
        assert outcome(feed, direct, start) == min((one for one in found if one[1] == 0), default=None)
        trips = or_none(wayfare.trade_off, net, *ends, "changes", **options) or []
        assert [outcome(feed, trip, start) for trip in trips] == front(found)


@few
@given(feeds, orders, st.sampled_from([9 * HOUR, DAY + 9 * HOUR]), st.integers(0, 1), st.sampled_from([0, 5 * MINUTE]))
def test_a_deadline_alone_leaves_last(feed, spots, deadline, via, stay):
    stops, stays = spots[: 2 + via], {spots[1]: stay} if via else {}

    def in_time(start):
        return [one for one in feed.outcomes(stops, start, stays) if one[0] <= deadline]

    options = {
        "arrive_by": moment(deadline),
        "stay": {stop: f"{time}s" for stop, time in stays.items()},
        **feed.options,
    }
    trip = or_none(wayfare.route, feed.network(), stops[0], stops[-1], stops[1:-1], **options)
    if trip is None:
        assert not in_time(-DAY)
        return
    leaves = seconds(trip.depart)
    assert outcome(feed, trip, leaves) == min(in_time(leaves))
    assert not in_time(leaves + 1)
    assert trip.cost == pytest.approx((deadline - leaves) / 60)


@few
@given(feeds, orders, starts, st.integers(0, 1), st.sampled_from([None, 0]))
def test_a_window_lists_every_unbeaten_trip(feed, spots, first, via, most_changes):
    stops, last = spots[: 2 + via], first + 40 * MINUTE

    def arrival_from(start):
        found = feed.outcomes(stops, start)
        return min((time for time, changes in found if most_changes in (None, changes)), default=math.inf)

    options = {"depart": moment(first), "depart_until": moment(last), **feed.options}
    limits = None if most_changes is None else {"changes": most_changes}
    trips = or_none(wayfare.route, feed.network(), stops[0], stops[-1], stops[1:-1], limits=limits, **options) or []
    ranges = [(seconds(trip.depart), seconds(trip.depart_until or trip.depart), seconds(trip.arrive)) for trip in trips]
    for leaves, until, arrives in ranges:
        assert first <= leaves <= until <= last
        assert arrival_from(leaves) == arrives < arrival_from(leaves + 1)
    for start in range(first, last + 1, 8 * MINUTE):
        listed = [arrives + max(start - leaves, 0) for leaves, until, arrives in ranges if start <= until]
        assert min([*listed, arrival_from(last + 1)]) == arrival_from(start)


@few
@given(feeds, orders, st.sampled_from([0, MINUTE, HOUR]))
def test_a_circuit_with_stays_and_an_avoided_stop(feed, spots, stay):
    home, *stops = spots[:3]
    net, start = feed.network(), 8 * HOUR
    options = {"depart": moment(start), "stay": {stops[0]: f"{stay}s"}, **feed.options}
    for avoid in (None, spots[3]):
        found = feed.outcomes([home, *stops, home], start, {stops[0]: stay}, avoid)
        trip = or_none(wayfare.circuit, net, home, stops, avoid=avoid, **options)
        assert outcome(feed, trip, start) == min(found, default=None)


@few
@given(feeds, orders, st.sampled_from([0, 10 * MINUTE]))
def test_a_tour_finishes_first(feed, spots, stay):
    home, *stops, end = spots[:5]
    start, stays = 8 * HOUR, dict.fromkeys(stops, stay)
    arrivals = [one[0] for order in permutations(stops) for one in feed.outcomes([home, *order, end], start, stays)]
    options = {"depart": moment(start), "stay": dict.fromkeys(stops, f"{stay}s"), **feed.options}
    trip = or_none(wayfare.tour, feed.network(), home, stops=stops, end=end, **options)
    assert (trip and outcome(feed, trip, start)[0]) == min(arrivals, default=None)


@few
@given(feeds, starts, st.sampled_from(["depart", "arrive_by"]))
def test_boarding_at_the_earliest_stops_first_changes_no_time(feed, time, option):
    def table(stride):
        with pytest.MonkeyPatch.context() as patch:
            patch.setattr(search, "_STRIDE", stride)
            return wayfare.matrix(feed.network(), **{option: moment(time)}, **feed.options).units.tolist()

    assert table(0) == table(5 * MINUTE) == table(None)


@few
@given(feeds, st.sampled_from([(8 * HOUR, None), (8 * HOUR, 10 * HOUR), (None, DAY + 9 * HOUR)]))
def test_matrix_batch_and_reach_equal_route(feed, times):
    net, spots = feed.network(), ["A", "P", "P1", wayfare.Point(10.003, 8.001, "home")]
    depart, arrive_by = (time and moment(time) for time in times)
    options = {"depart": depart, "arrive_by": arrive_by, **feed.options}
    trips = [or_none(wayfare.route, net, origin, end, **options) for origin in spots for end in spots]
    costs = np.array([math.inf if trip is None else trip.cost for trip in trips]).reshape(4, 4)
    assert np.asarray(wayfare.matrix(net, spots, spots, workers=2, **options)).tolist() == costs.tolist()
    rows = wayfare.batch(net, [{"from": "A", "to": end} for end in spots[:3]], **options).to_dict()["rows"]
    assert [math.inf if row["cost"] is None else row["cost"] for row in rows] == costs[0, :3].tolist()
    reached = wayfare.reach(net, spots[3], reverse=depart is None, **options).costs
    line = costs[3] if depart else costs[:, 3]
    assert [reached.get(spot, math.inf) for spot in spots[:3]] == line[:3].tolist()
