"""The answer of every question that travels."""

import math
from collections.abc import Callable, Hashable, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import TYPE_CHECKING, Any, ClassVar

import numpy as np
import pyarrow as pa

from wayfare.kernels.core.constants import UNREACHED
from wayfare.model.base.arrays import Indices, Ints, take
from wayfare.model.joined import JoinedPoint
from wayfare.model.measures.amounts import Amounts, Number
from wayfare.model.network import Network
from wayfare.model.nodes import nodes_at
from wayfare.results.leg_columns import with_link_columns, with_source_index
from wayfare.results.located import located_facts, points_of
from wayfare.results.result import Result, table_of

if TYPE_CHECKING:
    import pandas
from wayfare.results.streets import Street, streets_along

_NO_RULE = -1


@dataclass(frozen=True, slots=True)
class Leg:
    """One link of a `Trip`, as it is travelled.

    Attributes:
        origin: Where it starts.
        destination: Where it ends.
        mode: The link's mode, or None.
        cost: The cost of the link alone.
        change_cost: What is paid at `origin`, before leaving, for changing to this mode.
        row: The link's row in its file or table.
    """

    origin: str
    destination: str
    mode: str | None
    cost: Number
    change_cost: Number
    row: int

    def to_dict(self) -> dict[str, Any]:
        """Converts the leg to plain values.

        Returns:
            The keys `from`, `to`, `mode`, `cost`, `change_cost` and `row`.
        """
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
    """A walk along links through stops. Amounts are plain `int` or `float`.

    `to_dict()` has the keys `cost`, `optimal`, `lower_bound`, `changes`, `totals`, `stops` and `legs`. Where they
    apply, it also has `points`, or `straight_lines` for a table of points alone.

    Attributes:
        cost: The sum of the legs' costs and change costs.
        optimal: True only when no better trip can exist.
        lower_bound: No trip costs less than this. It equals `cost` when the trip is proven best.
        changes: How often the mode changes, at a price or not.
        totals: The sum of each measure, changes included.
        stops: The start, each stop in the order served, and the end.
        places: Every place passed, in order.
        nodes: The same as the graph's own nodes, where the network came from one, and else as their names.
        legs: A `Leg` for each link travelled.
        points: A `JoinedPoint` for each point of the question, which says how far it moved to join the network.
        streets: A `Street` for each street followed. Empty unless the links have shapes and are named as streets are.
        interrupted: Whether Ctrl-C ended the search for a tour.
    """

    network: Network
    units: int
    steps: Sequence[int] | Indices  # 2 * link, plus 1 against its written direction
    stop_places: Sequence[int]
    steps_before: Sequence[int]  # how many steps come before each stop
    free_change_at_stops: bool = False
    bound_units: int | None = None  # None where the trip is proven best
    also_total: Sequence[str] = ()  # built-in measures that the question named
    interrupted: bool = field(default=False, kw_only=True)

    always_states_quality: ClassVar[bool] = False  # otherwise an itinerary speaks of proof only where it is missing
    lists_changes: ClassVar[bool] = True
    most_unfolded_legs: ClassVar[int] = 0  # an itinerary of more legs folds those that follow each other in one mode

    def __post_init__(self) -> None:
        # The trip itself refutes such a bound, and whatever else the search has claimed is then in doubt.
        if self.bound_units is not None and self.bound_units > self.units:
            raise RuntimeError(
                f"a bug in Wayfare: the lower bound {self.lower_bound} is above {self.cost}, the cost of a trip found"
            )

    def walk_later(self, walk: Callable[[], "Trip"], with_network: bool = False) -> None:
        """Takes the steps from the trip that `walk` gives, when they are first asked for. Many callers never ask."""
        state = self.__dict__
        del state["steps"], state["steps_before"]
        state["_walk"] = walk
        if with_network:  # that of a trip between points depends on the steps
            state["_scale"] = state.pop("network").cost

    if not TYPE_CHECKING:  # or else a type checker would allow any attribute

        def __getattr__(self, name):
            if name in ("steps", "steps_before", "network") and (walk := self.__dict__.get("_walk")):
                walked = walk()
                self.__dict__.setdefault("network", walked.network)
                self.__dict__.update(steps=walked.steps, steps_before=walked.steps_before, _walk=None)
            return object.__getattribute__(self, name)

    def __getstate__(self) -> dict[str, Any]:
        return {"steps": self.steps, **self.__dict__}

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
    def rising_values(self) -> list[Any] | None:
        """For each place passed, the attribute that had to rise at every step. None if there is no such attribute."""
        return None

    @property
    def cost(self) -> Number:
        scale: Amounts = self.__dict__.get("_scale") or self.network.cost
        return scale.value(self.units)

    @property
    def optimal(self) -> bool:
        return self.bound_units is None or self.bound_units == self.units

    @property
    def lower_bound(self) -> Number:
        return self.cost if self.bound_units is None else self.network.cost.value(self.bound_units)

    @property
    def stops(self) -> list[str]:
        return [self.network.places[place] for place in self.stop_places]

    @cached_property
    def path(self) -> Ints:
        """The number of every place passed."""
        steps = np.asarray(self.steps, np.int32)
        if len(steps) == 0:
            return np.array(self.stop_places[:1], np.int32)
        return self.network.links.entered(steps, with_start=True)

    @property
    def nodes(self) -> list[Hashable]:
        return nodes_at(self.network.places, self.path)

    @property
    def points(self) -> list[JoinedPoint]:
        return points_of(self.network)

    @property
    def places(self) -> list[str]:
        return self.network.places.show(self.path)

    @cached_property
    def links(self) -> Ints:
        """The number of each link travelled."""
        return np.asarray(self.steps, np.int32) >> 1

    @cached_property
    def rule_before(self) -> dict[int, int]:
        """For each leg that starts with a change, the rule that prices it, or a negative number if it is free."""
        if len(self.network.links.mode) == 0:
            return {}
        modes = self.network.links.mode[self.links]
        free = set(self.steps_before) if self.free_change_at_stops else set()
        return {
            leg: _NO_RULE if leg in free else self.network.rules.rule_at(self.path[leg], modes[leg - 1], modes[leg])
            for leg in (np.flatnonzero(modes[1:] != modes[:-1]) + 1).tolist()
        }

    @property
    def changes(self) -> int:
        if len(self.network.links.mode) == 0:
            return 0
        modes = self.network.links.mode[self.links]
        return int(np.count_nonzero(modes[1:] != modes[:-1]))

    def change_units(self, amounts: Amounts) -> dict[int, int]:
        """What is paid in this measure before each leg whose change has a rule."""
        return {leg: int(amounts.changes[rule]) for leg, rule in self.rule_before.items() if rule >= 0}

    def total(self, amounts: Amounts) -> Number:
        if amounts is self.network.cost:
            return self.cost
        parts = [*amounts.links[self.links].tolist(), *self.change_units(amounts).values()]
        return math.inf if UNREACHED in parts else amounts.value(sum(parts))

    @property
    def _measures(self) -> dict[str, Amounts]:
        return {**self.network.measures, **dict(map(self.network.measure, self.also_total))}

    @property
    def totals(self) -> dict[str, Number]:
        return {name: self.total(amounts) for name, amounts in self._measures.items()}

    @cached_property
    def legs(self) -> list[Leg]:
        links = self.network.links
        cost = self.network.cost
        places = self.places
        modes: list[str | None] = [None] * len(self.links)
        if len(links.mode):
            modes = [links.modes[mode] or None for mode in links.mode[self.links].tolist()]
        paid = self.change_units(cost)
        travelled = zip(modes, cost.links[self.links].tolist(), links.rows[self.links].tolist(), strict=True)
        return [
            Leg(places[leg], places[leg + 1], mode, cost.value(units), cost.value(paid.get(leg, 0)), row)
            for leg, (mode, units, row) in enumerate(travelled)
        ]

    @cached_property
    def streets(self) -> list[Street]:
        return streets_along(self.network, self.links, breaks=[*self.steps_before, *self.rule_before])

    def facts(self) -> dict[str, Any]:
        """`to_dict` without the legs."""
        return {
            "cost": self.cost,
            "optimal": self.optimal,
            "lower_bound": self.lower_bound,
            "changes": self.changes,
            "totals": {name: None if total == math.inf else total for name, total in self.totals.items()},
            "stops": self.stops,
            **({"streets": [street.to_dict() for street in self.streets]} if self.streets else {}),
            **self.credited(),
            **located_facts(self.network),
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
        """Converts the result to an Arrow table.

        Returns:
            A row for each leg, with the columns `from`, `to`, `mode`, `cost`, `change_cost` and `row`, and
            then the link's own columns. What a change adds to a measure such as `hours` is in `change_hours`.
        """
        columns = {"from": str, "to": str, "mode": str, "cost": float, "change_cost": float, "row": int}
        legs = table_of([leg.to_dict() for leg in self.legs], columns)
        return with_link_columns(legs, self.network, self.links, self._measures, self.rule_before)

    def to_pandas(self) -> "pandas.DataFrame":
        """Converts the legs to a DataFrame.

        Returns:
            The rows and columns of `to_arrow`. If the links came from a DataFrame, each leg has the index of its link
            there, so that `links.loc[legs.index]` gives the links travelled.

        Raises:
            MissingExtra: pandas is not installed.
        """
        return with_source_index(super().to_pandas(), self.network)


class Circuit(Trip):
    """A round trip through stops in a given order."""

    @property
    def title(self) -> str:
        return f"Round trip from {self.stops[0]}"


@dataclass(eq=False, repr=False)
class Tour(Trip):
    """A trip whose order of stops was chosen by the search."""

    open_end: bool = False

    always_states_quality = True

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

    lists_changes = False
    most_unfolded_legs = 30

    @property
    def title(self) -> str:
        title = f"Longest trip from {self.stops[0]} to {self.stops[-1]}"
        return f"{title}, by rising {self.by}" if self.by else title

    @property
    def rising_values(self) -> list[Any] | None:
        if self.by is None:
            return None
        return list(take(self.network.places.attributes.columns[self.by], self.path).to_pylist())

    @cached_property
    def rule_before(self) -> dict[int, int]:
        return {}
