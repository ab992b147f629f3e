"""What all trip questions share: a search that honours `avoid` and `modes`, and the trip through stops."""

from array import array
from collections.abc import Callable, Iterable, Sequence
from copy import copy
from typing import Generic, Self, TypeVar

from wayfare.errors import InputError, LimitExceeded, NoRoute
from wayfare.kernels.core.constants import UNREACHED
from wayfare.kernels.index.hierarchy_search import HierarchySearch
from wayfare.kernels.index.tree_search import TreeSearch
from wayfare.kernels.paths.engine import Engine, Unreachable
from wayfare.kernels.paths.search import Search
from wayfare.kernels.paths.sites import Sites
from wayfare.model.base.arrays import Ints
from wayfare.model.base.cores import core_count
from wayfare.model.indexing.weights import Customised
from wayfare.model.network import Network, need_network
from wayfare.model.places import Places
from wayfare.model.questions.names import Names
from wayfare.options import spelled
from wayfare.planners.arguments import find_places, mode_mask
from wayfare.planners.direction_advice import if_two_way, warn_of_direction
from wayfare.planners.fewest_changes import with_fewest_changes
from wayfare.planners.prepare import with_own_index
from wayfare.results.trip import Trip

SEARCHES_WORTH_AN_INDEX = 50
LINKS_WORTH_AN_INDEX = 20_000
"""With fewer searches or fewer links than these, building an index takes longer than it saves."""

AnyTrip = TypeVar("AnyTrip", bound=Trip)
AnyEngine = TypeVar("AnyEngine", bound=Engine)


class PooledSearch(Generic[AnyEngine]):
    """An idle search, or a new one. Searches are reused so that a short query does not pay for the whole network."""

    def __init__(self, idle: list[AnyEngine], make: Callable[[], AnyEngine]) -> None:
        self.idle = idle
        try:
            self.engine = idle.pop()
        except IndexError:
            self.engine = make()

    def __enter__(self) -> AnyEngine:
        return self.engine

    def __exit__(self, *_: object) -> None:
        self.idle.append(self.engine)


class RestrictedNetwork:
    """A network without the places and the modes that one question rules out.

    Its stops are sites. Here those are the places; the subclasses in `planners.points` add a question's points.
    """

    cuts_links = False  # whether a trip may begin or end part-way along a link
    answers_on_a_view = False  # whether a trip has another network than `net`

    def __init__(self, net: Network, avoid: Names = None, modes: Names = None) -> None:
        need_network(net)
        self.net = net
        self.avoided = array("i", find_places(net.places, avoid, "avoid"))
        self.allowed = mode_mask(net, modes)  # empty if all modes are allowed
        net.lasting("direction", lambda: warn_of_direction(net))

    @property
    def has_restrictions(self) -> bool:
        return bool(self.avoided or self.allowed)

    @property
    def sites(self) -> Sites:
        """Where the trips of this question may stop."""
        return self.net.derived("sites", lambda: Sites(self.net.topology()))

    @property
    def places(self) -> Places:
        """The names of all sites."""
        return self.net.places

    @property
    def view(self) -> Network:
        """The network of an answer: it has all sites as places."""
        return self.net

    def positions(self, sites: Sequence[int]) -> Sequence[int]:
        """What a search takes for each site. Sites at one spot have one position."""
        return sites

    def as_places(self, stops: Sequence[int]) -> "RestrictedNetwork":
        """The same question for a search that knows only places and whole links: its `positions` are places."""
        return self

    def shown(self, trip: AnyTrip) -> AnyTrip:
        """A trip that a search found on `net`, as the user gets it."""
        return trip

    def on(self, net: Network) -> Self:
        """The same question on another copy of the network."""
        other = copy(self)
        other.net = net
        return other

    def search(self, merge_free: bool = True) -> PooledSearch[Search]:
        """A plain search, which needs no index."""
        idle: list[Search] = self.net.derived(("idle searches", merge_free), list)
        pooled = PooledSearch(idle, lambda: Search(self.net.states(merge_free)))
        pooled.engine.restrict(self.avoided, self.allowed)
        return pooled

    def engine(self) -> PooledSearch[Search] | PooledSearch[TreeSearch] | PooledSearch[HierarchySearch]:
        """A search on the index, where there is one and it can serve this question."""
        hierarchy = self.net.hierarchy()
        if isinstance(hierarchy, Customised):
            return self._tree_search(hierarchy)
        if hierarchy is None or self.has_restrictions:
            return self.search()
        return PooledSearch(self.net.derived("idle hierarchy searches", list), lambda: HierarchySearch(hierarchy))

    def _tree_search(self, index: Customised) -> PooledSearch[TreeSearch]:
        if self.has_restrictions:
            index = index.restricted(self.avoided, self.allowed, core_count())
        return PooledSearch(index.idle_searches, lambda: TreeSearch(index.hierarchy, self.net.topology()))

    def for_searches(self, count: int, workers: int | None) -> "RestrictedNetwork":
        """The same question on a prepared network, if that pays for `count` searches of the whole network."""
        if self.net.prepared:
            return self
        if count < SEARCHES_WORTH_AN_INDEX or len(self.net.links) < LINKS_WORTH_AN_INDEX:
            return self
        return self.on(self.net.derived("prepared", lambda: with_own_index(self.net, workers)))

    def check_stops(self, stops: Iterable[int]) -> None:
        if not self.avoided:
            return
        avoided_stops = set(self.avoided).intersection(stops)
        if avoided_stops:
            name = self.net.places[min(avoided_stops)]
            raise InputError(f"{name!r} is to be visited and to be avoided", option="avoid")

    def _is_reached_two_way(self, origin: int, destination: int) -> bool:
        """Whether there would be a way, if the links of unstated direction ran both ways."""
        net = if_two_way(self.net)
        if net is None or max(origin, destination) >= len(net.places):
            return False
        search = Search(net.states())
        search.restrict(self.avoided, self.allowed)
        try:
            search.through(array("i", [origin, destination]), False)
        except Unreachable:
            return False
        return True

    def no_route(self, origin: int, destination: int) -> NoRoute:
        start, end = self.places[origin], self.places[destination]
        message = f"{end!r} cannot be reached from {start!r}"
        restrictions = []
        if self.allowed:
            restrictions.append("the allowed modes")
        if self.avoided:
            restrictions.append("the avoided places left out")
        if restrictions:
            message += f" with {' and '.join(restrictions)}"
        if self._is_reached_two_way(*self.positions([origin, destination])):
            message += f" (links run one way; {spelled('two_way')} changes that)"
            return NoRoute(message, start, end, option="two_way")
        return NoRoute(message, start, end)

    def trip(self, engine: Engine, stops: Sequence[int], free_change: bool, trip_type: type[AnyTrip]) -> AnyTrip:
        """The best trip through the stops in order."""
        self.check_stops(stops)
        steps: Sequence[int] | Ints
        try:
            units, steps, steps_before = engine.through(array("i", self.positions(stops)), free_change, self.sites)
        except Unreachable as error:
            unreached = error.args[0]
            raise self.no_route(stops[unreached - 1], stops[unreached]) from None
        except OverflowError as error:
            raise LimitExceeded(str(error)) from None
        if len(self.net.links.modes) > 1 and not self.cuts_links:
            steps = with_fewest_changes(self.net, steps, self.allowed, free_before=steps_before if free_change else ())
        return self.shown(trip_type(self.net, units, steps, stops, steps_before, free_change))

    def cheapest(self, stops: Sequence[int], free_change: bool, trip_type: type[AnyTrip]) -> AnyTrip:
        """`trip` on the quickest engine. On an index, finding the steps takes longer than the cost, and so waits."""

        def walk() -> AnyTrip:
            with self.engine() as engine:
                return self.trip(engine, stops, free_change, trip_type)

        with self.engine() as engine:
            if len(stops) != 2 or type(engine) is not TreeSearch:
                return self.trip(engine, stops, free_change, trip_type)
            self.check_stops(stops)
            origin, destination = self.positions(stops)
            units = engine.cost_between(origin, destination, self.sites)
        if units >= UNREACHED:
            raise self.no_route(*stops)
        trip = trip_type(self.net, units, (), stops, (), free_change)
        trip.walk_later(walk, self.answers_on_a_view)
        return trip
