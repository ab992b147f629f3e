"""Finds the stops of a feed by id or by name."""

import numpy as np
import pyarrow.compute as pc

from wayfare.errors import InputError, UnknownPlace
from wayfare.model.base.arrays import text, to_numpy
from wayfare.model.base.spelling import as_name, listing, loose, loose_all
from wayfare.model.geometry.points import Point, as_point
from wayfare.model.kinds.feed import Feed
from wayfare.model.network import Network
from wayfare.model.places import AMBIGUOUS
from wayfare.model.questions.names import Name
from wayfare.model.times.zones import stated_zones
from wayfare.planners.timetables.feeds.transfers import Platforms
from wayfare.planners.timetables.feeds.walks import Positions
from wayfare.planners.timetables.plans import Spot

WIDEST_NAMESAKES = 500
"""Stops of one name are one spot if none is more metres than this from the first, as on two sides of a street."""


class FeedStops:
    def __init__(self, net: Network, feed: Feed) -> None:
        self.places = net.places
        self.station = feed.station
        self.positions = Positions.of(net.places)
        self.platforms = Platforms.of(feed.station)
        self.zones = stated_zones(net.places)

    def at(self, place: int, name: str | None = None) -> Spot:
        """A station stands for any of its platforms."""
        return Spot(name or self.places[place], tuple(self.platforms.of_place(place)), self.zones[place], place=place)

    def nearest(self, point: Point) -> tuple[int, float]:
        """The nearest stop, and the metres to it."""
        metres = np.nan_to_num(
            self.positions.metres_to(Positions(np.array([point.lon]), np.array([point.lat]))), nan=np.inf
        )
        place = int(metres.argmin())
        return place, float(metres[place])

    def _namesakes(self, name: str) -> Spot:
        labels = self.places.labels
        assert labels is not None
        alike = np.flatnonzero(to_numpy(pc.equal(labels, text(name))))
        if len(alike) == 0:
            alike = np.flatnonzero(to_numpy(pc.equal(loose_all(labels), text(loose(name)))))
        if len(alike) == 0:
            raise self.places.unknown(name)
        stations = np.unique(self.station[alike])
        apart = self.positions.take(stations).metres_to(self.positions.take(stations[:1]))
        if len(stations) > 1 and not (apart <= WIDEST_NAMESAKES).all():
            choices = self.places.show(stations)
            cause = (
                f"{name!r} could be {listing(choices, 'or', most=10)}, which lie apart; give one of these, or its id"
            )
            raise UnknownPlace(cause, name, choices)
        places = np.unique(self.platforms.spread(alike)[1])
        return Spot(str(labels[int(alike[0])].as_py()), tuple(places.tolist()), self.zones[int(alike[0])])

    def find(self, name: Name, option: str) -> Spot:
        try:
            place = -1 if isinstance(name, Point) else self.places.match(as_name(name))
            if place >= 0:
                return self.at(place)
            if place == AMBIGUOUS:
                return self._namesakes(as_name(name).strip())
            point = as_point(name)
            if point is None:
                raise self.places.unknown(as_name(name))
        except InputError as error:
            error.option = option
            raise
        zone = self.zones[0 if len(self.zones.zones) == 1 else self.nearest(point)[0]]
        return Spot(str(point), (), zone, point)
