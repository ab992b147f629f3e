"""The length of walks along streets."""

import numpy as np

from wayfare.errors import warn
from wayfare.model.base.arrays import Floats, Indices, texts
from wayfare.model.network import Network
from wayfare.options import spelled
from wayfare.planners.points.islands import STOPS
from wayfare.planners.points.on_links import WithPoints
from wayfare.planners.points.snapping import Snapper
from wayfare.planners.restrictions import RestrictedNetwork
from wayfare.planners.timetables.feeds.walks import Positions

FURTHEST_FROM_A_STREET = 200
"""A stop or a point that is more metres than this from any street lies outside the map."""


def along_streets(streets: Network, positions: Positions, pairs: tuple[Indices, Indices], straight: Floats) -> Floats:
    """The metres between each pair of positions: to the nearest street, along the streets, and from the last.

    The streets are costed in km. Where an end lies outside them, the walk stays a straight line.
    """
    if len(straight) == 0:
        return straight
    used, ends = np.unique(np.concatenate(pairs), return_inverse=True)
    ends, at = ends.reshape(2, -1), positions.take(used)
    restricted = RestrictedNetwork(streets)
    needs = np.full(len(used), STOPS, np.uint8)
    joined = Snapper(restricted, FURTHEST_FROM_A_STREET).join(at.lat, at.lon, needs, lambda _: False)
    is_outside = joined.metres > FURTHEST_FROM_A_STREET
    if is_outside.any():
        outside = f"{int(is_outside.sum()):,} of the stops and points"
        warn(f"{spelled('streets')} does not reach {outside}, so walks there are straight lines", "streets")
    inside = np.flatnonzero(~is_outside[ends].any(axis=0) & (straight > 0))
    question = WithPoints.of(restricted, joined, texts([""] * len(used)))
    origins, destinations = (len(streets.places) + ends[:, inside]).astype(np.int32, order="C")
    with question.engine() as engine:
        units = np.asarray(engine.pairs(origins, destinations, False, question.sites)[0])
    metres = straight.copy()
    metres[inside] = 1000 * question.net.cost.floats(units) + joined.metres[ends[:, inside]].sum(axis=0)
    return metres
