import pickle
import random
import warnings
from concurrent.futures import ThreadPoolExecutor

import pytest
from hypothesis import given
from hypothesis import strategies as st

import wayfare
from tests.support.cases import Case, cases, network
from tests.support.oracle import least_through, reprice

CHANGE_TRAP = "A>B rail 5, A>B road 4, B>C rail 1"


@given(cases(), st.data(), st.booleans(), st.booleans())
def test_trips_through_stops_equal_brute_force(case, data, free, round_trip):
    stops = data.draw(st.lists(st.sampled_from(case.places), min_size=2, max_size=6))
    avoid = sorted(data.draw(st.sets(st.sampled_from(case.places), max_size=1)) - set(stops))
    modes = data.draw(st.none() | st.lists(st.sampled_from(case.modes), min_size=1))
    net, asked = case.read(), {"avoid": avoid, "modes": modes, "free_change_at_stops": free}
    stops += stops[:1] * round_trip
    expected = least_through(case, stops, avoid=avoid, modes=modes, free_change=free)

    def ask():
        if round_trip:
            return wayfare.circuit(net, stops[0], stops[1:-1], **asked)
        return wayfare.route(net, stops[0], stops[-1], stops[1:-1], **asked)

    if expected is None:
        with pytest.raises(wayfare.NoRoute):
            ask()
    else:
        assert reprice(case, ask(), avoid, modes)[0] == expected
        assert ask().stops == stops


@given(cases(), st.randoms(use_true_random=False))
def test_row_order_does_not_change_the_cost(case, rng):
    shuffled = Case(case.places[::-1], rng.sample(case.links, len(case.links)), case.rules)
    if (expected := least_through(case, ["p0", "p1"])) is not None:
        assert reprice(shuffled, wayfare.route(shuffled.read(), "p0", "p1"))[0] == expected


def test_a_dearer_arrival_can_save_a_change():
    net = network(CHANGE_TRAP, change_cost=3)
    assert wayfare.route(net, "A", "C").cost == wayfare.route(net, "A", "C", via="B").cost == 6
    assert wayfare.route(net, "A", "C", via=["B"], free_change_at_stops=True).cost == 5


def test_one_pass_makes_one_change():
    rules = [
        {"from_mode": start, "to_mode": end, "cost": cost}
        for start, end, cost in [("rail", "air", 10), ("rail", "road", 1), ("road", "air", 1)]
    ]
    assert wayfare.route(network("A>B rail 1, B>C air 1, B>D road 1", changes=rules), "A", "C").cost == 12


@pytest.mark.parametrize(
    ("links", "cost"),
    [
        ("A>B 0, B>C 1", 1),
        ("A>B 0.1, B>C 0.2", 0.3),
        ("A>B 2147483647, B>D 2147483647, D>C 2147483647", 6442450941),
        ("A>C 1.5, A>1 0.19, 9>C 0.19, " + ", ".join(f"{at}>{at + 1} 0.19" for at in range(1, 9)), 1.5),
    ],
)
def test_amounts_are_exact(links, cost):
    found = wayfare.route(network(links), "A", "C").cost
    assert (found, type(found)) == (cost, type(cost))


@pytest.mark.parametrize("factor", [1e-9, 1e9, 1e-30, 1 / 3])
def test_scaling_every_cost_keeps_the_route(factor):
    rng = random.Random(1)
    rows = [(rng.randrange(40), rng.randrange(40), rng.randrange(100, 99999) / 100) for _ in range(200)]
    plain, scaled = (
        wayfare.route(wayfare.read([(*row[:2], row[2] * by) for row in rows], two_way=True), 0, 1) for by in (1, factor)
    )
    assert scaled.places == plain.places
    assert scaled.cost == pytest.approx(plain.cost * factor, rel=1e-9, abs=0)


def test_a_closed_bridge_names_what_cannot_be_reached():
    with pytest.raises(wayfare.NoRoute, match="'C' cannot be reached from 'B'") as caught:
        wayfare.route(network("A-B 1, B-C inf"), "A", "C", via=["B"])
    assert (caught.value.origin, caught.value.destination) == ("B", "C")


def test_staying_put_is_free():
    trip = wayfare.route(network("A-B 1"), "A", "A")
    assert (trip.cost, trip.legs, trip.places) == (0, [], ["A"])


def test_a_circuit_repeats_stops_and_walks_a_spur_both_ways():
    trip = wayfare.circuit(network("H-A 1, A-B 5"), "H", ["A", "A", "B"])
    assert (trip.cost, trip.stops, trip.places) == (12, list("HAABH"), list("HABAH"))


def test_free_changes_are_not_made_idly():
    assert wayfare.route(network("A>B road 1, A>B rail 1, B>C rail 1, B>C sea 1"), "A", "C").changes == 0


def test_contradictions_and_unknown_modes_are_refused():
    net = network(CHANGE_TRAP)
    with pytest.raises(wayfare.InputError, match="visited and to be avoided"):
        wayfare.route(net, "A", "C", avoid=["C"])
    with pytest.raises(wayfare.InputError, match="'rail' and 'road'"):
        wayfare.route(net, "A", "C", modes=["ship"])


def test_unstated_direction_warns_once():
    rows = [("A", "B", 1), ("B", "C", 1)]
    returning = [*rows, ("B", "A", 1), ("C", "B", 1)]
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        for net in (wayfare.read(rows), wayfare.read(rows, two_way=False), wayfare.read(returning)):
            wayfare.route(net, "A", "C")
            wayfare.route(net, "A", "B")
    assert [(warning.message.option, warning.filename) for warning in caught] == [("two_way", __file__)]
    assert "return link" in str(caught[0].message)
    assert "two_way=True" in str(caught[0].message)


def test_threads_share_a_network_and_it_survives_pickling():
    rng = random.Random(2)
    rows = [(at, rng.randrange(at or 1), rng.choice("ab"), rng.randrange(9)) for at in [*range(500)] * 2]
    net = wayfare.read(rows, two_way=True, change_cost=2)
    pairs = [(rng.randrange(500), rng.randrange(500)) for _ in range(400)]
    with ThreadPoolExecutor(8) as pool:
        together = list(pool.map(lambda pair: wayfare.route(net, *pair).to_dict(), pairs))
    copy = pickle.loads(pickle.dumps(net))
    assert together == [wayfare.route(copy, *pair).to_dict() for pair in pairs]
