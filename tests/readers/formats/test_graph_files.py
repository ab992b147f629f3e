"""GML, GEXF, Pajek, Matrix Market, TNTP and GMNS, and the formats that are refused by name."""

import sys

import networkx
import numpy as np
import pytest
import scipy.io
import scipy.sparse

import wayfare
from wayfare import limits


def cost(net, start, end):
    try:
        return wayfare.route(net, start, end).cost
    except wayfare.NoRoute:
        return None


def seeded_graph(kind):
    """Its nodes are numbers that differ from their positions, and some of its edges are parallel."""
    random = np.random.default_rng(5)
    graph = kind()
    for tail, head, weight in random.integers(1, 9, (20, 3)).tolist():
        graph.add_edge(str(tail), str(head), weight=weight / 4)
    return graph


@pytest.mark.parametrize("kind", [networkx.MultiGraph, networkx.MultiDiGraph])
@pytest.mark.parametrize("save", [networkx.write_gml, networkx.write_gexf, networkx.write_pajek])
def test_what_networkx_writes_has_its_distances(tmp_path, kind, save):
    graph = seeded_graph(kind)
    save(graph, tmp_path / "graph")
    net = wayfare.read(tmp_path / "graph")
    for start, lengths in networkx.all_pairs_dijkstra_path_length(graph):
        assert {end: cost(net, start, end) for end in graph} == {end: lengths.get(end) for end in graph}


@pytest.mark.parametrize("symmetry", ["general", "symmetric"])
@pytest.mark.parametrize("layout", [np.array, scipy.sparse.coo_array])
def test_what_scipy_writes_has_its_distances(tmp_path, layout, symmetry):
    costs = np.random.default_rng(2).integers(1, 30, (5, 5))
    costs = costs + costs.T if symmetry == "symmetric" else costs
    scipy.io.mmwrite(tmp_path / "costs.mtx", layout(costs), symmetry=symmetry)
    found = wayfare.matrix(wayfare.read(tmp_path / "costs.mtx"), range(1, 6), range(1, 6))
    assert np.asarray(found).tolist() == scipy.sparse.csgraph.shortest_path(costs).tolist()


def test_gml_may_have_parallel_edges_and_exponents(write):
    nodes = 'node [ id 1 label "K&#246;ln" ] node [ id 2 label "Bonn [old]" graphics [ x 1 y 2 ] ]'
    edges = "edge [ source 1 target 2 value 1 ] edge [ source 1 target 2 value 2e-1 ]"
    net = wayfare.read(write(f'Creator "me"\ngraph [ directed 1 {nodes} {edges} ]'))
    assert (cost(net, "Köln", "Bonn [old]"), cost(net, 2, 1)) == (0.2, None)


def test_gml_names_its_extra(write, monkeypatch):
    monkeypatch.setitem(sys.modules, "networkx", None)
    with pytest.raises(ImportError, match=r"wayfare\[graphs\]"):
        wayfare.read(write("graph [ ]"))


def test_gexf_has_defaults_and_a_direction_for_each_edge(write):
    path = write("""<gexf xmlns="http://gexf.net/1.3"><graph defaultedgetype="directed">
    <attributes class="edge"><attribute id="0" title="toll"><default>5</default></attribute></attributes>
    <nodes><node id="a" label="Ash"/><node id="b"/><node id="c"/></nodes>
    <edges><edge source="a" target="b" weight="3"/>
    <edge source="c" target="b" type="undirected"><attvalues><attvalue for="0" value="2"/></attvalues></edge></edges>
    </graph></gexf>""")
    net = wayfare.read(path, cost="weight")
    assert wayfare.route(net, "Ash", "c").totals == {"weight": 4, "toll": 7}
    assert cost(net, "b", "a") is None


@pytest.mark.parametrize(
    ("links", "there", "back"),
    [
        ("*Arcs\n1 2 4 c Blue\n*Edges\n3 2 c Red", 5, None),
        ("*Arcslist\n1 2\n2 1 3\n*Edgeslist\n", 2, None),
        ("*Edgeslist\n2 1 3", 2, 2),
        ("*Matrix\n0 2.5 0\n0 0 10\n1 0 0", 12.5, 1),
        ('*Edges :1 "bus"\n1 2 4\n*Edges :2 "tram"\n2 3 1\n*Partition zones\n*Vertices 3\n1\n1\n2', 5, 5),
    ],
)
def test_pajek_sections(write, links, there, back):
    net = wayfare.read(write(f'% made up\n*Network town\n*Vertices 3\n1 "St Anne\'s" 0.1 0.2\n{links}\n'))
    assert (cost(net, "St Anne's", 3), cost(net, 3, 1)) == (there, back)


TNTP = """<NUMBER OF ZONES> 2\n<FIRST THRU NODE> 3\n<NUMBER OF LINKS> 4\n<END OF METADATA>
~ \tInit node \tTerm node \tCapacity \tLength \tFree Flow Time \t;
\t1\t2\t900\t1\t1\t;\n\t2\t4\t900\t1\t1;\n\t1\t3\t900\t1\t2.5\t;\n\t3\t4\t900\t1\t3\t;\n"""


def test_tntp_has_zones_and_its_nodes_beside_it(write):
    write("Node\tX\tY\t;\n1\t0\t0\t;\n2\t1\t1\t;\n4\t5\t0\t;\n", "town_node.tntp")
    net = wayfare.read(write(TNTP, "town_net.tntp"))
    assert [cost(net, *ends) for ends in ((1, 4), (1, 2), (2, 4), (4, 1))] == [5.5, 1, 1, None]
    assert net.places.x[2] == 5


def test_a_tntp_file_that_is_cut_short_says_so(write):
    with pytest.warns(wayfare.WayfareWarning, match="declares 4 links, and holds 3"):
        wayfare.read(write(TNTP.rpartition("\t3\t4")[0]))


def test_a_blank_between_two_tabs_is_a_blank_cell(write):
    with pytest.raises(wayfare.InputError, match="row 8, column 'Length'"):
        wayfare.read(write(TNTP.replace("900\t1\t2.5", "900\t\t2.5")), cost="Length")


def test_a_gmns_group_stands_for_any_of_its_uses(write, tmp_path):
    write('use_group,uses\nAuto,"car,truck"\nmotor,"auto,bus"\n', "use_group.csv")
    write("from_node_id,to_node_id,directed,length,allowed_uses\n1,2,1,1,car\n2,3,1,1,bus\n1,3,1,9,auto\n", "link.csv")
    wayfare.read(tmp_path).save(tmp_path / "net.wayfare")
    net = wayfare.read(tmp_path / "net.wayfare")
    assert [wayfare.route(net, 1, 3, modes=modes).cost for modes in ("Motor", "auto", "truck")] == [2, 9, 9]


@pytest.mark.filterwarnings("error")
def test_the_dir_flag_of_gmns_is_no_direction(write, tmp_path):
    write("from_node_id,to_node_id,directed,dir_flag,length\n1,2,,1,3\n2,1,,-1,4\n", "link.csv")
    assert cost(wayfare.read(tmp_path), 2, 1) == 4


MATRIX = "%%MatrixMarket matrix coordinate real general\n"


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (MATRIX + "2 2 1\n1 3 5\n", "row 3.*from 1 to 2"),
        (MATRIX + "2 2 2\n1 2 5\n", "calls for 2 entries"),
        (MATRIX + "2 3 1\n1 2 5\n", "square"),
        (MATRIX + "2 2 2\n1 2 5\n2 1\n", "row 4.*expected 3 values"),
        (MATRIX.replace("real", "complex") + "2 2 1\n1 2 5 5\n", "only a real"),
        ("*Vertices 2\n*Arcs\n1 3\n", "row 3.*from 1 to 2"),
        ("*Vertices 2\n*Matrix\n0 1 1\n", "2 by 2"),
        ("*Network a\n*Vertices 2\n*Arcs\n1 2\n*Network b\n*Vertices 2\n", "several networks"),
        ("graph [ node [ id 1 ]\nedge [ source 1 target 2 ] ]", "broken GML.*undefined target"),
        ("graph [ node [ id 1 ] ]\ngraph [ node [ id 1 ] ]", "more than one graph"),
        ('<!DOCTYPE gexf [<!ENTITY a "b">]><gexf/>', "entities"),
        ("<NUMBER OF ZONES> 2\n<END OF METADATA>\nOrigin 1\n 2 : 5.0;\n", "table of trips"),
    ],
)
def test_bad_files(write, content, message):
    with pytest.raises(wayfare.InputError, match=message):
        wayfare.read(write(content))


@pytest.mark.parametrize(
    "content",
    [
        MATRIX + "2000000000 2000000000 1\n1 2 5\n",
        "*Vertices 2000000000\n*Arcs\n1 2\n",
        "graph [" + " a [" * 99,
        "<gexf>" + "<a>" * 99,
    ],
)
def test_limits(write, content):
    with limits.replaced({limits.NESTING: 50}), pytest.raises(wayfare.LimitExceeded):
        wayfare.read(write(content))


@pytest.mark.parametrize(
    ("content", "name"),
    [
        ('/* roads */ strict graph "a b"\n{ a -- b }', "DOT.*gv2gml"),
        ("%PDF-1.7\n1 0 obj", "PDF"),
        ('<?xml version="1.0"?>\n<Project xmlns="http://schemas.microsoft.com/project"/>', "MS Project.*Save As"),
        (b"\xd0\xcf\x11\xe0".ljust(512, b"\0") + "TBkndTask".encode("utf-16-le").ljust(128, b"\0"), "MS Project"),
        ("MPX,Microsoft Project for Windows,4.0,ANSI\n", "MS Project"),
        ('<?xml version="1.0"?><APIBusinessObjects/>', "Primavera"),
        ('<kml xmlns="http://www.opengis.net/kml/2.2"/>', "KML.*ogr2ogr"),
        ("<!DOCTYPE html>\n<html><table>", "web page"),
        (b"SQLite format 3\0", "SQLite"),
        (b"\x89PNG\r\n\x1a\n", "picture"),
        ("version https://git-lfs.github.com/spec/v1\n", "git lfs pull"),
    ],
)
def test_a_format_that_is_not_read_is_named(write, content, name):
    with pytest.raises(wayfare.InputError, match=name):
        wayfare.read(write(content))
