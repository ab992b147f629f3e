"""The points of one question as they joined a network, and the network as its answer sees it."""

from dataclasses import dataclass, fields, replace
from typing import Any

import numpy as np
import pyarrow as pa

from wayfare.model.attributes import Attributes
from wayfare.model.base.arrays import Floats, Ints, Mask
from wayfare.model.geometry.geography import degrees_of
from wayfare.model.network import Network
from wayfare.model.places import Places

ON_A_LINK = -1
METRE_DECIMALS = 2
_DEGREE_DECIMALS = 7  # about a centimetre


@dataclass(frozen=True, slots=True)
class JoinedPoint:
    """A point of a question, and where it joined the network.

    Attributes:
        name: What the answer calls it.
        lat: The latitude that was given.
        lon: The longitude that was given.
        joined_lat: The latitude at which it joined.
        joined_lon: The longitude at which it joined.
        place: The place that it joined, or None if it lies part-way along a link.
        moved_metres: How far it is from where it joined. That stretch costs nothing.
    """

    name: str
    lat: float
    lon: float
    joined_lat: float
    joined_lon: float
    place: str | None
    moved_metres: float

    def to_dict(self) -> dict[str, Any]:
        """Converts the point to plain values.

        Returns:
            A key for each attribute.
        """
        return {part.name: getattr(self, part.name) for part in fields(self)}


@dataclass(frozen=True, eq=False)
class JoinedPoints:
    """Point p is site len(places) + p.

    It joined place[p], or else lies on links[first[p]:first[p + 1]], at those `shares` of their lengths. Links on one
    line, such as the two directions of a street, are joined together.
    """

    lat: Floats
    lon: Floats
    joined_lat: Floats
    joined_lon: Floats
    metres: Floats
    place: Ints
    first: Ints
    links: Ints
    shares: Floats

    def __len__(self) -> int:
        return len(self.place)

    @property
    def cut_links(self) -> bool:
        """Whether any lies part-way along a link."""
        return ON_A_LINK in self.place.tolist()


@dataclass(frozen=True, eq=False, repr=False, kw_only=True)
class JoinedNetwork(Network):
    """The network of one answer. Its places are those of `whole` and then the points, each where it joined.

    Its links may be other than those of `whole`: only those that a trip travels, or parts of links as well.
    """

    whole: Network
    points: JoinedPoints | None = None
    passes_a_point: Mask | None = None  # by link, where there are both whole links and their parts

    @classmethod
    def of(cls, whole: Network, **parts: Any) -> "JoinedNetwork":
        """`whole`, with other parts and without an index."""
        kept = {part.name: getattr(whole, part.name) for part in fields(Network) if part.name != "index"}
        kept.update(parts, whole=whole, prepared=False)
        return cls(**kept)

    def joined_points(self) -> list[JoinedPoint]:
        points = self.points
        if points is None:
            return []
        names = self.places.names[len(self.whole.places) :].to_pylist()
        degrees = [points.lat, points.lon, *np.round([points.joined_lat, points.joined_lon], _DEGREE_DECIMALS)]
        columns = [values.tolist() for values in degrees]
        places = self.whole.places.show(points.place)
        metres = np.round(points.metres, METRE_DECIMALS).tolist()
        return [JoinedPoint(*row) for row in zip(names, *columns, places, metres, strict=True)]


def whole_of(net: Network) -> Network:
    """The network that a question was asked on."""
    return net.whole if isinstance(net, JoinedNetwork) else net


def with_more_places(places: Places, names: pa.Array, lat: Floats, lon: Floats) -> Places:
    """Followed by places that have only a name and coordinates."""
    x, y = degrees_of(places)

    def padded(values: pa.Array) -> pa.Array:
        return pa.concat_arrays([values, pa.nulls(len(names), values.type)])

    def extended(values: Ints | Mask | None, fill: object) -> Any:
        return None if values is None else np.append(values, np.full(len(names), fill, values.dtype))

    columns = {name: padded(values) for name, values in places.attributes.columns.items()}
    return replace(
        places,
        names=pa.concat_arrays([places.names, names]),
        labels=None if places.labels is None else pa.concat_arrays([places.labels, names]),
        x=np.append(x, lon),
        y=np.append(y, lat),
        attributes=Attributes(columns, places.attributes.faults),
        rows=extended(places.rows, 0),
        through=extended(places.through, False),
    )
