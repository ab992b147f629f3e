"""Points alone, as a network of straight lines."""

from dataclasses import dataclass
from typing import Any

import numpy as np

from wayfare.model.amounts import Amounts
from wayfare.model.arrays import Ints, Units
from wayfare.model.geography import MEAN_EARTH_RADIUS_KM
from wayfare.model.links import ONE_WAY, Changes, Links
from wayfare.model.network import Network
from wayfare.model.places import Places
from wayfare.model.stops import StopCells
from wayfare.model.units import KILOMETRE

KM_DIGITS = 9  # micrometres
RADIUS_IN_UNITS = MEAN_EARTH_RADIUS_KM * 10**KM_DIGITS
STRAIGHT_LINES = "distances are straight lines (great circles) in km, not ways along roads"


def straight_links(tail: Ints, head: Ints, units: Units) -> dict[str, Any]:
    """The parts of a network of one-way links that have these lengths, and come from no row."""
    km = Amounts(units, np.empty(0, np.int64), KM_DIGITS, rounded=True, unit=KILOMETRE)
    direction = np.full(len(tail), ONE_WAY, np.uint8)
    links = Links(tail, head, direction, np.zeros(len(tail), np.int32), np.empty(0, np.int32))
    return {"links": links, "cost": km, "measures": {"km": km}}


@dataclass(frozen=True, eq=False, repr=False)
class Scatter(Network):
    """Each two of its places are joined by a great circle. It stores no links: a question works out those it needs."""

    stop_cells: StopCells | None = None

    @classmethod
    def of(cls, places: Places, **parts: Any) -> "Scatter":
        """Every place must have a latitude and a longitude."""
        none = np.empty(0, np.int32)
        no_links = straight_links(none, none, np.empty(0, np.int64))
        return cls(places=places, changes=Changes(none, none, none), cost_terms={"km": 1}, **no_links, **parts)
