"""Direction, as tools write it."""

import io

import pytest

import wayfare
from wayfare.errors import collecting_warnings


def links_of(content, **options):
    net = wayfare.read(io.StringIO(content), **options)
    return {f"{tail}{head}": data["cost"] for tail, head, data in net.to_networkx().edges(data=True)}


@pytest.mark.parametrize(
    ("header", "forward", "both", "backward"),
    [
        ("oneway", "yes", "", "-1"),
        ("oneway", "F", "B", "T"),
        ("ONEWAY", "FT", "", "TF"),
        ("one_way", "1", "2", "-1"),
        ("direction", "1", "0", "-1"),
        ("direction", "forward", "both", "reverse"),
    ],
)
def test_codes(header, forward, both, backward):
    content = f"u,v,length,{header}\nA,B,1,{forward}\nB,C,2,{both}\nC,D,3,{backward}\n"
    assert links_of(content) == {"AB": 1, "BC": 2, "CB": 2, "DC": 3}
    assert links_of(content, one_way=True) == {"AB": 1, "BC": 2, "CD": 3}
    assert len(links_of(content, two_way=True)) == 6


def test_words_tell_the_direction_under_any_header():
    content = "Origen,Destino,km,Uso\nA,B,1,Bidireccional\nB,C,2,Unidireccional\n"
    assert links_of(content) == {"AB": 1, "BA": 1, "BC": 2}


def test_a_roundabout_is_one_way():
    content = "u,v,length,oneway,junction\nA,B,1,,roundabout\nB,C,2,,\nC,D,3,yes,\n"
    assert set(links_of(content)) == {"AB", "BC", "CB", "CD"}


def test_a_row_for_each_way_is_read_as_written():
    assert links_of("u,v,minutes,oneway\nA,B,9,False\nB,A,3,False\nB,C,1,True\n") == {"AB": 9, "BA": 3, "BC": 1}


PGROUTING = "source,target,cost,reverse_cost\nA,B,4,6\nB,C,2,-1\nC,D,-1,5\nD,E,-1,-1\n"


def test_a_reverse_cost():
    assert links_of(PGROUTING) == {"AB": 4, "BA": 6, "BC": 2, "DC": 5}
    assert links_of(PGROUTING, one_way=True) == {"AB": 4, "BC": 2}
    assert links_of(PGROUTING, two_way=True) == {"AB": 4, "BA": 6, "BC": 2, "CB": 2, "CD": 5, "DC": 5}
    assert wayfare.route(wayfare.read(io.StringIO(PGROUTING)), "D", "C").legs[0].row == 4


@pytest.mark.parametrize("cost", [None, "time", "time_ab"])
def test_aequilibrae(cost):
    content = (
        "a_node,b_node,direction,time_ab,time_ba,capacity_ab,capacity_ba\n"
        "A,B,0,4,6,900,900\nB,C,1,2,,900,\nC,D,-1,,5,,900\n"
    )
    assert links_of(content, cost=cost) == {"AB": 4, "BA": 6, "BC": 2, "DC": 5}


def test_as_written_holds_for_a_saved_network(tmp_path):
    wayfare.prepare(wayfare.read([("A", "B", 1)], two_way=True)).save(tmp_path / "net.wayfare")
    with pytest.raises(wayfare.NoRoute):
        wayfare.route(wayfare.read(tmp_path / "net.wayfare", one_way=True), "B", "A")


def test_two_way_is_advised_only_where_it_gives_a_route():
    there_and_back = [(a, b, 1) for a, b in "AB BA BC CB CD DC DE ED XY YX".split()]
    net = wayfare.read([*there_and_back, ("E", "F", 1)])
    with collecting_warnings() as caught:
        with pytest.raises(wayfare.NoRoute, match="two_way"):
            wayfare.route(net, "F", "A")
        with pytest.raises(wayfare.NoRoute) as apart:
            wayfare.route(net, "A", "X")
    assert "two_way" not in str(apart.value)
    assert not caught
