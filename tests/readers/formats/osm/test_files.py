"""Extracts as they come: packed, clipped, unsorted, edited and damaged."""

import bz2
import gzip
import io
import random
import sys

import pytest

import wayfare
from tests.support.streets import as_pbf, document, metres, node, position, restriction, streets, way

TOWN = document(
    node(23, barrier="bollard"),
    way(1, [11, 12, 13], name="Smith, Jones & 50%=½ Street"),
    way(2, [13, 23, 33]),
    way(3, [13, 14]),
    way(4, [14, 34, 33], oneway="yes"),
    way(5, [11, 31, 33]),
    restriction(1, 5, 11, 1, restriction="no_left_turn"),
)


def contents(net):
    links = net.links
    ends = zip(net.places.show(links.tail), net.places.show(links.head), net.cost.links.tolist(), strict=True)
    return list(ends), list(links.turns), links.shapes.x.tolist(), links.attributes.columns["name"].to_pylist()


def shuffled(xml):
    first, second, *elements, last = xml.splitlines()
    random.Random(1).shuffle(elements)
    return "\n".join([first, second, *elements, last])


def test_every_packing_and_order_gives_the_same_network(write, tmp_path):
    expected = contents(wayfare.read(write(TOWN, "town.osm")))
    assert expected[1]
    assert expected[3][0] == "Smith, Jones & 50%=½ Street"
    files = [
        write(gzip.compress(TOWN.encode()), "town.osm.gz"),
        write(bz2.compress(TOWN.encode()), "town.osm.bz2"),
        write(TOWN, "wide.osm", "utf-16"),
        write(shuffled(TOWN), "no-extension"),
        as_pbf(TOWN, tmp_path / "town.osm.pbf"),
        as_pbf(shuffled(TOWN), tmp_path / "unsorted.osm.pbf"),
        io.BytesIO((tmp_path / "town.osm.pbf").read_bytes()),
    ]
    for file in files:
        assert contents(wayfare.read(file)) == expected


def test_shape_points_are_no_places_and_roads_that_only_cross_do_not_meet():
    net = streets(way(1, [21, 22, 22, 24, 25]), way(2, [13, 33], bridge="yes"))
    assert sorted(net.places) == ["13", "21", "25", "33"]
    assert list(zip(*net.links.shapes.line(0), strict=True)) == [position(each)[::-1] for each in (21, 22, 24, 25)]
    assert (metres(net, 21, 25), metres(net, 21, 13)) == (400, None)


def test_a_way_that_meets_itself_has_a_junction_there():
    net = streets(way(1, [11, 12, 13, 23, 22, 12]), way(2, [11, 21]))
    assert metres(net, 21, 12) == 200
    assert len(net.links) == 3


def test_a_way_is_cut_where_its_nodes_are_missing():
    net = streets(way(1, [11, 12, 999, 13, 14, 998, 15]))
    assert (metres(net, 11, 12), metres(net, 13, 14), metres(net, 11, 14)) == (100, 100, None)
    assert any("cut 1 way" in note for note in net.notes)


def test_an_editor_s_new_and_deleted_elements(write, tmp_path):
    new = node(-25), way(-1, [11, -25, 15])
    assert metres(wayfare.read(as_pbf(document(*new), tmp_path / "new.osm.pbf")), 11, 15) == 512
    for mark in ("action='delete'", 'visible="false"'):
        gone = way(2, [11, 15]).replace("<way", f"<way {mark}")
        turn = restriction(1, -1, 15, 3, restriction="no_left_turn").replace("<relation", f"<relation {mark}")
        net = streets(*new, gone, way(3, [15, 14]), turn)
        assert metres(net, 11, 14) == 612


def test_the_newest_version_of_an_element_holds():
    newer = way(1, [11, 21, 22, 12]).replace("<way", '<way version="2"')
    assert metres(streets(newer, way(1, [11, 12]).replace("<way", '<way version="1"'), newer), 11, 12) == 300


def test_ways_that_carry_their_own_locations(write):
    refs = "".join('<nd ref="{}" lat="{}" lon="{}"/>'.format(each, *position(each)) for each in (11, 12, 22))
    xml = f'<osm version="0.6"><way id="1">{refs}<tag k="highway" v="primary"/></way></osm>'
    assert metres(wayfare.read(write(xml, "overpass.osm")), 11, 22) == 200


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (TOWN[:-200], "cut short or damaged"),
        (TOWN.replace('lat="0.0000000"', 'lat="north"'), "cut short or damaged"),
        (TOWN.replace('ref="13"', 'ref="x"'), "cut short or damaged"),
        (document(), "has no roads"),
        (document(way(1, [901, 902])), "lacks the nodes of its roads"),
        (document(way(1, [11, 12], highway="steps")), "try --profile bike or --profile foot"),
        ('<osmChange version="0.6"></osmChange>', "list of changes"),
    ],
    ids=range(7),
)
def test_bad_files_get_one_message(cli, write, content, message):
    done = cli("info", write(content, "town.osm"))
    assert (done.code, done.err.count("\n")) == (2, 1)
    assert "town.osm" in done.err
    assert message in done.err


def test_a_pbf_file_that_is_cut_or_damaged_is_refused(write, tmp_path):
    data = as_pbf(TOWN, tmp_path / "whole.osm.pbf").read_bytes()
    last_block = data.rindex(b"\n\x07OSMData") - 4
    cuts = [data[:length] for length in (3, 20, len(data) // 2, last_block + 9, len(data) - 1)]
    for damaged in [*cuts, data[:-20] + bytes(20), b"x" + data]:
        with pytest.raises(wayfare.InputError, match="damaged"):
            wayfare.read(write(damaged, "town.osm.pbf"))


def test_an_extract_is_no_table_of_places(write):
    with pytest.raises(wayfare.InputError, match="give it as the network"):
        wayfare.read([("A", "B", 1)], places=write(TOWN, "town.osm"))


def test_without_osmium_the_message_names_the_extra(monkeypatch):
    monkeypatch.setitem(sys.modules, "osmium", None)
    with pytest.raises(wayfare.MissingExtra, match=r"wayfare\[maps\]"):
        streets(way(1, [11, 12]))
