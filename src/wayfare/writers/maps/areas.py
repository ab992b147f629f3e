"""The area around the stretches of road that were reached.

Roads are laid on a grid. The cells of reached roads and those of all other roads then grow at the same pace for a
short way, so a spot belongs to the area if the road nearest to it was reached. Shapely turns the cells into polygons.
"""

from dataclasses import dataclass
from typing import Any

import numpy as np

from wayfare.extras import require
from wayfare.model.base.arrays import Floats, Mask
from wayfare.model.geometry.geography import MEAN_EARTH_RADIUS_KM, kilometres_along
from wayfare.model.geometry.shapes import Shapes, runs
from wayfare.results.reach import Reach

_CELLS_ACROSS = 300
_KM_IN_A_DEGREE = np.radians(MEAN_EARTH_RADIUS_KM)
_SMALLEST_CELL = 0.005 / _KM_IN_A_DEGREE
_MARGIN = 0.1 / _KM_IN_A_DEGREE  # how far beside a road the area goes, unless the usual link is longer
_MARGIN_CELLS = 2, 30  # the least and the most
_SMOOTHING_CELLS = 0.7


@dataclass(frozen=True)
class _Grid:
    """Its cells are square on the ground. Longitudes run on across the date line, up to 180 from the middle."""

    middle: float
    corner: Floats  # longitude and latitude
    cell: Floats  # its width and height in degrees
    shape: tuple[int, int]
    margin: int  # in cells

    @classmethod
    def around(cls, lines: Shapes) -> "_Grid":
        middle = float(np.degrees(np.angle(np.exp(1j * np.radians(lines.x)).sum())))
        points = np.array([_near(lines.x, middle), lines.y])
        low, high = points.min(axis=1), points.max(axis=1)
        squeeze = np.array([max(np.cos(np.radians(lines.y.mean())), 0.1), 1])
        side = max(((high - low) * squeeze).max() / _CELLS_ACROSS, _SMALLEST_CELL)
        usual_link = float(np.median(kilometres_along(lines))) / _KM_IN_A_DEGREE
        margin = int(np.clip(round(max(_MARGIN, usual_link) / side), *_MARGIN_CELLS))
        cell = side / squeeze
        border = 2 * margin + 1  # a road this far out still competes for cells
        columns, rows = ((high - low) / cell).astype(int) + 2 * border + 1
        return cls(middle, low - border * cell, cell, (columns, rows), margin)

    def crossed_by(self, lines: Shapes) -> Mask:
        points = (np.column_stack([_near(lines.x, self.middle), lines.y]) - self.corner) / self.cell
        starts = np.delete(np.arange(len(points)), lines.first[1:] - 1)
        start, end = points[starts], points[starts + 1]
        seen = ((np.maximum(start, end) >= 0) & (np.minimum(start, end) < self.shape)).all(axis=1)
        seen &= np.abs(end - start)[:, 0] * self.cell[0] <= 180
        start, gap = start[seen], (end - start)[seen]
        counts = np.minimum(2 * np.abs(gap).max(axis=1, initial=0), 100 * _CELLS_ACROSS).astype(np.int64) + 2
        shares = runs(np.zeros_like(counts), counts) / np.repeat(counts - 1, counts)
        cells = np.floor(np.repeat(start, counts, axis=0) + np.repeat(gap, counts, axis=0) * shares[:, None])
        column, row = cells[((cells >= 0) & (cells < self.shape)).all(axis=1)].astype(np.int64).T
        crossed = np.zeros(self.shape, np.bool_)
        crossed[column, row] = True
        return crossed


def _near(lon: Floats, middle: float) -> Floats:
    return (lon - middle + 180) % 360 - 180 + middle


def _grown(cells: Mask, corners: bool) -> Mask:
    wider = cells.copy()
    wider[1:] |= cells[:-1]
    wider[:-1] |= cells[1:]
    source = wider.copy() if corners else cells
    wider[:, 1:] |= source[:, :-1]
    wider[:, :-1] |= source[:, 1:]
    return wider


def _nearer(inside: Mask, outside: Mask, steps: int) -> Mask:
    outside = outside & ~inside
    for step in range(steps):
        corners = step % 2 == 1  # in turn, which makes the outline nearly round
        inside = _grown(inside, corners) & ~outside
        outside = _grown(outside, corners) & ~inside
    return inside


def _polygons(cells: Mask) -> Any:
    shapely = require("shapely")
    edges = np.diff(np.pad(cells, ((0, 0), (1, 1))).astype(np.int8), axis=1)
    (column, bottom), (_, top) = np.nonzero(edges == 1), np.nonzero(edges == -1)
    stepped = shapely.union_all(shapely.box(column, bottom, column + 1, top))
    # Growing first keeps every reached road within the smoothed outline.
    return stepped.buffer(_SMOOTHING_CELLS, quad_segs=2).simplify(_SMOOTHING_CELLS)


def area_of(result: Reach) -> list[list[Floats]]:
    """Polygons as lists of rings, outer ring first and anticlockwise, and cut at the date line.

    There are none where the links have no shapes.
    """
    shapes, stretches = result.network.links.shapes, result.stretches
    if shapes is None or stretches is None or len(stretches.link) == 0:
        return []
    shapely = require("shapely")
    reached = stretches.lines(shapes)
    grid = _Grid.around(reached)
    cells = _nearer(grid.crossed_by(reached), grid.crossed_by(shapes), grid.margin)
    area = shapely.transform(_polygons(cells), lambda points: points * grid.cell + grid.corner)
    polygons = []
    for shift in (-360, 0, 360):
        for part in shapely.get_parts(area.intersection(shapely.box(shift - 180, -90, shift + 180, 90))):
            if part.area > 0:
                oriented = shapely.geometry.polygon.orient(part)
                rings = (oriented.exterior, *oriented.interiors)
                polygons.append([(shapely.get_coordinates(ring) - [shift, 0]).round(7) for ring in rings])
    return polygons
