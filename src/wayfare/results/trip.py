"""The answer of every question that travels."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np
import pyarrow as pa

from wayfare.kernels.core.constants import UNREACHED
from wayfare.model.amounts import Amounts, Number
from wayfare.model.arrays import Indices, Ints
from wayfare.model.network import Network
from wayfare.results.result import Result, table_of


@dataclass(frozen=True, slots=True)
class Leg:
    """One link as it is travelled. `change_cost` is paid at `origin`, before leaving; `row` is the link's own."""

    origin: str
    destination: str
    mode: str | None
    cost: Number
    change_cost: Number
    row: int

    def to_dict(self) -> dict[str, Any]:
        return {
            "from": self.origin,
            "to": self.destination,
            "mode": self.mode,
            "cost": self.cost,
            "change_cost": self.change_cost,
            "row": self.row,
        }


@dataclass(eq=False, repr=False)
class Trip(Result):
    """A walk along links through stops. Its legs and their change costs add up to `cost`."""

    network: Network
    units: int
    steps: Sequence[int] | Indices  # 2 * link, plus 1 against its written direction
    stop_places: Sequence[int]
    steps_before: Sequence[int]  # how many steps come before each stop
    free_change_at_stops: bool = False
    bound_units: int | None = None  # None where the trip is proven best
    also_total: Sequence[str] = ()  # built-in measures that the question named

    def __repr__(self) -> str:
        return f"<Trip from {self.stops[0]!r} to {self.stops[-1]!r}: cost {self.cost}, {len(self.steps):,} legs>"

    @property
    def title(self) -> str:
        return f"Route from {self.stops[0]} to {self.stops[-1]}"

    @property
    def ends_on_stop(self) -> bool:
        """Whether the last place is a stop to serve, and not an end that was given."""
        return False

    @property
    def cost(self) -> Number:
        return self.network.cost.value(self.units)

    @property
    def optimal(self) -> bool:
        """True only when no better trip can exist."""
        return self.bound_units is None or self.bound_units >= self.units

    @property
    def lower_bound(self) -> Number:
        return self.cost if self.bound_units is None else self.network.cost.value(min(self.bound_units, self.units))

    @property
    def stops(self) -> list[str]:
        """The start, each stop in the order served, and the end."""
        return [self.network.places[place] for place in self.stop_places]

    @cached_property
    def path(self) -> Ints:
        """The number of every place passed."""
        heads = self.network.links.entered(np.asarray(self.steps, np.int32))
        return np.concatenate([np.array(self.stop_places[:1], np.int32), heads])

    @property
    def places(self) -> list[str]:
        """Every place passed, in order."""
        return self.network.places.show(self.path)

    @cached_property
    def links(self) -> Ints:
        return np.asarray(self.steps, np.int32) >> 1

    @cached_property
    def rule_before(self) -> dict[int, int]:
        """For each leg that starts with a change, the rule that prices it, or -1."""
        if len(self.network.links.mode) == 0:
            return {}
        modes = self.network.links.mode[self.links]
        free = set(self.steps_before) if self.free_change_at_stops else set()
        return {
            leg: -1 if leg in free else self.network.rules.rule_at(self.path[leg], modes[leg - 1], modes[leg])
            for leg in (np.flatnonzero(modes[1:] != modes[:-1]) + 1).tolist()
        }

    @property
    def changes(self) -> int:
        """How often the mode changes, at a price or not."""
        modes = self.network.links.mode[self.links] if len(self.network.links.mode) else self.links[:0]
        return int(np.count_nonzero(modes[1:] != modes[:-1]))

    def change_units(self, amounts: Amounts) -> dict[int, int]:
        return {leg: int(amounts.changes[rule]) for leg, rule in self.rule_before.items() if rule >= 0}

    def total(self, amounts: Amounts) -> Number:
        if amounts is self.network.cost:
            return self.cost
        parts = [*amounts.links[self.links].tolist(), *self.change_units(amounts).values()]
        return math.inf if UNREACHED in parts else amounts.value(sum(parts))

    @property
    def totals(self) -> dict[str, Number]:
        """The sum of each measure, changes included."""
        measures = {**self.network.measures, **dict(map(self.network.measure, self.also_total))}
        return {name: self.total(amounts) for name, amounts in measures.items()}

    @cached_property
    def legs(self) -> list[Leg]:
        links, cost, places = self.network.links, self.network.cost, self.places
        modes = links.mode[self.links].tolist() if len(links.mode) else None
        paid = self.change_units(cost)
        return [
            Leg(
                places[leg],
                places[leg + 1],
                (links.modes[modes[leg]] or None) if modes else None,
                cost.value(units),
                cost.value(paid.get(leg, 0)),
                row,
            )
            for leg, (units, row) in enumerate(
                zip(cost.links[self.links].tolist(), links.rows[self.links].tolist(), strict=True)
            )
        ]

    def facts(self) -> dict[str, Any]:
        """`to_dict` without the legs."""
        return {
            "cost": self.cost,
            "optimal": self.optimal,
            "lower_bound": self.lower_bound,
            "changes": self.changes,
            "totals": {name: None if total == math.inf else total for name, total in self.totals.items()},
            "stops": self.stops,
        }

    def to_dict(self) -> dict[str, Any]:
        return {**self.facts(), "legs": [leg.to_dict() for leg in self.legs]}

    def summary(self) -> dict[str, object]:
        totals = {f"total {name}": total for name, total in self.totals.items()}
        return {
            "cost": self.cost,
            "optimal": self.optimal,
            "lower bound": self.lower_bound,
            "changes": self.changes,
            **totals,
        }

    def to_arrow(self) -> pa.Table:
        """A row for each leg."""
        columns = {"from": str, "to": str, "mode": str, "cost": float, "change_cost": float, "row": int}
        return table_of([leg.to_dict() for leg in self.legs], columns)


class Circuit(Trip):
    """A round trip through stops in a given order."""

    @property
    def title(self) -> str:
        return f"Round trip from {self.stops[0]}"


@dataclass(eq=False, repr=False)
class Tour(Trip):
    """A trip whose order of stops was chosen by the search."""

    open_end: bool = False

    @property
    def title(self) -> str:
        first, last = self.stops[0], self.stops[-1]
        return f"Tour from {first}" if first == last else f"Tour from {first} to {last}"

    @property
    def ends_on_stop(self) -> bool:
        return self.open_end


@dataclass(eq=False, repr=False)
class LongestTrip(Trip):
    """The trip of the greatest cost. Changing mode costs nothing on it."""

    by: str | None = None  # the attribute that rises at every step

    @property
    def title(self) -> str:
        title = f"Longest trip from {self.stops[0]} to {self.stops[-1]}"
        return f"{title}, by rising {self.by}" if self.by else title

    @cached_property
    def rule_before(self) -> dict[int, int]:
        return {}
