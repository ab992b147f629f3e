"""The lines under a map, packed for the page, which draws them itself so that a whole city can be dragged."""

import numpy as np

from wayfare.kernels.core.constants import UNREACHED
from wayfare.model.base.arrays import Mask
from wayfare.model.geometry.shapes import Shapes, firsts_of
from wayfare.model.kinds.feed import Feed
from wayfare.model.network import Network
from wayfare.writers.figures import roads
from wayfare.writers.figures.canvas import MOST_LINKS
from wayfare.writers.figures.coasts import coasts

MOST_POINTS = 3_000_000
_SHORT_LINK = 0.01  # as a share of the network's width


def has_fine_lines(net: Network) -> bool:
    """Whether it is a network of streets, bus lines or the like, which a thinned picture would not do justice."""
    x, y = net.places.x, net.places.y
    if x is None or y is None or net.links.shapes is not None or isinstance(net.timetable, Feed):
        return x is not None
    if len(net.links) <= MOST_LINKS:
        return False
    tail, head = net.links.tail[:MOST_LINKS], net.links.head[:MOST_LINKS]
    lengths = np.hypot(x[tail] - x[head], y[tail] - y[head])
    return bool(np.isfinite(lengths).all() and np.median(lengths) < _SHORT_LINK * (np.nanmax(x) - np.nanmin(x)))


def _packed(lines: Shapes, is_main: Mask) -> bytes:
    """Little-endian: the origin as two doubles; the number of lines, the first point of each and the number of points
    as 32-bit integers; x and y of each point as floats from the origin; and a byte for each line, 1 for a main one."""
    points = np.column_stack([lines.x, lines.y])
    origin = points.min(axis=0) if len(points) else np.zeros(2)
    counts = np.append(len(lines), lines.first)
    parts = [origin.astype("<f8"), counts.astype("<u4"), (points - origin).astype("<f4"), is_main.astype(np.uint8)]
    return b"".join(part.tobytes() for part in parts)


def _straight_lines(net: Network) -> Shapes:
    assert net.places.x is not None
    assert net.places.y is not None
    ends = np.column_stack([net.links.tail, net.links.head]).ravel()
    return Shapes(firsts_of(np.full(len(net.links), 2)), net.places.x[ends], net.places.y[ends])


def packed_links(net: Network) -> bytes:
    """The open links. Where they have too many points, main roads come first."""
    lines = _straight_lines(net) if net.links.shapes is None else net.links.shapes
    is_main = roads.is_main(net)
    drawn = np.flatnonzero((net.cost.links < UNREACHED) & np.isfinite(lines.totals(np.diff(lines.x + lines.y))))
    drawn = drawn[np.argsort(~is_main[drawn], kind="stable")]
    drawn = drawn[np.cumsum(np.diff(lines.first)[drawn]) <= MOST_POINTS]
    return _packed(lines.take(drawn), is_main[drawn])


def packed_coasts() -> bytes:
    rings = coasts(detailed=True) or Shapes(np.zeros(1, np.int64), np.empty(0), np.empty(0))
    return _packed(rings, np.zeros(len(rings), np.bool_))
