"""What tags mean to each profile."""

import math

import pytest

import wayfare
from tests.support.streets import metres, node, streets, way
from wayfare.readers.formats.osm import rules, values
from wayfare.readers.formats.osm.profile import read_profile

PROFILES = {name: read_profile(name) for name in ("car", "bike", "foot")}
ARROWS = {(True, True): "<>", (True, False): ">", (False, True): "<", (False, False): "x"}


def tags_of(text):
    return {"highway": "residential"} | dict(tag.split("=") for tag in text.split())


def speeds(profile, text):
    """With only the keys that the reader keeps, so that one which it forgot shows."""
    tags = {key: value for key, value in tags_of(text).items() if key in rules.way_keys(PROFILES[profile])}
    return [rules.speed(PROFILES[profile], tags, direction) for direction in rules.DIRECTIONS]


@pytest.mark.parametrize(
    ("tags", "car_bike_foot"),
    [
        ("", "<> <> <>"),
        ("access=no", "x x x"),
        ("access=private foot=permissive", "x x <>"),
        ("access=no motor_vehicle=yes", "<> x x"),
        ("access=yes vehicle=no", "x x <>"),
        ("vehicle=no motorcar=destination", "<> x <>"),
        ("motor_vehicle=yes motorcar=no", "x <> <>"),
        ("motor_vehicle=agricultural;forestry", "x <> <>"),
        ("motor_vehicle=agricultural;delivery", "<> <> <>"),
        ("access=no motorcar=unknown", "x x x"),
        ("hgv=no", "<> <> <>"),
        ("highway=footway access=yes", "x <> <>"),
        ("highway=footway bicycle=no", "x x <>"),
        ("highway=track", "x <> <>"),
        ("highway=track motor_vehicle=yes", "<> <> <>"),
        ("highway=construction motor_vehicle=yes foot=yes", "x x x"),
        ("highway=trunk", "<> x x"),
        ("highway=trunk sidewalk=left", "<> x <>"),
        ("highway=trunk cycleway:right=lane bicycle=no", "<> x x"),
        ("highway=primary motorroad=yes", "<> x x"),
        ("highway=trunk motorroad=yes bicycle=yes", "<> <> x"),
        ("smoothness=impassable motorcar=yes", "x x <>"),
        ("maxheight=1.5", "x <> <>"),
        ("maxheight=default maxweight=3.5", "<> <> <>"),
        ("oneway=yes", "> > <>"),
        ("oneway=true", "> > <>"),
        ("oneway=-1", "< < <>"),
        ("oneway=reversible", "x x <>"),
        ("oneway=alternating", "<> <> <>"),
        ("junction=roundabout", "> > <>"),
        ("junction=circular", "> > <>"),
        ("junction=roundabout oneway=no", "<> <> <>"),
        ("highway=motorway", "> x x"),
        ("highway=motorway oneway=no", "<> x x"),
        ("oneway=yes oneway:bicycle=no", "> <> <>"),
        ("oneway=yes oneway:bus=no", "> > <>"),
        ("oneway=yes cycleway=opposite_lane", "> <> <>"),
        ("oneway=yes cycleway:left=lane cycleway:left:oneway=-1", "> <> <>"),
        ("oneway=yes cycleway:right=lane cycleway:right:oneway=yes", "> > <>"),
        ("oneway=yes bicycle:backward=yes", "> <> <>"),
        ("oneway:motor_vehicle=yes", "> <> <>"),
        ("oneway:foot=yes", "<> <> >"),
        ("motor_vehicle:forward=no", "< <> <>"),
        ("route=ferry motor_vehicle=no", "x <> <>"),
    ],
)
def test_who_may_go_which_way(tags, car_bike_foot):
    found = [ARROWS[tuple(kmh > 0 for kmh in speeds(profile, tags))] for profile in PROFILES]
    assert found == car_bike_foot.split()


@pytest.mark.parametrize(
    ("profile", "tags", "expected"),
    [
        ("car", "", [24, 24]),
        ("car", "maxspeed=50", [40, 40]),
        ("car", "maxspeed=50 maxspeed:backward=30", [40, 24]),
        ("car", "maxspeed=signals maxspeed:type=DE:urban", [40, 40]),
        ("car", "maxspeed=0", [24, 24]),
        ("car", "maxspeed=50 maxspeed:hgv=10", [40, 40]),
        ("car", "maxspeed=50 surface=cobblestone", [25, 25]),
        ("car", "highway=motorway maxspeed=none", [95, 0]),
        ("car", "maxspeed=999", [120, 120]),
        ("bike", "maxspeed=50", [15, 15]),
        ("bike", "maxspeed=walk", [6, 6]),
        ("bike", "bicycle=dismount", [4, 4]),
        ("bike", "highway=footway", [4, 4]),
        ("bike", "highway=footway bicycle=yes", [10, 10]),
    ],
)
def test_speeds(profile, tags, expected):
    assert speeds(profile, tags) == pytest.approx(expected)


@pytest.mark.parametrize(
    ("spellings", "kmh"),
    [
        (["50", "50.0", "50,0", "50 km/h", "50kmh", "50 KPH", "RU:urban", "70;50", "70|50|", "PT:zone:50"], 50),
        (["30 mph", "30mph", "30 MPH", "GB:zone30", "GB:nsl_restricted"], 48.28032),
        (["10 knots"], 18.52),
        (["none"], math.inf),
        (["", "0", "-5", "signals", "fast", "50 apples", "XX:other", "1e3", "nan"], None),
    ],
)
def test_speed_limits_in_any_spelling(spellings, kmh):
    assert [values.speed_limit(spelling) for spelling in spellings] == [pytest.approx(kmh)] * len(spellings)


def test_sizes_in_metres_and_feet():
    sizes = [values.size_limit(spelling) for spelling in ("2.1", "2,1 m", "6'6\"", "7'", "3500 kg", "default")]
    assert sizes == pytest.approx([2.1, 2.1, 1.9812, 2.1336, 3.5, None])


@pytest.mark.parametrize(
    ("tags", "stopped"),
    [
        ({"barrier": "bollard"}, ["car"]),
        ({"barrier": "bollard", "motor_vehicle": "yes"}, []),
        ({"barrier": "gate"}, []),
        ({"barrier": "gate", "access": "private", "foot": "yes"}, ["car", "bike"]),
        ({"barrier": "gate", "locked": "yes"}, ["car", "bike", "foot"]),
        ({"barrier": "height_restrictor", "maxheight": "1.6"}, ["car"]),
        ({"barrier": "stile"}, ["car", "bike"]),
        ({"highway": "crossing", "bicycle": "no"}, []),
    ],
)
def test_barriers(tags, stopped):
    assert [name for name, profile in PROFILES.items() if rules.blocks(profile, tags)] == stopped


def test_a_barrier_is_reached_from_each_side_and_never_passed():
    net = streets(node(12, barrier="bollard"), way(1, [11, 12, 13]))
    assert [metres(net, *ends) for ends in ((11, "12/1"), (13, "12/2"), (11, 13))] == [100, 100, None]


def test_a_street_has_a_link_each_way_where_its_speeds_differ():
    net = streets(way(1, [11, 12, 13], maxspeed__forward="75", maxspeed__backward="15"))
    assert [wayfare.route(net, *ends).cost for ends in ((11, 13), (13, 11))] == pytest.approx([0.2, 1], abs=1e-3)


def test_a_ferry_takes_its_duration_spread_over_its_length():
    net = streets(way(1, [11, 12, 15], route="ferry", duration="0:40"), way(2, [12, 22]))
    assert [wayfare.route(net, 11, end).cost for end in (12, 15)] == pytest.approx([10, 40], abs=1e-2)
    assert len(net.where("highway != ferry").links) == 1


def test_signals_are_waited_for_once_at_a_junction_or_between():
    roads = way(1, [11, 12, 13, 14]), way(2, [13, 23])
    signals = node(12, highway="traffic_signals"), node(13, highway="traffic_signals")
    without, waiting = (wayfare.route(streets(*roads, *extra), 11, 14).cost for extra in ((), signals))
    assert 60 * (waiting - without) == pytest.approx(10, abs=0.01)
