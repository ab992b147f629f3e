"""Great-circle lengths."""

import numpy as np

from wayfare.model.amounts import Amounts, Decimals, to_amounts
from wayfare.model.arrays import Floats, Ints
from wayfare.model.places import Places

MEAN_EARTH_RADIUS_KM = 6371.0088
_KM_DECIMALS = 9  # micrometres


def kilometres(places: Places, tail: Ints, head: Ints) -> Floats:
    """NaN where an end has no latitude and longitude."""
    if places.x is None or places.y is None or not places.geographic:
        return np.full(len(tail), np.nan)
    lon, lat = np.radians(places.x), np.radians(places.y)
    across = np.cos(lat[tail]) * np.cos(lat[head]) * np.sin((lon[head] - lon[tail]) / 2) ** 2
    haversine = np.sin((lat[head] - lat[tail]) / 2) ** 2 + across
    return np.asarray(2 * MEAN_EARTH_RADIUS_KM * np.arcsin(np.sqrt(np.minimum(haversine, 1))))


def as_measure(lengths: Floats, rule_count: int) -> Amounts:
    micrometres = Decimals.of_integers(np.rint(lengths * 10.0**_KM_DECIMALS).astype(np.int64), -_KM_DECIMALS)
    return to_amounts("km", micrometres, Decimals.zeros(rule_count), computed=True)
