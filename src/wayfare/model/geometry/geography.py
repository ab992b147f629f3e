"""Great-circle lengths."""

import numpy as np

from wayfare.model.base.arrays import Floats, Ints, Mask
from wayfare.model.geometry.shapes import Shapes
from wayfare.model.measures.amounts import Amounts, Decimals, to_amounts
from wayfare.model.measures.units import KILOMETRE
from wayfare.model.places import Places

MEAN_EARTH_RADIUS_KM = 6371.0088
_KM_DECIMALS = 9  # micrometres
_SAME_SPOT_KM = 0.001


def great_circle(lon: Floats, lat: Floats, to_lon: Floats, to_lat: Floats) -> Floats:
    """The kilometres between points that are given in degrees."""
    across = np.cos(np.radians(lat)) * np.cos(np.radians(to_lat)) * np.sin(np.radians(to_lon - lon) / 2) ** 2
    haversine = np.sin(np.radians(to_lat - lat) / 2) ** 2 + across
    return np.asarray(2 * MEAN_EARTH_RADIUS_KM * np.arcsin(np.sqrt(np.minimum(haversine, 1))))


def kilometres(places: Places, tail: Ints, head: Ints) -> Floats:
    """NaN where an end has no latitude and longitude."""
    if places.x is None or places.y is None or not places.geographic:
        return np.full(len(tail), np.nan)
    return great_circle(places.x[tail], places.y[tail], places.x[head], places.y[head])


def degrees_of(places: Places) -> tuple[Floats, Floats]:
    """The longitudes and latitudes of places that are known to have them."""
    if places.x is None or places.y is None:
        raise ValueError("the places have no coordinates")
    return np.ascontiguousarray(places.x), np.ascontiguousarray(places.y)


def lies_at(places: Places, place: Ints, lat: Floats, lon: Floats) -> Mask:
    """Whether each place, where it is one, has this position or has none. Such a row means the place, and no point."""
    is_place = place >= 0
    if places.x is None or places.y is None or not places.geographic or not is_place.any():
        return is_place
    known = np.where(is_place, place, 0)
    return is_place & ~(great_circle(places.x[known], places.y[known], lon, lat) > _SAME_SPOT_KM)


def kilometres_along(shapes: Shapes) -> Floats:
    """The length of each line, whose points are longitudes and latitudes."""
    return shapes.totals(great_circle(shapes.x[:-1], shapes.y[:-1], shapes.x[1:], shapes.y[1:]))


def as_measure(lengths: Floats, rule_count: int) -> Amounts:
    micrometres = Decimals.of_integers(np.rint(lengths * 10.0**_KM_DECIMALS).astype(np.int64), -_KM_DECIMALS)
    return to_amounts("km", micrometres.in_unit(KILOMETRE), Decimals.zeros(rule_count), computed=True)
