"""A table of places beside a file that has places of its own, and the shapes in a graph's `geometry`."""

import networkx as nx
import pytest

import wayfare
from tests.support.streets import position, streets, way


@pytest.fixture
def graph():
    made = nx.Graph(crs="epsg:4326")
    made.add_node("A", x=0, y=0, label="Mill", year=1900, change_cost=4)
    made.add_node("B", x=2, y=0, label="Ford", year=1910, change_cost=5)
    made.add_node("C", x=2, y=1)
    made.add_node("Lone", x=9, y=9)
    made.add_edge("A", "B", price=1, mode="rail")
    made.add_edge("B", "C", price=1, mode="road")
    return made


def lines(net):
    return [list(zip(*net.links.shapes.line(link), strict=True)) for link in range(len(net.links))]


def test_a_table_adds_and_drops_nothing(graph):
    added = [{"id": "C", "label": "Quay", "year": 1920.5, "owner": "Town"}, {"id": "New", "year": 2000}]
    net = wayfare.read(graph, places=added)
    assert list(net.places) == ["Mill", "Ford", "Quay", "Lone", "New"]
    assert net.places.x[:4].tolist() == [0, 2, 2, 9]
    assert net.places.attributes.columns["year"].to_pylist() == [1900, 1910, 1920.5, None, 2000]
    assert net.places.attributes.columns["owner"][2].as_py() == "Town"
    assert wayfare.route(net, "Mill", "Quay").cost == 7
    assert not any("lacks" in note for note in net.notes)


def test_the_table_wins_where_both_give_a_value(graph):
    net = wayfare.read(graph, places=[{"id": "B", "label": "Bridge", "lat": 5, "lon": 6, "change_cost": 1}])
    assert (net.places.x[:2].tolist(), net.places.y[:2].tolist()) == ([0, 6], [0, 5])
    assert wayfare.route(net, "Mill", "C", via="Bridge").cost == 3


def test_junctions_of_streets_can_be_labelled():
    net = streets(way(1, [11, 12, 13]), way(2, [13, 23]), places=[{"id": 23, "name": "Depot"}])
    assert wayfare.route(net, 11, "Depot").totals["km"] == pytest.approx(0.3, abs=1e-3)


def test_an_id_that_only_happens_to_be_a_junction_is_refused():
    lat, lon = position(55)
    with pytest.raises(wayfare.InputError, match="'11' is a junction of the network, and lies elsewhere"):
        streets(way(1, [11, 12]), places=[{"id": 11, "name": "Depot", "lat": lat, "lon": lon}])


def test_lines_are_turned_and_tied_to_their_places_and_a_missing_one_is_straight(graph, tmp_path):
    graph.edges["A", "B"]["geometry"] = "LINESTRING (2 0, 1.5 -1e0, 0.1 0)"
    graph.graph["created_with"] = "OSMnx 2.0"
    nx.write_graphml(graph, tmp_path / "town.graphml")
    for source in (graph, tmp_path / "town.graphml"):
        net = wayfare.read(source, places=[{"id": "C", "label": "Quay"}])
        assert lines(net) == [[(0, 0), (0.1, 0), (1.5, -1), (2, 0)], [(2, 0), (2, 1)]]
        assert "OpenStreetMap" in net.credit


def test_lines_in_another_system_than_the_places_are_not_used(graph):
    graph.edges["A", "B"]["geometry"] = "LINESTRING (500000 0, 722000 0)"
    net = wayfare.read(graph)
    assert net.links.shapes is None
    assert any("do not end at the places" in note for note in net.notes)
