"""A route between two named places on an index, without the set-up that options and points need.

On an index the search takes a few microseconds, and that set-up several times as long.
"""

from collections.abc import Callable
from functools import partial, wraps
from typing import ParamSpec, TypeVar

from wayfare.kernels.core.constants import UNREACHED
from wayfare.kernels.index.tree_search import TreeSearch
from wayfare.model.base.spelling import as_name
from wayfare.model.indexing.weights import Customised
from wayfare.model.network import Network
from wayfare.planners.points.finder import loose_places
from wayfare.planners.restrictions import RestrictedNetwork
from wayfare.results.trip import Trip

Arguments = ParamSpec("Arguments")
Answer = TypeVar("Answer")


class _Direct:
    """What such routes on one network share. It does not hold the network, which holds it."""

    def __init__(self, net: Network, index: Customised) -> None:
        self.index = index
        self.graph = net.topology()
        self.sites = RestrictedNetwork(net).sites

    @classmethod
    def of(cls, net: Network) -> "_Direct | None":
        index = net.hierarchy()
        if isinstance(index, Customised) and net.timetable is None and loose_places(net) is None:
            return cls(net, index)
        return None

    def _idle_search(self) -> TreeSearch:
        try:
            return self.index.idle_searches.pop()
        except IndexError:
            return TreeSearch(self.index.hierarchy, self.graph)

    def walk(self, net: Network, units: int, stops: list[int]) -> Trip:
        search = self._idle_search()
        if net.links.modes:  # among equal links, those with the fewest changes must be chosen
            trip = RestrictedNetwork(net).trip(search, stops, False, Trip)
        else:
            steps = search.steps_between(stops[0], stops[1], self.sites)
            trip = Trip(net, units, steps, stops, (0, len(steps)))
        self.index.idle_searches.append(search)
        return trip

    def route(self, net: Network, origin: object, destination: object) -> Trip | None:
        """None if a name is not that of one place, or if there is no route."""
        start, end = net.places.match(as_name(origin)), net.places.match(as_name(destination))
        if start < 0 or end < 0:
            return None
        search = self._idle_search()
        units = search.cost_between(start, end, self.sites)
        self.index.idle_searches.append(search)
        if units >= UNREACHED:
            return None
        stops = [start, end]
        trip = Trip(net, units, (), stops, ())
        trip.walk_later(partial(self.walk, net, units, stops))
        return trip


def directly_if_plain(route: Callable[Arguments, Answer]) -> Callable[Arguments, Answer | Trip]:
    """Answers a call of just a network and two names, if it can. Any other goes to `route`, as does every error."""

    @wraps(route)
    def ask(*positional: Arguments.args, **named: Arguments.kwargs) -> Answer | Trip:
        if not named and len(positional) == 3:
            net, origin, destination = positional
            if type(net) is Network and net.index is not None and _is_name(origin) and _is_name(destination):
                direct = net.derived("direct routes", lambda: _Direct.of(net))
                if direct is not None and (trip := direct.route(net, origin, destination)) is not None:
                    return trip
        return route(*positional, **named)

    return ask


def _is_name(value: object) -> bool:
    """Whether it cannot be meant as a point."""
    return "@" not in value if isinstance(value, str) else hasattr(value, "__index__")
