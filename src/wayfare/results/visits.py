"""A tour with hours and loads: when each stop is served, and what is aboard."""

from collections.abc import Mapping, Sequence
from dataclasses import asdict, dataclass, field
from typing import Any

import pyarrow as pa

from wayfare.model.base.spelling import free_name
from wayfare.model.measures.amounts import Number
from wayfare.results.result import table_of
from wayfare.results.trip import Tour


@dataclass(frozen=True)
class Visit:
    """One stop of a `TimedTour`, as it is served.

    A time is a number in the unit of the travel time, counted from the start. With a departure time it is a text in
    ISO 8601, such as `"08:30:00"`. It is None where the network has no travel time.

    Attributes:
        place: The name of the stop.
        arrive: When the vehicle arrives.
        start: When the visit begins, after any wait.
        leave: When it ends.
        wait: How long the vehicle waits, in the unit of the travel time.
        load: What is aboard on leaving. None if no stop has a load.
        cost: The cost of the way from the stop before.
        columns: The other cells of the stop's row, by header.
    """

    place: str
    arrive: Number | str | None
    start: Number | str | None
    leave: Number | str | None
    wait: Number | None
    load: Number | None
    cost: Number
    columns: Mapping[str, Any]


@dataclass(frozen=True)
class Skipped:
    """A stop that is not served.

    Attributes:
        place: The name of the stop.
        reason: Why it was left out.
        row: Its row in the stops table, or None.
        columns: The other cells of that row, by header.
    """

    place: str
    reason: str
    row: int | None
    columns: Mapping[str, Any]


def _kind(values: Sequence[object]) -> type:
    kinds = {type(value) for value in values if value is not None}
    return bool if kinds == {bool} else float if kinds <= {int, float} else str


def sheet(vehicles: Sequence[Sequence[Visit]], skipped: Sequence[Skipped], names_vehicles: bool) -> pa.Table:
    """A row for each visit of each vehicle, then one for each stop that is skipped."""
    rows: list[dict[str, Any]] = [
        {"vehicle": vehicle, "stop": number, **vars(visit)}
        for vehicle, visits in enumerate(vehicles, 1)
        for number, visit in enumerate(visits)
    ]
    rows += [{"place": stop.place, "skipped": stop.reason, "columns": stop.columns} for stop in skipped]
    names = ["stop", "place", "arrive", "wait", "start", "leave", "load", "cost"]
    names = [*(["vehicle"] if names_vehicles else []), *names, *(["skipped"] if skipped else [])]
    columns = {name: [row.get(name) for row in rows] for name in names}
    for header in dict.fromkeys(header for row in rows for header in row["columns"]):
        columns[free_name(header, columns)] = [row["columns"].get(header) for row in rows]
    kinds = {name: _kind(values) for name, values in columns.items()}
    return table_of([dict(zip(columns, row, strict=True)) for row in zip(*columns.values(), strict=True)], kinds)


@dataclass(eq=False, repr=False)
class TimedTour(Tour):
    """The `Trip` of a tour with hours or loads. Its table is the driver's sheet.

    `to_dict()` has the keys of a trip, and `visits` and `skipped`.

    Attributes:
        visits: A `Visit` for each of `stops`.
        skipped: A `Skipped` for each stop that `allow_skips` left out.
    """

    visits: list[Visit] = field(default_factory=list)
    skipped: list[Skipped] = field(default_factory=list)
    may_serve_more: bool = False  # it is not proven that no tour serves more stops

    @property
    def optimal(self) -> bool:
        return super().optimal and not self.may_serve_more

    def facts(self) -> dict[str, Any]:
        return {**super().facts(), "visits": list(map(asdict, self.visits)), "skipped": list(map(asdict, self.skipped))}

    def to_arrow(self) -> pa.Table:
        """Converts the result to an Arrow table.

        Returns:
            A row for each visit, with its number, `place`, `arrive`, `wait`, `start`, `leave`, `load`, `cost` and the
            other columns of its stop. A row for each skipped stop follows, with the reason under `skipped`.
        """
        return sheet([self.visits], self.skipped, names_vehicles=False)
