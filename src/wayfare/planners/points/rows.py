"""Finds the two ends of each row of a batch, which may be places or points."""

from dataclasses import dataclass

import numpy as np
import pyarrow as pa

from wayfare.model.base.arrays import Floats, Ints, Mask, take, texts
from wayfare.model.geometry.geography import lies_at
from wayfare.model.places import UNKNOWN
from wayfare.model.questions.queries import Queries
from wayfare.planners.points.finder import loose_places
from wayfare.planners.points.islands import ARRIVES, LEAVES, MAINLAND
from wayfare.planners.points.on_links import WithPoints
from wayfare.planners.points.snapping import Snapper, need_coordinates
from wayfare.planners.points.straight import AmongPoints
from wayfare.planners.restrictions import RestrictedNetwork


@dataclass(frozen=True, eq=False)
class RowEnds:
    """Each array has the origins and then the destinations."""

    restricted: RestrictedNetwork
    sites: Ints  # negative where an end is not found
    metres: Floats | None = None  # how far each point moved; NaN for a place
    faults: tuple[pa.Array, pa.Array] | None = None  # why a point did not join; null for all other ends

    def __getitem__(self, rows: slice) -> "RowEnds":
        return RowEnds(
            self.restricted,
            self.sites[:, rows],
            None if self.metres is None else self.metres[:, rows],
            None if self.faults is None else (self.faults[0][rows], self.faults[1][rows]),
        )


def _points_among(restricted: RestrictedNetwork, queries: Queries, sites: Ints) -> tuple[Mask, Floats, Floats]:
    """Which ends are points, and the latitudes and longitudes of those."""
    places = restricted.net.places
    degrees = np.full((2, 2, len(queries)), np.nan) if queries.degrees is None else queries.degrees
    lat, lon = degrees[:, 0].copy(), degrees[:, 1].copy()
    is_place = lies_at(places, sites, lat, lon)
    loose = loose_places(restricted.net)
    if loose is not None and places.x is not None and places.y is not None:
        is_loose = is_place & loose[np.maximum(sites, 0)]
        lat[is_loose], lon[is_loose] = places.y[sites[is_loose]], places.x[sites[is_loose]]
        is_place &= ~is_loose
    is_point = ~is_place & ~np.isnan(lat)
    return is_point, lat[is_point], lon[is_point]


def find_row_ends(restricted: RestrictedNetwork, queries: Queries, snap: float | None) -> RowEnds:
    """A point that is too far from the network is an end that is not found."""
    net = restricted.net
    sites = np.stack([net.places.find_all(names) for names in queries.ends])
    if queries.degrees is None and loose_places(net) is None:
        return RowEnds(restricted, sites)
    if not net.places.geographic:
        if len(queries) and (sites < 0).all(axis=1).any():
            need_coordinates(net)
        return RowEnds(restricted, sites)
    is_point, lat, lon = _points_among(restricted, queries, sites)
    names = take(pa.concat_arrays(queries.ends), np.flatnonzero(is_point))
    found = sites.copy()
    sites[is_point] = len(net.places) + np.arange(len(lat))
    if isinstance(restricted, AmongPoints):
        return RowEnds(restricted.with_points(names, lat, lon), sites)
    snapper = Snapper(restricted, snap)

    def may_stay(of_points: Ints) -> Mask:
        islands = np.where(found >= 0, snapper.mainland.island[np.maximum(found, 0)], MAINLAND)
        islands[is_point] = of_points
        return np.asarray(np.broadcast_to((islands[0] == islands[1]) & (islands[0] != MAINLAND), sites.shape)[is_point])

    needs = np.broadcast_to(np.array([[LEAVES], [ARRIVES]], np.uint8), sites.shape)[is_point]
    joined = snapper.join(lat, lon, needs, may_stay)
    metres = np.full(sites.shape, np.nan)
    metres[is_point] = joined.metres
    far = np.flatnonzero(joined.metres > snapper.limit).tolist()
    causes = texts(snapper.why_too_far(names[at].as_py(), lat[at], lon[at], joined.metres[at]) for at in far)
    is_far = metres > snapper.limit
    sites[is_far] = UNKNOWN
    cause_of = np.where(is_far, np.cumsum(is_far).reshape(sites.shape) - 1, -1)
    faults = take(causes, cause_of[0]), take(causes, cause_of[1])
    return RowEnds(WithPoints.of(restricted, joined, names), sites, metres, faults)
