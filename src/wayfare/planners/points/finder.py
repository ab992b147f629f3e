"""Finds the places and the points that a question names."""

import re
from collections.abc import Iterable

import numpy as np

from wayfare.errors import InputError, UnknownPlace, concerning, warn
from wayfare.model.base.arrays import Floats, Ints, Mask, take
from wayfare.model.geometry.geography import degrees_of
from wayfare.model.geometry.points import Point, as_point
from wayfare.model.joined import ON_A_LINK, JoinedPoints
from wayfare.model.kinds.scatter import Scatter
from wayfare.model.network import Network, need_network
from wayfare.model.questions.names import Name, Names
from wayfare.options import spelled
from wayfare.planners.arguments import find_place, name_list
from wayfare.planners.points.islands import STOPS
from wayfare.planners.points.on_links import WithPoints
from wayfare.planners.points.snapping import Snapper, on_one_island, show_metres
from wayfare.planners.points.straight import AmongPoints
from wayfare.planners.restrictions import RestrictedNetwork

SHARE_OF_THE_SNAP_THAT_WARNS = 0.1
_TWO_DECIMALS = re.compile(r"[(\[]?\s*-?\d+\.\d+\s*[,; ]\s*-?\d+\.\d+\s*[)\]]?")


def loose_places(net: Network) -> Mask | None:
    """The places that lie beside the lines of a network, and so join it as points do. None if there are none."""

    def find() -> Mask | None:
        places, links = net.places, net.links
        if links.shapes is None or not places.geographic or places.x is None or places.rows is None:
            return None
        is_loose = np.isfinite(places.x) & (places.rows > 0)
        is_loose[links.tail] = is_loose[links.head] = False
        return is_loose if is_loose.any() else None

    return net.lasting("loose places", find)


def point_named(net: Network, name: Name) -> Point | None:
    """The point that `name` is or spells, unless a place has that name."""
    point = as_point(name)
    return None if point is not None and isinstance(name, str) and name in net.places else point


def _degrees(points: Iterable[Point]) -> tuple[Floats, Floats]:
    listed = list(points)
    return np.array([point.lat for point in listed]), np.array([point.lon for point in listed])


def _refuse_far(snapper: Snapper, points: list[Point], joined: JoinedPoints, by_default: bool) -> None:
    furthest = int(joined.metres.argmax())
    point, metres = points[furthest], float(joined.metres[furthest])
    if metres > snapper.limit:
        count = int((joined.metres > snapper.limit).sum())
        others = f" ({count:,} points are too far)" if count > 1 else ""
        raise InputError(snapper.why_too_far(str(point), point.lat, point.lon, metres) + others, option="snap")
    if by_default and metres > SHARE_OF_THE_SNAP_THAT_WARNS * snapper.limit:
        allowing = spelled("snap", "METRES")
        warn(f"{str(point)!r} moved {show_metres(metres)} to join the network; {allowing} sets how far it may", "snap")


def _joined(net: Network, points: list[Point], snap: float | None) -> JoinedPoints:
    """Each at the nearest link or place, on an island too."""
    snapper = Snapper(RestrictedNetwork(net), snap)
    joined = snapper.nearest(*_degrees(points))
    _refuse_far(snapper, points, joined, by_default=snap is None)
    return joined


def _without_points(net: Network, points: list[Point], snap: float | None) -> tuple[Network, list[Name]]:
    """To avoid a point is to avoid what it joins: the network without those links, and the names of those places."""
    joined = _joined(net, points, snap)
    names = take(net.places.names, joined.place[joined.place != ON_A_LINK]).to_pylist()
    closed = joined.links[np.repeat(joined.place == ON_A_LINK, np.diff(joined.first))]
    if len(closed):
        net = net.with_only_links(np.setdiff1d(np.arange(len(net.links)), closed), "without the avoided links")
    return net, names


def nearest_places(net: Network, names: list[Name], option: str) -> list[int]:
    """For a question that starts and ends only on places. A point that would lie part-way along a link is refused."""
    places = []
    with concerning(option):
        for name in names:
            point = point_named(net, name)
            place = find_place(net.places, name, option) if point is None else _joined(net, [point], None).place[0]
            if place == ON_A_LINK:
                raise InputError(f"{str(point)!r} lies part-way along a link, and this question takes only places")
            places.append(int(place))
    return places


def restrict(net: Network, avoid: Names, modes: Names, snap: float | None) -> RestrictedNetwork:
    """The question without stops yet. What it avoids may be points."""
    need_network(net)
    names = name_list(avoid, "avoid", net.places)
    if names:
        with concerning("avoid"):
            points = [point_named(net, name) for name in names]
            if any(points):
                net, joined = _without_points(net, [point for point in points if point], snap)
                names = [*joined, *(name for name, point in zip(names, points, strict=True) if not point)]
    return (AmongPoints if type(net) is Scatter else RestrictedNetwork)(net, names or None, modes)


class StopFinder:
    """Gives each stop its site: a place's number, or a number after those for a point.

    The points join the network together, in `question`, because where one may join depends on where the others are.
    """

    __slots__ = ("loose", "named", "needs", "net", "places")

    def __init__(self, net: Network) -> None:
        need_network(net)
        self.net = net
        self.loose = loose_places(net)
        self.places: list[int] = []
        self.needs: dict[Point, list[int]] = {}  # for each point, its site and what it is for
        self.named: dict[object, Point] = {}

    def _add(self, point: Point, need: int) -> int:
        known = self.needs.setdefault(point, [len(self.net.places) + len(self.needs), need])
        known[1] |= need
        if point.name is not None:
            self.named.setdefault(str(point.name).casefold(), point)
        return known[0]

    def at_place(self, place: int, need: int = STOPS) -> int:
        places = self.net.places
        if self.loose is None or not self.loose[place]:
            self.places.append(place)
            return place
        lon, lat = degrees_of(places)
        return self._add(Point(lat[place], lon[place], places[place]), need)

    def find(self, name: Name, option: str, need: int = STOPS) -> int:
        """A name is that of a point found before, or else that of a place. `need` says what the stop is for."""
        if isinstance(name, Point):
            return self._add(name, need)
        if self.named and (point := self.named.get(str(name).strip().casefold())):
            return self._add(point, need)
        if isinstance(name, str) and "@" in name:
            with concerning(option):
                point = point_named(self.net, name)
            if point is not None:
                return self._add(point, need)
        try:
            return self.at_place(find_place(self.net.places, name, option), need)
        except UnknownPlace as error:
            if not _TWO_DECIMALS.fullmatch(error.name):
                raise
            cause = f"no place is named {error.name!r}; a point is written @LAT,LON"
            raise UnknownPlace(cause, error.name, option=option) from None

    def find_all(self, names: Names, option: str, need: int = STOPS) -> list[int]:
        return [self.find(name, option, need) for name in name_list(names, option, self.net.places)]

    def all_places(self, need: int) -> Ints:
        sites = np.arange(len(self.net.places), dtype=np.int32)
        if self.loose is not None:
            sites[self.loose] = [self.at_place(place, need) for place in sites[self.loose].tolist()]
        return sites

    def question(self, avoid: Names = (), modes: Names = None, snap: float | None = None) -> RestrictedNetwork:
        """The question that has all the stops found so far."""
        restricted = restrict(self.net, avoid, modes, snap)
        if not self.needs:
            return restricted
        points = list(self.needs)
        lat, lon = _degrees(points)
        if isinstance(restricted, AmongPoints):
            return restricted.with_points(points, lat, lon)
        snapper = Snapper(restricted, snap)
        needs = np.array([need for _, need in self.needs.values()], np.uint8)

        def may_stay(islands: Ints) -> bool:
            return on_one_island(np.append(islands, snapper.mainland.island[self.places]))

        joined = snapper.join(lat, lon, needs, may_stay)
        _refuse_far(snapper, points, joined, by_default=snap is None)
        return WithPoints.of(restricted, joined, points)
