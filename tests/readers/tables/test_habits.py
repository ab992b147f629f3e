"""Ways of keeping a table that could be misread without a word."""

import json

import numpy as np
import pandas as pd
import pytest

import wayfare

LINKS = "from,to,mode,price,hours\nA,B,rail,5,2\nB,C,road,1,1\nA,C,air,50,12\n"


def cost(net, *ends):
    return wayfare.route(net, *(ends or "AC")).cost


@pytest.mark.parametrize(("terms", "expected"), [("price", 16), ("hours", 8), ({"price": 1, "hours": 2}, 32)])
def test_the_cost_of_a_change_is_money_where_hours_count(write, terms, expected):
    changes = write("from_mode,to_mode,cost,hours\nrail,road,10,5\nroad,air,forbidden,\n", "changes.csv")
    assert cost(wayfare.read(write(LINKS), changes=changes, cost=terms)) == expected


def test_forbidden_in_any_column_forbids_the_change(write):
    changes = write("from_mode,to_mode,cost,hours\nrail,road,0,forbidden\n", "changes.csv")
    assert cost(wayfare.read(write(LINKS), changes=changes)) == 50


@pytest.mark.parametrize(
    ("links", "changes", "warning"),
    [
        (LINKS, "Where,from_mode,to_mode,cost\nA,rail,road,100\n", "'Where' went unused"),
        ('from,to,price,note\nA,C,9,"urgent\nA,B,1,ok\nB,C,1,"memo"\n', None, "row 2, a quoted cell of 'note'"),
        ("from,to,price,currency\nA,B,1,USD\nB,C,2,EUR\n", None, "'EUR' and 'USD'"),
    ],
)
def test_what_may_be_misread_gets_a_warning(write, links, changes, warning):
    with pytest.warns(wayfare.WayfareWarning, match=warning):
        wayfare.read(write(links), changes=changes and write(changes, "changes.csv"))


@pytest.mark.parametrize(
    ("header", "cell", "expected"),
    [
        ("time", "1:30", 1.5),
        ("minutes", "1:30", 1.5),
        ("Time (min)", "1:30:00", 90),
        ("travel_seconds", "1:30", 90),
        ("days", "36:00", 1.5),
        ("days", pd.Timedelta("2D"), 2),
        ("time", pd.Timedelta("2D"), 48),
    ],
)
def test_durations_are_in_the_unit_of_their_header(header, cell, expected):
    assert cost(wayfare.read(pd.DataFrame({"from": ["A"], "to": ["C"], header: [cell]}))) == expected


def test_a_square_array_holds_costs():
    assert cost(wayfare.read(np.array([[0, 1, 9], [1, 0, 2], [np.inf, np.nan, 0]])), 0, 2) == 3


def test_a_written_matrix_is_read_again(write, tmp_path):
    wayfare.matrix(wayfare.read(write(LINKS), two_way=True), output=tmp_path / "costs.csv")
    assert cost(wayfare.read(tmp_path / "costs.csv")) == 6


def test_spelled_directions_and_spaces_that_do_not_break(write):
    net = wayfare.read(write("from,to,cost,direction\nA,New\u00a0York,1,both\nC,New York,2,one-way\n"))
    assert np.asarray(wayfare.matrix(net, ["A", "C"], ["A", "C"])).tolist() == [[0, np.inf], [3, 0]]


def test_numbered_columns_of_predecessors(write):
    tasks = write("task,days,Predecessor 1,Predecessor 2\nA,3,,\nB,9,,\nC,2,A,B\n")
    assert wayfare.longest(wayfare.read(tasks)).cost == 11


def test_a_task_table_asks_for_its_own_missing_column(write):
    with pytest.raises(wayfare.InputError, match=r"columns={.after.: .NAME.}"):
        wayfare.read(write("task,days,Crew\nA,3,\nB,9,North\n"))


def test_sequences_that_differ_in_case_are_one(cli, write):
    stops = write("place,sequence\nC,Bread\nB,bread\n", "stops.csv")
    assert (
        json.loads(cli("tour", write(LINKS), "--two-way", "--start", "A", "--stops", stops, "--json").out)["cost"] == 7
    )


def test_a_batch_keeps_the_index_of_its_queries(write):
    queries = pd.DataFrame({"from": [*"ABA"], "to": [*"CCB"]}, index=[2, 0, 1])
    queries["cost"] = wayfare.batch(wayfare.read(write(LINKS)), queries).to_pandas()["cost"]
    assert queries["cost"].tolist() == [6, 1, 5]


def test_queries_name_their_own_columns(cli, write):
    command = ["batch", write(LINKS), write("Client,Site\nA,C\n", "queries.csv"), "--json"]
    assert "--query-column from=Client" in cli(*command).err
    done = cli(*command, "--query-column", "from=Client", "--query-column", "to=2")
    assert json.loads(done.out)["rows"][0]["cost"] == 6


def test_a_number_kept_as_text_in_a_workbook_may_have_a_thousands_point(tmp_path):
    pd.DataFrame({"from": [*"AB"], "to": [*"BC"], "price": [140, "2.900"]}).to_excel(tmp_path / "a.xlsx", index=False)
    with pytest.raises(wayfare.InputError, match=r"row 3.*decimal="):
        wayfare.read(tmp_path / "a.xlsx")
    assert cost(wayfare.read(tmp_path / "a.xlsx", decimal="comma")) == 3040
