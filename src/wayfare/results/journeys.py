"""Answers on a timetable that are more than one journey."""

import datetime
from collections.abc import Sequence
from dataclasses import dataclass, field
from fractions import Fraction
from itertools import groupby
from typing import Any

import pyarrow as pa

from wayfare.model.base.arrays import Units, texts
from wayfare.model.base.spelling import counted, free_name
from wayfare.model.measures.amounts import Number
from wayfare.model.times.clock import HOUR
from wayfare.model.times.zones import Zone, moment_at
from wayfare.results.journey import ARRIVAL, Journey, iso
from wayfare.results.reach import Reach
from wayfare.results.result import table_of
from wayfare.results.trips import Trips


def _vehicles(journey: Journey) -> str:
    names = (" ".join(filter(None, [leg.mode, leg.line])) or leg.trip or "" for leg in journey.legs)
    return " > ".join(name for name, _ in groupby(filter(None, names)))


@dataclass(eq=False, repr=False)
class Journeys(Trips):
    """`Trips` on a timetable: a trade-off, best first, or the trips of a window in order of departure."""

    by_departure: bool = False  # the question has a deadline alone, so leaving later is what saves time
    in_window: bool = False

    def __repr__(self) -> str:
        return f"<{counted(len(self), 'journey')}>"

    @property
    def journeys(self) -> list[Journey]:
        return [trip for trip in self.trips if isinstance(trip, Journey)]

    @property
    def title(self) -> str:
        traded = " and ".join("departure" if name == ARRIVAL and self.by_departure else name for name in self.against)
        kind = f"Trade-off against {traded}" if traded else "Departures"
        return f"{kind} from {self[0].stops[0]} to {self[0].stops[-1]}"

    def totals_in(self, measure: str) -> list[Number]:
        """For the arrival, the hours by which each is behind the best."""
        if measure != ARRIVAL:
            return super().totals_in(measure)
        first = self.journeys[0]
        behind = [
            first.depart - trip.depart if self.by_departure else trip.arrive - first.arrive for trip in self.journeys
        ]
        return [float(Fraction(int((span - min(behind)).total_seconds()), HOUR)) for span in behind]

    def to_arrow(self) -> pa.Table:
        """Converts the result to an Arrow table.

        Returns:
            A row for each journey, with its number, `depart`, `arrive`, `minutes`, cost, changes, the measures that
            are traded, its vehicles and its path. A trade-off with a price adds the cost of each unit saved.
        """
        journeys = self.journeys
        columns: dict[str, tuple[type, Sequence[object]]] = {}

        def add(name: str, kind: type, values: Sequence[object]) -> None:
            columns[free_name(name, columns)] = kind, values

        add("route", int, range(1, len(self) + 1))
        add("depart", str, [iso(trip.depart) for trip in journeys])
        if any(trip.depart_until for trip in journeys):
            add("depart_until", str, [trip.depart_until and iso(trip.depart_until) for trip in journeys])
        add("arrive", str, [iso(trip.arrive) for trip in journeys])
        add("minutes", float, [trip.minutes for trip in journeys])
        add("cost", float, [trip.cost for trip in journeys])
        add("changes", int, [trip.changes for trip in journeys])
        for name in self.against:
            if name in journeys[0].totals:
                add(name, float, self.totals_in(name))
            if journeys[0].has_price and not self.in_window:
                add(f"cost per {'hour' if name == ARRIVAL else name} saved", float, self.prices_of_saving(name))
        add("modes", str, [_vehicles(trip) for trip in journeys])
        add("path", str, [" > ".join(trip.places) for trip in journeys])
        rows = zip(*(values for _, values in columns.values()), strict=True)
        kinds = {name: kind for name, (kind, _) in columns.items()}
        return table_of([dict(zip(columns, row, strict=True)) for row in rows], kinds)


@dataclass(eq=False, repr=False)
class TimedReach(Reach):
    """A `Reach` on a timetable. Each place also has `arrive`; or with `reverse`, the latest time to `depart`.

    Attributes:
        times: For each place, that time, as a `datetime` by its own clock.
    """

    instants: Units = field(kw_only=True)
    zones: Sequence[Zone] = field(kw_only=True)  # of every place of the network

    def _moments(self) -> list[datetime.datetime]:
        pairs = zip(self.reached.tolist(), self.instants.tolist(), strict=True)
        return [moment_at(self.zones[place], instant) for place, instant in pairs]

    @property
    def times(self) -> dict[str, datetime.datetime]:
        return dict(zip(self.places, self._moments(), strict=True))

    @property
    def _time_key(self) -> str:
        return "depart" if self.reverse else "arrive"

    def to_dict(self) -> dict[str, Any]:
        answer = super().to_dict()
        for place, moment in zip(answer["places"], self._moments(), strict=True):
            place[self._time_key] = iso(moment)
        return answer

    def to_arrow(self) -> pa.Table:
        """Converts the result to an Arrow table.

        Returns:
            A row for each place, with the columns `place`, `cost`, `origin`, and `arrive` or `depart` in ISO 8601.
        """
        return super().to_arrow().append_column(self._time_key, texts(map(iso, self._moments())))
