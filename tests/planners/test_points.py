"""Points in questions: where they join, what is refused, and what the answer says."""

import json
import pickle
from itertools import permutations
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from fastapi.testclient import TestClient

import wayfare
from wayfare import Point
from wayfare.kernels.paths.nearest import NearestLines
from wayfare.model.geometry.geography import great_circle
from wayfare.web.datasets import Dataset
from wayfare.web.server import create_app

CASES = Path(__file__).parents[1] / "fixtures" / "cases"
STATIONS = [("place", "lat", "lon"), ("A", 50, 8), ("B", 50, 8.01), ("C", 50, 8.02)]
METRES_IN_A_DEGREE = 111_195


def lines(text, **options):
    """From `0 0 > 4 0: 8; ...`: lines through points in thousandths of a degree east and north, with their minutes."""
    links, places = [], {}
    for link in text.split(";"):
        line, minutes = link.split(":")
        points = [[float(number) / 1000 for number in point.split()] for point in line.replace(">", "~").split("~")]
        tail, head = (places.setdefault(tuple(end), f"p{len(places)}") for end in (points[0], points[-1]))
        shape = f"LINESTRING ({', '.join(f'{x} {y}' for x, y in points)})"
        links.append({"from": tail, "to": head, "minutes": minutes, "two_way": ">" not in line, "geometry": shape})
    rows = [{"place": name, "lon": x, "lat": y} for (x, y), name in places.items()]
    return wayfare.read(links, places=rows, **options)


def at(east, north, name=None):
    return Point(north / 1000, east / 1000, name)


@pytest.fixture(scope="module")
def stations():
    return wayfare.read([("from", "to", "cost"), ("A", "B", 2), ("B", "C", 3)], places=STATIONS, two_way=True)


@pytest.mark.parametrize("spread", [0.01, 80])
def test_the_nearest_position_is_that_of_a_plain_scan(spread):
    """Around the date line, and with lines that are long enough to bulge."""
    rng = np.random.default_rng(1)
    lon, lat = (rng.uniform(-spread, spread, 600) + 360) % 360 - 180, rng.uniform(-spread, spread, 600)
    first = np.arange(0, 561, 8)
    found, *_ = NearestLines(first, lon[:560], lat[:560]).find(lon[560:], lat[560:], bytes(40), bytes(70), 0)
    x, y = np.radians(lon), np.radians(lat)
    vectors = np.stack([np.cos(y) * np.cos(x), np.cos(y) * np.sin(x), np.sin(y)], axis=1)
    starts = np.setdiff1d(np.arange(560), first - 1)
    shares = np.linspace(0, 1, 201)[:, None, None]
    along = (vectors[starts] * (1 - shares) + vectors[starts + 1] * shares).reshape(-1, 3)
    along /= np.linalg.norm(along, axis=1, keepdims=True)
    scanned = np.array([2 * np.arcsin(np.linalg.norm(along - point, axis=1).min() / 2) for point in vectors[560:]])
    angles = np.asarray(found)[2::3]
    assert (angles <= scanned + 1e-12).all()
    assert np.allclose(angles, scanned, atol=np.radians(spread) / 100)
    assert np.allclose(great_circle(lon[560:], lat[560:], found[0::3], found[1::3]) / 6371.0088, angles)


def test_a_point_pays_its_share_of_a_link_and_says_how_far_it_moved():
    net = wayfare.prepare(lines("0 0 ~ 4 0 ~ 4 4: 1; 4 4 ~ 8 4: 1"))
    trip = wayfare.route(net, at(1, -0.1, "Home"), "@0.004,0.005")
    assert (trip.cost, trip.totals["minutes"]) == pytest.approx((7 / 8 + 1 / 4,) * 2)
    assert trip.places == ["Home", "p1", "@0.004,0.005"]
    home = trip.to_dict()["points"][0]
    assert (home["name"], home["joined_lat"], home["joined_lon"], home["place"]) == ("Home", 0, 0.001, None)
    assert home["moved_metres"] == pytest.approx(METRES_IN_A_DEGREE / 10_000, abs=0.01)
    x, y = trip.network.links.shapes.line(0)
    assert np.allclose(1000 * np.stack([x, y]), [[1, 4, 4], [0, 0, 4]])
    assert pickle.loads(pickle.dumps(wayfare.route(net, at(1, 0), at(5, 4)))).legs[1].cost == pytest.approx(0.25)


def test_two_points_on_a_one_way_link_and_on_a_loop():
    net = lines("0 0 > 4 0: 4; 4 0 > 2 3 > 0 0: 10; 0 0 ~ -1 0 ~ -1 -1 ~ 0 -1 ~ 0 0: 8")
    costs = wayfare.matrix(net, *[[at(1, 0), at(3, 0), at(-0.5, 0)]] * 2)
    assert np.allclose(costs, [[0, 2, 14], [12, 0, 12], [2, 4, 0]])


def test_a_point_at_a_junction_may_leave_by_any_link():
    net = lines("0 0 > 4 0: 4; 0 0 > 0 4: 1")
    assert [wayfare.route(net, at(0, 0), end).cost for end in ("p1", "p2")] == [4, 1]


def test_both_directions_of_a_street_are_joined():
    net = lines("0 0 > 4 0: 4; 4 0 > 0 0: 8")
    assert [wayfare.route(net, at(1, 0.1), end).cost for end in ("p0", "p1")] == pytest.approx([2, 3])


def test_across_the_date_line():
    net = lines("179000 0 ~ -179000 0: 10; -179000 0 ~ -170000 0: 1")
    assert wayfare.route(net, Point(0.01, 179.5), Point(0, 180.5)).cost == pytest.approx(5)


ISLAND = "0 0 ~ 9 0: 9; 9 0 ~ 9 9: 9; 1 1 ~ 3 1: 2; 9 0 > 12 0: 3"


def test_a_point_avoids_an_island_unless_all_ends_lie_on_it():
    net = lines(ISLAND)
    assert wayfare.route(net, at(2, 1), at(9, 1)).cost == pytest.approx(8)
    assert wayfare.route(net, at(1.5, 1), at(2.5, 1)).cost == pytest.approx(1)
    assert wayfare.route(net, at(1.5, 1), "p4").cost == pytest.approx(1.5)
    rows = [("from", "to"), (at(2, 1), at(9, 1)), (at(1.5, 1), at(2.5, 1))]
    assert wayfare.batch(net, rows).to_arrow()["cost"].to_pylist() == pytest.approx([8, 1])
    with pytest.raises(wayfare.NoRoute):
        wayfare.route(net, at(2, 1), at(9, 1), snap=50)


def test_a_dead_end_serves_as_a_destination_but_not_as_a_start():
    net = lines(ISLAND)
    assert wayfare.route(net, at(8, 0), at(11, 0)).cost == pytest.approx(3)
    assert wayfare.route(net, at(11, 0), at(8, 0)).points[0].place == "p1"


def test_a_point_joins_only_what_the_question_may_use_and_can_be_avoided():
    net = lines("0 0 ~ 4 0: 4; 0 0 ~ 0 1 ~ 4 1 ~ 4 0: 60; 4 0 ~ 4 -3: 1")
    assert wayfare.route(net, "p0", at(4, -1), avoid="p2").cost == 4
    assert wayfare.route(net, "p0", "p1", avoid=at(2, 0)).cost == 60


def test_without_shapes_a_point_joins_the_nearest_place(stations):
    start, end = Point(50.001, 8.001, "Hotel"), "@50,8.019"
    for trip in (wayfare.route(stations, start, end), wayfare.alternatives(stations, start, end)[0]):
        assert (trip.cost, trip.stops, trip.places) == (5, ["Hotel", end], ["A", "B", "C"])
        assert [point.place for point in trip.points] == ["A", "C"]
    assert wayfare.matrix(stations, [start, "B"], [end, start])["Hotel", end] == 5
    assert wayfare.reach(stations, start, within=2).costs == {"Hotel": 0, "A": 0, "B": 2}
    assert wayfare.tour(stations, start, stops=[Point(50, 8, "Next door"), end]).stops == ["Hotel", "Next door", end]


def test_nearest_is_in_metres_and_not_in_degrees():
    places = [("place", "lat", "lon"), ("east", 80, 0.05), ("north", 80.01, 0)]
    net = wayfare.read([("from", "to", "cost"), ("east", "north", 1)], places=places, two_way=True)
    assert wayfare.route(net, Point(80, 0), "north", snap=2000).points[0].place == "east"


@pytest.mark.parametrize(
    ("origin", "options", "cause"),
    [
        ("@8,50", {}, "look swapped"),
        ("@120,50", {}, "look swapped"),
        ("@5540000,428000", {}, "look projected"),
        ("@51,8", {}, "is 111 km from the nearest place, and may move 5,000 m"),
        ("@50.001,8", {"snap": 100}, "is 111 m from the nearest place, and may move 100 m"),
        ("@50,8", {"snap": -1}, "must be a number, 0 or more"),
        ("50.0, 8.0", {}, "a point is written @LAT,LON"),
    ],
)
def test_a_point_that_cannot_be_meant_is_refused(stations, origin, options, cause):
    with pytest.raises(wayfare.InputError, match=cause):
        wayfare.route(stations, origin, "C", **options)


def test_a_long_move_warns_unless_it_was_allowed(stations):
    with pytest.warns(wayfare.WayfareWarning, match="moved 1,112 m"):
        wayfare.route(stations, "@50.01,8", "C")
    assert wayfare.route(stations, "@51,8", "C", snap=float("inf")).cost == 5


def test_a_network_without_degrees_says_what_it_lacks():
    links = [("from", "to", "cost"), ("@1,2", "B", 1)]
    assert wayfare.route(wayfare.read(links, two_way=True), "@1,2", "B").cost == 1
    for places, cause in (
        (None, "has no coordinates"),
        ([("place", "x", "y"), ("B", 1, 2)], "not known to be degrees"),
    ):
        with pytest.raises(wayfare.InputError, match=cause):
            wayfare.route(wayfare.read(links, places=places, two_way=True), Point(1, 2), "B")


@pytest.mark.parametrize(
    "table",
    [
        "name,lat,lon\nHome,50.001,8\nShop,50,8.021\n",
        "Nr;Kunde;Breitengrad;Längengrad\n1;Home;50,001;8\n2;Shop;50;8,021\n",
        'Customer,Coordinates\nHome,"50.001, 8"\nShop,"50, 8.021"\n',
        "id,Longitude (deg),Latitude (deg),name\nA,8,50.001,Home\nB,8.021,50,Shop\n",
    ],
)
def test_a_table_of_stops_may_hold_points(stations, write, table):
    file = write(table, "stops.csv")
    assert wayfare.tour(stations, "Home", stops=file, end="home").stops == ["Home", "Shop", "Home"]
    assert wayfare.matrix(stations, file, ["B"]).to_dict()["costs"] == [[2], [3]]
    assert list(wayfare.read(file).places) == ["Home", "Shop"]


def test_points_without_a_header_are_taken_with_a_warning(write):
    with pytest.warns(wayfare.WayfareWarning, match="column 2 is taken as the latitude"):
        net = wayfare.read(write("Home,50.001,8.000\nShop,50.000,8.021\n"))
    assert (list(net.places), net.places.y.tolist()) == (["Home", "Shop"], [50.001, 50])


def test_points_alone_are_found_by_id_or_by_name():
    net = wayfare.read([("id", "name", "lat", "lon"), ("d", "Depot", 0, 0), ("s1", "Shop", 0, 1), ("s2", "Shop", 0, 2)])
    assert wayfare.tour(net, "d").stops == wayfare.tour(net, "Depot").stops == ["Depot", "Shop (s1)", "Shop (s2)"]


def test_points_over_http(examples):
    dataset = Dataset.load(examples / "shipping/links.csv", {"places": examples / "shipping/places.csv", "cost": "km"})
    with TestClient(create_app(dataset), "http://localhost") as client:
        ends = {"origin": {"lat": 51.9, "lon": 4.5, "name": "Yard"}, "destination": "@53.5,10"}
        trip = client.post("/api/route", json=ends).json()
        swapped = client.post("/api/route", json={**ends, "origin": {"lat": 120, "lon": 30}})
    assert trip["stops"] == ["Yard", "@53.5,10"]
    assert [point["place"] for point in trip["points"]] == ["Rotterdam", "Hamburg"]
    assert (swapped.is_client_error, "swapped" in swapped.text) == (True, True)


def test_rows_may_be_places_points_or_twins(stations):
    rows = [("A", 50, 8), ("B", None, None), ("Smith", 50, 8.02), ("Smith", 50, 8.011), (None, 50, 8.001)]
    costs = wayfare.matrix(stations, pd.DataFrame(rows, columns=["place", "lat", "lon"]), ["A"])
    assert costs.origins == ["A", "B", "Smith", "Smith (row 4)", "@50,8.001"]
    assert [point.name for point in costs.points] == costs.origins[2:]


@pytest.mark.parametrize(
    ("row", "cause"), [("Shop,50,", "both a latitude and a longitude"), ("Shop,5540000,428000", "look projected")]
)
def test_a_bad_point_names_its_row(stations, write, row, cause):
    file = write(f"name,lat,lon\nHome,50,8\n{row}\n", "stops.csv")
    for read in (lambda: wayfare.tour(stations, stops=file), lambda: wayfare.read(file)):
        with pytest.raises(wayfare.InputError, match=f"row 3, column 'lat': .*{cause}"):
            read()


@pytest.mark.parametrize(
    "headers",
    [
        "from_lat from_lon to_lat to_lon",
        "pickup_latitude pickup_longitude dropoff_latitude dropoff_longitude",
        "lat1 lng1 lat2 lng2",
    ],
)
def test_a_batch_between_points(headers):
    net = lines("0 0 ~ 4 0: 4; 4 0 ~ 8 0: 1", measures={"twice": {"minutes": 2}}, cost="minutes")
    table = pd.DataFrame([(0, 0.001, 0.0001, 0.006), (0, 0.001, 3, 3)], columns=headers.split())
    near, far = wayfare.batch(net, table, paths=True).to_dict()["rows"]
    assert (near["cost"], near["total_twice"], near["to_moved_metres"]) == pytest.approx((3.5, 7, 11.12))
    assert near["path"] == ["@0,0.001", "p1", "@0.0001,0.006"]
    assert (far["status"], far["cost"]) == ("unknown place", None)
    assert far["reason"].startswith("'@3,3' is 471 km from the nearest link")


def test_a_batch_from_places_to_named_points(stations):
    rows = [("from", "to", "to_lat", "to_lon"), ("A", "Shop", 50, 8.021), ("A", "B", None, None)]
    assert wayfare.batch(stations, rows).to_arrow()["cost"].to_pylist() == [5, 2]


def test_a_listed_place_beside_the_lines_joins_them_as_a_point(write):
    links = 'from,to,minutes,geometry\nA,B,4,"LINESTRING (0 0, 0.004 0)"\n'
    places = [("place", "lat", "lon"), ("A", 0, 0), ("B", 0, 0.004), ("Shop", 0.0001, 0.001)]
    net = wayfare.read(write(links), places=places, two_way=True)
    assert wayfare.route(net, "Shop", "B").cost == pytest.approx(3)
    assert np.allclose(wayfare.matrix(net), [[0, 4, 1], [4, 0, 3], [1, 3, 0]])
    assert wayfare.batch(net, [("from", "to"), ("A", "Shop")]).to_dict()["rows"][0]["cost"] == pytest.approx(1)


def test_a_tour_with_hours_between_points():
    stops = [
        {"name": name, "lat": 0, "lon": east / 1000, "close": close}
        for name, east, close in (("near", 2, 99), ("far", 7, 9))
    ]
    trip = wayfare.tour(
        lines("0 0 ~ 4 0: 4; 4 0 ~ 8 0: 4"), at(1, 0, "Depot"), stops=[{**stop, "stay": 5} for stop in stops]
    )
    assert [visit.place for visit in trip.visits] == ["Depot", "far", "near"]
    assert trip.cost == pytest.approx(11)


def test_the_cases_of_coordinates_and_tours(cli):
    alone = cli("tour", CASES / "stops-only-coordinates/s.csv", "--start", "depot", "--return", "--json")
    assert (round(json.loads(alone.out)["cost"], 3), json.loads(alone.out)["straight_lines"]) == (4.448, True)
    assert "4.4478" in (text := cli("tour", CASES / "stops-only-coordinates/s.csv", "--return").out)
    assert "straight lines" in text
    stops = [part for stop in "BAC" for part in ("--stop", stop)]
    assert json.loads(cli("tour", CASES / "tour-free-start/links.csv", "--two-way", *stops, "--json").out)["cost"] == 3


def test_points_alone_answer_every_question_without_links(tmp_path):
    rng = np.random.default_rng(0)
    lat, lon = rng.uniform(-80, 80, 7), rng.uniform(-180, 180, 7)
    wayfare.prepare(wayfare.read({"name": list("abcdefg"), "lat": lat, "lon": lon})).save(tmp_path / "points.wayfare")
    net = wayfare.read(tmp_path / "points.wayfare")
    km = great_circle(lon[:, None], lat[:, None], lon, lat)
    assert len(net.links) == 0
    assert np.allclose(wayfare.matrix(net), km)
    assert wayfare.route(net, "a", "c", via=Point(lat[1], lon[1])).cost == pytest.approx(km[0, 1] + km[1, 2])
    assert wayfare.batch(net, [("from", "to"), ("a", "b")]).to_dict()["rows"][0]["cost"] == pytest.approx(km[0, 1])
    assert wayfare.reach(net, "a", within=np.median(km[0]) + 1).places == ["abcdefg"[at] for at in km[0].argsort()[:4]]
    best = min(km[order[:-1], order[1:]].sum() for order in map(list, permutations(range(7))))
    assert wayfare.tour(net).cost == pytest.approx(best)
    with pytest.raises(wayfare.NoRoute, match="the limit"):
        wayfare.route(net, "a", "b", limits={"km": 1})
    for change in (lambda: net.where("km < 9"), lambda: net.with_cost("hops"), lambda: net.with_measure("km", 1)):
        with pytest.raises(wayfare.InputError, match="points alone"):
            change()


@pytest.mark.parametrize(
    ("table", "options", "cause"),
    [
        ("name,x,y\nA,500100.5,4000100\nB,500200,4000300\n", {}, "look projected"),
        ("name,x,y\nA,8.5,50.1\nB,8.6,50.2\n", {}, "if they are degrees"),
        ("name,lat,lon\nA,50,8\n", {"cost": "hops"}, "points alone"),
        ("name,lat,lon\nA,50,8\n", {"change_cost": 1}, "points alone"),
    ],
)
def test_what_points_alone_cannot_be_is_refused(write, table, options, cause):
    with pytest.raises(wayfare.InputError, match=cause):
        wayfare.read(write(table), **options)
