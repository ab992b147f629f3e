"""The nodes of a feed, and the changes that lead from one to another.

A node is a stop. Where a transfer names a route or a trip, the vehicles of that route or trip get a node of their own.
"""

from dataclasses import dataclass, fields

import numpy as np

from wayfare import limits
from wayfare.kernels.timetables.rounds import Walks
from wayfare.model.base.arrays import Indices, Ints, Mask, Units
from wayfare.model.base.groups import firsts, grouped, matching, members, spans
from wayfare.model.kinds.feed import FORBIDDEN, SEATED, USUAL_TIME, Feed, Transfers
from wayfare.planners.timetables.feeds.walks import Positions, walking_seconds

_ANY = -1
_OF_A_WALK, _OF_A_STATION, _OF_THE_FEED = range(3)  # the rank of a rule; the feed's own have this or more


@dataclass(frozen=True)
class Platforms:
    """The places that each place stands for: itself, and the platforms of a station."""

    first: Ints
    places: Indices

    @classmethod
    def of(cls, station: Ints) -> "Platforms":
        every = np.arange(len(station))
        platforms = np.flatnonzero(station != every)
        first, order = grouped(np.concatenate([every, station[platforms]]), len(station))
        return cls(first, np.concatenate([every, platforms])[order])

    def of_place(self, place: int) -> list[int]:
        return list(self.places[self.first[place] : self.first[place + 1]].tolist())

    def spread(self, places: Indices) -> tuple[Indices, Indices]:
        """For each place that these stand for: which of them it comes from, and the place."""
        which, at = members(self.first, places)
        return which, self.places[at]


def _key(place: Indices, route: Indices, trip: Indices) -> Units:
    """One number for the vehicles of a trip at a place, or else for those of a route, or else for all."""
    vehicles = np.select(
        [trip != _ANY, route != _ANY], [2 * trip.astype(np.int64) + 2, 2 * route.astype(np.int64) + 1], 0
    )
    return np.asarray(place.astype(np.int64) << 32 | vehicles)


def _taken(rules: Transfers, chosen: Indices | Mask) -> Transfers:
    return Transfers(*(getattr(rules, part.name)[chosen] for part in fields(rules)))


def _for_platforms(rules: Transfers, platforms: Platforms) -> tuple[Transfers, Indices]:
    """A rule for each two platforms that a row covers, and its rank: GTFS puts trips before routes before stops."""
    sizes = np.diff(platforms.first).astype(np.int64)
    limits.TRANSFERS.check(int((sizes[rules.from_place] * sizes[rules.to_place]).sum()), "transfers.txt")
    rows, from_place = platforms.spread(rules.from_place)
    which, to_place = platforms.spread(rules.to_place[rows])
    spread, from_place = _taken(rules, rows[which]), from_place[which]
    sides = ((spread.from_route, spread.from_trip), (spread.to_route, spread.to_trip))
    named = sum(np.select([trip != _ANY, route != _ANY], [3, 1], 0) for route, trip in sides)
    exact = (spread.from_place == from_place).astype(np.int64) + (spread.to_place == to_place)
    ends = from_place.astype(np.int32), to_place.astype(np.int32)
    others = (spread.from_route, spread.to_route, spread.from_trip, spread.to_trip, spread.seconds)
    return Transfers(*ends, *others), _OF_THE_FEED + 3 * named + exact


class _Side:
    """The nodes at which vehicles are left, or those at which they are boarded, by the keys that match them."""

    def __init__(self, nodes: Ints, place: Ints, route: Ints, trip: Ints, named: Units) -> None:
        """The first four have an item for each call that counts."""
        nodes, example = np.unique(nodes, return_index=True)
        place, route, trip = place[example], route[example], trip[example]
        nothing = np.full(len(nodes), _ANY)
        keys = np.concatenate([_key(place, nothing, nothing), _key(place, route, nothing), _key(place, nothing, trip)])
        # A node for all vehicles has the route of whichever was its example, but no rule names that route here.
        is_useful = np.append(np.ones(len(nodes), np.bool_), np.isin(keys[len(nodes) :], named[named & 0xFFFFFFFF > 0]))
        order = np.argsort(keys[is_useful], kind="stable")
        self.keys, self.nodes = keys[is_useful][order], np.tile(nodes, 3)[is_useful][order]


@dataclass(frozen=True)
class Changes:
    """The ways from a node where one gets off to a node where one boards, in order of both."""

    tail: Ints
    head: Ints
    seconds: Ints  # until one may board
    walking: Ints  # the part of these that is spent on the way
    is_seated: Mask

    def for_kernel(self, node_count: int, seated: bool, backward: bool) -> Walks:
        chosen = np.flatnonzero(self.is_seated == seated)
        tail, head = (self.head, self.tail) if backward else (self.tail, self.head)
        first, order = grouped(tail[chosen], node_count + 1)
        return Walks(first, head[chosen][order], self.seconds[chosen][order])

    def between(self, tail: int, head: int) -> int:
        start, end = np.searchsorted(self.tail, np.array([tail, tail + 1], np.int32))
        return int(start + np.searchsorted(self.head[start:end], head))


class Nodes:
    """Numbered in order of their places. `count` itself stands for a call at which one may not get on, or off."""

    def __init__(self, feed: Feed, platforms: Platforms) -> None:
        self.feed = feed
        self.platforms = platforms
        self.rules, self.ranks = _for_platforms(feed.transfers, platforms)
        rules, patterns = self.rules, feed.patterns
        pattern = patterns.of_calls()
        place, route, trip = patterns.place, patterns.route[pattern], patterns.trip[pattern]
        nothing = np.full(len(place), _ANY)
        options = [_key(place, nothing, trip), _key(place, route, nothing), _key(place, nothing, nothing)]
        named = [
            _key(rules.from_place, rules.from_route, rules.from_trip),
            _key(rules.to_place, rules.to_route, rules.to_trip),
        ]
        keys = [
            np.select([(trip != _ANY) & np.isin(options[0], side), np.isin(options[1], side)], options[:2], options[2])
            for side in named
        ]
        distinct, numbers = np.unique(np.concatenate(keys), return_inverse=True)
        self.count = len(distinct)
        self.first_of_place = firsts(np.bincount(distinct >> 32, minlength=len(feed.station)))
        at_alighting, at_boarding = np.split(numbers.astype(np.int32), 2)
        self.alights: Ints = np.where(patterns.may_alight, at_alighting, np.int32(self.count))
        self.boards: Ints = np.where(patterns.may_board, at_boarding, np.int32(self.count))
        self.sides = [
            _Side(nodes[allowed], place[allowed], route[allowed], trip[allowed], side)
            for nodes, allowed, side in zip(
                (at_alighting, at_boarding), (patterns.may_alight, patterns.may_board), named, strict=True
            )
        ]

    def at_places(self, groups: Indices, places: Indices, seconds: Ints, group_count: int) -> Walks:
        """For each group, the nodes of its places. The groups must be in order."""
        which, nodes = members(self.first_of_place, places)
        return Walks(firsts(np.bincount(groups[which], minlength=group_count)), nodes.astype(np.int32), seconds[which])

    def _usual_rules(self, walks: tuple[Indices, Indices, Ints]) -> tuple[Units, Units, Ints, Indices]:
        """The two keys, the seconds on foot and the rank of each change that needs no row in the feed."""
        station = self.feed.station
        sizes = np.diff(self.platforms.first).astype(np.int64)
        limits.TRANSFERS.check(int(sizes[station].sum()), "the platforms of the stations")
        tail, head = self.platforms.spread(station)
        ranks = np.repeat([_OF_A_STATION, _OF_A_WALK], [len(tail), len(walks[0])])
        seconds = np.append(np.full(len(tail), USUAL_TIME, np.int32), walks[2])
        return (
            np.append(tail, walks[0]).astype(np.int64) << 32,
            np.append(head, walks[1]).astype(np.int64) << 32,
            seconds,
            ranks,
        )

    def _stated_seconds(self, positions: Positions) -> tuple[Ints, Mask]:
        """The seconds of the feed's rules, and which of them the change time may lengthen.

        A row that joins two stations and gives no time takes at least the straight walk.
        """
        rules, station = self.rules, self.feed.station
        metres = positions.take(rules.from_place).metres_to(positions.take(rules.to_place))
        is_usual = rules.seconds == USUAL_TIME
        is_a_walk = is_usual & (station[rules.from_place] != station[rules.to_place]) & ~np.isnan(metres)
        return np.where(is_a_walk, walking_seconds(metres), rules.seconds), is_usual

    def changes(self, walks: tuple[Indices, Indices, Ints], positions: Positions, change_time: int) -> Changes:
        """`walks` has the two places and the seconds of each walk. The best-ranked rule for two nodes holds."""
        rules = self.rules
        tail_keys, head_keys, seconds, ranks = self._usual_rules(walks)
        stated, is_usual = self._stated_seconds(positions)
        is_usual = np.append(np.ones(len(seconds), np.bool_), is_usual)
        seconds, ranks = np.append(seconds, stated), np.append(ranks, self.ranks)
        leaving, boarding = self.sides
        tails = matching(leaving.keys, np.append(tail_keys, _key(rules.from_place, rules.from_route, rules.from_trip)))
        heads = matching(boarding.keys, np.append(head_keys, _key(rules.to_place, rules.to_route, rules.to_trip)))
        limits.TRANSFERS.check(int((tails[1] * heads[1]).sum()), "the changes between vehicles")

        rule, tail = np.repeat(np.arange(len(ranks)), tails[1]), leaving.nodes[spans(*tails)]
        counts = heads[1][rule]
        rule, tail, head = (
            np.repeat(rule, counts),
            np.repeat(tail, counts),
            boarding.nodes[spans(heads[0][rule], counts)],
        )
        pairs = tail.astype(np.int64) * self.count + head
        order = np.lexsort((ranks[rule], pairs))
        best = order[np.append(np.diff(pairs[order]) != 0, True)[: len(order)]]
        best = best[seconds[rule[best]] != FORBIDDEN]
        seconds, is_usual = seconds[rule[best]], is_usual[rule[best]]
        until_boarding = np.maximum(seconds, np.where(is_usual, change_time, 0)).astype(np.int32)
        return Changes(
            tail[best], head[best], until_boarding, np.where(seconds < 0, until_boarding, seconds), seconds == SEATED
        )
