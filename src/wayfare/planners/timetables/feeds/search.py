"""Searches a feed, where only time and changes count."""

from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass

import numpy as np

from wayfare.errors import InputError
from wayfare.kernels.core.constants import UNREACHED
from wayfare.kernels.timetables.journeys import JourneySearch
from wayfare.kernels.timetables.rounds import Rounds, Walks
from wayfare.model.base.arrays import Mask, Units
from wayfare.model.base.groups import firsts, grouped, members
from wayfare.model.kinds.feed import Feed
from wayfare.model.network import Network
from wayfare.model.questions.names import Name
from wayfare.model.times.clock import DAY, MINUTE
from wayfare.options import spelled
from wayfare.planners.restrictions import RestrictedNetwork
from wayfare.planners.timetables.feeds.legs import PASSES, VISITS, FeedTeller
from wayfare.planners.timetables.feeds.lines import FeedLines
from wayfare.planners.timetables.feeds.on_foot import NO_WALK, DirectWalks, StopWalks, Walker
from wayfare.planners.timetables.feeds.stops import FeedStops
from wayfare.planners.timetables.feeds.transfers import Changes, Nodes
from wayfare.planners.timetables.plans import CHANGES, PRICE, TIME, Goal, Plan, Spot, Targets, Way
from wayfare.planners.timetables.searcher import Row, Searcher, Telling
from wayfare.planners.timetables.telling import Logbook
from wayfare.results.journey import Journey

USUAL_CHANGE_TIME = 2 * MINUTE
USUAL_WALK = 400
_ANY_NUMBER_OF_RIDES = 2**30
_SETTINGS_KEPT = 4
_STRIDE = 20 * MINUTE


def feed_stops(net: Network, feed: Feed) -> FeedStops:
    return net.derived("feed stops", lambda: FeedStops(net, feed))


@dataclass(frozen=True)
class _Direction:
    """What a search needs that runs forward in time, or back."""

    lines: FeedLines
    transfers: Walks
    seated: Walks


class _Settings:
    """All that follows from a feed, a length of walk and a change time."""

    def __init__(self, net: Network, feed: Feed, nodes: Nodes, walk: float, change_time: int) -> None:
        self.walker = Walker(net, feed, walk)
        self.changes: Changes = nodes.changes(self.walker.between_stops, self.walker.positions, change_time)
        self.to_everywhere: tuple[Walks, DirectWalks] | None = None
        self.directions: dict[bool, _Direction] = {}
        self.idle: dict[bool, list[Rounds]] = {False: [], True: []}  # of questions that rule nothing out


def _most_rides(goal: Goal) -> int:
    most = _ANY_NUMBER_OF_RIDES
    for criterion in goal.criteria:
        if not criterion.counts_changes:
            cause = f"on a feed, only the changes can be limited or traded against time, and not {criterion.name!r}"
            raise InputError(cause, option="against" if criterion.name in goal.objectives else "limits")
        most = min(most, criterion.ceiling + 1)
    return most


class FeedSearcher(Searcher):
    horizon = 14 * DAY
    has_near_horizon = True
    has_price = False

    def __init__(self, restricted: RestrictedNetwork, feed: Feed, change_time: int | None, walk: float | None) -> None:
        super().__init__(restricted)
        net = self.net
        if net.travel_time or net.cost_terms != {"minutes": 1}:
            cause = "a feed is planned by its own times, so another cost or travel time cannot apply"
            raise InputError(cause, option="travel_time" if net.travel_time else "cost")
        self.feed = feed
        self.totalled = {}
        self.stops = feed_stops(net, feed)
        self.nodes = net.derived("feed nodes", lambda: Nodes(feed, self.stops.platforms))
        self.change_time = USUAL_CHANGE_TIME if change_time is None else change_time
        if self.change_time > self.horizon:
            raise InputError(f"{spelled('change_time')} is longer than any journey on a feed", option="change_time")
        self.walk = USUAL_WALK if walk is None else walk
        self.settings = self._settings()
        self.idle = {False: [], True: []} if restricted.has_restrictions else self.settings.idle

    def _settings(self) -> _Settings:
        """Only the last few are kept, because a server may be asked for any number of them."""
        kept: dict[tuple[float, int], _Settings] = self.net.derived("feed settings", dict)
        key = self.walk, self.change_time
        settings = kept.get(key) or _Settings(self.net, self.feed, self.nodes, *key)
        kept[key] = settings
        for old in list(kept)[:-_SETTINGS_KEPT]:
            kept.pop(old, None)
        return settings

    def _direction(self, backward: bool) -> _Direction:
        known, changes, count = self.settings.directions, self.settings.changes, self.nodes.count
        if backward not in known:
            lines = self.net.derived(("feed lines", backward), lambda: FeedLines(self.feed, self.nodes, backward))
            transfers, seated = (changes.for_kernel(count, seated, backward) for seated in (False, True))
            known[backward] = _Direction(lines, transfers, seated)
        return known[backward]

    def _closed_calls(self, backward: bool) -> Mask:
        link = self.feed.patterns.link
        closed: Mask = np.append(self.closed_links(), True)[link]  # the last slot answers for NO_LINK
        closed[self.feed.patterns.first_call[1:] - 1] = False
        return np.roll(closed, 1)[::-1].copy() if backward else closed

    @contextmanager
    def _rounds(self, backward: bool) -> Iterator[Rounds]:
        """Labels are used again by later searches, unless an error has left them half-way."""
        try:
            rounds = self.idle[backward].pop()
        except IndexError:
            direction = self._direction(backward)
            closed = self._closed_calls(backward).view(np.uint8)
            rounds = Rounds(direction.lines.lines, direction.transfers, direction.seated, closed)
        yield rounds
        self.idle[backward].append(rounds)

    def spot(self, name: Name, option: str) -> Spot:
        return self.stops.find(name, option)

    def everywhere(self) -> Targets:
        places = self.net.places
        return self.net.derived("all spots", lambda: Targets.of([self.stops.at(*pair) for pair in enumerate(places)]))

    def _own_calls(self, plan: Plan, backward: bool) -> Walks:
        """For each stop that may be passed, its calls, each with the node at which one gets off."""
        spots = plan.spots if len(plan.exits) > 1 else []
        counts = [len(spot.places) for spot in spots]
        places = np.array([place for spot in spots for place in spot.places], np.int64)
        at_place = self.feed.patterns.place
        first, order = self.net.derived("calls by place", lambda: grouped(at_place, len(self.net.places)))
        which, at = members(first, places)
        calls = order[at].astype(np.int32)
        of_stop = firsts(np.bincount(np.repeat(np.arange(len(spots)), counts)[which], minlength=len(plan.spots)))
        if backward:
            return Walks(of_stop, len(at_place) - 1 - calls, self.nodes.boards[calls])
        return Walks(of_stop, calls, self.nodes.alights[calls])

    def _on_foot(self, plan: Plan) -> StopWalks:
        near = self.settings.walker.near(plan.spots)
        direct = DirectWalks(self.settings.walker, plan.spots, near)
        of_spot = [near.of_spot(stop) for stop in range(len(plan.spots))]
        seconds = np.array([direct.seconds_from(*pair) for pair in zip(plan.spots, of_spot, strict=True)])
        nodes = self.nodes.at_places(near.spot, near.place, near.seconds, len(plan.spots))
        return StopWalks(nodes, of_spot, np.where(seconds == NO_WALK, -1, seconds).tolist())

    @contextmanager
    def _searching(
        self, plan: Plan, goal: Goal, walks: StopWalks, start: int, backward: bool
    ) -> Iterator[tuple[JourneySearch, int]]:
        """A search for starts on the day of this one, and the instant from which it counts."""
        days, origin = self._direction(backward).lines.view(start)
        with self._rounds(backward) as rounds:
            search = JourneySearch(
                rounds,
                days,
                plan.stages(),
                near=walks.nodes,
                own=self._own_calls(plan, backward),
                on_foot=walks.direct,
                change_time=self.change_time,
                most_rides=_most_rides(goal),
                counts_rides=not goal.order_only,
                tracing=not goal.order_only and not backward,
                stride=_STRIDE if goal.order_only and not goal.criteria else None,
            )
            yield search, origin

    def _run(
        self, search: JourneySearch, origin: int, start: int, latest: int, keeps_labels: bool = False
    ) -> list[Way]:
        if latest < start:
            return []
        ways = []
        for end, rides, events in sorted(search.run(start - origin, latest - origin, keeps_labels)):
            stops = [0, *(subject for kind, _, subject, _ in events if kind in (VISITS, PASSES))]
            totals = {PRICE: 0, CHANGES: max(rides - 1, 0)}
            ways.append(Way(start, start, origin + end - start, totals, stops, events, origin, on_foot=rides == 0))
        return ways

    def ways(self, plan: Plan, goal: Goal, start: int, latest: int | None, backward: bool = False) -> list[Way]:
        with self._searching(plan, goal, self._on_foot(plan), start, backward) as (search, origin):
            return self._run(search, origin, start, self.latest(start, latest))

    def ways_in_window(self, plan: Plan, goal: Goal, first: int, last: int, latest: int | None) -> list[Way]:
        """Goes back through the departures, so that each search need only beat the one before."""
        if last - first > self.horizon // 2:
            cause = f"on a feed, a window may be {self.horizon // 2 // DAY} days long at most"
            raise InputError(cause, option="depart_until")
        walks = self._on_foot(plan)
        by_time_alone = list(goal.objectives) == [TIME]
        keeps_labels = by_time_alone and len(plan.exits) == 1 and not goal.criteria
        latest = self.latest(first, latest)
        ways: list[Way] = []
        with self._searching(plan, goal, walks, first, backward=False) as (search, origin):
            starts = {first, last + 1}
            for stop, lead in walks.reached_from_the_start(plan):
                leaving = search.departures(stop, first + lead - origin, last + lead - origin)
                starts.update(origin + time - lead for time in leaving)
            for start in sorted(starts, reverse=True):
                found = self._run(search, origin, start, latest, keeps_labels)
                ways += [way for way in found if not way.on_foot]
                if found and by_time_alone:
                    latest = found[0].end - 1
        on_foot = dict(walks.reached_from_the_start(plan)).get(len(plan.spots) - 1)
        if on_foot is not None:
            events = [(VISITS, -1, stop, 0) for stop in range(1, len(plan.spots))]
            stops = list(range(len(plan.spots)))
            ways.insert(0, Way(first, last, on_foot, {PRICE: 0, CHANGES: 0}, stops, events, on_foot=True))
        return ways

    def _ends(self, targets: Targets) -> tuple[Walks, DirectWalks]:
        """The ways to the targets from a vehicle, and on foot. Those to all places are kept."""
        settings = self.settings
        is_everywhere = len(targets.spots) == len(self.net.places) and targets is self.everywhere()
        if is_everywhere and settings.to_everywhere:
            return settings.to_everywhere
        near = settings.walker.near(targets.spots)
        by_vehicle = self.nodes.at_places(near.spot, near.place, near.seconds, len(targets.spots))
        ends = by_vehicle, DirectWalks(settings.walker, targets.spots, near)
        if is_everywhere:
            settings.to_everywhere = ends
        return ends

    def rows_to(self, targets: Targets, goal: Goal, backward: bool) -> Row:
        ends, direct = self._ends(targets)
        only_times = Goal(time_first=True, order_only=True)

        def row(spot: Spot, start: int, latest: int | None) -> tuple[Units, Units]:
            plan = Plan.to_everywhere(spot)
            walks = self._on_foot(plan)
            latest = self.latest(start, latest)
            with self._searching(plan, only_times, walks, start, backward) as (search, origin):
                search.run(start - origin, max(latest, start) - origin)
                by_vehicle = np.asarray(search.arrivals(ends)).astype(np.int64)
            on_foot = direct.seconds_from(spot, walks.of_spot[0]).astype(np.int64)
            times = np.minimum(origin + by_vehicle, start + on_foot)
            is_reached = times <= latest
            return np.where(is_reached, times, UNREACHED), np.where(is_reached, 0, UNREACHED)

        return row

    def journey(self, plan: Plan, goal: Goal, way: Way, telling: Telling) -> Journey:
        book, walks = Logbook(plan, way), self._on_foot(plan)
        return FeedTeller(self.net, self.stops, self.nodes, self.settings.changes, book, walks).tell(telling)

    def why_none(self, plan: Plan) -> str:
        for spot, near in zip(plan.spots, self._on_foot(plan).of_spot, strict=True):
            if spot.point and not near:
                place, metres = self.stops.nearest(spot.point)
                return (
                    f"no stop is within a walk of {self.walk:g} m from {spot.name!r}; the nearest is "
                    f"{self.net.places[place]!r}, {metres:,.0f} m away, and {spelled('walk')} allows more"
                )
        return ""
