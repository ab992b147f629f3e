"""What the questions need of a timetable, whether it is a user's table or a feed."""

from abc import ABC, abstractmethod
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass

import numpy as np

from wayfare.errors import InputError
from wayfare.model.base.arrays import Mask, Units
from wayfare.model.measures.amounts import Amounts
from wayfare.model.network import Network
from wayfare.model.questions.names import Name
from wayfare.model.times.clock import DAY
from wayfare.planners.restrictions import RestrictedNetwork
from wayfare.planners.timetables.plans import Goal, Plan, Spot, Targets, Way
from wayfare.results.journey import Journey

Row = Callable[[Spot, int, int | None], tuple[Units, Units]]
"""From a spot, a start and a deadline: the instant and the price of the best way to each target, or UNREACHED."""


@dataclass(frozen=True)
class Telling:
    """How a way becomes a journey."""

    asked: int | None  # the instant from which a cost in minutes counts; None for the journey's own departure
    counts_back: bool = False  # `asked` is a deadline
    kind: str = "Route"
    ends_on_stop: bool = False


class Searcher(ABC):
    """A timetable without the places and the modes that one question rules out. Threads may share it."""

    horizon: int
    """No trip is sought that takes more seconds than this from the time asked."""
    has_near_horizon = False
    """Whether a message that there is no trip should name the horizon."""
    has_price: bool
    totalled: Mapping[str, Amounts]
    """The measures that its journeys have totals of."""

    def __init__(self, restricted: RestrictedNetwork) -> None:
        self.restricted = restricted
        self.net: Network = restricted.net
        self.avoided = set(restricted.avoided)

    @abstractmethod
    def spot(self, name: Name, option: str) -> Spot:
        """The place or the point that the user means."""

    @abstractmethod
    def everywhere(self) -> Targets:
        """A spot for each place."""

    @abstractmethod
    def ways(self, plan: Plan, goal: Goal, start: int, latest: int | None, backward: bool = False) -> list[Way]:
        """The best way first. For a front, all the unbeaten ones, and perhaps some more."""

    @abstractmethod
    def ways_in_window(self, plan: Plan, goal: Goal, first: int, last: int, latest: int | None) -> list[Way]:
        """As `ways` for a front, from each instant of a window and from the instant after it."""

    @abstractmethod
    def rows_to(self, targets: Targets, goal: Goal, backward: bool) -> Row: ...

    @abstractmethod
    def journey(self, plan: Plan, goal: Goal, way: Way, telling: Telling) -> Journey: ...

    def why_none(self, plan: Plan) -> str:
        """A cause that only this kind of timetable knows, if there is one."""
        return ""

    def is_avoided(self, spot: Spot) -> bool:
        return bool(spot.places) and self.avoided.issuperset(spot.places)

    def check_stops(self, spots: Sequence[Spot]) -> None:
        for spot in spots:
            if self.is_avoided(spot):
                raise InputError(f"{spot.name!r} is to be visited and to be avoided", option="avoid")

    def check_stays(self, stays: Sequence[int]) -> None:
        if sum(stays) > self.horizon:
            cause = f"the stays add up to more than {self.horizon // DAY} days, and no trip is sought further ahead"
            raise InputError(cause, option="stay")

    def closed_links(self) -> Mask:
        """Those that the question rules out."""
        links, restricted = self.net.links, self.restricted
        if not restricted.has_restrictions:
            return self.net.derived("no closed links", lambda: np.zeros(len(links), np.bool_))
        closed: Mask = np.isin(links.tail, restricted.avoided) | np.isin(links.head, restricted.avoided)
        return closed | ~np.frombuffer(restricted.allowed, np.bool_)[links.mode] if restricted.allowed else closed

    def latest(self, start: int, deadline: int | None) -> int:
        return start + self.horizon if deadline is None else min(deadline, start + self.horizon)
