"""Gives a question the searcher that suits its network."""

from dataclasses import dataclass

from wayfare.errors import InputError
from wayfare.model.kinds.feed import Feed
from wayfare.model.measures.amounts import measured
from wayfare.model.measures.units import METRE
from wayfare.model.network import Network, need_network
from wayfare.model.questions.names import Names
from wayfare.model.times.timetable import UnreadSchedule
from wayfare.options import spelled
from wayfare.planners.arguments import name_list
from wayfare.planners.points.finder import restrict
from wayfare.planners.restrictions import RestrictedNetwork
from wayfare.planners.timetables.asked import Asked, whole_seconds
from wayfare.planners.timetables.feeds.search import FeedSearcher, feed_stops
from wayfare.planners.timetables.searcher import Searcher
from wayfare.planners.timetables.tables.search import TableSearcher
from wayfare.results.journey import WALK

LONGEST_WALK = 50_000


def _restricted(net: Network, avoid: Names, modes: Names, snap: float | None) -> RestrictedNetwork:
    """On a feed, an avoided station has all its platforms avoided, and walks are allowed with any modes."""
    need_network(net)
    if not isinstance(net.timetable, Feed):
        return restrict(net, avoid, modes, snap)
    named = name_list(modes, "modes")
    vehicles = [mode for mode in named if str(mode).strip().lower() != WALK]
    restricted = RestrictedNetwork(net, (), vehicles)
    if named and not vehicles:
        restricted.allowed = bytes(len(net.links.modes))
    for name in name_list(avoid, "avoid"):
        spot = feed_stops(net, net.timetable).find(name, "avoid")
        if spot.point:
            raise InputError(f"only a stop can be avoided, and {spot.name} is a point", option="avoid")
        restricted.avoided.extend(spot.places)
    return restricted


def _walk_metres(walk: object) -> float:
    try:
        metres = measured(walk, METRE, "the walk")
    except InputError as error:
        error.option = "walk"
        raise
    if metres is None or metres > LONGEST_WALK:
        raise InputError(f"a walk may be {LONGEST_WALK:,} m at most, not {walk!r}", option="walk")
    return float(metres)


@dataclass(frozen=True)
class Request:
    """The options that all questions with a time share. It is small enough to send to a cluster with every task."""

    asked: Asked
    avoid: Names = ()
    modes: Names = None
    snap: float | None = None

    @classmethod
    def of(cls, asked: Asked, avoid: Names, modes: Names, snap: float | None) -> "Request":
        return cls(asked, name_list(avoid, "avoid"), name_list(modes, "modes"), snap)

    def searcher(self, net: Network) -> Searcher:
        restricted, asked = _restricted(net, self.avoid, self.modes, self.snap), self.asked
        timetable = restricted.net.timetable
        if isinstance(timetable, UnreadSchedule):
            raise timetable.fault()
        change_time = None
        if asked.change_time is not None:
            change_time = whole_seconds(asked.change_time, "the change time", "change_time")
        walk = None if asked.walk is None else _walk_metres(asked.walk)
        if isinstance(timetable, Feed) and self.snap is not None:
            cause = (
                f"on a feed, one walks to and from a point, so {spelled('walk')} applies and {spelled('snap')} does not"
            )
            raise InputError(cause, option="snap")
        if isinstance(timetable, Feed):
            return FeedSearcher(restricted, timetable, change_time, walk)
        if walk:
            cause = f"{spelled('walk')} needs a GTFS feed; in a table, a walk is a link like any other"
            raise InputError(cause, option="walk")
        return TableSearcher(restricted, change_time, self.snap)
