"""Searches the schedule of a user's own table, where links have prices."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from wayfare.errors import InputError, LimitExceeded
from wayfare.kernels.core.constants import UNREACHED
from wayfare.kernels.timetables.priced import PricedSearch
from wayfare.kernels.timetables.services import Services
from wayfare.model.base.arrays import Indices, Units
from wayfare.model.kinds.scatter import Scatter
from wayfare.model.measures.amounts import Amounts
from wayfare.model.network import Network
from wayfare.model.questions.names import Name
from wayfare.model.times.timetable import Departures
from wayfare.model.travel import costs_time
from wayfare.planners.points.finder import StopFinder
from wayfare.planners.restrictions import RestrictedNetwork
from wayfare.planners.routes.budget import SearchBudget
from wayfare.planners.routes.criteria import NO_CEILING
from wayfare.planners.timetables.plans import CHANGES, PRICE, TIME, Goal, Plan, Spot, Targets, Way
from wayfare.planners.timetables.searcher import Row, Searcher, Telling
from wayfare.planners.timetables.tables.legs import TableTeller
from wayfare.planners.timetables.tables.services import YEAR, Schedule, place_zones
from wayfare.results.journey import Journey
from wayfare.results.located import points_of

LABELS_BETWEEN_CHECKS = 2_000
_TIME_OBJECTIVE = -1
_NO_STOP = -1


def has_price(net: Network) -> bool:
    """A time is no price, and neither is what merely stands in for one."""
    guessed = net.timetable.guessed_cost if isinstance(net.timetable, Departures) else None
    return not costs_time(net) and list(net.cost_terms) != [guessed]


def _only_closures(amounts: Amounts) -> Amounts:
    links, changes = (np.where(part >= UNREACHED, UNREACHED, 0) for part in (amounts.links, amounts.changes))
    return Amounts(links, changes)


def _refuse_unsuited(net: Network) -> None:
    if len(net.links.turns) or net.places.through is not None:
        cause = "a question with a time cannot keep to turn restrictions, or to places that may not be passed"
        raise InputError(cause, option="depart")
    if isinstance(net, Scatter):
        raise InputError("points alone have no travel times, so a question on them cannot have a time", option="depart")


class TableSearcher(Searcher):
    horizon = 2 * YEAR

    def __init__(self, restricted: RestrictedNetwork, change_time: int | None, snap: float | None) -> None:
        super().__init__(restricted)
        net = self.net
        _refuse_unsuited(net)
        self.departures = (
            net.timetable
            if isinstance(net.timetable, Departures)
            else net.derived("any time", lambda: Departures.at_any_time(len(net.links)))
        )
        self.zones = net.derived("zones", lambda: place_zones(net, self.departures))
        self.change_time = change_time or 0
        self.has_price = has_price(net)
        self.price = net.cost if self.has_price else net.derived("no price", lambda: _only_closures(net.cost))
        self.closed = self.closed_links()
        self.totalled = net.measures
        self.snap = snap

    def spot(self, name: Name, option: str) -> Spot:
        finder = StopFinder(self.net)
        site = finder.find(name, option)
        if site < len(self.net.places):
            return self._at(site, self.net.places[site])
        question = finder.question(snap=self.snap)
        (place,) = question.positions([site])
        (point,) = points_of(question.view)
        if place >= len(self.net.places):
            cause = (
                f"{point.name!r} lies part-way along a link, and a question with a time must start and end at places"
            )
            raise InputError(cause, option=option)
        return Spot(point.name, (place,), self.zones[place], joined=point)

    def _at(self, place: int, name: str) -> Spot:
        return Spot(name, (place,), self.zones[place], place=place)

    def everywhere(self) -> Targets:
        return self.net.derived(
            "all spots", lambda: Targets.of([self._at(*pair) for pair in enumerate(self.net.places)])
        )

    def _schedule(self, instant: int) -> Schedule:
        year = instant // YEAR
        return self.net.derived(
            ("schedule", year), lambda: Schedule(self.net, self.departures, self.zones, year * YEAR)
        )

    def _services(self, instant: int, backward: bool) -> tuple[Services, Indices]:
        schedule = self._schedule(instant)
        return self.net.derived(("services", schedule.instant, backward), lambda: schedule.services(backward))

    def _measures(self, goal: Goal) -> dict[str, tuple[Amounts, int]]:
        """Each measure that the search follows, with its ceiling. The kernel counts the changes by itself."""
        measures = {PRICE: (self.price, NO_CEILING), CHANGES: (self.price, NO_CEILING)}
        for criterion in goal.criteria:
            measures[criterion.name] = self.price if criterion.counts_changes else criterion.amounts, criterion.ceiling
        return measures

    def _search(
        self, plan: Plan, goal: Goal, starts: Sequence[tuple[int, int]], latest: int, backward: bool
    ) -> PricedSearch:
        """Runs a search to its end. It may leave in each of the ranges `starts`."""
        instant = -starts[0][0] if backward else starts[0][0]
        measures = self._measures(goal)
        search = PricedSearch(
            self._services(instant, backward)[0],
            self.net.rules,
            plan.stages(),
            [spot.places[0] for spot in plan.spots],
            weights=[(amounts.links, amounts.changes) for amounts, _ in measures.values()],
            ceilings=[ceiling for _, ceiling in measures.values()],
            compared=0 if goal.order_only else len(measures),
            closed=self.closed.view(np.uint8),
            rule_seconds=self._schedule(instant).rule_seconds,
            mode_count=len(self.net.links.modes),
            change_time=self.change_time,
            free_change=goal.free_change_at_stops,
            latest=latest,
            time_first=goal.time_first,
            objectives=[_TIME_OBJECTIVE if name == TIME else list(measures).index(name) for name in goal.objectives],
        )
        for first, last in starts:
            search.start(plan.spots[0].places[0], first, last)
        budget = goal.budget or SearchBudget.of(None, None)
        while not search.advance(LABELS_BETWEEN_CHECKS):
            if budget.is_spent(search.stored):
                cause = f"the search stopped at {budget.stopping_cause}; a deadline makes it smaller"
                raise LimitExceeded(cause, option=budget.stopping_option)
        return search

    def _ways(self, search: PricedSearch, goal: Goal, start: int) -> list[Way]:
        ways = []
        for first, last, taken, totals, events in search.trips():
            stops = [0, *(stop for stop, *_ in events if stop != _NO_STOP)]
            ways.append(
                Way(first, last, taken, dict(zip(self._measures(goal), totals, strict=True)), stops, events, start)
            )
        return ways

    def ways(self, plan: Plan, goal: Goal, start: int, latest: int | None, backward: bool = False) -> list[Way]:
        return self._ways(self._search(plan, goal, [(start, start)], self.latest(start, latest), backward), goal, start)

    def ways_in_window(self, plan: Plan, goal: Goal, first: int, last: int, latest: int | None) -> list[Way]:
        starts = [(first, last), (last + 1, last + 1)]
        return self._ways(self._search(plan, goal, starts, self.latest(first, latest), False), goal, first)

    def rows_to(self, targets: Targets, goal: Goal, backward: bool) -> Row:
        places = np.array([spot.places[0] for spot in targets.spots], np.int64)

        def row(spot: Spot, start: int, latest: int | None) -> tuple[Units, Units]:
            plan = Plan.to_everywhere(spot)
            fresh = replace(goal, budget=None)
            times, prices = self._search(plan, fresh, [(start, start)], self.latest(start, latest), backward).bests()
            return np.asarray(times)[places], np.asarray(prices)[places]

        return row

    def journey(self, plan: Plan, goal: Goal, way: Way, telling: Telling) -> Journey:
        _, steps = self._services(way.origin, backward=False)
        return TableTeller(self.net, self.departures, self.zones, self.has_price).tell(plan, goal, way, telling, steps)
