"""One vehicle and several, against a plain search over every walk."""

import math
import os
import re

import pytest

import wayfare
from tests.support.rounds import least_cost, most_served, random_round, replay, subsets
from wayfare.kernels.tours.search import TourSearch
from wayfare.planners.points import islands
from wayfare.planners.tours import finding_ways, skipping
from wayfare.planners.tours.conflicts import Conflicts
from wayfare.planners.tours.one_vehicle import OneVehicle

pytestmark = pytest.mark.filterwarnings("ignore::wayfare.WayfareWarning")
SEEDS = range(400 if os.environ.get("HYPOTHESIS_PROFILE") == "thorough" else 30)


def ask(question, **options):
    return wayfare.tour(question.case.read(), **question.arguments(), iterations=50, workers=1, **options)


@pytest.mark.parametrize("seed", SEEDS)
def test_a_tour_is_the_best_or_proven_impossible(seed):
    question = random_round(seed)
    expected = least_cost(question, range(len(question.rows)))
    if expected == math.inf:
        with pytest.raises(wayfare.NoRoute, match="impossible"):
            ask(question)
    else:
        trip = ask(question)
        assert len(replay(question, trip)) == len(question.rows)
        assert (trip.cost, trip.optimal) == (expected, True)


@pytest.mark.parametrize("seed", SEEDS)
def test_skips_leave_the_most_stops_at_the_least_cost(seed):
    question = random_round(seed)
    expected = most_served(question)
    if expected is None:
        with pytest.raises(wayfare.NoRoute):
            ask(question, allow_skips=True)
    else:
        trip = ask(question, allow_skips=True)
        served = replay(question, trip)
        assert (len(served), trip.cost, trip.optimal) == (*expected, True)
        assert sorted([*served, *(int(stop.columns["number"]) for stop in trip.skipped)]) == list(
            range(len(question.rows))
        )


@pytest.mark.parametrize("seed", SEEDS)
def test_with_two_ways_for_each_pair_the_bound_holds_for_every_way(seed, monkeypatch):
    monkeypatch.setattr(finding_ways, "LABELS_FOR_EVERY_WAY", 0)
    question = random_round(seed)
    expected = least_cost(question, range(len(question.rows)))
    if expected == math.inf:
        with pytest.raises(wayfare.NoRoute):
            ask(question)
    else:
        trip = ask(question)
        replay(question, trip)
        assert trip.lower_bound <= expected <= trip.cost


def best_for_two(question):
    every = set(range(len(question.rows)))
    costs = {frozenset(rows): least_cost(question, rows) if rows else 0 for rows in subsets(question.jobs())}
    return min(cost + costs[frozenset(every - rows)] for rows, cost in costs.items())


@pytest.mark.parametrize("seed", SEEDS[::2])
def test_two_vehicles_keep_every_rule(seed):
    pytest.importorskip("pyvrp")
    question = random_round(seed, longest_sequence=2)
    question.before, question.free_change = [], True
    question.case.turns, question.case.closed = [], set()
    expected = best_for_two(question)
    if expected == math.inf:
        with pytest.raises((wayfare.NoRoute, wayfare.LimitExceeded)):
            ask(question, vehicles=2)
    else:
        fleet = ask(question, vehicles=2)
        assert sorted(row for trip in fleet for row in replay(question, trip)) == list(range(len(question.rows)))
        assert fleet.cost == sum(trip.cost for trip in fleet) >= expected
        assert len(fleet) <= 2
        assert not fleet.optimal


@pytest.mark.parametrize("seed", SEEDS[1::4])
def test_stops_part_way_along_links(seed, monkeypatch):
    monkeypatch.setattr(islands, "STATES_OF_ANY_MAINLAND", 0)  # so that each point stays on its link
    question = random_round(seed, points=True)
    expected = most_served(question)
    if expected is not None:
        trip = ask(question, allow_skips=True)
        assert (len(question.rows) - len(trip.skipped), trip.cost, trip.optimal) == (*expected, True)


@pytest.mark.parametrize("seed", SEEDS[::2])
def test_the_annealing_alone_keeps_every_rule(seed, monkeypatch):
    monkeypatch.setattr(skipping, "MOST_CHOICES", 0)
    monkeypatch.setattr(OneVehicle, "_serve_every", lambda _, served: list(served))
    question = random_round(seed)
    expected = most_served(question)
    if expected is not None and least_cost(question, []) < math.inf:
        trip = ask(question, allow_skips=True)
        assert (-len(replay(question, trip)), trip.cost) >= (-expected[0], expected[1])
        assert not trip.optimal


def test_a_dearer_way_is_taken_just_where_it_is_needed():
    ways = [("A", "B", 1, 9), ("A", "B", 2, 6), ("A", "B", 5, 3), ("B", "C", 1, 9), ("B", "C", 4, 1)]
    net = wayfare.read([("from", "to", "price", "minutes"), *ways], one_way=True)
    trips = [
        wayfare.tour(net, "A", stops=[{"place": "C", "close": close}, {"place": "B"}]) for close in (18, 15, 10, 4)
    ]
    assert [(trip.cost, trip.optimal) for trip in trips] == [(2, True), (3, True), (5, True), (9, True)]


def star(count, minutes=10):
    return wayfare.read(
        [{"from": "hub", "to": f"s{number}", "minutes": minutes} for number in range(count)], two_way=True
    )


def test_the_few_stops_that_clash_are_named_among_many():
    stops = [{"place": f"s{number}", "open": 0, "close": 5000} for number in range(60)]
    for number in (7, 30, 44):  # any two of them fit
        stops[number] |= {"open": 3000, "close": 3025}
    with pytest.raises(wayfare.NoRoute, match="cannot serve all of 's7', 's30' and 's44' within the hours"):
        wayfare.tour(star(60), "hub", stops=stops, iterations=10)
    trip = wayfare.tour(star(60), "hub", stops=stops, end="hub", iterations=10, allow_skips=True)
    assert (len(trip.skipped), trip.cost) == (1, 59 * 20)


@pytest.mark.parametrize(
    ("stops", "options", "cause"),
    [
        ([{"place": "s0", "close": "8:05"}], {}, "'s0' closes at 08:05, and cannot be reached before 08:10"),
        (
            [{"place": "s0", "open": "9:00"}],
            {"arrive_by": "9:05"},
            "after 's0', the tour ends at 09:10 at the earliest",
        ),
        ([{"place": "hub", "close": "7:00"}, {"place": "s0"}], {}, "'hub' closes at 07:00, before the tour can leave"),
        (
            [{"place": "s0", "load": 3}, {"place": "s1", "load": 2}],
            {"capacity": 4},
            "add up to 5, and the vehicle holds 4",
        ),
    ],
)
def test_an_impossible_tour_says_why(stops, options, cause):
    with pytest.raises(wayfare.NoRoute, match=re.escape(cause)):
        wayfare.tour(star(2), "hub", stops=stops, end="hub", depart="8:00", **options)


def test_none_found_is_not_called_impossible(monkeypatch):
    monkeypatch.setattr(Conflicts, "clash", lambda *_: False)
    monkeypatch.setattr(TourSearch, "_beam", lambda *_: None)
    stops = [{"place": f"s{number}", "open": 100, "close": 165} for number in range(5)]  # four of them fit
    with pytest.raises(wayfare.LimitExceeded, match="though there may be one"):
        wayfare.tour(star(5), "hub", stops=stops, iterations=5)


@pytest.mark.parametrize(
    ("stops", "options", "named"),
    [
        ([{"place": f"s{number}", "sequence": "a"} for number in range(3)], {}, "row 3: .* only two stops"),
        ([{"place": "s0", "sequence": "a", "load": 2}, {"place": "s1", "sequence": "a", "load": -1}], {}, "just what"),
        (["s0", "s1"], {"before": [["s0", "s1"]]}, "before"),
        (["s0", "s1"], {"cp_sat": True}, "cp_sat"),
    ],
)
def test_what_a_fleet_cannot_do_is_refused_by_name(stops, options, named):
    pytest.importorskip("pyvrp")
    with pytest.raises(wayfare.InputError, match=named):
        wayfare.tour(star(3), "hub", stops=stops, vehicles=2, **options)


def test_too_few_vehicles_are_named():
    pytest.importorskip("pyvrp")
    stops = [{"place": "s0"}, *({"place": f"s{number}", "close": 15} for number in (1, 2, 3))]
    with pytest.raises(wayfare.NoRoute, match="no two of 's1', 's2' and 's3' fit one vehicle, and there are 2"):
        wayfare.tour(star(4), "hub", stops=stops, vehicles=2, iterations=5)


def test_a_fleet_keeps_hours_that_are_finer_than_pyvrp_takes():
    pytest.importorskip("pyvrp")
    stops = [{"place": f"s{number}", "close": 3_000_000_002, "load": 0.1} for number in range(3)]
    net = star(3, minutes=1_000_000_001)
    assert len(wayfare.tour(net, "hub", stops=stops, capacity=0.3, vehicles=3, iterations=20)) == 3
    fleet = wayfare.tour(net, "hub", stops=stops, vehicles=2, iterations=20, allow_skips=True)
    assert (len(fleet), len(fleet.skipped)) == (2, 1)


def test_an_interrupt_keeps_the_fleet_so_far():
    pytest.importorskip("pyvrp")

    def interrupt(activity, _):
        if activity.startswith("Sharing"):
            raise KeyboardInterrupt

    stops = [{"place": f"s{number}", "load": 1} for number in range(4)]
    with wayfare.progress.listening(interrupt), pytest.warns(wayfare.WayfareWarning, match="interrupted"):
        fleet = wayfare.tour(star(4), "hub", stops=stops, capacity=2, vehicles=2, time_limit=600)
    assert (fleet.interrupted, fleet.cost) == (True, 60)
