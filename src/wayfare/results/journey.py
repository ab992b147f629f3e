"""A trip on a timetable."""

import datetime
from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Any, NamedTuple

import pyarrow as pa

from wayfare.model.attributes import Attributes
from wayfare.model.joined import JoinedPoint
from wayfare.model.measures.amounts import Amounts, Number
from wayfare.model.times.clock import MINUTE
from wayfare.results.leg_columns import with_link_columns
from wayfare.results.result import table_of
from wayfare.results.trip import Leg, Trip

WALK = "walk"
"""The mode of a leg on foot."""
ARRIVAL = "arrival"
"""What a trade-off calls the time at which a journey ends."""


def minutes_in(seconds: float) -> Number:
    return int(seconds) // MINUTE if seconds % MINUTE == 0 else seconds / MINUTE


def iso(moment: datetime.datetime) -> str:
    return moment.isoformat(timespec="seconds")


@dataclass(frozen=True, slots=True)
class TimedLeg(Leg):
    """A `Leg` of a `Journey`. On a feed it is a whole ride, or a walk, and its `row` is that of trips.txt, or 0.

    Attributes:
        depart: When it leaves, by the clock of `origin`. It has an offset where the time zone is known.
        arrive: When it arrives, by the clock of `destination`.
        wait: The minutes at `origin` before it leaves. A stay is not counted.
        stays_aboard: Whether it goes on with the vehicle of the leg before.
        line: The name of the line, or None.
        headsign: Where the vehicle says that it goes, or None.
        trip: The id of the trip, voyage or flight, or None.
        origin_id: The id of the stop in a feed, or None.
        destination_id: The id of the stop in a feed, or None.
        calls: The stops that it passes between its ends.
    """

    depart: datetime.datetime
    arrive: datetime.datetime
    wait: Number = 0
    stays_aboard: bool = False
    line: str | None = None
    headsign: str | None = None
    trip: str | None = None
    origin_id: str | None = None
    destination_id: str | None = None
    calls: tuple[str, ...] = ()

    def to_dict(self) -> dict[str, Any]:
        """Converts the leg to plain values.

        Returns:
            The keys of a `Leg`, and `depart` and `arrive` in ISO 8601, `wait`, `stays_aboard`, `line`, `headsign`,
            `trip`, `from_id`, `to_id` and `calls`.
        """
        return {
            **Leg.to_dict(self),
            "depart": iso(self.depart),
            "arrive": iso(self.arrive),
            "wait": self.wait,
            "stays_aboard": self.stays_aboard,
            "line": self.line,
            "headsign": self.headsign,
            "trip": self.trip,
            "from_id": self.origin_id,
            "to_id": self.destination_id,
            "calls": list(self.calls),
        }


class Call(NamedTuple):
    """When a journey is at one of its stops."""

    place: str
    arrive: datetime.datetime
    leave: datetime.datetime


@dataclass(frozen=True)
class Timing:
    """What a `Journey` has beyond its links."""

    legs: Sequence[TimedLeg]
    stops: Sequence[Call]
    changes: int
    depart_until: datetime.datetime | None = None
    minutes_as_cost: Number | None = None  # where there is no price
    points: Sequence[JoinedPoint] = ()  # that were asked for, and moved to the nearest place
    kind: str = "Route"
    ends_on_stop: bool = False


@dataclass(eq=False, repr=False)
class Journey(Trip):
    """A `Trip` on a timetable. Its legs are of the type `TimedLeg`.

    Where there is no price, `cost` is the minutes from the time that was asked, waiting included. `to_dict()` adds the
    keys `depart`, `arrive`, `minutes`, `depart_until` and `visits`.

    Attributes:
        depart: When one must be at the start: the first departure, less its cut-off. A `datetime` in local time.
        arrive: When one is at the end: the last arrival, and its handling.
        minutes: The minutes from `depart` to `arrive`.
        depart_until: In a window of departures, the last time at which the same trip can start; or None.
    """

    timing: Timing = field(kw_only=True)

    def __repr__(self) -> str:
        times = f"{iso(self.depart)} to {iso(self.arrive)}"
        return f"<Journey from {self.stops[0]!r} to {self.stops[-1]!r}, {times}: cost {self.cost}>"

    @property
    def title(self) -> str:
        first, last = self.stops[0], self.stops[-1]
        is_round = first == last and self.timing.kind != "Route"
        return f"{self.timing.kind} from {first}" + ("" if is_round else f" to {last}")

    @property
    def ends_on_stop(self) -> bool:
        return self.timing.ends_on_stop

    @property
    def has_price(self) -> bool:
        return self.timing.minutes_as_cost is None

    @property
    def cost(self) -> Number:
        minutes = self.timing.minutes_as_cost
        return self.network.cost.value(self.units) if minutes is None else minutes

    @property
    def depart(self) -> datetime.datetime:
        return self.timing.stops[0].leave

    @property
    def arrive(self) -> datetime.datetime:
        return self.timing.stops[-1].arrive

    @property
    def depart_until(self) -> datetime.datetime | None:
        return self.timing.depart_until

    @property
    def minutes(self) -> Number:
        return minutes_in((self.arrive - self.depart).total_seconds())

    @property
    def stops(self) -> list[str]:
        return [call.place for call in self.timing.stops]

    @property
    def places(self) -> list[str]:
        passed = [self.legs[0].origin if self.legs else self.stops[0]]
        for leg in self.legs:
            passed += [*([leg.origin] if leg.origin != passed[-1] else []), *leg.calls, leg.destination]
        return passed

    @cached_property
    def legs(self) -> list[TimedLeg]:  # type: ignore[override]
        return list(self.timing.legs)

    @property
    def changes(self) -> int:
        return self.timing.changes

    def total(self, amounts: Amounts) -> Number:
        """The minutes on the move are less than a cost that counts the waiting too."""
        return amounts.value(self.units) if amounts is self.network.cost else super().total(amounts)

    def _times(self) -> dict[str, Any]:
        return {"depart": iso(self.depart), "arrive": iso(self.arrive), "minutes": self.minutes}

    def facts(self) -> dict[str, Any]:
        visits = [{"place": place, "arrive": iso(come), "leave": iso(go)} for place, come, go in self.timing.stops]
        until = self.depart_until
        points = {"points": [point.to_dict() for point in self.timing.points]} if self.timing.points else {}
        return {**super().facts(), **self._times(), "depart_until": until and iso(until), "visits": visits, **points}

    def summary(self) -> dict[str, object]:
        return {**super().summary(), **self._times()}

    def to_arrow(self) -> pa.Table:
        """Converts the result to an Arrow table.

        Returns:
            A row for each leg: the columns of a `Trip`, with `depart`, `arrive`, `wait`, `line`, `headsign` and `trip`.
            Times are text in ISO 8601, because each has the offset of its own place.
        """
        columns: dict[str, type] = {"from": str, "to": str, "mode": str, "cost": float, "change_cost": float}
        columns |= {"row": int, "depart": str, "arrive": str, "wait": float, "line": str, "headsign": str, "trip": str}
        legs = table_of([leg.to_dict() for leg in self.legs], columns)
        net = self.network
        told = {net.columns.get(role) for role in ("depart", "arrive", "trip")}
        own = {name: cells for name, cells in net.links.attributes.columns.items() if name not in told}
        net = replace(net, links=replace(net.links, attributes=Attributes(own)), index=None)
        return with_link_columns(legs, net, self.links, net.measures, self.rule_before)
