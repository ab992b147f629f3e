from itertools import pairwise, product

import pytest
from hypothesis import given
from hypothesis import strategies as st

import wayfare

MODES = ["red", "blue", "green"]
TRACK = st.dictionaries(st.sampled_from(MODES), st.tuples(st.integers(1, 2), st.booleans()), min_size=1)
PAIRS = [pair for pair in product(MODES, MODES) if pair[0] != pair[1]]


def changes_in(modes):
    return sum(before != after for before, after in pairwise(modes))


@given(
    st.lists(TRACK, min_size=2, max_size=5),
    st.dictionaries(st.sampled_from(PAIRS), st.integers(0, 1)),
    st.booleans(),
)
def test_no_equally_cheap_links_have_fewer_changes(tracks, prices, prepared):
    rows = [
        {"from": f"S{at + turned}", "to": f"S{at + 1 - turned}", "mode": mode, "cost": cost}
        for at, track in enumerate(tracks)
        for mode, (cost, turned) in track.items()
    ]
    used = {row["mode"] for row in rows}
    prices = {pair: price for pair, price in prices.items() if used.issuperset(pair)}
    rules = [{"from_mode": before, "to_mode": after, "cost": price} for (before, after), price in prices.items()]
    net = wayfare.read(rows, two_way=True, changes=rules or None)
    net = wayfare.prepare(net) if prepared else net
    ends = "S0", f"S{len(tracks)}"
    trip = wayfare.route(net, *ends)

    def paid(modes):
        links = sum(track[mode][0] for track, mode in zip(tracks, modes, strict=True))
        return links + sum(prices.get(pair, 0) for pair in pairwise(modes))

    taken = [leg.mode for leg in trip.legs]
    assert paid(taken) == trip.cost == min(map(paid, product(*tracks)))
    alike = [
        [mode for mode in track if track[mode][0] == leg.cost] for track, leg in zip(tracks, trip.legs, strict=True)
    ]
    assert trip.changes == min(changes_in(modes) for modes in product(*alike) if paid(modes) == trip.cost)
    assert wayfare.batch(net, [ends]).to_dict()["rows"][0]["changes"] == trip.changes


@pytest.fixture
def metro():
    """Only blue runs all the way, and it is the slowest on the first track."""
    rows = [("A", "B", "red", 1, 1), ("A", "B", "blue", 1, 9), ("B", "C", "green", 1, 1), ("B", "C", "blue", 1, 1)]
    rows += [("C", "D", "red", 1, 1), ("C", "D", "blue", 1, 1), ("A", "D", "taxi", 2, 50)]
    return wayfare.read([("from", "to", "mode", "price", "minutes"), *rows], two_way=True)


def test_circuits_and_tours_have_no_needless_changes(metro):
    net = metro.where("mode != taxi")
    assert wayfare.circuit(net, "A", ["D"]).changes == 0
    assert wayfare.circuit(net, "A", ["B", "D"], free_change_at_stops=True).changes == 0
    assert wayfare.tour(net, "A", stops=["D", "B"], iterations=0).changes == 0


def test_fewer_changes_never_break_a_restriction(metro):
    assert {leg.mode for leg in wayfare.route(metro, "A", "D", modes=["red", "green"]).legs} == {"red", "green"}
    quick = wayfare.route(metro, "A", "D", limits={"minutes": 3})
    assert [leg.mode for leg in quick.legs] == ["red", "blue", "blue"]
    assert [trip.changes for trip in wayfare.trade_off(metro, "A", "D", "minutes")] == [0, 1]
