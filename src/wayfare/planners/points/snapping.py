"""Joins points to a network: part-way along the nearest link if links have shapes, and else at the nearest place."""

from collections.abc import Callable

import numpy as np
from numpy.typing import NDArray

from wayfare.errors import InputError
from wayfare.kernels.core.constants import UNREACHED
from wayfare.kernels.paths.nearest import NearestLines
from wayfare.model.base.arrays import Floats, Ints, Mask
from wayfare.model.geometry import geography
from wayfare.model.geometry.points import coordinate_fault
from wayfare.model.joined import ON_A_LINK, JoinedPoints
from wayfare.model.network import Network
from wayfare.options import spelled
from wayfare.planners.arguments import amount
from wayfare.planners.points.islands import MAINLAND, STOPS, Mainland, find_mainland
from wayfare.planners.restrictions import RestrictedNetwork

Flags = NDArray[np.uint8]

USABLE = 4
"""A flag beside those of `Mainland`: the question may use this link or place."""
RADIUS_METRES = 1000 * geography.MEAN_EARTH_RADIUS_KM
AT_A_JUNCTION_METRES = 0.02
"""So near the end of a link, a point joins the place there. Seven decimals of a degree are rounded by less."""
LEAST_DEFAULT_SNAP = 5000
LONG_LINKS_IN_A_SNAP = 2
LONG_LINK_PERCENTILE = 90
_SAMPLED_LINKS = 2000


def show_metres(metres: float) -> str:
    return f"{metres:,.0f} m" if metres < 10_000 else f"{metres / 1000:,.0f} km"


def need_coordinates(net: Network) -> None:
    places = net.places
    if places.geographic:
        return
    if places.x is None:
        cause = f"the network has no coordinates; give {spelled('places')} a table with lat and lon"
    else:
        naming = spelled("columns", {"lat": "Y", "lon": "X"})
        cause = f"the network's x and y are not known to be degrees; if they are, say so with {naming}"
    raise InputError(f"a point cannot join the network, because {cause}", option="places")


def _nearest_lines(net: Network) -> NearestLines:
    shapes, places = net.links.shapes, net.places
    if shapes is not None:
        return NearestLines(shapes.first, shapes.x, shapes.y)
    return NearestLines(np.arange(len(places) + 1), *geography.degrees_of(places))


def _default_snap(net: Network) -> float:
    """A few kilometres, and more on a network of long links, such as sea lanes or flights."""
    every = max(len(net.links) // _SAMPLED_LINKS, 1)
    lengths = geography.kilometres(net.places, net.links.tail[::every], net.links.head[::every])
    long_link = np.percentile(np.append(lengths[np.isfinite(lengths)], 0), LONG_LINK_PERCENTILE, method="higher")
    return max(LEAST_DEFAULT_SNAP, float(f"{LONG_LINKS_IN_A_SNAP * 1000 * long_link:.1g}"))


class Snapper:
    """For the places and links that one question may use."""

    def __init__(self, restricted: RestrictedNetwork, snap: float | None) -> None:
        net = restricted.net
        need_coordinates(net)
        self.net = net
        self.has_shapes = net.links.shapes is not None
        self.lines = net.lasting("nearest lines", lambda: _nearest_lines(net))
        self.limit = net.lasting("snap", lambda: _default_snap(net))
        if snap is not None:
            self.limit = float(amount(snap, "the furthest that a point may move", option="snap"))
        self.mainland, self.flags = net.derived(("mainland", restricted.allowed), lambda: self._survey(restricted))
        if restricted.avoided:
            is_avoided = np.zeros(len(net.places), np.bool_)
            is_avoided[restricted.avoided] = True
            unusable = is_avoided[net.links.tail] | is_avoided[net.links.head] if self.has_shapes else is_avoided
            self.flags = np.where(unusable, np.uint8(0), self.flags)

    def _survey(self, restricted: RestrictedNetwork) -> tuple[Mainland, Flags]:
        """The mainland in the allowed modes, and the flags of what a point may join."""
        net = self.net
        in_modes = RestrictedNetwork(net)
        in_modes.allowed = restricted.allowed
        with in_modes.search() as search:
            mainland = find_mainland(net, search)
        if not self.has_shapes:
            return mainland, mainland.places | np.uint8(USABLE)
        is_usable = net.cost.links < UNREACHED
        if restricted.allowed:
            is_usable &= np.frombuffer(restricted.allowed, np.bool_)[net.links.mode]
        return mainland, np.where(is_usable, mainland.links | np.uint8(USABLE), np.uint8(0))

    def nearest(self, lat: Floats, lon: Floats, needs: Flags | None = None) -> JoinedPoints:
        """However far. With `needs`, each point joins only what allows it that much on the mainland."""
        wanted = np.full(len(lat), USABLE, np.uint8) if needs is None else needs | np.uint8(USABLE)
        found = self.lines.find(lon, lat, wanted, self.flags, AT_A_JUNCTION_METRES / RADIUS_METRES)
        positions, first, lines, shares = map(np.asarray, found)
        if len(lines) == 0 and len(lat):
            raise InputError("a point cannot join the network: nothing that may be used has coordinates")
        place = lines.take(first[:-1], mode="clip")
        if self.has_shapes:
            share = shares.take(first[:-1], mode="clip")
            at_head = np.where(share == 1, self.net.links.head[place], np.int32(ON_A_LINK))
            place = np.where(share == 0, self.net.links.tail[place], at_head)
        metres = positions[2::3] * RADIUS_METRES
        return JoinedPoints(lat, lon, positions[1::3], positions[::3], metres, place, first, lines, shares)

    def _allowed(self, points: JoinedPoints) -> Flags:
        on_line = self.flags[points.links[points.first[:-1]]]
        return np.where(points.place == ON_A_LINK, on_line, self.mainland.places[points.place])

    def islands_of(self, points: JoinedPoints) -> Ints:
        """The island that each point lies on, or MAINLAND."""
        island = self.mainland.island
        if not self.has_shapes:
            return island[points.place]
        link = points.links[points.first[:-1]]
        of_link = np.maximum(island[self.net.links.tail[link]], island[self.net.links.head[link]])
        return np.where(points.place == ON_A_LINK, of_link, island[points.place])

    def join(self, lat: Floats, lon: Floats, needs: Flags, may_stay: Callable[[Ints], Mask | bool]) -> JoinedPoints:
        """A point that lands on an island goes to the mainland, if that is within the limit.

        `may_stay` gets the island of each point, and says which are in a question that never leaves their island.
        """
        points = self.nearest(lat, lon)
        stranded = self._allowed(points) & needs != needs
        if not stranded.any():
            return points
        stranded &= ~np.asarray(may_stay(self.islands_of(points))) & (points.metres <= self.limit)
        if not (self.flags == USABLE | STOPS).any():
            return points
        stranded[stranded] = self.nearest(lat[stranded], lon[stranded], needs[stranded]).metres <= self.limit
        return self.nearest(lat, lon, needs * stranded)

    def why_too_far(self, name: str, lat: float, lon: float, metres: float) -> str:
        what = "link that may be used" if self.has_shapes else "place"
        cause = f"{name!r} is {show_metres(metres)} from the nearest {what}"
        if coordinate_fault(lon, lat) is None:
            swapped = self.nearest(np.array([lon]), np.array([lat])).metres[0]
            if swapped <= self.limit < metres / 2:
                return f"{cause}; its latitude and longitude look swapped, and the latitude comes first"
        return f"{cause}, and may move {show_metres(self.limit)}; {spelled('snap', 'METRES')} allows more"


def on_one_island(islands: Ints) -> bool:
    return len(islands) > 1 and bool(islands[0] != MAINLAND and (islands == islands[0]).all())
