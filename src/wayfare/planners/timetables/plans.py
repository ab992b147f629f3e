"""What the searches on a timetable are asked, and what they answer.

Instants are seconds since 1970. A search that runs back in time takes and gives them negated.
"""

from collections.abc import Sequence
from dataclasses import dataclass, field
from functools import cached_property

import numpy as np

from wayfare.kernels.timetables.stages import Stages
from wayfare.model.base.arrays import Ints
from wayfare.model.geometry.points import Point
from wayfare.model.joined import JoinedPoint
from wayfare.model.times.zones import Zone
from wayfare.planners.routes.budget import SearchBudget
from wayfare.planners.routes.criteria import Criterion
from wayfare.results.journey import ARRIVAL

TIME = ARRIVAL
"""Among the objectives of a front: how early a trip arrives, and in a window also how late it leaves."""
PRICE = "cost"
CHANGES = "changes"


@dataclass(frozen=True)
class Spot:
    """Where a trip starts, stops or ends. Any one of its places will do, as any platform does for a station."""

    name: str
    places: tuple[int, ...]
    zone: Zone
    point: Point | None = None  # where it has no places, and is reached on foot
    place: int = -1  # the one place that has this name, if there is one
    joined: JoinedPoint | None = None  # the point that was asked for, where it joined this place


@dataclass(frozen=True, eq=False)
class Targets:
    """Many spots, as the rows or the columns of a matrix."""

    spots: Sequence[Spot]
    place: Ints  # of each spot, or -1
    zones: list[Zone]  # the distinct ones
    zone: Ints  # of each spot

    @classmethod
    def of(cls, spots: Sequence[Spot]) -> "Targets":
        numbers: dict[Zone, int] = {}
        zone = np.array([numbers.setdefault(spot.zone, len(numbers)) for spot in spots], np.int32)
        return cls(spots, np.array([spot.place for spot in spots], np.int32), list(numbers), zone)

    @property
    def without_a_place(self) -> list[Spot]:
        return [self.spots[position] for position in np.flatnonzero(self.place < 0).tolist()]

    @cached_property
    def zone_of_each(self) -> list[Zone]:
        return [spot.zone for spot in self.spots]


@dataclass(frozen=True)
class Plan:
    """The stops of a trip, which starts at the first. `exits` lists for each stage its (stop, next stage)."""

    spots: Sequence[Spot]
    stays: Sequence[int]
    exits: Sequence[Sequence[tuple[int, int]]]

    @classmethod
    def in_order(cls, spots: Sequence[Spot], stays: Sequence[int]) -> "Plan":
        return cls(spots, stays, [[(stop, stop)] for stop in range(1, len(spots))])

    @classmethod
    def to_everywhere(cls, spot: Spot) -> "Plan":
        """One stage that nothing leads out of."""
        return cls([spot], [0], [[]])

    def backwards(self) -> "Plan":
        """Of a plan whose stops are in order."""
        return Plan.in_order(self.spots[::-1], self.stays[::-1])

    def stages(self) -> Stages:
        first_exit = [0]
        for exits in self.exits:
            first_exit.append(first_exit[-1] + len(exits))
        every = [way_out for exits in self.exits for way_out in exits]
        return Stages(first_exit, [stop for stop, _ in every], [stage for _, stage in every], self.stays)


@dataclass(frozen=True)
class Goal:
    """What makes one trip better than another."""

    time_first: bool  # or else price first
    criteria: Sequence[Criterion] = ()  # the measures that are limited or traded
    objectives: Sequence[str] = ()  # those of a front, by name; without any, only the best trip is sought
    order_only: bool = False  # only the time and the order of the stops are wanted
    free_change_at_stops: bool = False
    budget: SearchBudget | None = None


@dataclass(frozen=True)
class Way:
    """A trip as a search found it. It may start at any instant from `first` to `last`, and then takes `taken`."""

    first: int
    last: int
    taken: int
    totals: dict[str, int]  # of the price, the changes and each criterion
    stops: list[int]  # of the plan, as they are served
    events: Sequence[tuple[int, ...]] = field(repr=False)  # only the search that found it can read them
    origin: int = 0  # the instant from which the times of its events count
    on_foot: bool = False  # all the way

    @property
    def end(self) -> int:
        return self.first + self.taken
