"""Points alone, as a network of straight lines."""

from collections.abc import Iterable
from dataclasses import dataclass
from typing import Any, Self

import numpy as np

from wayfare.errors import InputError
from wayfare.model.base.arrays import Ints, Units
from wayfare.model.geometry.geography import MEAN_EARTH_RADIUS_KM
from wayfare.model.links import ONE_WAY, Changes, Links
from wayfare.model.measures.amounts import Amounts
from wayfare.model.measures.cost_terms import CostChoice, Terms, named_terms
from wayfare.model.measures.units import KILOMETRE
from wayfare.model.network import Network
from wayfare.model.places import Places
from wayfare.model.questions.stops import StopCells
from wayfare.options import spelled

KM_DIGITS = 9  # micrometres
RADIUS_IN_UNITS = MEAN_EARTH_RADIUS_KM * 10**KM_DIGITS
STRAIGHT_LINES = "distances are straight lines (great circles) in km, not ways along roads"


def straight_links(tail: Ints, head: Ints, units: Units) -> dict[str, Any]:
    """The parts of a network of one-way links that have these lengths, and come from no row."""
    km = Amounts(units, np.empty(0, np.int64), KM_DIGITS, rounded=True, unit=KILOMETRE)
    direction = np.full(len(tail), ONE_WAY, np.uint8)
    links = Links(tail, head, direction, np.zeros(len(tail), np.int32), np.empty(0, np.int32))
    return {"links": links, "cost": km, "measures": {"km": km}}


def needs_links(option: str, file: str | None) -> InputError:
    """The error for an option that points alone cannot take."""
    cause = f"these are points alone, joined by straight lines in km, so {spelled(option)} cannot apply"
    return InputError(cause, file, option=option)


def is_plain_km(cost: Terms) -> bool:
    return [(str(name).lower(), weight or 1) for name, weight in cost] in ([], [("km", 1)])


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

    def where(self, *conditions: str, blanks: str | None = None) -> Network:
        if any(conditions):
            raise needs_links("where", self.places.file)
        return self

    def with_cost(self, cost: CostChoice) -> Self:
        if not is_plain_km(named_terms(cost)):
            raise needs_links("cost", self.places.file)
        return self

    def with_measure(self, name: str, values: object, links: Iterable[int] | int | None = None) -> Self:
        raise needs_links("measures", self.places.file)
