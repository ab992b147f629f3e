"""The days and times of a user's own table, in their usual spellings."""

import datetime

import pandas as pd
import pytest

import wayfare
from wayfare.readers.tables.weekdays import weekdays_in

pytestmark = pytest.mark.filterwarnings("ignore:the timetable covers")
TUESDAY = "2024-06-04T09:00"


def times(net, **asked):
    trip = wayfare.route(net, "A", "B", **{"depart": TUESDAY} | asked)
    return " ".join(f"{moment:%a %d %H:%M}" for moment in (trip.legs[0].depart, trip.arrive))


@pytest.mark.parametrize(
    "cell",
    [
        "Mon, Wed, Fri",
        "135",
        "1.3.5..",
        "1-3-5--",
        "1 3 5",
        "1010100",
        "M-W-F--",
        "MWF",
        "Mo/Mi/Fr",
        "lundi;mercredi;vendredi",
    ],
)
def test_monday_wednesday_and_friday(cell):
    assert weekdays_in(cell) == 0b10101


@pytest.mark.parametrize("cell", ["8", "11", "0", "often", "Mon-Someday", "S", "2 weeks"])
def test_what_is_no_list_of_weekdays(cell):
    assert weekdays_in(cell) is None


@pytest.mark.parametrize(
    ("headers", "cells", "expected"),
    [
        ("depart,arrive", "08:10,09:30", "Wed 05 08:10 Wed 05 09:30"),
        ("Departure Time,Arrival Time", "10:10 PM,6:15 AM", "Tue 04 22:10 Wed 05 06:15"),
        ("Abfahrt,Ankunft", "07.15,09.05", "Wed 05 07:15 Wed 05 09:05"),
        ("deptim,arrtim", "1730,1750", "Tue 04 17:30 Tue 04 17:50"),
        ("ETD,ETA,CY Cut-off", "07-Jun-2024,20-Jun-2024,05-Jun-2024 12:00", "Fri 07 00:00 Thu 20 00:00"),
        ("ETD,ETA,cutoff", "2024-06-04,2024-06-06,2024-06-04 11:00", "Tue 04 11:00 Thu 06 11:00"),
        ("days,hours,cutoff", "Wed,30,Mon 12:00", "Wed 12 00:00 Thu 13 06:00"),
        ("dep,arr", "22:10,06:15+2", "Tue 04 22:10 Thu 06 06:15"),
        ("dep,arr,day offset", "22:10,06:15,2", "Tue 04 22:10 Thu 06 06:15"),
        ("dep,arr,transit days", "22:10,06:15,3", "Tue 04 22:10 Sat 08 06:15"),
        ("sched_dep_time,dep_time,sched_arr_time", "1010,1030,1435", "Tue 04 10:10 Tue 04 14:35"),
        ("depart,arrive", "Mon 08:00,Thu 14:00", "Mon 10 08:00 Thu 13 14:00"),
        ("ETD,ETA", "2024-06-07 18:00,2024-06-20 06:00", "Fri 07 18:00 Thu 20 06:00"),
        ("ETD,ETA", "7 June 2024,20 June 2024", "Fri 07 00:00 Thu 20 00:00"),
        ("date,depart,arrive", "13/06/2024,23:00,01:00", "Thu 13 23:00 Fri 14 01:00"),
        ("year,month,day,depart,hours", "2024,6,7,8:00,2", "Fri 07 08:00 Fri 07 10:00"),
        ("days,hours", "135,30", "Wed 05 00:00 Thu 06 06:00"),
        ("days,hours", "Tue,30", "Tue 04 09:00 Wed 05 15:00"),
        ("depart,days", "8:00,3", "Wed 05 08:00 Sat 08 08:00"),
        ("Mon,Tue,Wed,Thu,Fri,Sat,Sun,hours", ",,,x,,x,,1", "Thu 06 00:00 Thu 06 01:00"),
        ("valid_from,valid_to,hours", "01/07/2024,31/12/2024,1", "Mon 01 00:00 Mon 01 01:00"),
        ("depart,hours,cut-off (h)", "10:00,1,2", "Wed 05 10:00 Wed 05 11:00"),
        ("depart,hours,cutoff", "10:00,1,17:00", "Wed 05 10:00 Wed 05 11:00"),
        ("depart,hours,check-in", "10:00,1,45 min", "Tue 04 10:00 Tue 04 11:00"),
        ("depart,hours,cutoff", "Wed 10:00,1,Mon 12:00", "Wed 12 10:00 Wed 12 11:00"),
        ("depart,hours,handling time", "10:00,1,90min", "Tue 04 10:00 Tue 04 12:30"),
    ],
)
def test_spellings(write, headers, cells, expected):
    assert times(wayfare.read(write(f"from,to,price,{headers}\nA,B,5,{cells}\n"), one_way=True)) == expected


def test_dates_of_validity_are_not_the_ends(write):
    path = write("depapt,arrapt,deptim,arrtim,efffrom,effto\nA,B,1730,1750,20240601,20240630\n")
    assert times(wayfare.read(path)) == "Tue 04 17:30 Tue 04 17:50"


def test_a_price_beside_a_transit_time_is_the_cost(write):
    net = wayfare.read(write("from,to,ETD,Transit Time,Rate USD\nA,B,2024-06-07,6 days,450\n"))
    assert wayfare.route(net, "A", "B", depart=TUESDAY).cost == 450


def test_departures_get_no_advice_to_run_both_ways(write):
    with pytest.raises(wayfare.InputError, match="the cost could be") as raised:
        wayfare.read(write("from,to,depart,arrive,fee,toll\nA,B,8:00,9:00,1,2\nB,C,9:00,9:30,3,5\n"))
    assert "two_way" not in str(raised.value)


def test_a_data_frame_with_zones_in_its_times():
    frame = pd.DataFrame({"from": ["A"], "to": ["B"], "depart": [pd.Timestamp("2024-06-05 08:00", tz="UTC")]})
    trip = wayfare.route(wayfare.read(frame.assign(arrive=frame.depart + pd.Timedelta("2h"))), "A", "B", depart=TUESDAY)
    assert trip.arrive == datetime.datetime(2024, 6, 5, 10, tzinfo=datetime.UTC)


def test_a_travel_time_may_be_blank_where_a_row_has_its_times(write):
    net = wayfare.read(write("from,to,price,depart,arrive,hours\nA,C,1,,,2\nC,B,1,23:00,00:20,\n"))
    trip = wayfare.route(net, "A", "B", depart=TUESDAY)
    assert (f"{trip.arrive:%d %H:%M}", trip.totals["hours"]) == ("05 00:20", pytest.approx(10 / 3))


def test_a_column_that_a_measure_sums_is_not_also_the_handling(write):
    path = write("from,to,price,days,sea hours,handling hours\nA,B,1,Tue,10,2\n")
    assert times(wayfare.read(path, measures={"hours": ["sea hours", "handling hours"]})) == "Tue 04 09:00 Tue 04 21:00"


def test_the_schedule_is_not_summed_and_can_be_filtered(write):
    net = wayfare.read(write("from,to,price,hours,Monday,Tuesday\nA,B,1,1,1,0\nA,B,2,1,0,1\n"), where="Tuesday = 1")
    assert wayfare.route(net, "A", "B", depart=TUESDAY).totals == {"price": 2, "hours": 1}


def test_a_date_that_is_not_used_is_warned_of(write):
    with pytest.warns(wayfare.WayfareWarning, match="'date' may belong to the schedule"):
        times(wayfare.read(write("from,to,price,hours,date\nA,B,1,1,2024-06-20\n"), one_way=True))


@pytest.mark.parametrize(
    ("cells", "column", "says"),
    [
        ("Mon,soon,09:00", "depart", "expected a time"),
        ("Moon,08:00,09:00", "days", "expected weekdays"),
        (",2024-06-05 10:00,2024-06-05 09:00", "arrive", "time runs backwards"),
        (",,09:00", "arrive", "the departure has no time"),
        ("Mon,08:00,", None, "it has no arrival"),
    ],
)
def test_a_bad_row_stops_only_a_question_with_a_time(write, cells, column, says):
    path = write(f"from,to,price,days,depart,arrive\nA,B,5,Wed,08:00,09:00\nA,B,1,{cells}\nB,A,1,Wed,10:00,11:00\n")
    net = wayfare.read(path)
    with pytest.warns(wayfare.WayfareWarning, match="schedule is not used"):
        assert wayfare.route(net, "A", "B").cost == 1
    with pytest.raises(wayfare.InputError, match=says) as caught:
        times(net)
    assert (caught.value.file, caught.value.row, caught.value.column) == (str(path), 3, column)
    if column:
        with pytest.warns(wayfare.WayfareWarning, match="1 bad row"):
            assert times(wayfare.read(path, skip_bad_rows=True)) == "Wed 05 08:00 Wed 05 09:00"


@pytest.mark.parametrize(("zone", "says"), [("Mars/Olympus", "expected a time zone"), ("", "has no time zone")])
def test_every_place_needs_a_real_zone(write, zone, says):
    places = write(f"place,timezone\nA,UTC+8\nB,Europe/Paris\nC,{zone}\n", "places.csv")
    net = wayfare.read(write("from,to,depart,arrive\nA,B,8:00,9:00\nB,C,8:00,9:00\n"), places=places)
    with pytest.raises(wayfare.InputError, match=says) as caught:
        times(net)
    assert caught.value.row == 4
