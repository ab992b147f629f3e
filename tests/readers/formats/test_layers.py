"""GIS layers: lines as a network, and points as a table."""

import json
import math
import sys
import zipfile
from itertools import pairwise

import geopandas
import networkx
import numpy as np
import pyproj
import pytest
import shapely
from hypothesis import given, settings
from hypothesis import strategies as st

import wayfare
from wayfare import limits

KM = 6371.0088 * math.pi / 180  # in a degree of the equator
METRE = 1 / KM / 1000  # in degrees


def feature(coordinates, kind="LineString", **properties):
    geometry = None if coordinates is None else {"type": kind, "coordinates": coordinates}
    return {"type": "Feature", "properties": properties, "geometry": geometry}


@pytest.fixture
def geojson(write):
    def make(*features, name="lines.geojson", **members):
        return write(json.dumps({"type": "FeatureCollection", **members, "features": features}), name)

    return make


def junction(lon, lat):
    return f"{lat:.5f}N {abs(lon):.5f}{'W' if lon < 0 else 'E'}"


def cost(net, start, end):
    return wayfare.route(net, junction(*start), junction(*end)).cost


def notes(net):
    return "\n".join(net.notes)


POINT = st.tuples(st.integers(0, 4), st.integers(0, 4))


@settings(max_examples=40)
@given(
    st.lists(st.lists(POINT, min_size=2, max_size=4).filter(lambda line: len(set(line)) > 1), min_size=1, max_size=5)
)
def test_distances_are_those_of_a_graph_of_all_points(lines):
    """The plain graph joins consecutive points, and also each end that lies on another line."""
    frame = geopandas.GeoDataFrame(geometry=[shapely.LineString(line) for line in lines])
    net = wayfare.read(frame, crs="none")
    ends = {end for line in lines for end in (line[0], line[-1])}
    graph = networkx.Graph()
    for line in lines:
        segments = [(one, other) for one, other in pairwise(line) if one != other]
        touching = set(ends) - set(line)
        for one, other in segments:
            between = {end for end in touching if shapely.LineString([one, other]).intersects(shapely.Point(end))}
            touching -= between
            along = sorted({one, other, *between}, key=lambda point: math.dist(one, point))
            graph.add_weighted_edges_from((a, b, math.dist(a, b)) for a, b in pairwise(along))
    start = lines[0][0]
    plain = networkx.single_source_dijkstra_path_length(graph, start)
    found = wayfare.matrix(net, ["{:.1f} {:.1f}".format(*start)], ["{:.1f} {:.1f}".format(*end) for end in ends])
    assert np.asarray(found)[0].tolist() == pytest.approx([plain.get(end, math.inf) for end in ends])


def test_lines_that_only_cross_do_not_meet(geojson):
    net = wayfare.read(geojson(feature([[0, 1], [2, 1]]), feature([[1, 0], [1, 2]])))
    assert net.info().to_dict()["islands"] == 2


def test_a_cut_line_shares_out_its_amounts_and_repeats_its_traits(geojson):
    main = feature([[0, 0], [4, 0]], minutes=40, speed=50, max_length=12, risk=8)
    path = geojson(main, feature([[1, 0], [1, 1]], minutes=7, speed=30, max_length=12, risk=1))
    net = wayfare.read(path, cost="minutes", where=["speed >= 30", "max_length >= 12"])
    assert cost(net, (0, 0), (1, 1)) == pytest.approx(17)
    assert cost(net, (4, 0), (0, 0)) == pytest.approx(40)
    assert cost(wayfare.read(path, cost="risk"), (4, 0), (1, 1)) == pytest.approx(7)
    assert "'minutes' shared out by length" in notes(net)


@pytest.mark.parametrize("latitude", [0, 70])
def test_the_tolerance_is_in_metres_and_the_advice_joins_a_near_miss(geojson, latitude):
    gap = 3 * METRE / math.cos(math.radians(latitude))
    path = geojson(feature([[0, latitude], [0.01, latitude]]), feature([[0.01 + gap, latitude], [0.02, latitude]]))
    with pytest.warns(wayfare.WayfareWarning, match=r"2 islands.*join_within='3\.[01]'"):
        apart = wayfare.read(path, join_within=2.9)
    assert "near misses: 2 dead ends within 10 m of a line: 3 m at" in notes(apart)
    whole = cost(wayfare.read(path, join_within=3.1), (0, latitude), (0.02, latitude))
    assert whole == pytest.approx(0.02 * KM * math.cos(math.radians(latitude)))


def test_a_very_short_line_is_not_bridged_over(geojson):
    gate = 1 + 0.2 * METRE
    lines = (
        feature([[0, 0], [1, 0]], cost=1),
        feature([[1, 0], [gate, 0]], cost=9),
        feature([[gate, 0], [2, 0]], cost=1),
    )
    assert cost(wayfare.read(geojson(*lines)), (0, 0), (2, 0)) == 11


@pytest.mark.parametrize("east", [-180, -180 + 0.1 * METRE, 180])
def test_lines_meet_across_the_date_line(geojson, east):
    net = wayfare.read(geojson(feature([[179, 0], [180, 0]]), feature([[east, 0], [181 if east > 0 else -179, 0]])))
    assert cost(net, (179, 0), (-179, 0)) == pytest.approx(2 * KM)


def test_lines_run_both_ways_unless_something_says_otherwise(geojson):
    path = geojson(feature([[0, 0], [1, 0]], oneway="-1"), feature([[1, 0], [2, 0]]))
    net = wayfare.read(path)
    assert cost(net, (2, 0), (0, 0)) == pytest.approx(2 * KM)
    for closed, start, end in ((net, (0, 0), (1, 0)), (wayfare.read(path, one_way=True), (2, 0), (1, 0))):
        with pytest.raises(wayfare.NoRoute):
            cost(closed, start, end)


def test_a_direction_in_unknown_codes_is_not_passed_over_in_silence(geojson):
    with pytest.warns(wayfare.WayfareWarning, match="'dir' was not used"):
        wayfare.read(geojson(feature([[0, 0], [1, 0]], dir="X")))


def test_named_ends_are_the_places_and_the_lines_give_their_shapes(geojson):
    drawn_backwards = feature([[2, 0], [1, 0]], source="B", target="C")
    in_parts = feature([[[0.5, 0], [1, 0]], [[0, 0], [0.5, 0]]], "MultiLineString", source="A", target="B")
    net = wayfare.read(
        geojson(in_parts, drawn_backwards, feature(None, source="C", target="A")), cost="km", one_way=True
    )
    assert wayfare.route(net, "A", "C").cost == pytest.approx(2 * KM)
    assert [net.links.shapes.line(link)[0].tolist() for link in (1, 2)] == [[1, 2], [2, 0]]


def test_the_frames_of_osmnx():
    """A two-way street has a row for each direction, and the nodes have projected x and y."""
    points = shapely.points([500_000, 501_000], [0, 0])
    nodes = geopandas.GeoDataFrame({"osmid": [7, 8], "x": [500_000, 501_000], "y": 0}, geometry=points, crs=32631)
    columns = {"u": [7, 8], "v": [8, 7], "key": 0, "oneway": False, "reversed": [False, True], "length": [9, 4]}
    edges = geopandas.GeoDataFrame(columns, geometry=[shapely.LineString(points)] * 2, crs=32631)
    net = wayfare.read(edges.set_index(["u", "v", "key"]), places=nodes.set_index("osmid"))
    assert (wayfare.route(net, 7, 8).cost, wayfare.route(net, 8, 7).cost) == (9, 4)
    assert net.places.x[0] == pytest.approx(3)
    assert net.links.shapes.line(1)[0].tolist() == net.places.x[::-1].tolist()


def test_house_numbers_and_cross_streets_are_no_ends(geojson):
    numbered = [feature([[x, 0], [x + 1, 0]], from_addr=100 * x, to_addr=100 * x + 98) for x in range(3)]
    assert cost(wayfare.read(geojson(*numbered)), (0, 0), (3, 0)) == pytest.approx(3 * KM)
    parallel = geojson(*(feature([[0, y], [1, y]], **{"from": "Mill Lane", "to": "Quay"}) for y in range(3)))
    with pytest.warns(wayfare.WayfareWarning, match="do not name where lines meet"):
        assert len(wayfare.read(parallel).places) == 6
    assert len(wayfare.read(parallel, columns={"from": "from", "to": "to"}, cost="km").places) == 2


def test_points_among_the_lines_name_their_junctions(geojson):
    stations = feature([0, 0], "Point", name="Ash"), feature([2, 0], "Point", name="Oak")
    net = wayfare.read(geojson(*stations, feature([[0, 0], [2, 0]])))
    assert wayfare.route(net, "Oak", "Ash").cost == pytest.approx(2 * KM)


def test_a_layer_of_points_gives_stops_and_places_along_the_lines(geojson):
    lines = geojson(feature([[0, 0], [4, 0]]))
    address = {"address1": "Quay", "address2": "Old town"}
    ash, oak = (feature([x, 0.0001], "Point", name=name, **address) for x, name in ((1, "Ash"), (3, "Oak")))
    points = geojson(ash, oak, name="points.geojson")
    assert wayfare.route(wayfare.read(lines, places=points), "Oak", "Ash").cost == pytest.approx(2 * KM, rel=1e-4)
    assert wayfare.tour(wayfare.read(points)).cost == pytest.approx(2 * KM)


def test_the_sea_lanes(data):
    """The lengths are those of NetworkX on a graph of all the points of the layer, between two of its junctions."""
    path = data / "sea-lanes" / "marnet_plus_100km.gpkg"
    no_arctic = wayfare.read(path, where=["pass != northeast", "pass != northwest"], blanks="keep")
    rotterdam, shanghai, los_angeles = (4.0586255, 52.198584), (121.485, 31.24), (-118.330938, 33.643672)
    assert cost(no_arctic, rotterdam, shanghai) == pytest.approx(19683.266)
    assert cost(no_arctic.where("pass != suez", blanks="keep"), rotterdam, shanghai) == pytest.approx(25245.098)
    assert cost(no_arctic, shanghai, los_angeles) == pytest.approx(10903.726)


def test_a_layer_of_points_is_a_table_of_places(geojson):
    points = geojson(feature([0, 0], "Point", name="A"), feature([1, 0, 99], "Point", name="B"))
    as_wkt = [{"name": "A", "WKT": "POINT (0 0)"}, {"name": "B", "WKT": "POINT (1 0)"}]
    for places in (points, as_wkt):
        net = wayfare.read([("A", "B")], places=places, cost="km", one_way=True)
        assert wayfare.route(net, "A", "B").cost == pytest.approx(KM)


@pytest.fixture(scope="module")
def roads():
    """Made up, on the British National Grid."""
    lines = [shapely.LineString([(x, 300_000), (x + 1000, 300_000)]) for x in (400_000, 401_000)]
    return geopandas.GeoDataFrame({"name": ["Côte", "Quay"], "minutes": [2, 3]}, geometry=lines, crs=27700)


def saved_as(kind, roads, folder):
    if kind == "frame":
        return roads
    if kind in ("wkt", "wkb"):
        wkb = shapely.to_wkb(shapely.set_srid(roads.geometry.array, 27700), hex=True, include_srid=True)
        cells = wkb if kind == "wkb" else "SRID=27700;" + roads.geometry.to_wkt()
        roads.drop(columns="geometry").assign(the_geom=cells).to_csv(folder / "roads.csv", index=False)
        return folder / "roads.csv"
    if kind == "parquet":
        roads.to_parquet(folder / "roads.parquet")
        return folder / "roads.parquet"
    path = folder / f"roads.{'shp' if kind in ('zip', 'folder') else kind}"
    roads.to_file(path)
    if kind == "zip":
        parts = list(folder.iterdir())
        with zipfile.ZipFile(folder / "roads.zip", "w") as archive:
            for part in parts:
                archive.write(part, f"data/{part.name.upper()}")
    return {"zip": folder / "roads.zip", "folder": folder}.get(kind, path)


@pytest.mark.parametrize("kind", ["frame", "geojson", "gpkg", "fgb", "shp", "zip", "folder", "wkt", "wkb", "parquet"])
def test_every_source_gives_the_same_network(roads, tmp_path, kind):
    net = wayfare.read(saved_as(kind, roads, tmp_path))
    to_degrees = pyproj.Transformer.from_crs(27700, 4326, always_xy=True).transform
    trip = wayfare.route(net, junction(*to_degrees(402_000, 300_000)), junction(*to_degrees(400_000, 300_000)))
    assert trip.cost == pytest.approx(2, rel=0.005)
    assert trip.totals["minutes"] == 5
    assert len(net.where("name = Côte").links) == 1


def test_one_of_several_layers_must_be_chosen(roads, tmp_path):
    path = tmp_path / "town.gpkg"
    roads.to_file(path, layer="roads")
    roads.set_geometry(roads.centroid).to_file(path, layer="signs")
    assert len(wayfare.read(path).links) == 2
    roads[:1].to_file(path, layer="paths")
    with pytest.raises(wayfare.InputError, match="the layers 'roads' and 'paths'"):
        wayfare.read(path)
    assert len(wayfare.read(path, layer="Paths").links) == 1


def test_without_a_stated_system_the_assumption_is_told(write):
    path = write('Roads,2030\nWKT,name\n"LINESTRING (400000 300000, 400300 300400)",Quay\n')
    with pytest.warns(wayfare.WayfareWarning, match="taken as those of a plane"):
        assert wayfare.route(wayfare.read(path), "400000.0 300000.0", "400300.0 300400.0").cost == 500
    net = wayfare.read(path, crs="EPSG:27700")
    assert wayfare.route(net, net.places[0], net.places[1]).cost == pytest.approx(0.5, rel=0.005)


def test_named_ends_need_no_extra(geojson, write, monkeypatch):
    for module in ("shapely", "pyproj", "pyogrio"):
        monkeypatch.setitem(sys.modules, module, None)
    table = write('from,to,cost,geometry\nA,B,4,"LINESTRING (0 0, 1 1)"\n')
    for path in (table, geojson(feature([[0, 0], [1, 1]], source="A", target="B", cost=4))):
        assert wayfare.route(wayfare.read(path, one_way=True), "A", "B").cost == 4
    with pytest.raises(ImportError, match=r"wayfare\[maps\]"):
        wayfare.read(geojson(feature([[0, 0], [1, 1]])))


@pytest.mark.parametrize(
    ("features", "options", "message"),
    [
        ([feature([[0, 0], [1, 1]]), feature([[0, 0], ["x", 1]])], {}, "row 2.*coordinates that fit"),
        ([feature([[0, 0], [None, 1]])], {}, "row 1.*no number"),
        ([feature([[35, 139], [35, 140]])], {}, "longitude must come before latitude"),
        ([feature([[400_000, 300_000], [401_000, 300_000]])], {}, "name their system"),
        ([feature([[[0, 0], [1, 0], [1, 1], [0, 0]]], "Polygon")], {}, "areas are not read"),
        ([feature([[0, 0], [1, 1]])], {"crs": "EPSG:0"}, "no known coordinate system"),
        ([feature([[0, 0], [1, 1]])], {"join_within": -1}, "0 or more"),
        ([feature([[0, 0], [1, 1]])], {"layer": "roads"}, "only one layer"),
    ],
)
def test_bad_layers(geojson, features, options, message):
    with pytest.raises(wayfare.InputError, match=message):
        wayfare.read(geojson(*features), **options)


@pytest.mark.parametrize(("kind", "damaged"), [("gpkg", "gpkg"), ("shp", "shp"), ("shp", "dbf")])
def test_a_cut_file_is_refused(roads, tmp_path, kind, damaged):
    path = saved_as(kind, roads, tmp_path)
    part = path.with_suffix(f".{damaged}")
    part.write_bytes(part.read_bytes()[: -20 if kind == "shp" else 20_000])
    with pytest.raises(wayfare.InputError, match="cut short"):
        wayfare.read(path)


def test_the_options_of_a_layer_apply_to_nothing_else():
    with pytest.raises(wayfare.InputError, match="only to a GIS layer"):
        wayfare.read([("A", "B", 1)], join_within=5)


def test_a_tolerance_that_joins_everything_meets_a_limit(geojson):
    path = geojson(*(feature([[x, 0], [x, 1]]) for x in range(20)))
    with limits.replaced({limits.NEAR_LINES: 100}), pytest.raises(wayfare.LimitExceeded):
        wayfare.read(path, join_within=1e7)
