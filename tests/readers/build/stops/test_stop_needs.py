"""Hours, stays and loads as people write them, and the sheet that comes of them."""

import datetime
import json

import openpyxl
import pandas as pd
import pytest

import wayfare

LINKS = "from,to,minutes\nDepot,A,10\nA,B,20\n"


@pytest.fixture
def tour(cli, write):
    def run(stops, *flags, links=LINKS):
        path = write(stops, "stops.csv") if isinstance(stops, str) else stops
        return cli("tour", write(links), "--two-way", "--start", "Depot", "--stops", path, *flags)

    return run


def times(done):
    assert done.code == 0, done.err
    return [(visit["start"], visit["leave"]) for visit in json.loads(done.out)["visits"][1:]]


@pytest.mark.parametrize(
    ("stops", "flags", "start", "leave"),
    [
        ("place,open,stay\nA,30,5", [], 30, 35),
        ("place,open,stay\nA,0.5h,90s", [], 30, 31.5),
        ("place;Open (h);Service time\nA;0,5;0:05", [], 30, 35),
        ("place,ready_time,due_date,service\nA,30,inf,5", [], 30, 35),
        ("place,open,stay\nA,30,5", ["--depart", "8:00"], "08:30:00", "08:35:00"),
        ("place,open,close,stay\nA,1:30 PM,n/a,1h", ["--depart", "8:00"], "13:30:00", "14:30:00"),
        ("place,open,stay\nDepot,7:00,15\nA,,5", [], "07:25:00", "07:30:00"),
        ("place,open,stay\nDepot,9:00,\nA,,5", ["--depart", "8:00"], "09:10:00", "09:15:00"),
        ("place,open,stay\nA,23:50,20", ["--depart", "22:00"], "23:50:00", "24:10:00"),
        ("place,open\nA,25:00", ["--depart", "2024-02-28T22:00"], "2024-02-29T01:00:00", "2024-02-29T01:00:00"),
        ("place,open\nA,2024-03-01 06:00", ["--depart", "2024-02-28"], "2024-03-01T06:00:00", "2024-03-01T06:00:00"),
        ("place,time_window\nA,9am – 5pm", ["--depart", "8:00"], "09:00:00", "09:00:00"),
        ("place,ab\nA,30", ["--column", "open=ab"], 30, 30),
    ],
)
def test_ways_to_write_a_time(tour, stops, flags, start, leave):
    assert times(tour(stops, "--json", *flags)) == [(start, leave)]


def test_hours_are_met_exactly(tour):
    links = "from,to,hours\nDepot,A,0.1\nA,B,0.2\n"
    assert times(tour("place,close\nB,0.3", "--json", links=links)) == [(0.3, 0.3)]
    assert tour("place,close\nB,8:18", "--depart", "8:00", links=links).code == 0
    assert tour("place,close\nB,8:17:59", "--depart", "8:00", links=links).code == 1


def test_times_as_a_workbook_and_a_frame_hold_them(tour, write, tmp_path):
    book = openpyxl.Workbook()
    book.active.append(["place", "open", "stay"])
    book.active.append(["A", datetime.time(9, 30), datetime.timedelta(minutes=5)])
    book.save(tmp_path / "stops.xlsx")
    assert times(tour(tmp_path / "stops.xlsx", "--json", "--depart", "8:00")) == [("09:30:00", "09:35:00")]
    frame = pd.DataFrame(
        {"place": ["A", "B"], "open": [datetime.time(9, 30), None], "stay": pd.to_timedelta(["5min", None])}
    )
    trip = wayfare.tour(wayfare.read(write(LINKS), two_way=True), "Depot", stops=frame, depart=datetime.time(8))
    assert [visit.leave for visit in trip.visits] == ["08:00:00", "09:35:00", "09:55:00"]


@pytest.mark.parametrize(
    ("stops", "flags", "cause"),
    [
        ("place,open,close\nA,1,2\nB,9,8", [], "closes before it opens"),
        ("place,open,close\nA,,\nB,22:00,02:00", ["--depart", "8:00"], "as in 26:00"),
        ("place,load\nA,1\nB,9", ["--capacity", "8"], "the load of 9 is above the capacity of 8"),
        ("place,sequence,load\nA,x,5\nB,x,4", ["--capacity", "8"], "brings that of its sequence to 9"),
        ("place,sequence,load\nA,x,5\nB,x,-6", [], "more is dropped than was picked up"),
        ("place,load\nA,5\nB,-1", [], "more is dropped than was picked up"),
        ("place,load\nA,5\nDepot,1", [], "cannot have a load"),
        ("place,open\nA,5\nB,soon", [], "found 'soon'"),
        ("place,hours\nA,5-50\nB,7", [], "no range"),
        ("place,hours\nA,5-50\nB,9-12 14-18", [], "no range"),
        ("place,stay\nA,5\nB,-5", [], "found '-5'"),
        ("place,open\nA,\nB,9:00", [], "--depart"),
        ("place,open\nA,\nB,2024-06-05 09:00", ["--depart", "8:00"], "has a date"),
    ],
)
def test_a_faulty_row_is_named(tour, stops, flags, cause):
    done = tour(stops, *flags)
    assert done.code == 2
    assert "stops.csv, row 3" in done.err
    assert cause in done.err


def test_nothing_that_may_matter_is_dropped_in_silence(tour):
    assert "'weight' did not count" in tour("place,weight,colour\nA,5,red").err
    assert "no stop has a load" in tour("place\nA", "--capacity", 5).err
    assert "does not come back" in tour("place,close\nDepot,90\nA,").err
    assert "taken to be in minutes" in tour("place\nA", "--depart", "8:00", links="from,to,time\nDepot,A,3").err
    assert "--speed" in tour("place\nA", "--depart", "8:00", links="from,to,km\nDepot,A,3").err


@pytest.mark.parametrize("headers", ["Hora inicio,Hora fin", "Lieferung von,Lieferung bis", "slot_start,slot_end"])
def test_times_for_a_start_and_an_end_are_the_hours(tour, headers):
    done = tour(f"place,{headers}\nA,9:00,10:00", "--depart", "8:00", "--json")
    assert times(done) == [("09:00:00", "09:00:00")]
    assert "are taken as the opening hours" in done.err


def test_other_times_are_warned_of_and_the_advice_uses_them(tour):
    assert "'Lunch from' and 'Lunch to' did not count" in tour("place,Lunch from,Lunch to\nA,12:00,13:00").err
    stops = "place,Aika\nA,9:00-10:00"
    assert "--column open=NAME" in tour(stops).err
    for flags in (["--column", "open=Aika"], ["--column", "open=Aika", "--column", "close=Aika"]):
        assert times(tour(stops, "--depart", "8:00", "--json", *flags)) == [("09:00:00", "09:00:00")]


@pytest.mark.parametrize("headers", ["tw_start,tw_end", "from,to"])
def test_hours_are_not_the_ends_of_links(cli, write, headers):
    path = write(f"name,lat,lon,{headers}\nDepot,10.1,20.5,,\nNear,10.2,20.5,9:00,9:30\n", "points.csv")
    done = cli("tour", path, "--start", "Depot", "--depart", "8:00", "--speed", 60, "--json")
    assert times(done) == [("09:00:00", "09:00:00")]


def test_a_table_of_points_brings_its_own_hours(cli, write):
    path = write("name,lat,lon,close,stay\nDepot,10.1,20.5,,\nNear,10.2,20.5,,1h\nFar,10.3,20.5,8:30,\n", "points.csv")
    done = cli("tour", path, "--start", "Depot", "--depart", "8:00", "--speed", 60, "--json")
    assert times(done) == [("08:22:14", "08:22:14"), ("08:33:22", "09:33:22")]


def test_the_sheet_has_the_users_columns_and_the_skipped_stops(tour, tmp_path):
    stops = "place,open,close,load,note,cost\nA,8:30,,2,=1+1,7\nB,,8:05,1,too far,\n"
    done = tour(stops, "--depart", "8:00", "--allow-skips", "-o", tmp_path / "sheet.xlsx")
    assert "1 of the 2 stops" in done.err
    assert ["1", "A", "08:10", "20", "08:30", "0", "10", "=1+1", "7"] in [
        line.split() for line in done.out.splitlines()
    ]
    assert "'B' closes at 08:05" in done.out
    rows = pd.read_excel(tmp_path / "sheet.xlsx", dtype=str, engine="openpyxl").fillna("").to_dict("records")
    assert [(row["place"], row["note"], row["skipped"][:3]) for row in rows] == [
        ("Depot", "", ""),
        ("A", "=1+1", ""),
        ("B", "too far", "'B'"),
    ]


def test_each_vehicle_has_its_colour_and_its_features(tmp_path):
    pytest.importorskip("pyvrp")
    rows = [{"name": f"p{number}", "lat": 0, "lon": number / 10, "load": min(number, 1)} for number in range(3)]
    fleet = wayfare.tour(wayfare.read(rows), "p0", end="p0", capacity=1, vehicles=2, iterations=10)
    lines = [trace for trace in fleet.plot().data if (trace.name or "").startswith("vehicle")]
    assert len({trace.line.color for trace in lines}) == 2
    fleet.save(tmp_path / "fleet.geojson")
    features = json.loads((tmp_path / "fleet.geojson").read_text())["features"]
    assert {feature["properties"]["vehicle"] for feature in features} == {1, 2}
    assert fleet.to_dict()["cost"] == pytest.approx(sum(trip["cost"] for trip in fleet.to_dict()["trips"]))
