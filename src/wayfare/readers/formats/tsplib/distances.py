"""TSPLIB's distance functions. Each takes two arrays of points, with the coordinates on the last axis."""

from collections.abc import Callable, Iterator
from functools import reduce

import numpy as np

from wayfare.model.base.arrays import Floats

# The specification's own values; the published optima depend on them.
_PI, _EARTH_KM = 3.141592, 6378.388


def _gaps_by_axis(points: Floats, others: Floats) -> Iterator[Floats]:
    return (np.abs(points[..., axis] - others[..., axis]) for axis in range(points.shape[-1]))


def _nearest(values: Floats) -> Floats:
    return np.floor(values + 0.5)


def _squares(points: Floats, others: Floats) -> Floats:
    return reduce(np.add, (gap * gap for gap in _gaps_by_axis(points, others)))


def _euclidean(points: Floats, others: Floats) -> Floats:
    return _nearest(np.sqrt(_squares(points, others)))


def _manhattan(points: Floats, others: Floats) -> Floats:
    return _nearest(reduce(np.add, _gaps_by_axis(points, others)))


def _maximum(points: Floats, others: Floats) -> Floats:
    return _nearest(reduce(np.maximum, _gaps_by_axis(points, others)))


def _radians(points: Floats, axis: int) -> Floats:
    """Coordinates are degrees.minutes."""
    degrees = np.trunc(points[..., axis])
    return np.asarray(_PI * (degrees + 5 * (points[..., axis] - degrees) / 3) / 180)


def _geographic(points: Floats, others: Floats) -> Floats:
    lat, other_lat = _radians(points, 0), _radians(others, 0)
    along = np.cos(_radians(points, 1) - _radians(others, 1))
    across, summed = np.cos(lat - other_lat), np.cos(lat + other_lat)
    angle = np.arccos(np.clip(((1 + along) * across - (1 - along) * summed) / 2, -1, 1))
    return np.asarray(np.floor(_EARTH_KM * angle + 1))


def _diffractometer(*speeds: float) -> Callable[[Floats, Floats], Floats]:
    def distances(points: Floats, others: Floats) -> Floats:
        turn, *rest = _gaps_by_axis(points, others)
        gaps = [np.minimum(turn, np.abs(turn - 360)), *rest]
        return _nearest(100 * reduce(np.maximum, (gap / speed for gap, speed in zip(gaps, speeds, strict=True))))

    return distances


FUNCTIONS: dict[str, tuple[int, Callable[[Floats, Floats], Floats]]] = {
    "EUC_2D": (2, _euclidean),
    "EUC_3D": (3, _euclidean),
    "MAN_2D": (2, _manhattan),
    "MAN_3D": (3, _manhattan),
    "MAX_2D": (2, _maximum),
    "MAX_3D": (3, _maximum),
    "CEIL_2D": (2, lambda points, others: np.ceil(np.sqrt(_squares(points, others)))),
    "ATT": (2, lambda points, others: np.ceil(np.sqrt(_squares(points, others) / 10))),
    "GEO": (2, _geographic),
    "XRAY1": (3, _diffractometer(1, 1, 1)),
    "XRAY2": (3, _diffractometer(1.25, 1.5, 1.15)),
}
"""The number of coordinates, and the function."""

IN_A_PLANE = {"EUC_2D": (1, False), "CEIL_2D": (1, True), "ATT": (10, True)}
"""The functions that the search for large tours knows, each with the divisor and the rounding of its `Plane`."""
