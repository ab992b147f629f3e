"""Matrices as people keep them. Each way of writing one must give the links that were written."""

import io

import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st

import wayfare
from wayfare.errors import collecting_warnings

NAMES = ["Ash", "Elm Road", "Oak", "Yew", "Fir", "Box", "Bay"]


def links_of(source, **options):
    with collecting_warnings():
        net = wayfare.read(io.StringIO(source) if isinstance(source, str) else source, **options)
    shown = dict(zip(net.places.names.to_pylist(), net.places, strict=True))
    return {(shown[tail], shown[head]): data["cost"] for tail, head, data in net.to_networkx().edges(data=True)}


@given(
    size=st.integers(3, len(NAMES)),
    seed=st.integers(0, 10**6),
    part=st.sampled_from(["full", "lower", "upper"]),
    sides=st.sampled_from(["both", "top", "side", "none"]),
    diagonal=st.sampled_from(["0", "0.0", "-", "x", "9999"]),
    empty_half=st.sampled_from(["", "0", "-"]),
    no_link=st.sampled_from([None, "-1", "inf", "9999", "n/a", "X", "none yet"]),
    title=st.sampled_from(["", "Distances in km\n\n"]),
    address=st.booleans(),
    separator=st.sampled_from(",;\t"),
)
def test_any_layout(size, seed, part, sides, diagonal, empty_half, no_link, title, address, separator):
    costs = np.random.default_rng(seed).integers(10, 99, (size, size))
    names = NAMES[:size] if sides != "none" else [str(number) for number in range(size)]
    expected, rows = {}, []
    for i, origin in enumerate(names):
        cells = []
        for j, destination in enumerate(names):
            if i == j:
                cells.append(diagonal)
            elif (part == "lower" and j > i) or (part == "upper" and j < i):
                cells.append(empty_half)
            elif no_link and part == "full" and (i, j) == (1, 2):
                cells.append(no_link)
            else:
                cells.append(str(costs[i, j]))
                expected[origin, destination] = costs[i, j]
                if part != "full":
                    expected[destination, origin] = costs[i, j]
        labels = [origin, *[f"{origin} Lane"] * address] if sides in ("both", "side") else []
        rows.append(labels + cells)
    if sides in ("both", "top"):
        rows.insert(0, [""] * len(labels) + names)
    assert links_of(title + "".join(separator.join(row) + "\n" for row in rows)) == expected


TRIANGLES = {
    "ragged": "Ash,0\nElm,5,0\nOak,9,2,0\n",
    "without a diagonal": "Ash\nElm,5\nOak,9,2\n",
    "names on the diagonal": "Ash\n5,Elm\n9,2,Oak\n",
    "no corner cell": "Ash,Elm,Oak\nAsh,0,5,9\nElm,5,0,2\nOak,9,2,0\n",
    "names and codes": ",,Ash,Elm,Oak\n,,A,E,O\nAsh,A,0,5,9\nElm,E,5,0,2\nOak,O,9,2,0\n",
    "totals": ",Ash,Elm,Oak,Total\nAsh,0,5,9,14\nElm,5,0,2,7\nOak,9,2,0,11\nTotal,14,7,11,32\n",
    "coordinates": "city,lat,lon,Ash,Elm,Oak\nAsh,1.5,2.5,0,5,9\nElm,1.6,2.5,5,0,2\nOak,1.7,2.5,9,2,0\n",
    "another order on top": ",Oak,Ash,Elm\nAsh,9,0,5\nElm,2,5,0\nOak,0,9,2\n",
    "names last": "Ash,Elm,Oak,city\n0,5,9,Ash\n5,0,2,Elm\n9,2,0,Oak\n",
    "cut names on top": ",As,El,Oa\nAsh,0,5,9\nElm,5,0,2\nOak,9,2,0\n",
    "one name misspelled": ",Ash,Elm,Oake\nAsh,0,5,9\nElm,5,0,2\nOak,9,2,0\n",
    "numbers with names": "id,name,1,2,3\n1,Ash,0,5,9\n2,Elm,5,0,2\n3,Oak,9,2,0\n",
    "aligned with spaces": "    Ash Elm Oak\nAsh   0   5   9\nElm   5   0   2\nOak   9   2   0\n",
    "JSON": '{"cities": ["Ash", "Elm", "Oak"], "km": [[0, 5, 9], [5, 0, 2], [9, 2, 0]]}',
}


@pytest.mark.parametrize("name", TRIANGLES)
def test_a_habit(name):
    one_way = {("Ash", "Elm"): 5, ("Ash", "Oak"): 9, ("Elm", "Oak"): 2}
    assert links_of(TRIANGLES[name]) == one_way | {(head, tail): cost for (tail, head), cost in one_way.items()}


@pytest.mark.parametrize(
    "matrix",
    [
        [[0, 5, 9], [5, 0, 2], [9, 2, 0]],
        ((0, 5, 9), (5, 0, 2), (9, 2, 0)),
        [[0], [5, 0], [9, 2, 0]],
        [[None, 5, 9], [4, None, 2], [8, 1, None]],
        np.array([[9999, 5, 9], [5, 9999, 2], [9, 2, 9999]]),
        pd.DataFrame([[0, 5, 9], [5, 0, 2], [9, 2, 0]]),
        "0 5 9\n0 2\n0\n",
        "3\n0 5 9\n5 0 2\n9 2 0\n",
    ],
    ids=repr,
)
def test_places_without_names_count_from_zero(matrix):
    assert wayfare.route(wayfare.read(io.StringIO(matrix) if isinstance(matrix, str) else matrix), 0, 2).cost == 7


@pytest.mark.parametrize("rows", [[(0, 1, 5), (1, 0, 2), (1, 2, 0)], [[0, 1, 5], [1, 2, 3], [0, 2, 9]]])
def test_three_links_are_no_matrix(rows):
    assert links_of(rows) == {(str(tail), str(head)): cost for tail, head, cost in rows}


@pytest.mark.parametrize("names", ["CityA CityB CityC", "node0 node1 node2", "2110 2111 2112", "x1 x2 x3"])
def test_a_series_of_headers_is_no_pair_of_ends(names):
    first, _, last = names.split()
    assert links_of(names.replace(" ", ",") + "\n0,5,9\n5,0,2\n9,2,0\n")[first, last] == 9


def test_a_repeated_name_is_another_place():
    with pytest.warns(wayfare.WayfareWarning, match=r"places of their own: 'A \(2\)'"):
        net = wayfare.read(io.StringIO(",A,B,A\nA,0,5,9\nB,5,0,2\nA,9,2,0\n"))
    assert wayfare.route(net, "A", "B").cost == 5


def test_a_triangle_may_be_taken_as_written():
    assert set(links_of(TRIANGLES["ragged"], one_way=True)) == {("Elm", "Ash"), ("Oak", "Ash"), ("Oak", "Elm")}


def test_other_places_along_the_top():
    assert links_of("From/To,Oak,Yew\nAsh,1,2\nElm,3,\n") == {("Ash", "Oak"): 1, ("Ash", "Yew"): 2, ("Elm", "Oak"): 3}


def test_the_advice_on_zeros_gives_what_the_matrix_means():
    matrix = np.array([[0, 4, 0, 0], [4, 0, 3, 0], [0, 3, 0, 1], [0, 0, 1, 0]])
    with pytest.warns(wayfare.WayfareWarning, match="if 0 means no link, give where='cost > 0'"):
        wayfare.read(matrix)
    with collecting_warnings() as caught:
        assert wayfare.route(wayfare.read(matrix, where="cost > 0"), 0, 3).cost == 8
    assert not caught


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (",A,B,C\nA,0,5,9\nB,5,0,2o\nC,9,2,0\n", "row 3.*found '2o'"),
        (",A,B,C\nA,0,5,9\nB,5,0,-2\nC,9,2,0\n", "row 3.*found '-2'"),
    ],
)
def test_a_bad_cell_names_its_row(content, message):
    with pytest.raises(wayfare.InputError, match=message):
        links_of(content)
