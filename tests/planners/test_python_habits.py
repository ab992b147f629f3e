"""What a programmer expects of answers that are compared, repeated or fed back into other code."""

import pytest

import wayfare

PLACES = [("place", "lat", "lon"), ("A", 0, 0), ("B", 0, 1)]


@pytest.mark.parametrize("terms", [["km", "hops"], ["hops", "km"]])
def test_the_totals_of_a_batch_come_in_the_order_of_the_cost(terms):
    net = wayfare.read([("from", "to"), ("A", "B")], places=PLACES, cost=terms, two_way=True)
    columns = wayfare.batch(net, [("from", "to"), ("A", "B")]).to_arrow().column_names
    assert [name for name in columns if name.startswith("total_")] == [f"total_{term}" for term in terms]


def test_only_the_cheapest_of_several_routes_is_optimal():
    net = wayfare.read([("from", "to", "price", "hours"), ("A", "B", 10, 9), ("A", "B", 30, 4)], one_way=True)
    for trips in (wayfare.alternatives(net, "A", "B"), wayfare.trade_off(net, "A", "B", "hours")):
        assert [(trip.cost, trip.optimal, trip.lower_bound) for trip in trips] == [(10, True, 10), (30, False, 10)]
