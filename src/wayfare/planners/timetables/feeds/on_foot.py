"""The walks of a question on a feed: between stops, and to and from the spots that it names."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from wayfare.kernels.timetables.rounds import Walks
from wayfare.model.base.arrays import Indices, Ints
from wayfare.model.base.groups import grouped, matching, members, spans
from wayfare.model.kinds.feed import Feed
from wayfare.model.network import Network
from wayfare.planners.timetables.feeds.street_walks import along_streets
from wayfare.planners.timetables.feeds.walks import Positions, Surroundings, walking_seconds
from wayfare.planners.timetables.plans import Plan, Spot

NO_WALK = 2**30


@dataclass(frozen=True)
class Near:
    """The places within a walk of each of some spots, in order of the spots. A place may be listed more than once."""

    spot: Indices
    place: Indices
    seconds: Ints
    is_own: np.typing.NDArray[np.bool_]

    def of_spot(self, spot: int) -> dict[int, int]:
        """The shortest walk to each place."""
        start, end = np.searchsorted(self.spot, [spot, spot + 1])
        walks = zip(self.seconds[start:end].tolist(), self.place[start:end].tolist(), strict=True)
        return {place: seconds for seconds, place in sorted(walks, reverse=True)}


def positions_of(spots: Sequence[Spot]) -> Positions:
    """Of those that are points."""
    degrees = [(spot.point.lon, spot.point.lat) if spot.point else (np.nan, np.nan) for spot in spots]
    return Positions(*np.array(degrees, np.float64).reshape(-1, 2).T)


class Walker:
    """Walks of up to `metres`. They are taken to be as long one way as the other."""

    def __init__(self, net: Network, feed: Feed, metres: float) -> None:
        self.metres = metres
        self.streets = feed.streets
        self.positions = Positions.of(net.places)
        # A station is reached by its platforms.
        has_platforms = np.bincount(feed.station, minlength=len(feed.station)) > 1
        stops = Positions(np.where(has_platforms, np.nan, self.positions.lon), self.positions.lat)
        self.surroundings = Surroundings(stops, metres)
        tail, head, seconds = self.pairs(stops, self.surroundings)
        self.first, order = grouped(tail, len(stops))
        self.between_stops = tail[order], head[order], seconds[order]

    def pairs(self, centres: Positions, surroundings: Surroundings) -> tuple[Indices, Indices, Ints]:
        """Each centre with each position that is within a walk of it, and the seconds of that walk."""
        if self.metres == 0 or np.isnan(centres.lon).all():
            return np.empty(0, np.int64), np.empty(0, np.int64), np.empty(0, np.int32)
        centre, other, metres = surroundings.around(centres)
        if self.streets is not None:
            both, shift = centres, 0
            if centres is not surroundings.positions:
                both, shift = centres.followed_by(surroundings.positions), len(centres)
            metres = along_streets(self.streets, both, (centre, other + shift), metres)
        is_near = metres <= self.metres
        return centre[is_near], other[is_near], walking_seconds(metres[is_near])

    def near(self, spots: Sequence[Spot]) -> Near:
        own_spot = np.repeat(np.arange(len(spots)), [len(spot.places) for spot in spots])
        own_place = np.array([place for spot in spots for place in spot.places], np.int64)
        which, walks = members(self.first, own_place)
        point, place, seconds = self.pairs(positions_of(spots), self.surroundings)
        spot = np.concatenate([own_spot, own_spot[which], point])
        order = np.argsort(spot, kind="stable")
        return Near(
            spot[order],
            np.concatenate([own_place, self.between_stops[1][walks], place])[order],
            np.concatenate([np.zeros(len(own_spot), np.int32), self.between_stops[2][walks], seconds])[order],
            order < len(own_spot),
        )


class DirectWalks:
    """The walk from any spot to each of some others, without a vehicle."""

    def __init__(self, walker: Walker, targets: Sequence[Spot], near: Near) -> None:
        self.walker = walker
        self.count = len(targets)
        order = np.argsort(near.place, kind="stable")
        self.near = Near(near.spot[order], near.place[order], near.seconds[order], near.is_own[order])
        has_points = any(spot.point for spot in targets)
        self.points = Surroundings(positions_of(targets), walker.metres) if has_points else None

    def seconds_from(self, spot: Spot, near_it: dict[int, int]) -> Ints:
        """NO_WALK for a target that is too far."""
        least = np.full(self.count, NO_WALK, np.int32)
        places = np.array(spot.places or list(near_it), np.int64)
        starts, lengths = matching(self.near.place, places)
        found = spans(starts, lengths)
        seconds = self.near.seconds[found]
        if spot.point:  # the one walk leads to the target itself
            to_place = np.repeat(np.array(list(near_it.values()), np.int32), lengths)
            seconds = np.where(self.near.is_own[found], to_place, np.int32(NO_WALK))
        np.minimum.at(least, self.near.spot[found], seconds)
        if spot.point and self.points:
            _, targets, seconds = self.walker.pairs(positions_of([spot]), self.points)
            least[targets] = seconds
        return least


@dataclass(frozen=True)
class StopWalks:
    """The walks to and from the stops of a plan."""

    nodes: Walks
    of_spot: list[dict[int, int]]  # the seconds to each place that is near
    direct: list[list[int]]  # between each two stops; -1 where they are too far apart

    def reached_from_the_start(self, plan: Plan) -> list[tuple[int, int]]:
        """The first stops of a plan in order, as far as walks lead, each with the seconds until one leaves it."""
        reached = [(0, 0)]
        for stop in range(1, len(plan.spots)):
            if self.direct[stop - 1][stop] < 0:
                break
            reached.append((stop, reached[-1][1] + self.direct[stop - 1][stop] + plan.stays[stop]))
        return reached
