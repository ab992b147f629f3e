"""Answers that follow the road: itineraries, shapes, GPX, areas and the credit."""

import json
import sys
from xml.etree import ElementTree

import numpy as np
import pytest
import shapely
from openpyxl import load_workbook
from shapely.geometry import shape

import wayfare
from tests.support.streets import DEGREES, position, restriction, streets, way
from wayfare import Point
from wayfare.model.geometry import geography
from wayfare.model.geometry.stretches import Stretches
from wayfare.writers.figures import figure
from wayfare.writers.maps.geojson import to_geojson

GPX = {"": "http://www.topografix.com/GPX/1/1"}


@pytest.fixture(scope="module")
def town():
    return streets(
        way(1, [11, 12], name="High Street"),
        way(2, [13, 12], name="High Street"),
        way(3, [15, 25, 23, 13], name="<b>Bent</b> & Co\t"),
        way(4, [15, 14], highway="service"),
        way(5, [11, 51, 52, 12], ref="N7", oneway="yes"),
        cost="km",
    )


def at(east, north=0):
    """A point, in metres from node 11."""
    return Point(north * DEGREES / 100, 10 + east * DEGREES / 100)


def in_metres(positions):
    return [(round((lon - 10) * 100 / DEGREES), round(lat * 100 / DEGREES)) for lon, lat in positions]


def test_the_itinerary_names_streets_and_stops_and_no_junctions(town):
    trip = wayfare.route(town, at(50), at(350), via=[Point(*position(24), "Shop")])
    text = str(trip)
    assert "Moved to join the network" in text
    rows = [line.split("  ")[0] for line in text.splitlines()[2:]]
    assert rows[:6] == [
        "Street",
        "High Street",
        "<b>Bent</b> & Co",
        "* stop 1: Shop",
        "<b>Bent</b> & Co",
        "(service road)",
    ]
    assert "13" not in text.split()
    found = trip.to_dict()["streets"]
    assert [each["street"] for each in found] == [rows[1], rows[2], rows[4], rows[5]]
    assert [each["cost"] for each in found] == pytest.approx([0.15, 0.2, 0.2, 0.05], abs=1e-4)


def test_alternatives_are_told_apart_by_their_streets(town):
    text = str(wayfare.alternatives(town, 11, 13))
    assert "via High Street" in text
    assert "via N7, High Street" in text


def test_geojson_follows_each_link_as_it_is_travelled(town):
    features = to_geojson(wayfare.route(town, at(150), at(400, 50)))["features"]
    lines = [(each["properties"]["street"], in_metres(each["geometry"]["coordinates"])) for each in features[:-2]]
    assert lines == [
        ("High Street", [(150, 0), (200, 0)]),
        ("<b>Bent</b> & Co", [(200, 0), (200, 100), (400, 100), (400, 50)]),
    ]


def test_gpx_has_the_stops_and_one_unbroken_track(town, tmp_path):
    wayfare.circuit(town, 12, [Point(*position(24), "R&D <1>")]).save(tmp_path / "round.gpx")
    root = ElementTree.parse(tmp_path / "round.gpx").getroot()
    assert [name.text for name in root.findall("wpt/name", GPX)] == ["12", "R&D <1>", "12"]
    track = [(float(each.get("lon")), float(each.get("lat"))) for each in root.findall("trk/trkseg/trkpt", GPX)]
    assert in_metres(track) == [(100, 0), (200, 0), (200, 100), (300, 100), (200, 100), (200, 0), (100, 0)]
    assert "OpenStreetMap" in root.find("metadata/desc", GPX).text


def test_gpx_has_a_track_for_each_route_and_needs_coordinates(examples, tmp_path):
    net = wayfare.read(examples / "shipping/links.csv", places=examples / "shipping/places.csv", two_way=True)
    wayfare.alternatives(net, "Antwerp", "Basel", 3).save(tmp_path / "three.gpx")
    assert len(ElementTree.parse(tmp_path / "three.gpx").findall("trk", GPX)) == 3
    with pytest.raises(wayfare.InputError, match="GPX holds trips"):
        wayfare.reach(net, "Basel").save(tmp_path / "reach.gpx")
    with pytest.raises(wayfare.InputError, match="longitude and latitude"):
        wayfare.route(wayfare.read([("A", "B", 1)], one_way=True), "A", "B").save(tmp_path / "plain.gpx")


def test_the_picture_draws_the_bends(town):
    drawn = next(trace for trace in figure(wayfare.route(town, 13, 15))["data"] if trace["name"] == "route")
    assert [round(y * 100 / DEGREES) for y in drawn["y"]] == [0, 100, 100, 0]
    assert drawn["hovertext"][0].startswith("&lt;b&gt;Bent")


def area(result):
    geometry = shape(to_geojson(result)["features"][0]["geometry"])
    assert geometry.is_valid
    return geometry


def covers(geometry, *spots):
    return [geometry.contains(shapely.Point(spot.lon, spot.lat)) for spot in spots]


def test_the_area_ends_where_the_budget_does(town):
    spots = at(0, 90), at(0, 115), at(200, 0), at(200, 40), at(200, 65), at(400, 0)
    assert covers(area(wayfare.reach(town, at(75), 0.175)), *spots) == [True, False, True, True, False, False]


def test_the_area_heeds_direction(town):
    spots = at(0, 150), at(0, 250)
    assert covers(area(wayfare.reach(town, at(0, 200), 0.1)), *spots) == [False, True]
    assert covers(area(wayfare.reach(town, at(0, 200), 0.1, reverse=True)), *spots) == [True, False]


def test_the_area_heeds_turn_restrictions():
    roads = way(1, [11, 12]), way(2, [12, 15], oneway="yes"), way(3, [12, 52])
    net = streets(*roads, restriction(1, 1, 12, 3, restriction="no_left_turn"), cost="km")
    assert covers(area(wayfare.reach(net, 11, 0.25)), at(200), at(100, 100)) == [True, False]


def test_lines_and_areas_are_cut_at_the_date_line(write):
    nodes = '<node id="1" lat="0" lon="179.999"/><node id="2" lat="0" lon="-179.999"/>'
    net = wayfare.read(write(f'<osm version="0.6">{nodes}{way(1, [1, 2])}</osm>', "fiji.osm"), cost="km")
    line = to_geojson(wayfare.route(net, 1, 2))["features"][0]["geometry"]
    assert line["coordinates"] == [[[179.999, 0], [180, 0]], [[-180, 0], [-179.999, 0]]]
    reached = area(wayfare.reach(net, 1, 0.17))
    assert covers(reached, Point(0, 179.9995), Point(0, -179.9997), Point(0, -179.999), Point(0, 0)) == [1, 1, 0, 0]
    assert reached.area < 1e-5


def test_without_shapely_the_places_are_still_written(town, monkeypatch):
    monkeypatch.setitem(sys.modules, "shapely", None)
    with pytest.warns(wayfare.WayfareWarning, match=r"wayfare\[maps\]"):
        features = to_geojson(wayfare.reach(town, 11, 0.1))["features"]
    assert {each["geometry"]["type"] for each in features} == {"Point"}


def test_a_stretch_has_its_share_of_the_length(town):
    rng = np.random.default_rng(0)
    links = rng.integers(len(town.links), size=200)
    begin, end = rng.choice([0, 0.25, 0.75, 1, *rng.random(4)], (2, 200))
    lengths = geography.kilometres_along(Stretches(links, begin, end).lines(town.links.shapes))
    assert lengths == pytest.approx(geography.kilometres_along(town.links.shapes)[links] * abs(end - begin), abs=1e-7)


def test_every_answer_carries_the_credit(town, tmp_path):
    answers = [
        wayfare.route(town, 11, at(150)),
        wayfare.alternatives(town, 11, 15),
        wayfare.tour(town, 11, stops=[13, 15]),
        wayfare.reach(town, 11, 0.2),
        wayfare.matrix(town, [11], [15]),
        wayfare.batch(town, [{"from": 11, "to": 15}]),
        town.info(),
    ]
    for answer in answers:
        assert answer.to_dict()["credit"] == town.credit
        assert town.credit in str(answer)
        assert town.credit in answer._repr_html_()
    assert town.credit == to_geojson(answers[0])["credit"]
    assert town.credit in json.dumps(figure(answers[0]), ensure_ascii=False)
    answers[4].save(tmp_path / "matrix.xlsx")
    assert town.credit in [cell for row in load_workbook(tmp_path / "matrix.xlsx")["Summary"].values for cell in row]
    assert "credit" not in wayfare.route(wayfare.read([("A", "B", 1)], one_way=True), "A", "B").to_dict()
