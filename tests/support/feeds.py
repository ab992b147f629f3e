"""Small seeded GTFS feeds, and brute force on every vehicle that they run. Times are seconds from START."""

import csv
import datetime
import io
import math
import random
import zipfile
from bisect import bisect_left
from dataclasses import dataclass
from functools import cache, cached_property

import wayfare

START = datetime.datetime(2024, 6, 3, tzinfo=datetime.UTC)  # a Monday
MINUTE, HOUR, DAY = 60, 3600, 86400
SERVICES = {"all": (0, 1, 2), "first": (0,), "second": (1,)}  # the days on which each runs
STATION = {"P1": "P", "P2": "P"}
LATITUDE = {"A": 0, "B": 0.002, "C": 0.004, "P1": 0.02, "P2": 0.021, "D": 0.023, "E": 0.05}
STOPS = list(LATITUDE)
FORBIDDEN, SEATED = 3, 4


def moment(seconds):
    return START + datetime.timedelta(seconds=seconds)


def seconds(moment):
    return int((moment - START).total_seconds())


def clock(seconds):
    return f"{seconds // HOUR}:{seconds // 60 % 60:02}:{seconds % 60:02}"


def zipped(tables):
    """A feed of these tables, each a text or a list of rows, as an open file."""
    packed = io.BytesIO()
    with zipfile.ZipFile(packed, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, rows in tables.items():
            text = io.StringIO()
            text.write(rows) if isinstance(rows, str) else csv.writer(text).writerows(rows)
            archive.writestr(f"{name}.txt", text.getvalue())
    packed.seek(0)
    packed.name = "feed.zip"
    return packed


def platforms(stop):
    return [platform for platform, station in STATION.items() if station == stop] or [stop]


def metres(one, other):
    return math.radians(abs(LATITUDE[one] - LATITUDE[other])) * 6371008.8


def walk_seconds(one, other):
    return math.ceil(metres(one, other) / (5000 / 3600))


@dataclass(frozen=True, eq=False)
class Trip:
    name: str
    route: str
    service: str
    calls: tuple[tuple[str, int, int, bool, bool], ...]  # stop, arrival, departure, may board, may alight
    frequency: tuple[int, int, int] | None

    def shifts(self):
        if self.frequency is None:
            return [day * DAY for day in SERVICES[self.service]]
        return [
            day * DAY + start - self.calls[0][2] for day in SERVICES[self.service] for start in range(*self.frequency)
        ]


def _seeded_trips(chance):
    trips = []
    for line in range(chance.randint(4, 7)):
        stops = [chance.choice(STOPS) for _ in range(chance.randint(2, 5))]  # rings among them
        uses = [(chance.random() > 0.1, chance.random() > 0.1) for _ in stops]
        for _ in range(chance.randint(1, 3)):
            first = time = chance.choice([8, 8, 8, 8, 23, 32]) * HOUR + chance.randrange(0, 60, 2) * MINUTE
            calls = []
            for stop, use in zip(stops, uses, strict=True):
                leaves = time + chance.choice([0, 0, 1]) * MINUTE
                calls.append((stop, time, leaves, *use))
                time = leaves + chance.choice([0, 2, 4, 10, 40]) * MINUTE
            frequency = (
                (first, first + 30 * MINUTE, chance.choice([10, 12]) * MINUTE) if chance.random() < 0.2 else None
            )
            trips.append(Trip(f"t{len(trips)}", f"r{line % 3}", chance.choice(list(SERVICES)), tuple(calls), frequency))
    return trips


def _seeded_rules(chance, trips):
    """Each is the two stops, the two routes, the two trips, the type and the time. No two are equally specific."""
    rules = {}
    for _ in range(chance.randint(0, 6)):
        one, other = chance.sample(trips, 2)
        start = chance.choice(one.calls)[0]
        end = chance.choice([start, chance.choice(other.calls)[0]])
        kind = chance.choice([0, 2, 2, FORBIDDEN, SEATED])
        names = chance.choice([("", "", "", "")] * 3 + [(one.route, other.route, "", ""), (one.route, "", "", "")])
        names = chance.choice([names, names, ("", "", one.name, other.name), ("", other.route, one.name, "")])
        if kind == SEATED:
            start, end, names = one.calls[-1][0], other.calls[0][0], ("", "", one.name, other.name)
        elif start in STATION and end in STATION and chance.random() < 0.5:
            start = end = "P"
        rules[start, end, *names] = (kind, chance.choice([0, 60, 600]) if kind == 2 else "")
    return [(*key, *value) for key, value in rules.items()]


@dataclass(frozen=True, eq=False)
class Feed:
    trips: list[Trip]
    rules: list[tuple]
    change_time: int
    walk: int

    @classmethod
    def seeded(cls, seed):
        chance = random.Random(seed)
        trips = _seeded_trips(chance)
        return cls(trips, _seeded_rules(chance, trips), chance.choice([0, 120, 300]), chance.choice([0, 0, 300]))

    @property
    def options(self):
        return {"change_time": f"{self.change_time}s", "walk": self.walk}

    def network(self):
        stops = [(stop, stop, 10 + lat, 8, 0, STATION.get(stop, "")) for stop, lat in LATITUDE.items()]
        calls = [
            (trip.name, clock(arrives), clock(leaves), stop, position, int(not boards), int(not alights))
            for trip in self.trips
            for position, (stop, arrives, leaves, boards, alights) in enumerate(trip.calls)
        ]
        repeated = [
            (trip.name, *map(clock, trip.frequency[:2]), trip.frequency[2]) for trip in self.trips if trip.frequency
        ]
        dates = [(name, f"{moment(day * DAY):%Y%m%d}", 1) for name, days in SERVICES.items() for day in days]
        headers = {
            "agency": ("agency_name agency_timezone", [("made up", "UTC")]),
            "stops": (
                "stop_id stop_name stop_lat stop_lon location_type parent_station",
                [*stops, ("P", "P", 10, 8, 1, "")],
            ),
            "routes": ("route_id route_type", [("r0", 3), ("r1", 3), ("r2", 0)]),
            "trips": ("trip_id route_id service_id", [(trip.name, trip.route, trip.service) for trip in self.trips]),
            "stop_times": (
                "trip_id arrival_time departure_time stop_id stop_sequence pickup_type drop_off_type",
                calls[::-1],
            ),
            "calendar_dates": ("service_id date exception_type", dates),
            "frequencies": ("trip_id start_time end_time headway_secs", repeated),
            "transfers": (
                "from_stop_id to_stop_id from_route_id to_route_id "
                "from_trip_id to_trip_id transfer_type min_transfer_time",
                self.rules,
            ),
        }
        return wayfare.read(zipped({name: [header.split(), *rows] for name, (header, rows) in headers.items()}))

    @cached_property
    def boardings(self):
        return [
            (trip, position, stop, leaves, trip.shifts())
            for trip in self.trips
            for position, (stop, _, leaves, boards, _) in enumerate(trip.calls[:-1])
            if boards
        ]

    def on_foot(self, ones, others):
        """The seconds between the nearest two of these platforms, or None."""
        pairs = [(one, other) for one in ones for other in others]
        return min((walk_seconds(*pair) for pair in pairs if metres(*pair) <= self.walk), default=None)

    @cache  # noqa: B019 - the feeds of a test run are few and small
    def change(self, one, start, other, end):
        """The seconds from leaving a trip at one stop to boarding another, or None; and whether one stays seated."""
        ranked = []
        for number, (from_stop, to_stop, *names, kind, time) in enumerate(self.rules):
            fits = all(
                name in ("", own)
                for name, own in zip(names, (one.route, other.route, one.name, other.name), strict=True)
            )
            if fits and start in platforms(from_stop) and end in platforms(to_stop):
                specific = sum(weight for name, weight in zip(names, (1, 1, 3, 3), strict=True) if name)
                ranked.append((specific, from_stop == start, number, kind, time))
        in_one_station = STATION.get(start, start) == STATION.get(end, end)
        usual = self.change_time if in_one_station else max(self.change_time, walk_seconds(start, end))
        if not ranked:
            return usual if in_one_station or metres(start, end) <= self.walk else None, False
        *_, kind, time = max(ranked)
        return {FORBIDDEN: None, SEATED: 0, 0: usual, 2: time}[kind], kind == SEATED

    def outcomes(self, stops, start, stays=None, avoid=None):
        """The (arrival, changes) of the journeys, with the fewest vehicles for each state."""
        stays, last = stays or {}, len(stops) - 1
        found, fewest, waiting = set(), {}, []

        def board(stage, rides, wait_for):
            """Of the vehicles of one trip, which all take the same times, only the next is worth boarding."""
            for trip, position, stop, leaves, shifts in self.boardings:
                ready, seated = wait_for(trip, stop)
                if ready is not None and (later := bisect_left(shifts, ready - leaves)) < len(shifts):
                    waiting.append((("aboard", stage, (trip, shifts[later]), position), rides + (not seated)))

        def visit(stage, time, ready, rides):
            if stage == last:
                found.add((time, max(rides - 1, 0)))
            else:
                waiting.append((("on foot", stage + 1, time + stays.get(stops[stage], 0), ready), rides))

        def passes(stage, stop):
            return stage < last and stop in platforms(stops[stage]) and not stays.get(stops[stage])

        waiting.append((("on foot", 1, start, start), 0))
        while waiting:
            state, rides = waiting.pop()
            if fewest.get(state, math.inf) <= rides:
                continue
            fewest[state] = rides
            kind, stage, *where = state
            if kind == "on foot":
                (time, ready), here = where, platforms(stops[stage - 1])

                def from_here(_, stop, time=time, ready=ready, here=here):
                    walk = self.on_foot(here, [stop])
                    return None if walk is None else max(time + walk, ready), False

                board(stage, rides, from_here)
                if (walk := self.on_foot(here, platforms(stops[stage]))) is not None:
                    visit(stage, time + walk, ready, rides)
                continue
            trip, shift = where[0]
            stop, time = trip.calls[where[1]][0], shift + trip.calls[where[1]][1]
            if passes(stage, stop):
                waiting.append(((kind, stage + 1, *where), rides))
            if kind == "aboard":
                if where[1] + 1 < len(trip.calls) and not {stop, trip.calls[where[1] + 1][0]} & set(platforms(avoid)):
                    waiting.append((("aboard", stage, where[0], where[1] + 1), rides))
                    if trip.calls[where[1] + 1][4]:
                        waiting.append((("off", stage, where[0], where[1] + 1), rides))
                continue

            def after_changing(other, end, trip=trip, stop=stop, time=time):
                wait, seated = self.change(trip, stop, other, end)
                return None if wait is None else time + wait, seated

            board(stage, rides, after_changing)
            if not passes(stage, stop) and (walk := self.on_foot([stop], platforms(stops[stage]))) is not None:
                visit(stage, time + walk, time + self.change_time, rides)
        return found

    def replay(self, journey, start):
        """Checks each leg against the rows, and returns the arrival."""
        now, left = start, None
        for number, leg in enumerate(journey.legs):
            leaves, arrives = seconds(leg.depart), seconds(leg.arrive)
            assert now <= leaves <= arrives
            now = arrives
            if number in journey.steps_before:
                left = None
            if leg.mode == "walk":
                continue
            trip = self.trips[leg.row - 2]
            assert trip.name == leg.trip
            hops = len(leg.calls) + 1
            assert any(
                (first[0], shift + first[2], last[0], shift + last[1])
                == (leg.origin_id, leaves, leg.destination_id, arrives)
                for shift in trip.shifts()
                for first, last in zip(trip.calls, trip.calls[hops:], strict=False)
            )
            if left:
                assert left[2] + self.change(*left[:2], trip, leg.origin_id)[0] <= leaves
            left = trip, leg.destination_id, arrives
        return now
