"""Several routes between the same places: alternatives, or the front of a trade-off."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from fractions import Fraction
from itertools import groupby, pairwise
from typing import Any, overload

import pyarrow as pa

from wayfare.model.base.spelling import counted, free_name
from wayfare.model.measures.amounts import Number
from wayfare.model.network import Network
from wayfare.results.result import Result, table_of
from wayfare.results.trip import Trip


def _rounded(price: Fraction) -> Number:
    """Four significant digits, but at least two decimals."""
    near = float(f"{float(price):.4g}") if price < 100 else float(round(price, 2))
    return int(near) if near.is_integer() else near


def _modes_in_turn(trip: Trip) -> str:
    links = trip.network.links
    return " > ".join(links.modes[mode] or "no mode" for mode, _ in groupby(links.mode[trip.links].tolist()))


def bounded_by_first(trips: list[Trip]) -> list[Trip]:
    """Trips of one question, cheapest first, each with the lower bound of the first. So no dearer one is `optimal`."""
    first = trips[0]
    bound = first.units if first.bound_units is None else first.bound_units
    return [replace(trip, bound_units=bound) for trip in trips]


@dataclass(eq=False, repr=False)
class Trips(Result):
    """A sequence of trips, cheapest first: it has a length, and can be iterated, indexed and sliced.

    `to_dict()` has the keys `trips` (the `to_dict()` of each) and `complete`.

    Attributes:
        trips: The trips, as a list.
        complete: False if the search was cut short, and so may have missed some.
    """

    network: Network
    trips: list[Trip]
    complete: bool = True
    against: Sequence[str] = ()  # the measures of a trade-off
    labels: int = 0  # how many labels the search settled

    def __repr__(self) -> str:
        return f"<{counted(len(self), 'route')}{'' if self.complete else ', incomplete'}>"

    def __len__(self) -> int:
        return len(self.trips)

    def __iter__(self) -> Iterator[Trip]:
        return iter(self.trips)

    @overload
    def __getitem__(self, position: int) -> Trip: ...
    @overload
    def __getitem__(self, position: slice) -> list[Trip]: ...
    def __getitem__(self, position: int | slice) -> Trip | list[Trip]:
        return self.trips[position]

    def totals_in(self, measure: str) -> list[Number]:
        """Each trip's total. The one name that a trade-off takes beside the measures is the number of changes."""
        return [trip.totals.get(measure, trip.changes) for trip in self.trips]

    def prices_of_saving(self, measure: str) -> list[Number | None]:
        """For each trip, its extra cost over the trip before, for each unit of `measure` saved. None if none is."""
        costs = [Fraction(str(trip.cost)) for trip in self.trips]
        totals = [Fraction(str(total)) for total in self.totals_in(measure)]
        prices: list[Number | None] = [None]
        for (cost_before, cost), (total_before, total) in zip(pairwise(costs), pairwise(totals), strict=True):
            saved = total_before - total
            prices.append(_rounded((cost - cost_before) / saved) if saved > 0 else None)
        return prices

    def to_dict(self) -> dict[str, Any]:
        return {"trips": [trip.to_dict() for trip in self.trips], "complete": self.complete, **self.credited()}

    def summary(self) -> dict[str, object]:
        return {"routes": len(self), "complete": self.complete}

    def to_arrow(self) -> pa.Table:
        """Converts the result to an Arrow table.

        Returns:
            A row for each route, with its number, cost, totals, changes, modes and path. A trade-off adds the cost of
            each unit saved.
        """
        net = self.network
        columns: dict[str, Sequence[object]] = {}
        kinds: dict[str, type] = {}

        def add(name: str, kind: type, values: Sequence[object]) -> None:
            name = free_name(name, columns)
            columns[name] = values
            kinds[name] = kind

        add("route", int, range(1, len(self) + 1))
        add("cost", float, [trip.cost for trip in self])
        for name in self.trips[0].totals:
            if net.measures.get(name) is not net.cost:
                add(name, float, self.totals_in(name))
        add("changes", int, [trip.changes for trip in self])
        for name in self.against:
            add(f"cost per {name} saved", float, self.prices_of_saving(name))
        if net.modes:
            add("modes", str, [_modes_in_turn(trip) for trip in self])
        add("path", str, [" > ".join(trip.places) for trip in self])
        return table_of([dict(zip(columns, row, strict=True)) for row in zip(*columns.values(), strict=True)], kinds)
