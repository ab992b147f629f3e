import dataclasses
import random
from decimal import Decimal

import pytest
from hypothesis import given
from hypothesis import strategies as st

import wayfare
from tests.support.cases import network
from wayfare.model.measures.amounts import amount_of


@given(st.decimals(0, 10**9, places=8), st.sampled_from(["{:f}", "{:e}", " +{:f} "]))
def test_written_decimals_are_read_exactly(value, form):
    assert amount_of(form.format(value), "it") == value


@given(st.integers(0, 10**18))
def test_an_integer_is_read_as_its_digits_are(value):
    assert amount_of(value, "it") == amount_of(str(value), "it") == value


def test_a_weighted_sum_is_exact():
    rows = [{"from": "A", "to": "B", "price": "0.1", "hours": "0.7"}]
    trip = wayfare.route(wayfare.read(rows, cost={"price": 3, "hours": Decimal("0.1"), "hops": 2}), "A", "B")
    assert (trip.cost, trip.totals) == (2.37, {"price": 0.1, "hours": 0.7, "hops": 1})


def test_computed_floats_keep_nine_digits():
    rng = random.Random(4)
    costs = [rng.random() * 1000 for _ in range(5000)]
    net = wayfare.read([(at, at + 1, cost) for at, cost in enumerate(costs)])
    assert wayfare.route(net, 0, 5000).cost == pytest.approx(sum(costs), rel=1e-9)
    assert net.info().to_dict()["cost"]["rounded"]


@pytest.mark.parametrize(
    "costs", [[2**58 + 1, 2**58 + 2], [2**62, 2**62], [2**63 - 1, 1], [10**19 + 1, 0], [10**30, 1]]
)
def test_huge_sums_are_exact_or_refused(costs):
    try:
        found = wayfare.route(network(f"A>B {costs[0]}, B>C {costs[1]}"), "A", "C").cost
    except wayfare.InputError as error:
        found = "refused" if "64 bits" in str(error) else error
    assert found == (sum(costs) if sum(costs) < 2**60 else "refused")


def test_many_laps_do_not_wrap():
    assert wayfare.circuit(network(f"A-B {2**59 + 1}"), "A", ["B", "A"] * 50).cost == 100 * (2**59 + 1)


def test_km_is_the_great_circle():
    places = [{"place": "A", "lat": 0, "lon": 179.5}, {"place": "B", "lat": 0, "lon": -179.5}]
    assert wayfare.route(wayfare.read([("A", "B")], places=places, cost="km"), "A", "B").cost == pytest.approx(
        111.195, 1e-5
    )


def test_a_network_cannot_be_changed():
    net = network("A-B 1")
    with pytest.raises(dataclasses.FrozenInstanceError):
        net.cost = None
    with pytest.raises(ValueError, match="read-only"):
        net.cost.links[0] = 5
