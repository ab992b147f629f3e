"""Made-up tables that look like something else. Each is read rightly, or a message says what is in doubt."""

import io
import warnings

import pandas as pd
import pytest

import wayfare

RING = "id,source,target,km,cost,reverse_cost\n1,1,2,1.5,3,1000000\n2,2,3,2.5,5,5\n3,3,1,2.5,5,1000000\n"
SQUARE = "0,5,9,12\n5,0,2,7\n9,2,0,3\n12,7,3,0\n"
UNEVEN = "A,0,5,9\nB,6,0,2\nC,10,3,0\n"


def cost_and_warnings(text, origin, destination, **options):
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        cost = wayfare.route(wayfare.read(io.StringIO(text), **options), origin, destination).cost
    return cost, "\n".join(str(warning.message) for warning in caught)


READ_RIGHTLY = {
    "`a` is no Spanish 'to'": ("a,b,c\nAsh,Elm,4\nElm,Ash,9\nElm,Oak,1\n", "Ash", "Oak", 5),
    "a compound for the end": ("Zielort,Startort,Kosten\nA,B,5\nB,A,9\nB,C,1\nC,B,1\n", "A", "B", 9),
    "an inflected end": ("Пункт назначения;Пункт отправления;Цена\nA;B;5\nB;A;9\nB;C;1\n", "A", "B", 9),
    "a link named like the header": ("u,v,w\ns,u,1\nu,v,2\nv,t,3\n", "s", "t", 6),
    "places named like headers": ("u,v,mode,w\ns,v,rail,1\nv,w,road,2\nw,u,road,3\nu,t,rail,4\n", "s", "t", 10),
    "a row is no header of a matrix": ("i,j,mode,cost\n1,2,rail,3\n2,0,rail,3\n3,0,road,8\n1,3,rail,8\n", "1", "0", 6),
    "an index is no cost": (",u,v,w\n0,s,t,3\n2,t,u,4\n5,u,v,7\n", "s", "u", 7),
    "a start written once": ("from,to,cost\nA,B,5\n,C,9\nB,C,2\n,D,3\n", "A", "D", 8),
    "a reverse cost beside a length": ("source,target,length,reverse_cost\n1,2,5,6\n2,3,5,-1\n", "2", "1", 6),
    "a return fare": ("from,to,price,return_price\nA,B,5,3\nB,A,6,9\n", "B", "A", 6),
    "a reversible street": ("from,to,length,oneway\n1,2,5,reversible\n1,3,7,yes\n2,3,1,no\n", "1", "2", 8),
    "pandas' numbers on top": ("0,1,2,3\n" + SQUARE, "0", "3", 10),
    "the size on top": ("4\n" + SQUARE, "0", "3", 10),
    "no row for the first place": (",A,B,C\nB,5,,\nC,9,2,\nD,12,7,3\n", "A", "D", 10),
    "no column for the first place": (",B,C,D\nA,5,9,12\nB,,2,7\nC,,,3\n", "D", "A", 10),
    "two unnamed label columns": (",,A,B,C\nNorth,A,0,5,9\nNorth,B,6,0,2\nSouth,C,10,3,0\n", "A", "C", 7),
    "plants and towns": ("Plant,Denver,Miami,Austin\nReno,4,5,6\nTulsa,7,8,9\n", "Reno", "Miami", 5),
    "numbered customers": ("Distance,Bern,Zug,Thun\n1,4.5,5.5,6.5\n2,7.5,8.5,9.5\n", "2", "Zug", 8.5),
}


@pytest.mark.parametrize(("text", "origin", "destination", "cost"), READ_RIGHTLY.values(), ids=READ_RIGHTLY)
def test_it_is_read_rightly(text, origin, destination, cost):
    assert cost_and_warnings(text, origin, destination)[0] == cost


def test_a_reverse_cost_of_a_million_is_no_way_in_any_measure():
    assert cost_and_warnings(RING, "2", "1", cost="km")[0] == 5


@pytest.mark.parametrize(
    "text",
    [
        "km,A,B,C\nA,0,50,90\nB,50,0,20\nC,90,20,0\n\nmin,A,B,C\nA,0,5,9\nB,5,0,2\nC,9,2,0\n",
        ",A,B,C,,,A,B,C\nA,0,50,90,,A,0,5,9\nB,50,0,20,,B,5,0,2\nC,90,20,0,,C,9,2,0\n",
    ],
)
def test_only_the_first_of_two_matrices_is_read(text):
    cost, said = cost_and_warnings(text, "A", "C")
    assert cost == 70
    assert "only the first" in said


@pytest.mark.parametrize("header", ["Handling (h)", "handling hours", "Freight time"])
def test_the_time_of_a_service_is_no_part_of_the_price(header):
    assert cost_and_warnings(f"from,to,price,{header}\nA,B,90,6\n", "A", "B", one_way=True) == (90, "")


@pytest.mark.parametrize(
    ("text", "doubt"),
    [
        ("from,to,step_free\nA,B,0\nB,C,1\n", "'hops' counts the links"),
        ("from,to,distance_from_start\nA,B,2\nB,C,5\n", "running total"),
        ("POL,POD,Rate,BAF\nA,B,500,50\n", "'BAF' may be part of the price"),
        ("POL,POD,Container,Rate\nA,B,20GP,500\nA,B,40HC,900\n", "Container = 20GP"),
        ("from,to,min_kg,rate\nA,B,0,5\nA,B,100,3\n", "whatever the load"),
        ("To \\ From,A,B,C\n" + UNEVEN, "transpose"),
        (",,From,,\n,,A,B,C\nTo,A,0,5,9\n,B,6,0,2\n,C,10,3,0\n", "transpose"),
        (",A,B,C\nA,-,50,90\nB,0:40,-,20\nC,1:10,0:15,-\n", "different units"),
        ("from,to,cost\nA,B,5\n,C,9\nB,C,2\n,D,3\n", "the name above it"),
    ],
)
def test_a_doubt_is_a_warning(text, doubt):
    assert doubt in cost_and_warnings(text, "A", "B")[1]


@pytest.mark.parametrize("text", ["From / To,A,B,C\n" + UNEVEN, "from,to,truck,w\nA,B,big,5\nB,A,small,4\n"])
def test_no_doubt_is_no_warning(text):
    assert cost_and_warnings(text, "A", "B") == (5, "")


def test_stops_along_lines_get_no_advice_to_link_the_line():
    with pytest.raises(wayfare.InputError, match="next_station"):
        wayfare.read(io.StringIO("line,station,km\nRed,Ash,0\nRed,Elm,1.5\nBlue,Oak,0\nBlue,Elm,2\n"))


def test_a_question_about_the_cost_tells_of_bad_rows_too():
    with pytest.raises(wayfare.InputError, match=r"(?s)the cost could be.*row 3.*skip_bad_rows"):
        wayfare.read(io.StringIO("from,to,km,minutes\nA,B,1,2\nB,,3,4\nB,C,5,6\n"))


@pytest.mark.parametrize("names", ["ABC", "789"])
def test_a_frame_may_hold_the_names_of_a_matrix_among_its_cells(names):
    text = ",{0},{1},{2}\n{0},0,5,9\n{1},6,0,2\n{2},10,3,0\n".format(*names)
    net = wayfare.read(pd.read_csv(io.StringIO(text), header=None))
    assert wayfare.route(net, names[0], names[2]).cost == 7


def test_two_columns_of_ids_are_offered_as_the_ends():
    with pytest.raises(wayfare.InputError, match="a link from 'idClient' to 'idServer'"):
        wayfare.read(io.StringIO("idClient,idServer,km\n1,20,7\n2,20,8\n3,21,3\n"))


@pytest.mark.parametrize(
    "first",
    [
        {"name": ["A", "B"], "lat": [50.1, 50.2], "lon": [8.1, 8.2]},
        {"order": [71, 72], "origin": ["A", "A"], "destination": ["B", "B"], "pallets": [3, 4]},
    ],
    ids=["places", "orders"],
)
@pytest.mark.filterwarnings("ignore::wayfare.WayfareWarning")
def test_the_sheet_of_rates_is_chosen_though_another_comes_first(first, tmp_path):
    with pd.ExcelWriter(tmp_path / "book.xlsx") as book:
        pd.DataFrame(first).to_excel(book, sheet_name="one", index=False)
        pd.DataFrame({"from": ["A"], "to": ["B"], "rate": [70]}).to_excel(book, sheet_name="two", index=False)
    assert wayfare.route(wayfare.read(tmp_path / "book.xlsx"), "A", "B").cost == 70
