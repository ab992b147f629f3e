"""The tours of several vehicles."""

from collections.abc import Iterator
from dataclasses import asdict, dataclass
from typing import Any

import pyarrow as pa

from wayfare.model.base.spelling import counted
from wayfare.model.measures.amounts import Number
from wayfare.model.network import Network
from wayfare.results.result import Result
from wayfare.results.visits import Skipped, TimedTour, sheet


@dataclass(eq=False, repr=False)
class Fleet(Result):
    """A tour for each vehicle that is used. It has a length, and can be iterated and indexed.

    `to_dict()` has the keys `cost`, `optimal`, `trips` (the `to_dict()` of each) and `skipped`.

    Attributes:
        cost: The sum of the trips' costs.
        trips: A `TimedTour` for each vehicle.
        skipped: A `Skipped` for each stop that `allow_skips` left out.
        optimal: True only when no better plan can exist. That is never proven for more than one vehicle.
        interrupted: Whether Ctrl-C ended the search.
    """

    network: Network
    trips: list[TimedTour]
    skipped: list[Skipped]
    optimal: bool = False

    def __repr__(self) -> str:
        return f"<{self.title}: cost {self.cost}>"

    def __len__(self) -> int:
        return len(self.trips)

    def __iter__(self) -> Iterator[TimedTour]:
        return iter(self.trips)

    def __getitem__(self, position: int) -> TimedTour:
        return self.trips[position]

    @property
    def title(self) -> str:
        return f"Tours for {counted(len(self), 'vehicle')}"

    @property
    def cost(self) -> Number:
        return self.network.cost.value(sum(trip.units for trip in self))

    @property
    def interrupted(self) -> bool:
        return any(trip.interrupted for trip in self)

    def to_dict(self) -> dict[str, Any]:
        trips = [trip.to_dict() for trip in self]
        skipped = list(map(asdict, self.skipped))
        return {"cost": self.cost, "optimal": self.optimal, "trips": trips, "skipped": skipped, **self.credited()}

    def summary(self) -> dict[str, object]:
        costs = {f"cost of vehicle {number}": trip.cost for number, trip in enumerate(self, 1)}
        return {"cost": self.cost, "optimal": self.optimal, "vehicles": len(self), **costs}

    def to_arrow(self) -> pa.Table:
        """Converts the result to an Arrow table.

        Returns:
            The rows of each trip's table, after the number of its `vehicle`, and then the stops that are skipped.
        """
        return sheet([trip.visits for trip in self], self.skipped, names_vehicles=True)
