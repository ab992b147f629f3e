"""One vehicle and several, against a plain search over every walk."""

import math
import os

import pytest

import wayfare
from tests.support.rounds import least_cost, most_served, random_round, replay, subsets
from wayfare.planners.tours import finding_ways

pytestmark = pytest.mark.filterwarnings("ignore::wayfare.WayfareWarning")
SEEDS = range(1500 if os.environ.get("HYPOTHESIS_PROFILE") == "thorough" else 60)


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
