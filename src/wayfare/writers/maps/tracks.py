"""Where a trip runs on the globe, for GeoJSON and GPX."""

import math
from itertools import pairwise

import numpy as np

from wayfare.errors import InputError
from wayfare.model.geometry.shapes import Shapes
from wayfare.model.places import Places
from wayfare.results.trip import Trip

Position = list[float]
"""Longitude and latitude."""

_DECIMALS = 9  # drops the noise of a computed point, and keeps every digit that a map has


def _within_half_a_turn(lon: float) -> float:
    return lon if abs(lon) <= 180 else (lon + 180) % 360 - 180


def position(places: Places, place: int) -> Position | None:
    if places.x is None or places.y is None or not places.geographic:
        raise InputError(
            "GeoJSON and GPX need longitude and latitude: give a places table with lat and lon columns", option="places"
        )
    lon, lat = float(places.x[place]), float(places.y[place])
    return None if math.isnan(lon) else [_within_half_a_turn(lon), lat]


def leg_shapes(trip: Trip) -> Shapes | None:
    """The line of each leg, as it is travelled. None if the links have no shapes."""
    shapes, steps = trip.network.links.shapes, np.asarray(trip.steps, np.int32)
    return None if shapes is None else shapes.take(steps >> 1, backwards=steps % 2 == 1)


def leg_lines(trip: Trip) -> list[list[Position] | None]:
    """The positions along each leg. Without a shape it has its two ends, or is None if either is unknown."""
    path = [position(trip.network.places, place) for place in trip.path.tolist()]
    shapes = leg_shapes(trip)
    if shapes is None:
        return [[start, end] if start and end else None for start, end in pairwise(path)]
    points = [
        [_within_half_a_turn(lon), lat] for lon, lat in np.array([shapes.x, shapes.y]).round(_DECIMALS).T.tolist()
    ]
    return [points[start:end] for start, end in pairwise(shapes.first.tolist())]


def cut_at_date_line(line: list[Position]) -> list[list[Position]]:
    """Each step goes the short way round."""
    parts = [[line[0]]]
    for (start_lon, start_lat), (end_lon, end_lat) in pairwise(line):
        if abs(end_lon - start_lon) > 180:
            edge = math.copysign(180, start_lon)
            degrees_crossed = end_lon + 2 * edge - start_lon
            share_before_edge = (edge - start_lon) / degrees_crossed if degrees_crossed else 0
            lat = start_lat + (end_lat - start_lat) * share_before_edge
            parts[-1].append([edge, lat])
            parts.append([[-edge, lat]])
        parts[-1].append([end_lon, end_lat])
    return parts
