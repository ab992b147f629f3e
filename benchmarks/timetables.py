"""São Paulo's buses and trains at 08:00 on a Wednesday, beside cafein and nigiri; and a made-up year of sailings."""

import csv
import datetime
import io
import math
import random
import tempfile
import zipfile
from contextlib import suppress
from pathlib import Path
from zoneinfo import ZoneInfo

import numpy as np

import wayfare
from benchmarks.measuring import each, in_own_process, timed
from benchmarks.networks import DATA
from benchmarks.report import COMPARISON_COLUMNS, compare, duration, header, next_header, row

FEED = DATA / "gtfs" / "sao-paulo.zip"
START = datetime.datetime(2015, 3, 11, 8, tzinfo=ZoneInfo("America/Sao_Paulo"))
HOUR_LATER = START + datetime.timedelta(hours=1)
WITHOUT_WALKS = {"depart": START, "walk": 0, "change_time": "0s"}
JOURNEYS, ORIGINS, THREADS = 20, 200, 2
ANY_NUMBER_OF_RIDES = 60
COMPARED_SECONDS = 15 * 3600
"""Later arrivals are not compared, because cafein keeps to the service day."""
MOST_CHANGES = 14
"""Nigiri's limit."""


def rows_of(archive, name):
    return list(csv.DictReader(io.TextIOWrapper(archive.open(name), "utf-8-sig")))


def some_stops(count):
    """Of those at which a vehicle calls."""
    stops = sorted({call["stop_id"] for call in rows_of(zipfile.ZipFile(FEED), "stop_times.txt")})
    return random.Random(1).sample(stops, count)


def seconds_of(time):
    hours, minutes, seconds = map(int, time.split(":"))
    return 3600 * hours + 60 * minutes + seconds


def write_for_nigiri(folder):
    """The feed in whole minutes, and with its stops so far apart that nigiri adds no walks."""
    archive = zipfile.ZipFile(FEED)
    tables = {name: rows_of(archive, name) for name in archive.namelist()}
    for number, stop in enumerate(tables["stops.txt"]):
        stop["stop_lat"], stop["stop_lon"] = -23 + number // 150 / 50, -46 + number % 150 / 50
    for call in tables["stop_times.txt"]:
        call["arrival_time"], call["departure_time"] = (
            call[name][:-2] + "00" for name in ("arrival_time", "departure_time")
        )
    for period in tables["frequencies.txt"]:  # nigiri leaves out a last vehicle whose headway does not fit in full
        start, end, headway = seconds_of(period["start_time"]), seconds_of(period["end_time"]), period["headway_secs"]
        end += (start - end) % int(headway)
        period["end_time"] = f"{end // 3600:02}:{end // 60 % 60:02}:00"
    # Nigiri takes the time of a change from the feed alone, and otherwise 2 minutes.
    tables["transfers.txt"] = [
        {"from_stop_id": stop["stop_id"], "to_stop_id": stop["stop_id"], "transfer_type": 2, "min_transfer_time": 0}
        for stop in tables["stops.txt"]
    ]
    for name, rows in tables.items():
        with Path(folder, name).open("w", newline="", encoding="utf-8") as file:
            writer = csv.DictWriter(file, rows[0])
            writer.writeheader()
            writer.writerows(rows)


def minute_of(moment):
    return int(moment.timestamp()) // 60


def or_nothing(*arguments, **options):
    with suppress(wayfare.NoRoute):
        return wayfare.route(*arguments, **options)


def comparable(seconds):
    return np.where(seconds <= COMPARED_SECONDS, np.rint(seconds), -1).astype(np.int32).tobytes()


def our_journeys(feed, pairs, options):
    net = wayfare.read(feed)
    options = {**options, "limits": {"changes": MOST_CHANGES}}
    single = timed(
        lambda: [or_nothing(net, *pair, **options) for pair in pairs],
        then=lambda trips: [trip and minute_of(trip.arrive) for trip in trips],
    )
    del options["limits"]
    windows = timed(
        lambda: [or_nothing(net, *pair, depart_until=HOUR_LATER, **options) or [] for pair in pairs],
        then=lambda found: [[(minute_of(trip.depart), minute_of(trip.arrive)) for trip in trips] for trips in found],
    )
    return each(single, len(pairs)), each(windows, len(pairs))


def unbeaten_in_time(journeys, later):
    """Nigiri also lists the journeys that are better only in their changes, than others or than the `later` ones."""
    times = {(journey.departure_time(), journey.arrival_time()) for journey in journeys}
    rivals = times | {(math.inf, journey.arrival_time()) for journey in later}
    return sorted(
        one for one in times if not any(other != one and other[0] >= one[0] and other[1] <= one[1] for other in rivals)
    )


def nigiri_journeys(feed, pairs):
    import pynigiri

    timetable = pynigiri.load_timetable([pynigiri.TimetableSource("feed", str(feed))], "2015-03-10", "2015-03-13")

    def ask(origin, destination, when):
        query = pynigiri.Query()
        query.start_time = when
        query.start = [pynigiri.Offset(timetable.find_location(origin), 0, 0)]
        query.destination = [pynigiri.Offset(timetable.find_location(destination), 0, 0)]
        query.max_transfers = MOST_CHANGES
        return pynigiri.route(timetable, query)

    single = timed(
        lambda: [ask(*pair, minute_of(START)) for pair in pairs],
        then=lambda found: [min((journey.arrival_time() for journey in journeys), default=None) for journeys in found],
    )
    window = (minute_of(START), minute_of(HOUR_LATER) + 1)
    later = [ask(*pair, window[1]) for pair in pairs]
    windows = timed(
        lambda: [ask(*pair, window) for pair in pairs], then=lambda found: [*map(unbeaten_in_time, found, later)]
    )
    return each(single, len(pairs)), each(windows, len(pairs))


def our_tables(origins, options):
    loading = timed(lambda: wayfare.read(FEED))
    net = loading.answer
    order = np.argsort(net.places.names.to_pylist())

    def seconds_to_each(reach):
        seconds = np.full(len(net.places), np.inf)
        seconds[reach.reached] = reach.units
        return comparable(seconds[order])

    few = origins[:JOURNEYS]
    to_all = timed(
        lambda: [wayfare.reach(net, stop, **options) for stop in few], then=lambda all: [*map(seconds_to_each, all)]
    )
    matrix = timed(
        lambda: wayfare.matrix(net, origins, workers=THREADS, **options),
        then=lambda matrix: comparable(60 * np.asarray(matrix)[:, order]),
    )
    return loading._replace(answer=len(net.places)), each(to_all, len(few)), matrix


def cafein_tables(origins):
    import cafein

    loading = timed(lambda: cafein.TransportNetwork.from_gtfs([str(FEED)], trip_distances=False, leg_geometries=False))
    net, when = loading.answer, f"{START:%Y-%m-%d %H:%M}"
    stops = [stop for stop, *_ in net.stops]
    order = np.argsort(stops)
    few = origins[:JOURNEYS]
    to_all = timed(
        lambda: [net.travel_times_from_stop(stop, when, ANY_NUMBER_OF_RIDES) for stop in few],
        then=lambda all: [comparable(np.array([times.get(stop, np.inf) for stop in stops])[order]) for times in all],
    )
    matrix = timed(
        lambda: net.travel_time_matrix(origins, when, ANY_NUMBER_OF_RIDES, workers=THREADS),
        repeats=1,
        then=lambda seconds: comparable(seconds[:, order]),
    )
    return loading._replace(answer=len(stops)), each(to_all, len(few)), matrix


def sailings(ports=300, lanes=3_000, weeks=52):
    """A dated sailing on each lane in each week, at a price that varies."""
    chance = random.Random(1)
    rows = []
    for _ in range(lanes):
        origin, destination = chance.sample(range(ports), 2)
        first, days = chance.randrange(7 * 24), chance.randint(2, 25)
        for week in range(weeks):
            leaves = datetime.datetime(2030, 1, 1) + datetime.timedelta(weeks=week, hours=first)
            arrives = leaves + datetime.timedelta(days=days)
            rows.append((f"P{origin}", f"P{destination}", str(leaves), str(arrives), chance.randint(300, 3000)))
    return [("from", "to", "depart", "arrive", "price"), *rows]


def priced_questions():
    rows = sailings()
    net = wayfare.read(rows)
    pairs = [(f"P{number}", f"P{number + 100}") for number in range(5)]
    questions = {
        "The cheapest within 60 days": lambda pair: wayfare.route(
            net, *pair, depart="2030-02-01", arrive_by="2030-04-01"
        ),
        "Price against arrival, over the year": lambda pair: wayfare.trade_off(
            net, *pair, "arrival", depart="2030-02-01"
        ),
    }
    next_header(f"{len(rows) - 1:,} made-up dated sailings", "Wayfare")
    for work, ask in questions.items():
        row(work, duration(timed(lambda ask=ask: [*map(ask, pairs)], repeats=2).seconds / len(pairs)))


def run():
    stops = some_stops(ORIGINS)
    pairs = list(zip(stops[:JOURNEYS], stops[-JOURNEYS:], strict=True))
    with tempfile.TemporaryDirectory() as folder:
        write_for_nigiri(folder)
        ours = in_own_process(our_journeys, folder, pairs, WITHOUT_WALKS)
        theirs = in_own_process(nigiri_journeys, folder, pairs)
    our_others, their_others = in_own_process(our_tables, stops, WITHOUT_WALKS), in_own_process(cafein_tables, stops)
    works = (
        "One journey",
        "Every best journey in an hour",
        "Loading",
        "One to all",
        f"{ORIGINS} origins to all, two threads",
    )
    header(*COMPARISON_COLUMNS)
    peers = ["pynigiri"] * len(ours) + ["cafein"] * len(our_others)
    for work, our, peer, their in zip(works, (*ours, *our_others), peers, (*theirs, *their_others), strict=True):
        compare(work, our, peer, their)

    next_header("With walks of 400 m and changes of 2 min", "Wayfare")
    usual = {"depart": START}
    with_walks = (*in_own_process(our_journeys, FEED, pairs, usual), *in_own_process(our_tables, stops, usual))
    for work, measured in zip(works, with_walks, strict=True):
        if work != "Loading":
            row(work, duration(measured.seconds))
    priced_questions()
