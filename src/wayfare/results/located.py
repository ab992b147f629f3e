"""What an answer says of the points in its question."""

from typing import Any

from wayfare.model.joined import JoinedNetwork, JoinedPoint, whole_of
from wayfare.model.kinds.scatter import Scatter
from wayfare.model.network import Network


def points_of(net: Network) -> list[JoinedPoint]:
    return net.joined_points() if isinstance(net, JoinedNetwork) else []


def has_straight_lines(net: Network) -> bool:
    return isinstance(whole_of(net), Scatter)


def located_facts(net: Network) -> dict[str, Any]:
    """The keys that `to_dict` has only where they apply."""
    if has_straight_lines(net):
        return {"straight_lines": True}
    points = points_of(net)
    return {"points": [point.to_dict() for point in points]} if points else {}
