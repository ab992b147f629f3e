"""Lengths along lines, and the lines that pass near given points."""

from typing import NamedTuple

import numpy as np

from wayfare import extras, limits
from wayfare.model.base.arrays import Floats, Indices
from wayfare.model.geometry.geography import MEAN_EARTH_RADIUS_KM, great_circle
from wayfare.model.geometry.shapes import Shapes

_METRES_IN_A_DEGREE = 1000 * MEAN_EARTH_RADIUS_KM * np.pi / 180
_LEAST_COSINE = 1e-3  # of a latitude, so that a radius in degrees stays finite at the poles
_FIRST_BATCH, _LARGEST_BATCH = 16, 2**14  # segments; a small start shows early that there will be too many pairs


class Near(NamedTuple):
    """For each pair of a point and a line, where the line comes closest."""

    point: Indices
    line: Indices
    segment: Indices  # the position among the lines' points at which the segment starts
    share: Floats  # how far along that segment
    gap: Floats

    def take(self, kept: Indices) -> "Near":
        return Near(self.point[kept], self.line[kept], self.segment[kept], self.share[kept], self.gap[kept])


def distances(x: Floats, y: Floats, to_x: Floats, to_y: Floats, geographic: bool) -> Floats:
    """In metres, or in the unit of a plane."""
    return 1000 * great_circle(x, y, to_x, to_y) if geographic else np.hypot(to_x - x, to_y - y)


def gaps_along(lines: Shapes, geographic: bool) -> Floats:
    """From each point of the lines to the next."""
    return distances(lines.x[:-1], lines.y[:-1], lines.x[1:], lines.y[1:], geographic)


def eastward(x: Floats, to_x: Floats, geographic: bool) -> Floats:
    """The difference in x, which on the globe is the short way round."""
    difference = to_x - x
    return difference - 360 * np.rint(difference / 360) if geographic else difference


def line_of_each_point(lines: Shapes) -> Indices:
    return np.repeat(np.arange(len(lines)), np.diff(lines.first))


def _candidates(lines: Shapes, x: Floats, y: Floats, reach: float, geographic: bool) -> tuple[Indices, Indices]:
    """Pairs of a point and a segment, among which are all that lie within reach."""
    shapely = extras.require("shapely")
    starts = np.delete(np.arange(len(lines.x)), lines.first[1:] - 1)
    tree = shapely.STRtree(shapely.points(x, y))
    x0, y0, y1 = lines.x[starts], lines.y[starts], lines.y[starts + 1]
    x1 = x0 + eastward(x0, lines.x[starts + 1], geographic)
    radius = np.full(len(starts), reach)
    if geographic:
        cosine = np.cos(np.radians(np.maximum(np.abs(y0), np.abs(y1)) + reach / _METRES_IN_A_DEGREE))
        radius /= _METRES_IN_A_DEGREE * np.maximum(cosine, _LEAST_COSINE)
    segments = np.column_stack([x0, y0, x1, y1])
    if geographic:  # a segment at the date line is also looked for on its other side
        again = np.flatnonzero(np.maximum(np.abs(x0), np.abs(x1)) + radius >= 180)
        shifted = segments[again] - np.outer(np.copysign(360, x0[again] + x1[again]), [1, 0, 1, 0])
        segments = np.concatenate([segments, shifted])
        starts, radius = (np.concatenate([values, values[again]]) for values in (starts, radius))
    segments[(segments[:, :2] == segments[:, 2:]).all(axis=1), 2] += reach / _METRES_IN_A_DEGREE  # GEOS needs a length
    found = []
    first, size, pairs = 0, _FIRST_BATCH, 0
    while first < len(segments):
        batch = slice(first, first + size)
        segment, point = tree.query(shapely.linestrings(segments[batch].reshape(-1, 2, 2)), "dwithin", radius[batch])
        found.append((point, starts[batch][segment]))
        pairs += len(point)
        limits.NEAR_LINES.check(pairs - 2 * first, "line ends within the tolerance of other lines")
        first, size = first + size, min(2 * size, _LARGEST_BATCH)
    points, segments_found = zip(*found, strict=True)
    return np.concatenate(points), np.concatenate(segments_found)


def lines_near(lines: Shapes, x: Floats, y: Floats, reach: float, geographic: bool) -> Near:
    """The lines within reach of each point. Near a point, the globe is taken as flat."""
    point, segment = _candidates(lines, x, y, reach, geographic)
    scale_y = _METRES_IN_A_DEGREE if geographic else 1.0
    scale_x = scale_y * np.cos(np.radians(y[point])) if geographic else 1.0
    to_point_x = eastward(lines.x[segment], x[point], geographic) * scale_x
    to_point_y = (y[point] - lines.y[segment]) * scale_y
    along_x = eastward(lines.x[segment], lines.x[segment + 1], geographic) * scale_x
    along_y = (lines.y[segment + 1] - lines.y[segment]) * scale_y
    squared = along_x**2 + along_y**2
    share = np.clip((to_point_x * along_x + to_point_y * along_y) / np.where(squared > 0, squared, 1), 0, 1)
    gap = np.hypot(to_point_x - share * along_x, to_point_y - share * along_y)
    line = line_of_each_point(lines)[segment]
    by_gap = np.flatnonzero(gap <= reach)
    by_gap = by_gap[np.argsort(gap[by_gap], kind="stable")]
    _, closest = np.unique(point[by_gap] * len(lines) + line[by_gap], return_index=True)
    return Near(point, line, segment, share, gap).take(by_gap[closest])
