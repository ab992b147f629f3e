"""What is printed under any answer: how its points joined the network, and whose data it is."""

from wayfare.model.joined import JoinedPoint
from wayfare.model.kinds.scatter import STRAIGHT_LINES
from wayfare.model.network import Network
from wayfare.results.info import Info
from wayfare.results.located import has_straight_lines, points_of
from wayfare.results.result import Result

_MOST_LISTED_POINTS = 8


def _moves(points: list[JoinedPoint], full: bool) -> str:
    furthest = sorted(points, key=lambda point: -point.moved_metres)
    listed = points if full or len(points) <= _MOST_LISTED_POINTS else furthest[: _MOST_LISTED_POINTS // 2]
    moves = [f"{point.name} {point.moved_metres:,.0f} m" for point in listed]
    if len(listed) < len(points):
        moves.append(f"{len(points) - len(listed):,} more by {furthest[len(listed)].moved_metres:,.0f} m or less")
    return f"Moved to join the network: {'; '.join(moves)}"


def footnotes(result: Result, full: bool = False) -> list[str]:
    notes = []
    net = getattr(result, "network", None)
    if isinstance(net, Network) and not isinstance(result, Info):
        if has_straight_lines(net):
            notes.append(STRAIGHT_LINES.capitalize())
        elif points := points_of(net):
            notes.append(_moves(points, full))
    return [*notes, result.credit] if result.credit else notes
