"""What all trip questions share: names in, a search that honours `avoid` and `modes`, and the trip through stops."""

from array import array
from collections.abc import Callable, Iterable, Sequence
from copy import copy
from typing import Generic, TypeVar

from wayfare.errors import InputError, LimitExceeded, NoRoute, warn
from wayfare.kernels.index.hierarchy_search import HierarchySearch
from wayfare.kernels.paths.engine import Engine, Unreachable
from wayfare.kernels.paths.search import Search
from wayfare.model.names import Names, as_list
from wayfare.model.network import Network, need_network
from wayfare.model.spelling import as_name, listing, loose
from wayfare.planners.prepare import prepare
from wayfare.results.trip import Trip

PREPARING_SEARCHES, SMALL_NETWORK = 150, 20_000
AnyTrip = TypeVar("AnyTrip", bound=Trip)
AnyEngine = TypeVar("AnyEngine", bound=Engine)


def find_places(net: Network, names: Names) -> list[int]:
    return [net.places.find(name) for name in as_list(names)]


def mode_mask(net: Network, modes: Names) -> bytes:
    """A byte for each mode, set where it is allowed; empty where all are."""
    wanted = [as_name(mode).strip() for mode in as_list(modes)]
    if not wanted:
        return b""
    mask = bytearray(len(net.links.modes))
    for mode in wanted:
        for form in (str.casefold, loose):
            if found := [number for number, known in enumerate(net.links.modes) if form(known) == form(mode)]:
                mask[found[0]] = 1
                break
        else:
            known = f"the modes are {listing(net.modes)}" if net.modes else "the links have no mode column"
            raise InputError(f"no link has the mode {mode!r}; {known}")
    return b"" if all(mask) else bytes(mask)


def _warn_of_direction(net: Network) -> bool:
    lacking = net.links.lack_returns()
    if lacking:
        warn(
            "almost no link has a return link, and links run only as written: --two-way (two_way=True) "
            "makes them run both ways, and --one-way (two_way=False) confirms that they do not"
        )
    return lacking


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
    """The restrictions of one question."""

    def __init__(self, net: Network, avoid: Names = None, modes: Names = None) -> None:
        need_network(net)
        self.net = net
        self.avoided = array("i", find_places(net, avoid))
        self.allowed = mode_mask(net, modes)
        self.one_way_in_doubt = net.derived("direction", lambda: _warn_of_direction(net))

    @property
    def has_restrictions(self) -> bool:
        return bool(self.avoided or self.allowed)

    def search(self, merge_free: bool = True) -> PooledSearch[Search]:
        idle: list[Search] = self.net.derived(("idle searches", merge_free), list)
        pooled = PooledSearch(idle, lambda: Search(self.net.states(merge_free)))
        pooled.engine.restrict(self.avoided, self.allowed)
        return pooled

    def engine(self) -> "PooledSearch[Search] | PooledSearch[HierarchySearch]":
        """A search on the index, where there is one and it can serve this question."""
        hierarchy = None if self.has_restrictions else self.net.hierarchy()
        if hierarchy is None:
            return self.search()
        return PooledSearch(self.net.derived("idle hierarchy searches", list), lambda: HierarchySearch(hierarchy))

    def for_searches(self, count: int, workers: int | None) -> "RestrictedNetwork":
        """The same question on a prepared network, if that pays for `count` searches of the whole network."""
        if (
            self.has_restrictions
            or self.net.prepared
            or count < PREPARING_SEARCHES
            or len(self.net.links) < SMALL_NETWORK
        ):
            return self
        quicker = copy(self)
        quicker.net = self.net.derived("prepared", lambda: prepare(self.net, workers))
        return quicker

    def check_stops(self, stops: Iterable[int]) -> None:
        if self.avoided and (both := set(self.avoided).intersection(stops)):
            raise InputError(f"{self.net.places[min(both)]!r} is to be visited and to be avoided")

    def no_route(self, origin: int, destination: int) -> NoRoute:
        start, end = self.net.places[origin], self.net.places[destination]
        terms = ["the allowed modes"] * bool(self.allowed) + ["the avoided places left out"] * bool(self.avoided)
        given = f" with {' and '.join(terms)}" if terms else ""
        hint = " (links run one way; --two-way changes that)" if self.one_way_in_doubt else ""
        return NoRoute(f"{end!r} cannot be reached from {start!r}{given}{hint}", start, end)

    def trip(self, engine: Engine, stops: Sequence[int], free_change: bool, kind: type[AnyTrip]) -> AnyTrip:
        """The best trip through the stops in order."""
        self.check_stops(stops)
        try:
            units, steps, steps_before = engine.through(array("i", stops), free_change)
        except Unreachable as error:
            raise self.no_route(stops[error.args[0] - 1], stops[error.args[0]]) from None
        except OverflowError as error:
            raise LimitExceeded(str(error)) from None
        return kind(self.net, units, steps, stops, steps_before, free_change)
