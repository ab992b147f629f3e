"""Which places lie within a walk of each other."""

from dataclasses import dataclass
from itertools import product

import numpy as np

from wayfare import limits
from wayfare.model.base.arrays import Floats, Indices, Ints
from wayfare.model.base.groups import matching, spans
from wayfare.model.geometry.geography import MEAN_EARTH_RADIUS_KM, degrees_of, great_circle
from wayfare.model.places import Places

METRES_A_SECOND = 5000 / 3600
_CELL_BITS = 21  # for each of three axes
_SMALLEST_CELL = 10  # metres; the globe is then fewer cells across than the bits can count
_EARTH_RADIUS = 1000 * MEAN_EARTH_RADIUS_KM


@dataclass(frozen=True)
class Positions:
    """NaN where a position is not known."""

    lon: Floats
    lat: Floats

    @classmethod
    def of(cls, places: Places) -> "Positions":
        return cls(*degrees_of(places))

    def __len__(self) -> int:
        return len(self.lon)

    def take(self, chosen: Indices) -> "Positions":
        return Positions(self.lon[chosen], self.lat[chosen])

    def followed_by(self, others: "Positions") -> "Positions":
        return Positions(np.append(self.lon, others.lon), np.append(self.lat, others.lat))

    def metres_to(self, others: "Positions") -> Floats:
        return 1000 * great_circle(self.lon, self.lat, others.lon, others.lat)


def walking_seconds(metres: Floats) -> Ints:
    return np.ceil(np.nan_to_num(metres) / METRES_A_SECOND).astype(np.int32)


def _cells(positions: Positions, size: float) -> tuple[Indices, Indices]:
    """The known positions, and the cube of space that each lies in. Cubes know neither poles nor a date line."""
    known = np.flatnonzero(~np.isnan(positions.lon))
    lon, lat = np.radians(positions.lon[known]), np.radians(positions.lat[known])
    keys = np.zeros(len(known), np.int64)
    for axis in (np.cos(lat) * np.cos(lon), np.cos(lat) * np.sin(lon), np.sin(lat)):
        keys = keys << _CELL_BITS | np.floor(axis * _EARTH_RADIUS / size).astype(np.int64) + 2 ** (_CELL_BITS - 1)
    return known, keys


class Surroundings:
    """Finds, of some positions, those within a straight line of `metres` from others."""

    def __init__(self, positions: Positions, metres: float) -> None:
        self.positions = positions
        self.metres = metres
        self.size = max(metres, _SMALLEST_CELL)
        known, keys = _cells(positions, self.size)
        order = np.argsort(keys)
        self.known, self.keys = known[order], keys[order]

    def around(self, centres: Positions) -> tuple[Indices, Indices, Floats]:
        """For each pair that is near enough: the centre, the position, and the metres between them."""
        known, keys = _cells(centres, self.size)
        found = []
        count = 0
        for x, y, z in product((-1, 0, 1), repeat=3):
            starts, lengths = matching(self.keys, keys + (x << 2 * _CELL_BITS) + (y << _CELL_BITS) + z)
            limits.TRANSFERS.check(count + lengths.sum(), f"walks of up to {self.metres:g} m")
            centre, other = np.repeat(known, lengths), self.known[spans(starts, lengths)]
            metres = centres.take(centre).metres_to(self.positions.take(other))
            is_near = metres <= self.metres
            found.append((centre[is_near], other[is_near], metres[is_near]))
            count += int(is_near.sum())
        centre, other, metres = (np.concatenate(part) for part in zip(*found, strict=True))
        return centre, other, metres
