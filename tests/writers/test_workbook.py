import datetime

import openpyxl
import pytest

import wayfare
from tests.support.manual import ROOT

SHIPPING = ROOT / "examples" / "shipping"


@pytest.fixture(scope="module")
def net():
    return wayfare.read(SHIPPING / "links.csv", changes=SHIPPING / "changes.csv", two_way=True, change_cost=25)


@pytest.fixture
def saved(tmp_path):
    def save(result):
        result.save(tmp_path / "answer.xlsx")
        return openpyxl.load_workbook(tmp_path / "answer.xlsx")

    return save


def test_a_workbook_has_the_question_the_source_and_the_stops(net, saved):
    avoid = ["Genoa"]
    trip = wayfare.route(net, "Rotterdam", "Milan", ["Basel"], avoid=avoid, limits={"hours": "5 days"})
    avoid.append("Duisburg")
    book = saved(trip)
    assert (book.sheetnames, book.active.title) == (["Result", "Summary", "Stops"], "Summary")
    facts = dict(book["Summary"].values)
    assert {
        "cost": 890,
        "question": "Route from Rotterdam to Milan",
        "via": "Basel",
        "avoid": "Genoa",
        "limits": "hours 5 days",
        "total hours": 100,
        "source": "links.csv, changes.csv",
        "a change costs": "25, but for 3 rules",
    }.items() <= facts.items()
    assert "links.csv: the header is row 1" in [value for _, value in book["Summary"].values]
    assert list(book["Stops"].values)[1:] == [
        (0, "Rotterdam", 0, 0, 0),
        (1, "Basel", 3, 470, 470),
        (2, "Milan", 1, 420, 890),
    ]
    (chart,) = book["Summary"]._charts
    assert [series.val.numRef.f for series in chart.series] == ["Result!$D$2:$D$5", "Result!$E$2:$E$5"]


def test_a_trade_off_has_its_front_and_the_legs_of_each_route(net, saved):
    trips = wayfare.trade_off(net, "Rotterdam", "Milan", "hours")
    book = saved(trips)
    assert [chart.tagname for chart in book["Summary"]._charts] == ["scatterChart"]
    routes = [row[0] for row in book["Legs"].values][1:]
    assert routes == [number for number, trip in enumerate(trips, 1) for _ in trip.legs]


def test_cells_keep_their_values_and_get_formats(saved):
    rows = [{"from": "A", "to": "B", "price": 1200.5, "lane id": 12345, "signed": "2026-03-01"}]
    book = saved(wayfare.route(wayfare.read(rows, one_way=True), "A", "B"))
    assert [(cell.value, cell.number_format) for cell in book["Result"][2][-3:]] == [
        (1200.5, "#,##0.0"),
        (12345, "General"),
        (datetime.datetime(2026, 3, 1), "yyyy-mm-dd"),
    ]
    assert not book["Summary"]._charts


def test_every_kind_of_answer_makes_a_workbook(net, saved):
    answers = {
        wayfare.longest(wayfare.read(ROOT / "examples/project/tasks.csv")): 0,
        wayfare.alternatives(net, "Rotterdam", "Milan"): 1,
        wayfare.curriculum(ROOT / "examples/courses/courses.csv"): 0,
        wayfare.route(net, "Milan", "Milan"): 0,
        wayfare.reach(net, "Milan", 500): 0,
        wayfare.matrix(net): 0,
        wayfare.batch(net, [("Milan", "Basel")]): 0,
        net.info(): 0,
        wayfare.tour(net, "Milan", stops=[{"place": "Basel", "load": 1}], capacity=2, iterations=0): 0,
    }
    for answer, charts in answers.items():
        book = saved(answer)
        assert (book["Result"].max_row, len(book["Summary"]._charts)) == (len(answer.to_arrow()) + 1, charts)


def test_price_against_arrival_has_its_front(saved):
    rows = [
        ("from", "to", "price", "depart", "arrive"),
        ("A", "B", 5, "08:00", "12:00"),
        ("A", "B", 9, "08:30", "10:00"),
    ]
    trips = wayfare.trade_off(wayfare.read(rows, one_way=True), "A", "B", "arrival", depart="2026-03-02T07:00")
    assert [chart.tagname for chart in saved(trips)["Summary"]._charts] == ["scatterChart"]
