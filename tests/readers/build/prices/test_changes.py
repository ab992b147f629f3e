import datetime
import math
from itertools import permutations, product

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import wayfare
from tests.support.cases import network
from tests.support.known_cases import check_case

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


@pytest.mark.parametrize(
    ("command", "expected"),
    [
        ("hours-rule-erases-place-cost/links.csv --places @/places.csv --changes @/changes.csv", 40),
        ("inf-does-not-forbid/links.csv --cost hours --changes @/inf.csv", 50),
        ("inf-does-not-forbid/links.csv --changes @/hours-inf.csv", 99),
        ("change-duration-unit/links.csv --changes @/changes.csv", 25),
        ("header-units/links.csv --cost 'Time (min)' --changes @/changes.csv", 25),
        ("change-cost-adds/links.csv --changes @/c1.csv --change-cost 5", 25),
        ("change-cost-adds/links.csv --changes @/c2.csv --change-cost 5", 25),
        ("one-sided-rule/l.csv --changes @/c.csv", 7),
        ("free-change-lifts-ban/l.csv --changes @/c.csv --via B", "none"),
        ("free-change-lifts-ban/l.csv --changes @/c.csv --via B --free-change-at-stops", 2),
    ],
)
def test_known_cases(cli, command, expected):
    check_case(cli, f"route {command.replace('@', command.partition('/')[0])} A C --one-way", expected)


MODES = ["rail", "road", "air"]
PRICES = st.sampled_from([None, None, 0, 1, 20, 300, math.inf])
KEYS = st.tuples(st.sampled_from([None, "B", "C"]), *[st.sampled_from([None, *MODES])] * 2)
RULES = st.dictionaries(
    KEYS.filter(lambda key: key[1] is None or key[1] != key[2]), st.tuples(PRICES, PRICES).filter(any), min_size=1
)


def first_stated(values):
    return next((value for value in values if value is not None), 0)


@settings(max_examples=settings().max_examples // 4)
@given(RULES, st.tuples(PRICES, PRICES), st.sampled_from([None, 4000]))
def test_each_measure_takes_the_first_rule_that_states_it(rules, place_costs, default):
    own = dict(zip("BC", place_costs, strict=True))
    net = wayfare.read(
        [{"from": a, "to": b, "mode": mode, "price": 0, "hours": 0} for a, b in ("AB", "BC") for mode in MODES],
        one_way=True,
        changes=[
            ("place", "from_mode", "to_mode", "price", "hours"),
            *((*key, *prices) for key, prices in rules.items()),
        ],
        places=[{"place": place, "change_cost": cost} for place, cost in own.items()],
        change_cost=default,
    )
    for place, (before, after) in product(own, permutations(MODES, 2)):
        with_modes = [key for key in product((place, None), (before, None), (after, None)) if any(key[1:])]
        prices, hours = zip(
            *(rules.get(key, (None, None)) for key in [*with_modes, (place, None, None), (None,) * 3]), strict=True
        )
        expected = [first_stated([*prices[:-1], own[place], default, prices[-1]]), first_stated(hours)]
        rule = net.rules.rule_at(net.places.find(place), MODES.index(before), MODES.index(after))
        found = [0 if rule < 0 else amounts.floats(amounts.changes)[rule] for amounts in net.measures.values()]
        assert found == ([math.inf] * 2 if math.inf in expected else expected)


TIMED = [("from", "to", "mode", "price (EUR)", "minutes"), ("A", "B", "rail", 10, 10), ("B", "C", "road", 10, 10)]


@pytest.mark.parametrize(
    ("options", "totals"),
    [
        ({"cost": "minutes", "change_cost": "0.25h"}, (20, 35)),
        ({"cost": "minutes", "change_cost": datetime.timedelta(seconds=20)}, (20, 61 / 3)),
        ({"cost": "minutes", "places": [{"place": "B", "change_cost": "1h"}]}, (20, 80)),
        ({"cost": "minutes", "changes": [{"place": "B", "cost": "€3"}]}, (23, 20)),
        ({"changes": [{"place": "B", "hours": 1}], "change_cost": "€2"}, (22, 80)),
    ],
)
def test_a_change_is_converted_to_the_unit_of_its_measure(options, totals):
    assert tuple(wayfare.route(wayfare.read(TIMED, **options), "A", "C").totals.values()) == totals


@pytest.mark.parametrize(
    "options", [{"change_cost": "5min"}, {"change_cost": "$5"}, {"changes": [{"place": "B", "price (USD)": 1}]}]
)
def test_a_change_in_another_kind_of_unit_is_refused(options):
    with pytest.raises(wayfare.InputError, match="EUR"):
        wayfare.read(TIMED, **options)


def test_a_rule_about_hours_leaves_the_change_cost_alone_in_a_mixed_cost():
    net = wayfare.read(TIMED, cost={"price": 1, "minutes": 2}, change_cost=100, changes=[{"place": "B", "minutes": 5}])
    assert wayfare.route(net, "A", "C").cost == 170
