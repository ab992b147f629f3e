"""`with_cost` and `with_measure` against reading the changed source, with and without an index."""

import random
from dataclasses import replace
from datetime import timedelta
from decimal import Decimal
from math import inf
from pathlib import Path

import numpy as np
import pandas as pd
import pytest

import wayfare
from tests.support.cases import grid, network
from tests.support.junctions import cheapest, junctions

SHIPPING = Path(__file__).parents[3] / "examples" / "shipping"
LINKS = [
    ("from", "to", "mode", "price", "hours", "minutes"),
    ("A", "B", "rail", 5, 1, 7),
    ("A", "B", "road", 4, 3, 2),
    ("B", "C", "rail", 1, 2, 9),
    ("B", "C", "sea", 0.5, 0.25, 1),
]
COSTS = ["price", "hours", "minutes", "hops", ["price", "hours"], {"price": 1, "hours": 2.5}, ["hours", "minutes=0.5"]]
RULES = [
    {},
    {"change_cost": 3},
    {"changes": [{"place": "B", "cost": 2}]},
    {"changes": [{"place": "B", "cost": 2, "hours": 0.5}]},
    {"changes": [{"from_mode": "rail", "to_mode": "sea", "hours": 4}], "change_cost": 0.5},
    {"changes": [{"from_mode": "road", "to_mode": "sea", "price": "forbidden"}], "change_cost": 1},
    {"changes": [{"to_mode": "sea", "hours": 1}], "places": [{"place": "B", "change_cost": 7}]},
]


def costs(net):
    return np.asarray(wayfare.matrix(net)).tolist()


@pytest.mark.filterwarnings("ignore:.*has a weight")
@pytest.mark.parametrize("rules", RULES)
def test_another_cost_equals_reading_again(rules):
    net = wayfare.prepare(wayfare.read(LINKS, cost="price", **rules))
    for cost in [*COSTS, *reversed(COSTS)]:
        net, expected = net.with_cost(cost), wayfare.read(LINKS, cost=cost, **rules)
        assert (costs(net), net.cost_terms, net.index is None) == (costs(expected), expected.cost_terms, False)
        trip, wanted = (wayfare.route(each, "A", "C") for each in (net, expected))
        assert list(trip.steps) != list(wanted.steps) or wanted.totals.items() <= trip.totals.items()


def test_a_change_cost_with_a_unit_is_converted_or_refused():
    net = wayfare.read(LINKS, cost="minutes", change_cost="30min")
    assert costs(net.with_cost("hours")) == costs(wayfare.read(LINKS, cost="hours", change_cost=0.5))
    with pytest.raises(wayfare.InputError, match="change costs are in min"):
        net.with_cost("price")


@pytest.mark.parametrize("seed", range(2))
def test_many_changes_in_a_row_equal_reading_again(seed):
    case, rng = grid(seed, 9), random.Random(seed)
    original = net = wayfare.prepare(case.read())
    before = costs(original)
    for _ in range(12):
        positions = rng.sample(range(len(case.links)), rng.choice([1, 2, 8, 60]))
        values = [rng.choice([0, 1, 2, 30, inf, 0.5, 0.125 if seed else 4]) for _ in positions]
        net = net.with_measure("price", values, positions)
        for position, value in zip(positions, values, strict=True):
            case.links[position] = case.links[position]._replace(cost=str(value))
        assert costs(net) == costs(case.read())
        origin, end = rng.choice(np.argwhere(np.array(costs(net)) < inf))
        trip = wayfare.route(net, case.places[origin], case.places[end])
        assert sum(leg.cost + leg.change_cost for leg in trip.legs) == trip.cost
    assert net.index.rank is original.index.rank
    assert costs(original) == before


@pytest.mark.parametrize("seed", range(8))
def test_changes_hold_under_turn_restrictions(seed):
    case, rng = junctions(seed), random.Random(seed)
    net = wayfare.prepare(case.read())
    for value in ("inf", "0", "7", "inf", "2"):
        position = rng.randrange(len(case.links))
        net = net.with_measure("price", value, position)
        case = replace(case, links=list(case.links))
        case.links[position] = case.links[position]._replace(cost=value)
    assert costs(net) == [[cheapest(case, [origin, end]) for end in case.places] for origin in case.places]


@pytest.mark.parametrize(
    "values",
    [
        [0.1, 0.2, 7],
        np.array([0.1, 0.2, 7], np.float32),
        pd.Series([1, 2, 2**40]),
        np.array([1, 2, 7]) / 3,
        [1e-9, 1e5, inf],
        [Decimal("0.1"), "0.2", 7],
        np.array([0, 2, 7], np.uint8),
    ],
)
def test_values_are_taken_as_a_table_gives_them(values):
    ends = {"from": ["A", "B", "A"], "to": ["B", "C", "C"]}
    net = wayfare.read({**ends, "cost": [1, 1, 1]}, two_way=True)
    expected = costs(wayfare.read(pd.DataFrame({**ends, "cost": values}), two_way=True))
    assert costs(net.with_measure("cost", values)) == expected
    assert costs(net.with_measure("cost", values, [True] * 3)) == expected


def test_sums_and_the_cost_follow_their_parts():
    options = {"measures": {"time": ["hours", "minutes"]}, "cost": {"price": 1, "time": 10}, "change_cost": 2}
    changed = [*LINKS[:4], ("B", "C", "sea", 0.5, 0.25, 601)]
    expected = wayfare.read(changed, **options)
    net = wayfare.prepare(wayfare.read(LINKS, **options))
    for new in (
        net.with_measure("minutes", [timedelta(minutes=601)], [3]),
        net.with_measure("minutes", [7, 2, 9, 601]),
    ):
        assert wayfare.route(new, "A", "C").to_dict() == wayfare.route(expected, "A", "C").to_dict()
    with pytest.raises(wayfare.InputError, match="values of its own"):
        net.with_measure("time", 1).with_measure("hours", 1)


def test_a_new_measure_can_become_the_cost():
    net = wayfare.prepare(network("A>B 1, B>C 1, A>C 5")).with_measure("risk", [4, 4, 1])
    assert wayfare.route(net, "A", "C").totals == {"cost": 2, "risk": 8}
    assert wayfare.route(net.with_cost("risk"), "A", "C").totals == {"cost": 5, "risk": 1}


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (("cost", [1, -2]), "value 1 .* not -2"),
        (("cost", [float("nan"), 1]), "value 0 .* not nan"),
        (("cost", [1, None]), "value 1"),
        (("cost", [1]), "1 values for 2 links"),
        (("cost", {0: 1}), "flat list"),
        (("cost", [1], [2]), "no link 2"),
        (("cost", [1], [-1]), "no link -1"),
        (("cost", [1, 2], [0, 0]), "twice"),
        (("cost", [1], ["A"]), "positions"),
        (("toll", [1], [0]), "no measure 'toll'"),
        (("cost", [2**61, 1]), "too large"),
        (("cost", [2**60 + 1], [0]), "too large"),
    ],
)
def test_bad_values_are_refused(arguments, message):
    with pytest.raises(wayfare.InputError, match=message) as caught:
        network("A>B 1, B>C 1").with_measure(*arguments)
    assert caught.value.option


@pytest.mark.filterwarnings("ignore:this file does not say")
@pytest.mark.parametrize("number", [1, 2])
def test_a_saved_network_takes_another_cost_and_keeps_its_index(number):
    tables = {name: SHIPPING / f"{name}.csv" for name in ("places", "changes")}
    for cost in ("hours", "co2", {"price": 1, "hours": 40}):
        net = wayfare.read(Path(__file__).parents[2] / "fixtures" / f"format-{number}.wayfare", cost=cost)
        assert costs(net) == costs(wayfare.read(SHIPPING / "links.csv", cost=cost, two_way=True, **tables))
        assert net.index is not None


def test_a_project_has_no_cost_to_change():
    with pytest.raises(wayfare.InputError, match="durations"):
        wayfare.read(SHIPPING.parent / "project" / "tasks.csv").with_cost("hops")


def test_the_name_cost_stands_for_the_measure_that_is_the_cost():
    rows = [("from", "to", "price", "hours"), ("A", "B", 1, 9)]
    assert wayfare.route(wayfare.read(rows, one_way=True).with_measure("cost", 4), "A", "B").totals["price"] == 4
    with pytest.raises(wayfare.InputError, match="give new values to 'price' or 'hours'"):
        wayfare.read(rows, one_way=True, cost=["price", "hours"]).with_measure("cost", 4)
