"""Each question on a user's own schedule equals brute force on the time-expanded graph."""

import math
from itertools import permutations

import numpy as np
import pytest
from hypothesis import Phase, given, settings
from hypothesis import strategies as st

import wayfare
from tests.support.schedules import DAY, HOUR, PLACES, Schedule, front, moment, seconds

pytestmark = pytest.mark.filterwarnings("ignore:the timetable covers")
few = settings(max_examples=settings().max_examples // 15, phases=[Phase.generate])  # a seed cannot shrink
schedules = st.integers(0, 10**6).map(Schedule.seeded)
starts = st.sampled_from([0, 7 * HOUR, 8 * HOUR + 1, DAY + 20 * HOUR])
pairs = st.permutations(PLACES).map(lambda places: places[:2])


def asking(schedule, **options):
    return {"change_time": f"{schedule.change_time}s", **options}


def or_none(question, *arguments, **options):
    try:
        return question(*arguments, **options)
    except wayfare.NoRoute:
        return None


def outcome(trip):
    return trip and (trip.cost, seconds(trip.arrive), trip.changes)


@few
@given(schedules, pairs, starts, st.booleans(), st.sampled_from([None, 2 * DAY]), st.sampled_from([None, 0, 1]))
def test_the_cheapest_and_the_fastest(schedule, ends, start, fastest, deadline, most_changes):
    found = [
        (price, arrival, changes)
        for price, arrival, changes, _ in schedule.outcomes(ends, start)
        if arrival <= (deadline or math.inf) and (most_changes is None or changes <= most_changes)
    ]
    options = asking(schedule, depart=moment(start), arrive_by=deadline and moment(deadline), fastest=fastest)
    limits = None if most_changes is None else {"changes": most_changes}
    trip = or_none(wayfare.route, schedule.network(), *ends, limits=limits, **options)
    assert outcome(trip) == min(found, key=lambda one: (one[1], one) if fastest else one, default=None)
    assert trip is None or schedule.replay(trip, start) == outcome(trip)[:2]


@few
@given(schedules, pairs, starts)
def test_trade_offs(schedule, ends, start):
    net, found = schedule.network(), schedule.outcomes(ends, start)
    options = asking(schedule, depart=moment(start))
    trips = or_none(wayfare.trade_off, net, *ends, "arrival", **options) or []
    assert [schedule.replay(trip, start) for trip in trips] == front(one[:2] for one in found)
    trips = or_none(wayfare.trade_off, net, *ends, ["co2", "changes"], **options) or []
    totals = sorted((trip.cost, trip.changes, trip.totals["co2"]) for trip in trips)
    assert totals == front((price, changes, co2) for price, _, changes, co2 in found)


@few
@given(schedules, pairs, st.sampled_from([DAY + 9 * HOUR, 3 * DAY]), st.booleans())
def test_a_deadline_alone_leaves_last_among_the_cheapest(schedule, ends, deadline, fastest):
    def prices(start):
        return [(price, arrival) for price, arrival, *_ in schedule.outcomes(ends, start) if arrival <= deadline]

    trip = or_none(
        wayfare.route, schedule.network(), *ends, **asking(schedule, arrive_by=moment(deadline), fastest=fastest)
    )
    if trip is None:
        assert not prices(-5 * DAY)
        return
    leaves = seconds(trip.depart)
    assert schedule.replay(trip, leaves) == min(prices(leaves))
    if fastest:
        assert not prices(leaves + 1)
    else:
        assert min(prices(-5 * DAY))[0] == trip.cost < min(prices(leaves + 1), default=[math.inf])[0]


@few
@given(schedules, pairs, starts)
def test_a_window_lists_every_unbeaten_trip(schedule, ends, first):
    def best_from(start):
        return front(one[:2] for one in schedule.outcomes(ends, start))

    last = first + 20 * HOUR
    options = asking(schedule, depart=moment(first), depart_until=moment(last))
    trips = or_none(wayfare.route, schedule.network(), *ends, **options) or []
    ranges = [(seconds(trip.depart), seconds(trip.depart_until or trip.depart), trip) for trip in trips]
    for leaves, until, trip in ranges:
        assert first <= leaves <= until <= last
        assert schedule.replay(trip, leaves) in best_from(leaves)
        assert (trip.cost, seconds(trip.arrive)) not in best_from(leaves + 1)
    for start in range(first, last + 1, 4 * HOUR):
        listed = [
            (trip.cost, seconds(trip.arrive) + max(start - leaves, 0))
            for leaves, until, trip in ranges
            if start <= until
        ]
        assert front(listed + best_from(last + 1)) == best_from(start)


@few
@given(schedules, st.permutations(PLACES), st.sampled_from([0, 5 * HOUR]), st.booleans())
def test_a_circuit_with_stays(schedule, places, stay, free):
    home, *stops = places[:3]
    found = schedule.outcomes([home, *stops, home], 0, {stops[0]: stay}, free_change=free)
    options = asking(schedule, depart=moment(0), stay={stops[0]: f"{stay}s"}, free_change_at_stops=free)
    trip = or_none(wayfare.circuit, schedule.network(), home, stops, **options)
    assert outcome(trip) == min((one[:3] for one in found), default=None)
    assert trip is None or schedule.replay(trip, 0) == outcome(trip)[:2]


@few
@given(schedules, st.permutations(PLACES), st.sampled_from([0, 2 * HOUR]))
def test_a_tour_finishes_first(schedule, places, stay):
    home, *stops = places[:4]
    stays = dict.fromkeys(stops, stay)
    orders = [order for order in permutations(stops) if order.index(stops[0]) < order.index(stops[1])]
    arrivals = [one[1] for order in orders for one in schedule.outcomes([home, *order, home], 0, stays)]
    options = asking(schedule, depart=moment(0), end=home, stay=dict.fromkeys(stops, f"{stay}s"))
    trip = or_none(wayfare.tour, schedule.network(), home, [stops[:2]], stops[2:], **options)
    assert (trip and schedule.replay(trip, 0)[1]) == min(arrivals, default=None)


@few
@given(schedules, st.permutations(PLACES), starts)
def test_avoid_modes_and_where_hold(schedule, places, start):
    *ends, avoided = places[:3]
    net, options = schedule.network(), asking(schedule, depart=moment(start))
    for network, more, usable in (
        (net, {"avoid": avoided}, lambda link: avoided not in (link.tail, link.head)),
        (net, {"modes": net.modes[0]}, lambda link: link.mode == net.modes[0]),
        (net.where("price < 9"), {}, lambda link: link.price < 9),
    ):
        expected = min((one[:3] for one in schedule.outcomes(ends, start, usable=usable)), default=None)
        assert outcome(or_none(wayfare.route, network, *ends, **options, **more)) == expected


@settings(few, max_examples=few.max_examples // 2)
@given(schedules, st.sampled_from([(0, None), (0, 2 * DAY), (None, 2 * DAY)]), st.booleans())
def test_matrix_batch_and_reach_equal_route(schedule, times, fastest):
    net = schedule.network()
    depart, arrive_by = (None if time is None else moment(time) for time in times)
    options = asking(schedule, depart=depart, arrive_by=arrive_by, fastest=fastest)
    trips = [or_none(wayfare.route, net, origin, end, **options) for origin in PLACES for end in PLACES]
    costs = np.array([math.inf if trip is None else trip.cost for trip in trips]).reshape(5, 5)
    assert np.asarray(wayfare.matrix(net, list(PLACES), list(PLACES), workers=2, **options)).tolist() == costs.tolist()
    rows = wayfare.batch(net, [{"from": origin, "to": end} for origin in PLACES for end in PLACES], **options)
    assert [row["arrive"] for row in rows.to_dict()["rows"]] == [trip and trip.arrive.isoformat() for trip in trips]
    line = costs[0] if depart else costs[:, 0]
    reached = wayfare.reach(net, "A", within=5, reverse=depart is None, **options)
    assert reached.costs == {place: cost for place, cost in zip(PLACES, line, strict=True) if cost <= 5}
