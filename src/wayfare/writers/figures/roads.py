"""Lines that follow the shapes of links."""

import numpy as np
import pyarrow.compute as pc

from wayfare.kernels.core.constants import UNREACHED
from wayfare.model.base.arrays import Floats, Indices, Mask, matches
from wayfare.model.geometry.shapes import Shapes, firsts_of
from wayfare.model.network import Network
from wayfare.writers.figures.positions import Positions
from wayfare.writers.figures.style import evenly

MOST_POINTS = 120_000
_MAIN_ROADS = "motorway|trunk|primary|secondary|tertiary"
_NEARBY_CELLS = 100  # across the picture, to tell how far a road is from the answer
_MOST_MARKS = 300
_DETAIL_CELLS = 1000  # across it, where there are too many points to draw them all


def path_of(shapes: Shapes, positions: Positions) -> tuple[Floats, Indices]:
    """Rows of x and y in the picture, and the line that each point belongs to.

    NaN stands between lines that do not join, and where a line crosses the picture's edge.
    """
    points = np.array([positions.across(shapes.x), shapes.y])
    starts = shapes.first[1:-1]
    breaks = starts[(points[:, starts] != points[:, starts - 1]).any(axis=0)]
    if positions.globe:
        breaks = np.union1d(breaks, np.flatnonzero(np.abs(np.diff(points[0])) > 180) + 1)
    line_of_point = np.repeat(np.arange(len(shapes)), np.diff(shapes.first))
    return np.insert(points, breaks, np.nan, axis=1), np.insert(line_of_point, breaks, 0)


def _coarser(shapes: Shapes, cell: float) -> Shapes:
    """Without the points that lie in the same cell of a grid as the one before."""
    cells = np.floor(np.array([shapes.x, shapes.y]) / cell)
    kept = np.append(True, np.diff(cells).any(axis=0))
    kept[shapes.first[:-1]] = kept[shapes.first[1:] - 1] = True
    return Shapes(firsts_of(kept)[shapes.first], shapes.x[kept], shapes.y[kept])


def is_main(net: Network) -> Mask:
    kinds = net.links.attributes.columns.get("highway")
    return np.zeros(len(net.links), np.bool_) if kinds is None else matches(pc.cast(kinds, "string"), _MAIN_ROADS)


def _remoteness(points: Floats, drawn: Floats, width: float) -> Floats:
    """About how far each point is from what is drawn."""
    side = width / _NEARBY_CELLS
    known = drawn[:, np.isfinite(drawn).all(axis=0)]
    marks = np.unique(np.round(known / side).T @ [1, 1j])
    cells, cell_of_point = np.unique(np.round(points / side).T @ [1, 1j], return_inverse=True)
    return np.asarray(np.abs(cells[:, None] - marks[evenly(len(marks), _MOST_MARKS)]).min(axis=1)[cell_of_point])


def _in_view(net: Network, shapes: Shapes, positions: Positions, middle: Floats, half: Floats) -> Indices:
    is_near = (np.abs(positions.across(shapes.x) - middle[0]) < half[0]) & (np.abs(shapes.y - middle[1]) < half[1])
    return np.flatnonzero((np.diff(firsts_of(is_near)[shapes.first]) > 0) & (net.cost.links < UNREACHED))


def backdrop(net: Network, positions: Positions, middle: Floats, half: Floats, drawn: Floats) -> Floats:
    """The path of the links within `half` of `middle`.

    Where there are too many, main roads come first, and then those nearest to what is `drawn`.
    """
    assert net.links.shapes is not None
    links = _in_view(net, net.links.shapes, positions, middle, half)
    if len(links) == 0:
        return np.empty((2, 0))
    lines = net.links.shapes.take(links)
    width = 2 * float(half[0])
    if len(lines.x) + len(lines) > MOST_POINTS:
        lines = _coarser(lines, width / _DETAIL_CELLS)
        starts = np.array([positions.across(lines.x[lines.first[:-1]]), lines.y[lines.first[:-1]]])
        remoteness = np.where(is_main(net)[links], 0, _remoteness(starts, drawn, width))
        order = np.argsort(remoteness, kind="stable")
        sizes = np.diff(lines.first) + 1
        lines = lines.take(np.sort(order[np.cumsum(sizes[order]) <= MOST_POINTS]))
    return path_of(lines, positions)[0]
