import pytest

import wayfare
from tests.support.cases import network

LINKS = "A>B rail 1, B>C road 1"
HEADER = "place,from_mode,to_mode,cost\n"


@pytest.mark.parametrize(
    ("rules", "price"),
    [
        (",road,rail,1\n", 30),
        (",RAIL,road,20\n", 20),
        (",rail,road,20\nB,rail,road,10\n", 10),
        ("B,,,7\n", 7),
        ("B,rail,,4\n,rail,road,20\n", 4),
        (",,,99\n", 30),
    ],
)
def test_the_most_specific_rule_counts(write, rules, price):
    net = network(LINKS, changes=write(HEADER + rules), places=[{"place": "B", "change_cost": 30}], change_cost=40)
    assert wayfare.route(net, "A", "C").legs[1].change_cost == price


@pytest.mark.parametrize("word", ["inf", "Forbidden"])
def test_a_rule_may_forbid(write, word):
    with pytest.raises(wayfare.NoRoute):
        wayfare.route(network(LINKS, changes=write(f"{HEADER},rail,road,{word}\n")), "A", "C")


@pytest.mark.parametrize(
    ("rules", "message"),
    [
        ("B,,,1\nB,,,2\n", "row 3: row 2 gives the same change"),
        (",rail,rail,1\n", "no change"),
        ("B,,,\n", "a blank"),
    ],
)
def test_bad_rules_are_refused(write, rules, message):
    with pytest.raises(wayfare.InputError, match=message):
        network(LINKS, changes=write(HEADER + rules))


def test_a_rule_that_cannot_apply_warns(write):
    with pytest.warns(wayfare.WayfareWarning, match="no link has the mode 'rial'"):
        network(LINKS, changes=write(HEADER + ",rial,road,1\n"))


@pytest.mark.parametrize(
    ("rule", "options", "cost", "totals"),
    [
        ({"price": 5, "hours": 3}, {}, 25, {"price": 25, "hours": 5}),
        ({"hours": 3}, {"change_cost": 7}, 27, {"price": 27, "hours": 5}),
        ({"price": 5, "hours": 3}, {"cost": {"price": 1, "hours": 10}}, 75, {"price": 25, "hours": 5}),
        (None, {"cost": ["price", "hours"], "change_cost": 7}, 29, {"price": 20, "hours": 2}),
    ],
)
def test_a_change_may_count_in_several_measures(rule, options, cost, totals):
    rows = [("from", "to", "mode", "price", "hours"), ("A", "B", "rail", 10, 1), ("B", "C", "road", 10, 1)]
    trip = wayfare.route(wayfare.read(rows, changes=rule and [{"place": "B", **rule}], **options), "A", "C")
    assert (trip.cost, trip.totals) == (cost, totals)
