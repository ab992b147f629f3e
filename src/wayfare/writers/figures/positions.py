"""Where places are drawn: at their coordinates, or else in a diagram."""

from dataclasses import dataclass
from weakref import WeakKeyDictionary

import numpy as np

from wayfare.kernels.core.constants import UNREACHED
from wayfare.kernels.paths.rules import Rules
from wayfare.kernels.paths.search import Search
from wayfare.kernels.paths.states import StateGraph
from wayfare.model.base.arrays import Floats, Indices
from wayfare.model.network import Network
from wayfare.model.places import Places

DIAGRAM_PLACES = 500
NEIGHBOURS = 60
_RINGS_OF_NEIGHBOURS = 3
_MOST_LINKS_FOLLOWED = 100_000  # in each ring
_LONGEST_STRAIGHT_DEGREES = 8
_POINTS_ON_AN_ARC = 65
_TYPICAL_LENGTH = 100  # of a link in a diagram
_SPREADING_ROUNDS = 80
_layouts = WeakKeyDictionary[Places, Floats]()


@dataclass
class Positions:
    """NaN for a place that is not drawn. On a globe, x is the longitude from the middle of the picture."""

    x: Floats
    y: Floats
    globe: bool = False
    diagram: bool = False
    edge: float = 0  # on a globe, the longitude of the picture's edge

    def across(self, x: Floats) -> Floats:
        """Where the picture has an x, or a longitude, of the network."""
        return (x - self.edge) % 360 - 180 if self.globe else x

    def line(self, start: int, end: int) -> Floats:
        """The x and y of a link, ending in NaN. On a globe it is a great circle, broken at the picture's edge."""
        points = np.array([self.x[[start, end]], self.y[[start, end]]])
        if self.globe and np.ptp(points, axis=1).max() > _LONGEST_STRAIGHT_DEGREES:
            lon, lat = np.radians(points)
            ends = np.array([np.cos(lat) * np.cos(lon), np.cos(lat) * np.sin(lon), np.sin(lat)])
            x, y, z = ends @ np.linspace([1, 0], [0, 1], _POINTS_ON_AN_ARC).T
            points = np.degrees([np.arctan2(y, x), np.arctan2(z, np.hypot(x, y))])
            points = np.insert(points, np.flatnonzero(np.abs(np.diff(points[0])) > 180) + 1, np.nan, axis=1)
        return np.append(points, [[np.nan], [np.nan]], axis=1)


def _edge(lon: Floats, focus: Indices) -> float:
    """The edge of the picture goes in the widest gap between the places that matter."""
    known = np.sort(lon[focus][np.isfinite(lon[focus])] % 360)
    gaps = np.diff(known, append=known[0] + 360)
    return float(known[gaps.argmax()] + gaps.max() / 2)


def _with_neighbours(net: Network, focus: Indices) -> Indices:
    links = net.links
    chosen = np.isin(np.arange(len(net.places)), focus)
    room = min(max(NEIGHBOURS, len(focus)), DIAGRAM_PLACES - len(focus))
    for _ in range(_RINGS_OF_NEIGHBOURS):
        leaving = np.flatnonzero(chosen[links.tail] != chosen[links.head])
        leaving = leaving[np.argsort(net.cost.links[leaving], kind="stable")]
        outer = np.where(chosen[links.tail[leaving]], links.head[leaving], links.tail[leaving])
        nearest = list(dict.fromkeys(outer[:_MOST_LINKS_FOLLOWED].tolist()))[:room]
        chosen[nearest] = True
        room -= len(nearest)
    return np.flatnonzero(chosen)


def _distances(net: Network, places: Indices) -> Floats:
    """Along links in either direction, whose lengths are evened out so that short ones still show."""
    links = net.links
    number = np.full(len(net.places), -1, np.int32)
    number[places] = np.arange(len(places))
    inside = np.flatnonzero((number[links.tail] >= 0) & (number[links.head] >= 0) & (net.cost.links < UNREACHED))
    costs = net.cost.links[inside]
    median = max(np.median(costs), 1) if len(costs) else 1
    lengths = (_TYPICAL_LENGTH * np.clip(costs / median, 0.3, 6) ** 0.5).astype(np.int64)
    tails, heads = number[links.tail[inside]], number[links.head[inside]]
    empty = np.empty(0, np.int32)
    no_rules = Rules(len(places), 0, empty, empty, empty, np.empty(0, np.int64))
    two_way = np.ones(len(inside), np.uint8)
    search = Search(StateGraph(len(places), tails, heads, empty, two_way, lengths, no_rules))
    distances = np.array([search.one_to_all(place) for place in range(len(places))], np.float64)
    # Islands lie one link further apart than any two connected places.
    return distances.clip(max=float(distances[distances < UNREACHED].max()) + _TYPICAL_LENGTH)


def _spread(distances: Floats) -> Floats:
    """Points whose distances resemble these: classical scaling, then stress majorization."""
    squares = distances**2
    values, vectors = np.linalg.eigh(squares.mean(0) + squares.mean(1)[:, None] - squares.mean() - squares)
    # A point is the complex number x + iy.
    points = vectors[:, -1] * abs(values[-1] / 2) ** 0.5 + 1j * vectors[:, -2] * abs(values[-2] / 2) ** 0.5
    points = points + np.exp(2.4j * np.arange(len(points)))  # separates places that would coincide
    weights = np.divide(1, squares, out=np.zeros_like(squares), where=squares > 0)
    for _ in range(_SPREADING_ROUNDS):
        apart = points[:, None] - points
        wanted = (weights * (points + distances * apart / np.maximum(np.abs(apart), 1e-9))).sum(1) / weights.sum(1)
        points = 0.2 * points + 0.8 * wanted
    return np.array([points.real, points.imag])


def _in_rows(count: int) -> Floats:
    """Back and forth across the picture."""
    across = int(np.ceil((3 * count) ** 0.5))
    row, column = np.divmod(np.arange(count), across)
    return np.array([np.where(row % 2, across - 1 - column, column), -2.0 * row])


def place_all(net: Network, focus: Indices, gaps_allowed: bool = False) -> Positions:
    """Positions for the places in `focus` and those around them. With `gaps_allowed`, a map may leave some out."""
    places = net.places
    if places.x is not None and places.y is not None:
        mapped = np.isfinite(places.x[focus])
        if mapped.all() or (gaps_allowed and mapped.mean() > 0.5):
            positions = Positions(places.x, places.y, places.geographic, edge=_edge(places.x, focus))
            positions.x = positions.across(places.x)
            return positions
    return _diagram(net, focus)


def _whole_layout(net: Network) -> Floats:
    """Made once for a set of places, so that the diagram stays as it is when questions, costs or links change."""
    if net.places not in _layouts:
        _layouts[net.places] = _spread(_distances(net, np.arange(len(net.places))))
    return _layouts[net.places]


def _diagram(net: Network, focus: Indices) -> Positions:
    if 2 <= len(net.places) <= DIAGRAM_PLACES:
        x, y = _whole_layout(net)
        return Positions(x, y, diagram=True)
    _, first_mentions = np.unique(focus, return_index=True)
    focus = focus[np.sort(first_mentions)]
    drawn = Positions(np.full(len(net.places), np.nan), np.full(len(net.places), np.nan), diagram=True)
    shown = focus if len(focus) > DIAGRAM_PLACES else _with_neighbours(net, focus)
    if len(focus) > DIAGRAM_PLACES or len(shown) < 2:
        drawn.x[focus], drawn.y[focus] = _in_rows(len(focus))
        return drawn
    drawn.x[shown], drawn.y[shown] = _spread(_distances(net, shown))
    if drawn.x[focus[0]] > drawn.x[focus[-1]]:  # a trip should read from left to right
        drawn.x *= -1
    return drawn
