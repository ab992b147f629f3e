"""What a GTFS feed may hold, and what is wrong with a bad one."""

import tracemalloc
import zipfile

import pytest

import wayfare
from tests.support.feeds import zipped
from wayfare import limits

TABLES = {
    "agency": "agency_name,agency_timezone\nMade up,Europe/Berlin\n",
    "stops": "stop_id,stop_name,stop_lat,stop_lon\nA,Ash,50,8\nB,Beech,50.1,8\nC,Cedar,50.2,8\n",
    "routes": "route_id,route_short_name,route_type\nr,12,3\ns,S1,109\n",
    "trips": "route_id,service_id,trip_id,trip_headsign\nr,daily,t,North\ns,daily,u,Far north\n",
    "calendar": "service_id,monday,tuesday,wednesday,thursday,friday,saturday,sunday,start_date,end_date\n"
    "daily,1,1,1,1,1,1,1,20240101,20241231\n",
    "stop_times": "trip_id,arrival_time,departure_time,stop_id,stop_sequence\n"
    "t,8:00:00,8:00:00,A,1\nt,8:10:00,8:10:00,B,2\nu,8:11:00,8:11:00,B,1\nu,8:20:00,8:20:00,C,2\n",
}
AT_SEVEN = {"depart": "2024-06-05T07:00"}


def feed(**tables):
    return zipped({name: rows for name, rows in (TABLES | tables).items() if rows is not None})


def with_row(name, row):
    return {name: f"{TABLES[name]}{row}\n"}


def test_a_leg_names_its_vehicle_line_and_headsign():
    trip = wayfare.route(wayfare.read(feed()), "ash", "Cedar", change_time="1min", **AT_SEVEN).to_dict()
    legs = [[leg[key] for key in ("mode", "line", "headsign", "trip", "from_id", "row")] for leg in trip["legs"]]
    assert legs == [["bus", "12", "North", "t", "A", 2], ["rail", "S1", "Far north", "u", "B", 3]]
    assert (trip["arrive"], trip["cost"], trip["changes"]) == ("2024-06-05T08:20:00+02:00", 80, 1)


def test_modes_and_where_close_lines():
    net = wayfare.read(feed())
    for network, options in ((net, {"modes": ["bus", "walk"]}), (net.where("line != S1"), {})):
        assert wayfare.reach(network, "A", **options, **AT_SEVEN).costs == {"Ash": 0, "Beech": 70}


def test_keeping_ones_seat_is_no_change():
    net = wayfare.read(feed(transfers="from_trip_id,to_trip_id,transfer_type\nt,u,4\n"))
    trip = wayfare.route(net, "A", "C", limits={"changes": 0}, **AT_SEVEN)
    assert (trip.cost, trip.legs[1].stays_aboard) == (80, True)


def test_stops_of_one_name_are_one_only_if_they_lie_together():
    near = wayfare.read(feed(**with_row("stops", "A2,Ash,50.001,8")))
    assert wayfare.route(near, "Ash", "B", walk=0, **AT_SEVEN).cost == 70
    assert wayfare.matrix(near, ["Ash"], ["B"], **AT_SEVEN)["Ash", "B"] == 70
    with pytest.raises(wayfare.UnknownPlace, match=r"'Ash \(A\)' or 'Ash \(A2\)'"):
        wayfare.route(wayfare.read(feed(**with_row("stops", "A2,Ash,51,8"))), "Ash", "B", **AT_SEVEN)


def test_a_stop_has_its_own_clock_and_the_times_have_the_agency_s():
    stops = "stop_id,stop_lat,stop_lon,stop_timezone\nA,50,8,\nB,50.1,8,Europe/Lisbon\nC,50.2,8,\n"
    assert (
        wayfare.route(wayfare.read(feed(stops=stops)), "A", "B", **AT_SEVEN)
        .arrive.isoformat()
        .endswith("07:10:00+01:00")
    )


def test_several_feeds_are_joined_by_walks(tmp_path):
    stops = "stop_id,stop_lat,stop_lon\nA,50.2005,8\nB,50.3,8\nD,50.4,8\n"
    times = "trip_id,arrival_time,departure_time,stop_id,stop_sequence\nt,7:30:00,7:30:00,A,1\nt,7:50:00,7:50:00,D,2\n"
    other = feed(stops=stops, stop_times=times, agency="agency_timezone\nEurope/London\n")
    (tmp_path / "south.zip").write_bytes(feed().read())
    zipfile.ZipFile(other).extractall(tmp_path / "north")
    paths = [tmp_path / "south.zip", tmp_path / "north"]
    for net in (wayfare.read(tmp_path), wayfare.read(paths), wayfare.read(paths[0], feeds=paths[1])):
        trip = wayfare.route(net, "south:A", "D", change_time="1min", **AT_SEVEN)
        assert ([leg.mode for leg in trip.legs], trip.cost) == (["bus", "rail", "walk", "bus"], 110)


@pytest.mark.parametrize("name", ["agency", "stops", "routes", "trips", "stop_times", "calendar"])
def test_a_missing_table_is_named(name):
    with pytest.raises(wayfare.InputError, match=f"has (no|neither) {name}.txt"):
        wayfare.read(feed(**{name: None}))


@pytest.mark.parametrize(
    ("tables", "file", "row", "says"),
    [
        (with_row("stop_times", "u,8:30:00,8:30:00,X,3"), "stop_times", 6, "stops.txt has no 'X'"),
        (with_row("stop_times", "u,8:15:00,8:15:00,A,3"), "stop_times", 6, "time runs backwards"),
        (with_row("stop_times", "u,8:30:00,8:29:00,A,3"), "stop_times", 6, "time runs backwards"),
        (with_row("stop_times", "u,8:30:00,8:30:00,A,2"), "stop_times", 6, "twice"),
        (with_row("stop_times", "u,,,A,3"), "stop_times", 6, "need a time"),
        (with_row("stop_times", "u,8.30,8.30,A,3"), "stop_times", 6, "expected a time"),
        (with_row("stop_times", "v,8:30:00,8:30:00,A,3"), "stop_times", 6, "trips.txt has no 'v'"),
        (with_row("stops", "A,Alder,50,8"), "stops", 5, "already in row 2"),
        (with_row("stops", "D,Date,95,8"), "stops", 5, "not from -90 to 90"),
        (with_row("trips", "q,daily,v,"), "trips", 4, "routes.txt has no 'q'"),
        (with_row("calendar", "never,1,1,1,1,1,1,1,20240231,20241231"), "calendar", 3, "expected a date"),
        (
            {"frequencies": "trip_id,start_time,end_time,headway_secs\nu,8:00:00,9:00:00,0\n"},
            "frequencies",
            2,
            "1 second",
        ),
        ({"transfers": "from_stop_id,to_stop_id,transfer_type\nB,X,0\n"}, "transfers", 2, "stops.txt has no 'X'"),
    ],
)
def test_a_bad_row_is_named_and_can_be_skipped(tables, file, row, says):
    with pytest.raises(wayfare.InputError, match=says) as caught:
        wayfare.read(feed(**tables))
    assert (caught.value.file, caught.value.row) == (f"feed.zip/{file}.txt", row)
    with pytest.warns(wayfare.WayfareWarning, match="left out"):
        net = wayfare.read(feed(**tables), skip_bad_rows=True)
    assert (net.skipped_rows, wayfare.route(net, "A", "B", **AT_SEVEN).cost) == (1, 70)


@pytest.mark.resources
def test_frequencies_and_dates_claim_no_memory():
    every_second = "trip_id,start_time,end_time,headway_secs\n" + "t,0:00:00,500:00:00,1\n" * 100
    always = TABLES["calendar"].replace("20240101,20241231", "00010101,99991231")
    tracemalloc.start()
    trip = wayfare.route(wayfare.read(feed(frequencies=every_second, calendar=always)), "A", "B", **AT_SEVEN)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert trip.cost == 10
    assert peak < 20 * 2**20  # the 180 million vehicles of one day would take far more


def test_the_limits_hold_for_all_members_and_for_walks():
    packed = feed(**{name: TABLES[name] + "\n" * 6000 for name in ("stops", "trips")})
    with limits.replaced({limits.FILE_BYTES: 10_000}), pytest.raises(wayfare.LimitExceeded, match="unpacked"):
        wayfare.read(packed)
    with limits.replaced({limits.TRANSFERS: 5}), pytest.raises(wayfare.LimitExceeded, match="walks of up to"):
        wayfare.route(wayfare.read(feed()), "A", "B", walk="30 km", **AT_SEVEN)
