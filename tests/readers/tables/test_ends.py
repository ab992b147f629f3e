"""The ends of the links are told from the values, whatever the headers are."""

import json

import pytest

import wayfare
from wayfare.errors import collecting_warnings

ROWS = [("Ash", "Elm", 4), ("Elm", "Oak", 3), ("Oak", "Yew", 1), ("Ash", "Oak", 9)]
IDS = {"Ash": 11, "Elm": 12, "Oak": 13, "Yew": 14}


def table(header, row):
    lines = [row.format(n=n, a=a, b=b, i=IDS[a], j=IDS[b], cost=cost) for n, (a, b, cost) in enumerate(ROWS, 1)]
    return "\n".join([header, *lines]).strip() + "\n"


SHAPES = {
    "numbered headers": table("city1,city2,km", "{a},{b},{cost}"),
    "unknown words": table("Lähtö,Määränpää,Matka", "{a},{b},{cost}"),
    "the end first": table("Destination,Lähtö,Matka", "{b},{a},{cost}"),
    "single letters": table("O,D,DT", "{a},{b},{cost}"),
    "next": table("station,next_station,minutes", "{a},{b},{cost}"),
    "dates called from and to": table("from,to,origin,destination,rate", "2030-01-01,2030-06-30,{a},{b},{cost}"),
    "times called start and end": table("start,end,city_a,city_b,km", "08:00,09:10,{a},{b},{cost}"),
    "times as numbers": table("from_port,to_port,planned_departure,planned_arrival,km", "{a},{b},800,90{n},{cost}"),
    "ids with gaps": table("from_stop,from_stop_id,to_stop,to_stop_id,km", "{a},\\N,{b},\\N,{cost}"),
    "ids and names": table("from_id,from_name,to_id,to_name,km", "{i},{a},{j},{b},{cost}"),
    "places and their countries": table("from_country,from_city,to_country,to_city,km", "UK,{a},UK,{b},{cost}"),
    "one column": table("lane,price", "{a}-{b},{cost}"),
    "one column with arrows": table("lane,price", "{a} -> {b},{cost}"),
    "a leading id": table("", "{n},{a},{b},{cost}"),
    "a leading line": table("", "red,{a},{b},{cost}"),
    "a count on top": table("4 4", "{a} {b} {cost}"),
    "a remark on top": table("% sym posweighted", "{a} {b} {cost}"),
    "a header behind a hash": table("# u v w", "{a} {b} {cost}"),
    "slashes": table("", "{a}/{b}/{cost};"),
    "headings": "from,to,km\nRed line,,\nAsh,Elm,4\nElm,Oak,3\nBlue line,,\nfrom,to,km\nOak,Yew,1\n",
    "a link put out of use": "from,to,km\nAsh,Elm,4\n# Ash,Yew,1\nElm,Oak,3\nOak,Yew,1\n",
    "a numbered link put out of use": "id,from,to,km\n1,Ash,Elm,4\n# 2,Ash,Yew,1\n3,Elm,Oak,3\n4,Oak,Yew,1\n",
    "a speed and a capacity": table("from,to,speed,capacity,lanes,dist", "{a},{b},50,900,2,{cost}"),
    "a cargo's weight": table("from,to,Weight (kg),Distance", "{a},{b},500,{cost}"),
    "neighbours with costs": "Ash,Elm,4,Oak,9\nElm,Oak,3\nOak,Yew,1,Ash,9\nYew,Oak,1\n",
    "neighbours in JSON": '{"Ash": {"Elm": 4, "Oak": 9}, "Elm": {"Oak": 3}, "Oak": {"Yew": 1}, "Yew": {}}',
    "an end mark": table("", "{a} {b} {cost}") + "END OF INPUT\n",
    "places with their links in JSON": json.dumps(
        [{"name": a, "links": [{"name": b, "km": cost}]} for a, b, cost in ROWS]
    ),
    "lines with their links in JSON": json.dumps(
        [{"line": "red", "sections": [{"from": a, "to": b, "km": cost} for a, b, cost in ROWS]}]
    ),
    "pairs in JSON": '{"map": {"Ash": [["Elm", 4]], "Elm": [["Oak", 3]], "Oak": [["Yew", 1]]}}',
}


@pytest.mark.parametrize("shape", SHAPES)
def test_a_shape_gives_the_same_route(write, shape):
    with collecting_warnings():
        assert wayfare.route(wayfare.read(write(SHAPES[shape])), "Ash", "Yew").cost == 8


def test_numbered_rows_are_no_end(write):
    with pytest.warns(wayfare.WayfareWarning, match="from 'column 2' to 'column 3'"):
        net = wayfare.read(write(table("", "{n} {i} {j} {cost}")), one_way=True)
    assert wayfare.route(net, 11, 14).cost == 8


@pytest.mark.parametrize(
    "content",
    [
        "Ash;Elm\nElm;Oak;Ash\nOak;Yew;Elm\nYew;Oak\n",
        "name;zone;neighbours\nAsh;1;['Elm']\nElm;1;['Oak', 'Ash']\nOak;2;['Yew', 'Elm']\nYew;2;['Oak']\n",
    ],
)
def test_neighbours_without_costs_count_links(write, content):
    net = wayfare.read(write(content), cost="hops")
    assert wayfare.route(net, "Ash", "Yew").cost == 3


def test_coordinates_of_the_ends_give_straight_lines(write):
    path = write("from,to,from_lat,from_lon,to_lat,to_lon\nA,B,0.5,10.5,1.5,10.5\n")
    assert wayfare.route(wayfare.read(path, cost="km", one_way=True), "A", "B").cost == pytest.approx(111.2, abs=0.1)


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (SHAPES["unknown words"], "taken to run from 'Lähtö' to 'Määränpää'"),
        ("from,from_state,to,to_state,km\nA,MA,B,NY,1\nB,NY,A,IL,1\n", "'A' has the state 'MA' and 'IL'"),
        ("from,to,capacity\nA,B,900\n", "does not look like a price"),
        ("from,to,cost per km\nA,B,2\n", "looks like a rate"),
        ("from,to,cost,toll\nA,B,2,1\n", "'toll' may be part of the price"),
        ("from,to,km,closed\nA,B,2,no\nB,C,1,yes\n", "'closed' was not used.*closed != yes"),
        ("from,to,km,status\nA,B,2,open\nB,C,1,Suspended\n", "status != Suspended"),
        ("from,to,km,direction\nA,B,2,0\nB,C,1,1\n", "'direction' was not used.*'directed': 'direction'"),
    ],
)
def test_a_doubt_is_a_warning(write, content, message):
    with pytest.warns(wayfare.WayfareWarning, match=message):
        wayfare.read(write(content))


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("from,to,km,hours\nA,B,1,2\nB,C,1,2\n", "(?s)could be 'km' or 'hours'.*also give two_way"),
        ("from,to,km,hours\nA,B,1,2\nB,C,1,\nC,A,1,2\n", "Some rows have no 'hours'.*skip_bad_rows"),
        ("from,to,Cost,km\nA,B,,2\nB,C,,2\nC,D,3,2\n", "could be 'Cost' or 'km'"),
        ("name,valid_from,valid_to,rate\nA,2030-01-01,2030-06-30,4\n", "found no"),
    ],
)
def test_what_cannot_be_told_is_asked(write, content, message):
    with pytest.raises(wayfare.InputError, match=message):
        wayfare.read(write(content))


def test_a_flag_is_no_end(write):
    net = wayfare.read(write("1,2,467,0\n1,3,567,1\n1,4,1000,1\n2,3,346,0\n"), cost=3, one_way=True)
    assert wayfare.route(net, 1, 4).cost == 1000


def test_a_lane_holds_both_ends_even_if_none_is_shared(write):
    net = wayfare.read(write("route,rate,vessel\nAsh-Elm,4,small\nOak-Yew,3,large\n"), one_way=True)
    assert wayfare.route(net, "Oak", "Yew").cost == 3
