"""Several routes between the same places: alternatives, or the front of a trade-off."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from fractions import Fraction
from itertools import groupby, pairwise
from typing import Any

import pyarrow as pa

from wayfare.model.amounts import Number
from wayfare.model.network import Network
from wayfare.model.spelling import counted, free_name
from wayfare.results.result import Result, table_of
from wayfare.results.trip import Trip


def _rounded(price: Fraction) -> Number:
    near = float(f"{float(price):.4g}" if price < 100 else round(price, 2))
    return int(near) if near.is_integer() else near


@dataclass(eq=False, repr=False)
class Trips(Result):
    """A list of trips, cheapest first. `complete` is false where the search was cut short, and may have missed some."""

    network: Network
    trips: list[Trip]
    complete: bool = True
    against: Sequence[str] = ()  # the measures of a trade-off
    labels: int = 0  # that the search settled

    def __repr__(self) -> str:
        return f"<{counted(len(self), 'route')}{'' if self.complete else ', incomplete'}>"

    def __len__(self) -> int:
        return len(self.trips)

    def __iter__(self) -> Iterator[Trip]:
        return iter(self.trips)

    def __getitem__(self, position: Any) -> Any:
        return self.trips[position]

    def totals_in(self, measure: str) -> list[Number]:
        return [trip.totals.get(measure, trip.changes) for trip in self.trips]

    def prices_of_saving(self, measure: str) -> list[Number | None]:
        """For each trip, what each unit of `measure` that it saves on the trip before costs."""
        costs = [Fraction(str(trip.cost)) for trip in self.trips]
        totals = [Fraction(str(total)) for total in self.totals_in(measure)]
        steps = zip(pairwise(costs), pairwise(totals), strict=True)
        prices = [(dear - cheap) / (slow - fast) if fast < slow else None for (cheap, dear), (slow, fast) in steps]
        return [None, *(None if price is None else _rounded(price) for price in prices)]

    def to_dict(self) -> dict[str, Any]:
        return {"trips": [trip.to_dict() for trip in self.trips], "complete": self.complete}

    def summary(self) -> dict[str, object]:
        return {"routes": len(self), "complete": self.complete}

    def to_arrow(self) -> pa.Table:
        """A row for each route."""
        net, columns, kinds = self.network, dict[str, Sequence[object]](), dict[str, type]()

        def add(name: str, kind: type, values: Sequence[object]) -> None:
            name = free_name(name, columns)
            columns[name], kinds[name] = values, kind

        add("route", int, range(1, len(self) + 1))
        add("cost", float, [trip.cost for trip in self])
        for name in self.trips[0].totals:
            if net.measures.get(name) is not net.cost:
                add(name, float, self.totals_in(name))
        add("changes", int, [trip.changes for trip in self])
        for name in self.against:
            add(f"cost per {name} saved", float, self.prices_of_saving(name))
        if net.modes:
            runs = (groupby(net.links.mode[trip.links].tolist()) for trip in self)
            add("modes", str, [" > ".join(net.links.modes[mode] or "no mode" for mode, _ in run) for run in runs])
        add("path", str, [" > ".join(trip.places) for trip in self])
        return table_of([dict(zip(columns, row, strict=True)) for row in zip(*columns.values(), strict=True)], kinds)
