"""Turns a way through a feed into a journey, which has a small network of its own: a link for each ride and walk."""

from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np

from wayfare.model.base.arrays import texts
from wayfare.model.base.groups import firsts
from wayfare.model.geometry.shapes import Shapes
from wayfare.model.links import ONE_WAY, Links
from wayfare.model.network import Network
from wayfare.model.places import Places
from wayfare.model.times.zones import Zone, moment_at
from wayfare.model.travel import in_minutes
from wayfare.planners.timetables.feeds.on_foot import StopWalks
from wayfare.planners.timetables.feeds.stops import FeedStops
from wayfare.planners.timetables.feeds.transfers import Changes, Nodes
from wayfare.planners.timetables.plans import Spot
from wayfare.planners.timetables.searcher import Telling
from wayfare.planners.timetables.telling import Logbook
from wayfare.results.journey import WALK, Journey, TimedLeg, minutes_in

BOARDS, ALIGHTS, VISITS, PASSES = range(4)
"""The kinds of event, as rounds.pxd has them."""
_NO_CALL = -1


class _End(NamedTuple):
    """Where a leg starts or ends."""

    name: str
    id: str | None
    zone: Zone
    lon: float
    lat: float


@dataclass(frozen=True)
class _Ride:
    call: int  # from which it has not been told yet
    run: int
    start: int  # the instant at which its vehicle started
    stays_aboard: bool


class FeedTeller:
    """Tells one journey."""

    def __init__(
        self, net: Network, stops: FeedStops, nodes: Nodes, changes: Changes, book: Logbook, walks: StopWalks
    ) -> None:
        self.net = net
        self.feed = nodes.feed
        self.stops = stops
        self.nodes = nodes
        self.changes = changes
        self.book = book
        self.near = walks.of_spot
        self.direct = walks.direct
        self.lines: list[list[_End]] = []  # for each leg, its ends and the stops between
        self.stop = 0  # of the plan; one is there, unless one has got off at a call since
        self.alighted = _NO_CALL

    def _at_place(self, place: int) -> _End:
        places, positions = self.net.places, self.stops.positions
        assert places.labels is not None
        name, id_ = places.labels[place].as_py(), places.names[place].as_py()
        return _End(name, id_, self.stops.zones[place], positions.lon[place], positions.lat[place])

    def _at_spot(self, spot: Spot) -> _End:
        if spot.point:
            return _End(spot.name, None, spot.zone, spot.point.lon, spot.point.lat)
        return self._at_place(spot.places[0])

    def _add(self, line: list[_End], leaves: int, arrives: int, leg: TimedLeg | None = None) -> None:
        """Adds a walk, or a ride whose details `leg` has."""
        first, *between, last = line
        self.lines.append(line)
        depart, arrive = moment_at(first.zone, leaves), moment_at(last.zone, arrives)
        leg = replace(
            leg or TimedLeg("", "", WALK, 0, 0, 0, depart, arrive),
            origin=first.name,
            destination=last.name,
            cost=minutes_in(arrives - leaves),
            depart=depart,
            arrive=arrive,
            wait=self.book.wait_until(leaves, leaves),
            origin_id=first.id,
            destination_id=last.id,
            calls=tuple(end.name for end in between),
        )
        self.book.add(leg, arrives)

    def _times(self, ride: _Ride, call: int) -> tuple[int, int]:
        runs = self.feed.runs
        at = runs.times[ride.run] + call - self.feed.patterns.first_call[runs.pattern[ride.run]]
        return ride.start + int(runs.arrive[at]), ride.start + int(runs.depart[at])

    def _add_ride(self, ride: _Ride, until: int) -> None:
        feed, links = self.feed, self.net.links
        link, trip = int(feed.patterns.link[ride.call]), int(feed.runs.trip[ride.run])
        line, headsign = (links.attributes.columns[name][link].as_py() or None for name in ("line", "headsign"))
        leaves, arrives = self._times(ride, ride.call)[1], self._times(ride, until)[0]
        unset = moment_at(None, 0)
        leg = TimedLeg(
            "", "", links.modes[links.mode[link]], 0, 0, int(feed.trip_rows[trip]), unset, unset,
            stays_aboard=ride.stays_aboard, line=line, headsign=headsign, trip=feed.trip_names[trip].as_py(),
        )  # fmt: skip
        self._add(
            [self._at_place(place) for place in feed.patterns.place[ride.call : until + 1].tolist()],
            leaves,
            arrives,
            leg,
        )

    def _board(self, ride: _Ride) -> _Ride:
        """Walks to the vehicle. The first walk of a journey starts no sooner than it must."""
        place = int(self.feed.patterns.place[ride.call])
        now = self.book.now
        if self.alighted == _NO_CALL:
            spot = self.book.plan.spots[self.stop]
            if place not in spot.places:
                seconds = self.near[self.stop][place]
                leaves = now if self.book.legs else self._times(ride, ride.call)[1] - seconds
                self._add([self._at_spot(spot), self._at_place(place)], leaves, leaves + seconds)
            return ride
        change = self.changes.between(int(self.nodes.alights[self.alighted]), int(self.nodes.boards[ride.call]))
        left = int(self.feed.patterns.place[self.alighted])
        if left != place:
            self._add([self._at_place(left), self._at_place(place)], now, now + int(self.changes.walking[change]))
        return replace(ride, stays_aboard=bool(self.changes.is_seated[change]))

    def _visit(self, stop: int) -> None:
        spots, now = self.book.plan.spots, self.book.now
        if self.alighted == _NO_CALL:
            start, seconds = self._at_spot(spots[self.stop]), self.direct[self.stop][stop]
            is_there = spots[self.stop] == spots[stop] or not set(spots[stop].places).isdisjoint(
                spots[self.stop].places
            )
        else:
            place = int(self.feed.patterns.place[self.alighted])
            start, seconds, is_there = self._at_place(place), self.near[stop][place], place in spots[stop].places
        if not is_there:
            self._add([start, self._at_spot(spots[stop])], now, now + seconds)
        self.book.serve(stop)
        self.stop, self.alighted = stop, _NO_CALL

    def tell(self, telling: Telling) -> Journey:
        way = self.book.way
        ride = _Ride(_NO_CALL, 0, 0, False)
        for kind, call, subject, start in way.events:
            if kind == BOARDS:
                ride = self._board(_Ride(call, subject, way.origin + start, False))
            elif kind == VISITS:
                self._visit(subject)
            else:
                if call > ride.call:
                    self._add_ride(ride, call)
                    ride = replace(ride, call=call, stays_aboard=True)
                if kind == ALIGHTS:
                    self.alighted = call
                else:
                    self.book.serve(subject)
        return self._journey(telling)

    def _journey(self, telling: Telling) -> Journey:
        legs, plan = self.book.legs, self.book.plan
        ends = [line[side] for line in self.lines for side in (0, -1)] or [self._at_spot(plan.spots[0])]
        x, y = np.array([(end.lon, end.lat) for end in ends]).T
        passed_x, passed_y = np.array([(end.lon, end.lat) for line in self.lines for end in line]).reshape(-1, 2).T
        shapes = Shapes(
            firsts(np.array([len(line) for line in self.lines], np.int64)).astype(np.int64), passed_x, passed_y
        )
        modes = tuple(dict.fromkeys(leg.mode or "" for leg in legs))
        tail = 2 * np.arange(len(legs), dtype=np.int32)
        links = Links(
            tail,
            tail + 1,
            np.full(len(legs), ONE_WAY, np.uint8),
            np.array([leg.row for leg in legs], np.int32),
            np.array([modes.index(leg.mode or "") for leg in legs], np.int32),
            modes,
            shapes=shapes if np.isfinite(passed_x).all() else None,
        )
        minutes = in_minutes(np.array([(leg.arrive - leg.depart).total_seconds() for leg in legs], np.int64))
        net = Network(
            Places(texts(end.name for end in ends), x=x, y=y, geographic=True),
            links,
            self.net.changes,
            minutes,
            {"minutes": 1},
            {},
            sources=self.net.sources,
            credit=self.net.credit,
        )
        stop_places = [max(2 * before - 1, 0) for before in self.book.legs_before]
        timing = self.book.timing(telling, has_price=False)
        return Journey(net, int(minutes.links.sum()), tail, stop_places, self.book.legs_before, timing=timing)
