"""What a programmer expects of answers that are compared, repeated or fed back into other code."""

import random
from dataclasses import dataclass
from operator import is_

import networkx
import numpy as np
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


@dataclass(frozen=True)
class Depot:
    number: int


NODES = {
    "integers": [10, 20, np.int64(30)],
    "tuples": [(0, 0), (0, 1), (1, "a")],
    "NumPy floats": [(np.float64(0.5), np.float64(1)), (np.float64(1.25), np.float64(2)), (3.5, 1.0)],
    "objects": [Depot(1), Depot(2), frozenset([3])],
}


@pytest.mark.parametrize("nodes", NODES.values(), ids=NODES)
def test_a_graph_is_asked_by_its_own_nodes_and_gives_them_back(nodes):
    first, middle, last = nodes
    net = wayfare.read(networkx.path_graph(nodes), cost="hops")
    assert all(map(is_, wayfare.route(net, first, last).nodes, nodes))
    assert wayfare.tour(net, first, stops=[last]).nodes == wayfare.reach(net, [first]).nodes == nodes
    assert wayfare.matrix(net, [first], [last])[first, last] == 2
    assert wayfare.batch(net, [{"from": first, "to": last}]).to_dict()["rows"][0]["cost"] == 2
    with pytest.raises(wayfare.NoRoute):
        wayfare.route(net, first, last, avoid=[middle])


def test_a_tuple_is_one_node_however_its_numbers_are_typed(tmp_path):
    nodes = NODES["NumPy floats"]
    net = wayfare.read(networkx.path_graph(nodes), cost="hops")
    assert wayfare.route(net, (0.5, 1), (3.5, 1), via=(1.25, 2.0)).places == ["(0.5, 1.0)", "(1.25, 2.0)", "(3.5, 1.0)"]
    assert len(wayfare.tour(net, nodes[0], stops=nodes[2]).legs) == 2
    net.save(tmp_path / "graph.wayfare")
    assert wayfare.route(wayfare.read(tmp_path / "graph.wayfare"), nodes[0], nodes[2]).nodes == nodes


@pytest.mark.parametrize("directed", [False, True])
@pytest.mark.parametrize("seed", range(3))
def test_a_node_attribute_is_paid_at_each_node_entered(seed, directed):
    rng, graph = random.Random(seed), networkx.gnm_random_graph(7, 16, seed, directed)
    for *_, data in [*graph.edges(data=True), *graph.nodes(data=True)]:
        data["weight"] = rng.randrange(9)
    networkx.set_node_attributes(graph, {2: 0.5, 3: 7}, "toll")

    def weight(_, head, edge):
        return edge["weight"] + 2 * graph.nodes[head]["weight"] + graph.nodes[head].get("toll", 0)

    lengths = dict(networkx.all_pairs_dijkstra_path_length(graph, weight=weight))
    expected = [[lengths[origin].get(end, np.inf) for end in graph] for origin in graph]
    cost = ["weight", "node.weight=2", "toll"]
    for net in (wayfare.read(graph, cost=cost), wayfare.prepare(wayfare.read(graph)).with_cost(cost)):
        assert np.array_equal(wayfare.matrix(net), expected)


def test_a_column_of_the_places_alone_can_be_the_cost():
    links, tolls = [("from", "to"), ("A", "B"), ("B", "C")], [("place", "toll"), ("A", 1), ("B", 2), ("C", 4)]
    net = wayfare.read(links, places=tolls, cost="toll", two_way=True)
    assert [wayfare.route(net, *ends).cost for ends in ("AC", "CA")] == [6, 3]
    with pytest.raises(wayfare.InputError, match="row 3, column 'toll'"):
        wayfare.read(links, places=[*tolls[:2], ("B", -2)], cost="toll")
