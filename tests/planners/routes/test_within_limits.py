"""Limits and trade-offs."""

import json
import random

import pytest
from hypothesis import given
from hypothesis import strategies as st

import wayfare
from tests.support.cases import cases, exact, grid
from tests.support.oracle import all_totals, reprice, unbeaten
from wayfare.planners.routes import within_limits as limited

MEASURES = ["price", "hours", "changes"]
LIMITS = st.fixed_dictionaries(
    {}, optional={"price": st.sampled_from([3, 8.3]), "hours": st.integers(0, 14), "changes": st.integers(0, 2)}
)
SHIPPING = "from,to,price,hours\nA,B,100,90\nA,B,160,81\nA,B,170,85\n"


def within(points, limits):
    return [
        totals for totals in points if all(totals[MEASURES.index(name)] <= exact(most) for name, most in limits.items())
    ]


@st.composite
def questions(draw):
    case = draw(cases(min_links=7, max_links=18))
    stops = draw(st.lists(st.sampled_from(case.places), min_size=2, max_size=4))
    avoid = sorted(draw(st.sets(st.sampled_from(case.places), max_size=1)) - set(stops))
    modes, free = draw(st.none() | st.lists(st.sampled_from(case.modes), min_size=2)), draw(st.booleans())
    asked = {
        "via": stops[1:-1],
        "avoid": avoid,
        "modes": modes,
        "free_change_at_stops": free,
        "limits": draw(LIMITS),
    }
    return (
        case,
        (stops[0], stops[-1]),
        asked,
        within(all_totals(case, stops, avoid, modes, free), asked["limits"]),
    )


def totals_of(case, trip, asked):
    (totals,) = within(
        [(*reprice(case, trip, asked.get("avoid", ()), asked.get("modes")), trip.changes)],
        asked["limits"],
    )
    return totals


@given(questions())
def test_a_limited_route_equals_enumeration(question):
    case, ends, asked, expected = question
    if expected:
        trip = wayfare.route(case.read(), *ends, **asked)
        assert (totals_of(case, trip, asked)[0], trip.optimal) == (expected[0][0], True)
    else:
        with pytest.raises(wayfare.NoRoute):
            wayfare.route(case.read(), *ends, **asked)


@given(questions(), st.sampled_from([[1], [2], [1, 2], [2, 1]]))
def test_a_front_equals_enumeration(question, against):
    case, ends, asked, expected = question
    names = [MEASURES[at] for at in against]
    if expected:
        found = [totals_of(case, trip, asked) for trip in wayfare.trade_off(case.read(), *ends, names, **asked)]
        front = unbeaten([tuple(totals[at] for at in [0, *against]) for totals in expected])
        assert [tuple(totals[at] for at in [0, *against]) for totals in found] == front
    else:
        with pytest.raises(wayfare.NoRoute):
            wayfare.trade_off(case.read(), *ends, names, **asked)


@pytest.mark.parametrize("seed", range(12))
def test_pricing_the_limits_and_thinning_agree_with_the_whole_front(seed, monkeypatch):
    case, rng = grid(seed, 11), random.Random(seed)
    net = case.read()
    ends = "p60", wayfare.reach(net, "p60").places[-1]
    front = [(*reprice(case, trip), trip.changes) for trip in wayfare.trade_off(net, *ends, ["hours", "changes"])]
    thinned = [reprice(case, trip) for trip in wayfare.trade_off(net, *ends, "hours", tolerance=0.1)]
    assert all(any(cost <= point[0] and hours <= 1.1 * point[1] for cost, hours in thinned) for point in front)
    monkeypatch.setattr(limited, "LABELS_BEFORE_PRICING", 1)
    for _, hours, changes in rng.choices(front, k=4):
        for limits in ({"hours": hours}, {"hours": hours, "changes": changes}):
            trip = wayfare.route(net, *ends, limits=limits)
            assert totals_of(case, trip, {"limits": limits})[0] == within(front, limits)[0][0]


@pytest.fixture(scope="module")
def doubling():
    """Each of the 2 ** 24 routes is on the front."""
    rows = [(at, at + 1, *totals) for at in range(24) for totals in ((2**at, 0), (0, 2**at))]
    return wayfare.read([("from", "to", "price", "hours"), *rows], two_way=False)


def test_an_enormous_front_comes_back_incomplete(doubling):
    with pytest.warns(wayfare.WayfareWarning, match="incomplete.*5,000 labels"):
        front = wayfare.trade_off(doubling, 0, 24, "hours", max_labels=5000)
    assert (front.to_dict()["complete"], [trip.cost for trip in front[:3]]) == (False, [0, 1, 2])
    assert "incomplete" in str(front)


def test_a_limit_that_is_cut_short_gives_a_route_and_a_true_bound(doubling):
    with pytest.warns(wayfare.WayfareWarning, match="not proven"):
        trip = wayfare.route(doubling, 0, 24, limits={"hours": 10**7}, max_labels=1000)
    assert trip.totals["hours"] <= 10**7
    assert trip.bound_units <= 2**24 - 1 - 10**7 <= trip.cost
    assert not trip.optimal


def test_a_limit_is_exact():
    net = wayfare.read([("from", "to", "cost", "hours"), ("A", "B", 1, 0.1), ("B", "C", 1, 0.2), ("A", "C", 1, 0.4)])
    assert wayfare.route(net, "A", "C", limits={"hours": 0.3}).places == ["A", "B", "C"]


def test_a_circuit_takes_limits(write):
    trip = wayfare.circuit(wayfare.read(write(SHIPPING), two_way=True), "A", ["B"], limits={"hours": 171})
    assert trip.totals == {"price": 260, "hours": 171}


def test_the_table_prices_each_hour_saved(cli, write):
    command = "route", write(SHIPPING), "A", "B", "--trade-off", "hours"
    assert cli(*command).out.splitlines()[-1].split() == ["2", "160", "81", "0", "6.667"]
    assert json.loads(cli(*command, "--json").out)["trips"][0] == json.loads(cli(*command[:4], "--json").out)


@pytest.mark.parametrize(
    ("flags", "code", "message"),
    [
        ("--limit hours=72", 1, "least possible total of hours is 81"),
        ("--limit hours=85 --limit price=150", 1, "together"),
        ("--limit days=3", 2, "'price', 'hours', 'hops', 'cost' and 'changes'"),
        ("--limit hours<=3", 2, "MEASURE=AMOUNT"),
        ("--limit hours=soon", 2, "must be a number"),
        ("--trade-off price", 2, "other than the cost"),
        ("--tolerance 0.1", 2, "needs --trade-off"),
    ],
)
def test_failures(cli, write, flags, code, message):
    done = cli("route", write(SHIPPING), "A", "B", *flags.split())
    assert (done.code, message in done.err) == (code, True), done.err
