"""TSPLIB's distance functions. Each takes a row of coordinates for each node, and gives all distances."""

from collections.abc import Callable, Iterator
from functools import reduce

import numpy as np

from wayfare.model.arrays import Floats

# The specification's own values; the published optima depend on them.
_PI, _EARTH_KM = 3.141592, 6378.388


def _gaps_by_axis(points: Floats) -> Iterator[Floats]:
    return (np.abs(axis[:, None] - axis) for axis in points.T)


def _nearest(values: Floats) -> Floats:
    return np.floor(values + 0.5)


def _squares(points: Floats) -> Floats:
    return reduce(np.add, (gap * gap for gap in _gaps_by_axis(points)))


def _euclidean(points: Floats) -> Floats:
    return _nearest(np.sqrt(_squares(points)))


def _manhattan(points: Floats) -> Floats:
    return _nearest(reduce(np.add, _gaps_by_axis(points)))


def _maximum(points: Floats) -> Floats:
    return _nearest(reduce(np.maximum, _gaps_by_axis(points)))


def _geographic(points: Floats) -> Floats:
    """Coordinates are degrees.minutes."""
    lat, lon = (_PI * (np.trunc(points) + 5 * (points - np.trunc(points)) / 3) / 180).T
    along, across, summed = np.cos(lon[:, None] - lon), np.cos(lat[:, None] - lat), np.cos(lat[:, None] + lat)
    angle = np.arccos(np.clip(((1 + along) * across - (1 - along) * summed) / 2, -1, 1))
    return np.asarray(np.floor(_EARTH_KM * angle + 1))


def _diffractometer(*speeds: float) -> Callable[[Floats], Floats]:
    def distances(points: Floats) -> Floats:
        turn, *others = _gaps_by_axis(points)
        gaps = [np.minimum(turn, np.abs(turn - 360)), *others]
        return _nearest(100 * reduce(np.maximum, (gap / speed for gap, speed in zip(gaps, speeds, strict=True))))

    return distances


FUNCTIONS: dict[str, tuple[int, Callable[[Floats], Floats]]] = {
    "EUC_2D": (2, _euclidean),
    "EUC_3D": (3, _euclidean),
    "MAN_2D": (2, _manhattan),
    "MAN_3D": (3, _manhattan),
    "MAX_2D": (2, _maximum),
    "MAX_3D": (3, _maximum),
    "CEIL_2D": (2, lambda points: np.ceil(np.sqrt(_squares(points)))),
    "ATT": (2, lambda points: np.ceil(np.sqrt(_squares(points) / 10))),
    "GEO": (2, _geographic),
    "XRAY1": (3, _diffractometer(1, 1, 1)),
    "XRAY2": (3, _diffractometer(1.25, 1.5, 1.15)),
}
"""The number of coordinates, and the function."""
