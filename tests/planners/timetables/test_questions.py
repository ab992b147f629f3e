"""Known answers, clocks, messages and the ways out of a question with a time."""

import csv
import datetime
import json
import pickle

import numpy as np
import pytest

import wayfare
from tests.support.known_cases import FOLDER
from wayfare.writers.figures import figure

pytestmark = pytest.mark.filterwarnings("ignore:the timetable covers", "ignore:.*two-digit years")
CASES = FOLDER / "timetables"
MONDAY = "2030-03-04T08:00"


def rows_of(path):
    return list(csv.DictReader(path.read_text().splitlines()))


def arrival(net, row):
    try:
        options = {"depart": row["depart"], "change_time": f"{row['change_seconds']}s", "walk": 0}
        return f"{wayfare.route(net, row['from'], row['to'], **options).arrive:%Y-%m-%dT%H:%M:%S}"
    except wayfare.NoRoute:
        return ""


@pytest.fixture(scope="module")
def sailings(examples):
    return wayfare.read(examples / "sailings/links.csv", places=examples / "sailings/places.csv")


@pytest.fixture(scope="module")
def feed():
    return wayfare.read(CASES / "08a_platforms")


@pytest.mark.parametrize("row", rows_of(CASES / "answers.csv"), ids=lambda row: row["feed"])
def test_small_feeds(row):
    assert arrival(wayfare.read(CASES / row["feed"]), row) == row["arrive"]


def test_public_feeds(data):
    rows = rows_of(data / "gtfs/answers.csv")
    nets = {name: wayfare.read(data / "gtfs" / name) for name in {row["feed"] for row in rows}}
    assert [arrival(nets[row["feed"]], row) for row in rows] == [row["arrive"] for row in rows]


def test_the_rate_sheet_and_its_orders(data):
    book = data / "rate-sheet/model data.xlsx"
    prices = ["Fixed Freight Cost", "Port/Airport/Rail Handling Cost", "Bunker/ Fuel Cost", "Documentation Cost"]
    times = ["CustomClearance time (hours)", "Port/Airport/Rail Handling time (hours)", "Transit time (hours)"]
    net = wayfare.read(
        book, cost=[*prices, "Equipment Cost", "Extra Cost"], measures={"hours": [*times, "Extra Time"]}, one_way=True
    )
    assert "Monday" not in net.measures
    front = wayfare.trade_off(net, "Singapore Warehouse", "Wuxi Warehouse", "arrival", depart="2018-02-01")
    assert [(trip.cost, f"{trip.arrive:%d %H:%M}") for trip in front] == [
        (1335, "10 15:00"),
        (2020, "03 20:30"),
        (2630, "03 10:00"),
        (3905, "03 04:00"),
    ]
    orders = wayfare.batch(net, book).to_dict()["rows"]
    assert (len(orders), orders[0]["cost"], orders[0]["arrive"]) == (8, 1335, "2018-02-10T15:00:00")


@pytest.mark.parametrize(("change_time", "arrives"), [("30min", "10:35"), ("90min", "13:25")])
def test_french_flights(data, change_time, arrives):
    net = wayfare.read(data / "flights-france/flights.csv", columns={"from": "ori", "to": "des"}, day_first=False)
    trip = wayfare.route(net, "BES", "NCE", depart="2006-07-01T06:00", change_time=change_time)
    assert f"{trip.arrive:%H:%M}" == arrives


def flights(*rows):
    zones = {"NRT": "Asia/Tokyo", "LAX": "America/Los_Angeles", "BER": "Europe/Berlin", "LHR": "Europe/London"}
    places = [{"place": place, "timezone": zone} for place, zone in zones.items()]
    return wayfare.read([("from", "to", "depart", "arrive"), *rows], places=places)


@pytest.mark.parametrize(
    ("row", "asked", "leaves", "arrives"),
    [
        (("NRT", "LAX", "17:00", "10:00"), "2024-06-05", "2024-06-05T17:00:00+09:00", "2024-06-05T10:00:00-07:00"),
        (("LAX", "NRT", "13:00", "16:30"), "2024-06-05", "2024-06-05T13:00:00-07:00", "2024-06-06T16:30:00+09:00"),
        (("BER", "LHR", "23:00", "05:00"), "2024-03-30", "2024-03-30T23:00:00+01:00", "2024-03-31T05:00:00+01:00"),
        (("BER", "LHR", "2:30", "4:00"), "2024-03-31", "2024-03-31T03:30:00+02:00", "2024-03-31T04:00:00+01:00"),
        (("BER", "LHR", "8:00", "9:00"), "2024-10-26T07:01Z", "2024-10-27T08:00:00+01:00", "2024-10-27T09:00:00+00:00"),
    ],
)
def test_each_end_has_its_own_clock(row, asked, leaves, arrives):
    net = flights(row)
    trip = wayfare.route(net, *row[:2], depart=asked).to_dict()
    assert (trip["depart"], trip["arrive"]) == (leaves, arrives)
    assert wayfare.route(net, *row[:2], arrive_by=arrives).to_dict()["depart"] == leaves


def test_a_matrix_reads_the_deadline_by_the_clock_of_each_destination():
    net = flights(("BER", "LHR", "8:00", "9:30"), ("BER", "NRT", "1:00", "21:00"))
    costs = wayfare.matrix(net, ["BER"], ["LHR", "NRT"], depart="2024-06-05", arrive_by="2024-06-05T20:00")
    assert np.asarray(costs).tolist() == [[630, np.inf]]


def test_without_a_price_the_cost_is_the_minutes_from_the_time_asked():
    net = wayfare.read(
        [("from", "to", "depart", "arrive", "km"), ("A", "B", "9:00", "9:30", 50), ("A", "B", "8:00", "12:00", 5)]
    )
    assert wayfare.route(net, "A", "B", depart="2024-06-05T07:00").cost == 150
    assert wayfare.route(net, "A", "B", arrive_by="2024-06-05T13:00").cost == 240
    with pytest.raises(wayfare.NoRoute, match="150 minutes at least"):
        wayfare.route(net, "A", "B", depart="2024-06-05T07:00", limits={"cost": "2h"})


def test_a_change_rule_takes_its_time():
    rows = [
        ("from", "to", "mode", "price", "hours", "depart"),
        ("A", "B", "road", 1, 2, ""),
        ("B", "C", "sea", 1, 5, "12:00"),
    ]
    net = wayfare.read(rows, changes=[{"place": "B", "price": 7, "hours": 3}])
    assert [wayfare.route(net, "A", "C", depart=f"2024-06-05T{at}").arrive.day for at in ("07:00", "07:01")] == [5, 6]


def test_a_table_without_a_schedule_runs_at_any_time():
    net = wayfare.read([("from", "to", "price", "hours"), ("A", "B", 5, 30), ("A", "B", 9, 3)], two_way=True)
    trip = wayfare.route(net, "B", "A", depart="2024-06-05T08:00", arrive_by="20:00")
    assert (trip.cost, trip.arrive) == (9, datetime.datetime(2024, 6, 5, 11))


def test_without_a_time_a_table_warns_and_a_feed_refuses(sailings, feed):
    with pytest.warns(wayfare.WayfareWarning, match="schedule is not used"):
        assert wayfare.route(sailings, "Leeds", "Warsaw").cost == 1010
    with pytest.raises(wayfare.InputError, match=r"needs a time.*2024-01-01 to 2024-12-31"):
        wayfare.route(feed, "A", "C")


def test_exit_codes_and_messages(cli, examples):
    outside = cli("route", CASES / "03_outside_dates", "A", "B", "--depart", "2025-06-04T07:00")
    assert (outside.code, "from 2024-01-01 to 2024-12-31" in outside.err) == (1, True)
    late = cli(
        "route", examples / "sailings/links.csv", "Hull", "Rotterdam", "--depart", MONDAY, "--arrive-by", "23:00"
    )
    assert (late.code, "earliest possible arrival is 2030-03-05 09:00" in late.err) == (1, True)


@pytest.mark.parametrize(
    ("options", "option", "says"),
    [
        ({"depart": "08:00"}, "depart", "needs a date too"),
        ({"depart": "tomorrow"}, "depart", "expected a time"),
        ({"depart": "1066-10-14"}, "depart", "1900 to 2199"),
        ({"fastest": True}, "depart", "needs a time"),
        ({"depart_until": MONDAY}, "depart", "needs depart"),
        ({"depart": MONDAY, "depart_until": "2030-03-01"}, "depart_until", "is before"),
        ({"depart": MONDAY, "change_time": 5}, "change_time", "needs a unit"),
        ({"depart": MONDAY, "walk": 100}, "walk", "needs a GTFS feed"),
        ({"depart": MONDAY, "stay": {"Hull": "1h"}}, "stay", "no stop on the way"),
        ({"depart": MONDAY, "avoid": "Leeds"}, "avoid", "visited and to be avoided"),
    ],
)
def test_what_cannot_be_asked_is_refused_by_name(sailings, options, option, says):
    with pytest.raises(wayfare.InputError, match=says) as caught:
        wayfare.route(sailings, "Leeds", "Warsaw", **options)
    assert caught.value.option == option


def test_a_tour_beyond_its_limit_or_with_hours_is_refused():
    stops = [f"S{number}" for number in range(15)]
    net = wayfare.read(
        [("from", "to", "depart", "arrive"), *(("Home", stop, "8:00", "9:00") for stop in stops)], two_way=True
    )
    with pytest.raises(wayfare.LimitExceeded, match="15 stops on a timetable"):
        wayfare.tour(net, "Home", stops=stops, depart=MONDAY)
    assert wayfare.tour(net, "Home", [stops[:8], stops[8:]], depart=MONDAY).arrive == datetime.datetime(2030, 4, 1, 9)
    with pytest.raises(wayfare.InputError, match="no opening hours"):
        wayfare.tour(net, "Home", stops=[{"place": "S1", "open": "9:00"}], depart=MONDAY)


def test_a_stay_holds_in_a_tour_without_a_timetable():
    net = wayfare.read([{"from": "A", "to": place, "minutes": 10} for place in "BC"], two_way=True)
    tour = wayfare.tour(net, "A", [["B", "C"]], depart="8:00", stay={"B": "1h"})
    assert tour.visits[-1].arrive == "09:30:00"


def test_each_row_of_a_batch_has_its_own_times(sailings):
    rows = [
        {"from": "Leeds", "to": "Warsaw", "ready": "", "deadline": "2030-03-07"},
        {"from": "Leeds", "to": "Warsaw", "ready": "2030-03-11 08:00", "deadline": ""},
        {"from": "Leeds", "to": "Warsaw", "ready": "2030-03-11 08:00", "deadline": "2030-03-11 09:00"},
        {"from": "Leeds", "to": "Warsaw", "ready": "soon", "deadline": ""},
        {"from": "Leeds", "to": "Atlantis", "ready": "", "deadline": ""},
    ]
    answers = wayfare.batch(sailings, rows, depart=MONDAY).to_dict()["rows"]
    assert [(row["cost"], row["status"]) for row in answers] == [
        (1360, "ok"),
        (1010, "ok"),
        (None, "no route"),
        (None, "bad time"),
        (None, "unknown place"),
    ]
    assert answers[1]["arrive"] == "2030-03-17T19:00:00+01:00"
    assert "earliest possible arrival is 2030-03-11 18:45" in answers[2]["reason"]


def test_a_point_walks_on_a_feed_and_joins_a_place_in_a_table(sailings, feed):
    trip = wayfare.route(feed, "@49.999,8", "C", depart="2024-06-05T07:00")
    assert [(leg.mode, f"{leg.depart:%H:%M:%S}") for leg in trip.legs[:2]] == [
        ("walk", "07:58:39"),
        ("bus", "08:00:00"),
    ]
    with pytest.raises(wayfare.NoRoute, match="the nearest is 'A', 1,112 m away"):
        wayfare.route(feed, "@49.99,8", "C", depart="2024-06-05T07:00")
    joined = wayfare.route(sailings, "@53.81,-1.55", "Hull", depart=MONDAY).to_dict()
    assert (joined["cost"], joined["points"][0]["place"]) == (180, "Leeds")


def test_walks_follow_streets(write, tmp_path):
    pytest.importorskip("shapely")
    detour = write('wkt\n"LINESTRING (8 49.999, 8.001 49.999, 8.001 50, 8 50)"\n')
    net = wayfare.read(CASES / "08a_platforms", streets=detour)
    net.save(tmp_path / "feed.wayfare")
    for copy in (net, wayfare.read(tmp_path / "feed.wayfare")):
        with pytest.warns(wayfare.WayfareWarning, match="straight lines"):
            walk = wayfare.route(copy, "@49.999,8", "C", depart="2024-06-05T07:00").legs[0]
        assert walk.cost == pytest.approx((2 * 71.5 + 111.2) / 5000 * 60, abs=0.03)


def test_timetables_are_saved_prepared_and_pickled(sailings, feed, tmp_path):
    for net, ends, start in ((sailings, ("Leeds", "Warsaw"), MONDAY), (feed, ("A", "C"), "2024-06-05T08:00")):
        trip = wayfare.route(net, *ends, depart=start)
        wayfare.prepare(net).save(tmp_path / f"{ends[0]}.wayfare")
        for copy in (wayfare.read(tmp_path / f"{ends[0]}.wayfare"), pickle.loads(pickle.dumps(net))):
            assert wayfare.route(copy, *ends, depart=start).to_dict() == trip.to_dict()
        assert pickle.loads(pickle.dumps(trip)).to_dict() == trip.to_dict()


def test_a_cluster_gives_the_same_answers(sailings, feed, examples):
    distributed = pytest.importorskip("distributed")
    with distributed.Client(processes=False, n_workers=1, dashboard_address=None) as client:
        for net, when in ((sailings, {"depart": MONDAY}), (feed, {"arrive_by": "2024-06-05T09:00"})):
            assert wayfare.matrix(net, client=client, **when).to_dict() == wayfare.matrix(net, **when).to_dict()
        orders = examples / "sailings/orders.csv"
        assert wayfare.batch(sailings, orders, client=client).to_dict() == wayfare.batch(sailings, orders).to_dict()


def test_every_answer_prints_draws_and_saves(sailings, feed, tmp_path):
    at_eight = {"depart": "2024-06-05T08:00"}
    trip = wayfare.circuit(feed, "A", ["A"], stay={"A": "1h"}, **at_eight)
    answers = [
        wayfare.route(sailings, "Leeds", "Warsaw", depart=MONDAY),
        wayfare.route(feed, "A", "C", **at_eight),
        wayfare.trade_off(sailings, "Leeds", "Warsaw", "arrival", depart=MONDAY),
        wayfare.trade_off(sailings, "Leeds", "Warsaw", ["arrival", "changes"], arrive_by=MONDAY),
        wayfare.route(feed, "B", "C", depart_until="09:00", **at_eight),
        wayfare.reach(feed, "@50.001,8", within="1h", depart="2024-06-05T07:50"),
        trip,
    ]
    for answer in answers:
        assert json.dumps(figure(answer))
        for extension in ("csv", "xlsx", "geojson", "json"):
            answer.save(tmp_path / f"answer.{extension}")
        assert json.loads((tmp_path / "answer.json").read_text()) == answer.to_dict()
    assert "wait 2 days 8 h" in str(answers[0])
    assert "08:12 B2  08:20 C   bus r" in str(answers[1])
    assert "Wed 2030-03-06 23:00" in str(answers[2])
    assert "for 1 h, until 09:00" in str(trip)


def test_the_server_takes_the_options(examples):
    from fastapi.testclient import TestClient

    from wayfare.web.datasets import Dataset
    from wayfare.web.forms import question_forms
    from wayfare.web.server import create_app

    served = Dataset.load(str(examples / "sailings/links.csv"), {})
    asked = {
        "origin": "Leeds",
        "destination": "Gdansk",
        "via": ["Hamburg"],
        "depart": MONDAY,
        "stay": {"Hamburg": "1 day"},
    }
    with TestClient(create_app(served), base_url="http://127.0.0.1") as client:
        assert client.post("/api/route", json=asked).json()["arrive"] == "2030-03-17T14:00:00"
    fields = {field["name"] for field in question_forms(served.network)[0]["fields"]}
    assert {"depart", "arrive_by", "change_time", "stay"} <= fields
    assert "walk" not in fields
