"""Every place within a budget."""

import math
from array import array
from datetime import timedelta

import numpy as np

from wayfare.errors import InputError, concerning
from wayfare.model.base.arrays import Ints, Units
from wayfare.model.measures.amounts import measured
from wayfare.model.network import Network
from wayfare.model.questions.names import Names
from wayfare.model.times.clock import Time
from wayfare.options import documented
from wayfare.options.asked import remembering
from wayfare.planners.many.matrix import cost_matrix
from wayfare.planners.many.stretches import stretches_within
from wayfare.planners.points.finder import StopFinder
from wayfare.planners.points.islands import ARRIVES, LEAVES
from wayfare.planners.points.straight import AmongPoints
from wayfare.planners.timetables.asked import Asked, Duration
from wayfare.results.reach import Reach
from wayfare.results.result import plain


def _in_a_straight_line(restricted: AmongPoints, origins: list[int], most: int) -> tuple[Ints, Units, Ints]:
    """The places within `most` units, nearest first, with their costs and their nearest origins."""
    sources = np.array(origins, np.int32)
    costs = cost_matrix(restricted, sources, np.arange(len(restricted.places), dtype=np.int32), workers=1).units
    least = costs.min(axis=0)
    places = np.argsort(least, kind="stable")[: np.count_nonzero(least <= most)].astype(np.int32)
    return places, least[places], sources[costs.argmin(axis=0)[places]]


@remembering
@documented
def reach(
    net: Network,
    origins: Names,
    within: float | str | timedelta | None = None,
    *,
    reverse: bool = False,
    avoid: Names = (),
    modes: Names = None,
    snap: float | None = None,
    depart: Time | None = None,
    arrive_by: Time | None = None,
    fastest: bool = False,
    change_time: Duration | None = None,
    walk: float | str | None = None,
) -> Reach:
    """Every place that costs at most `within` to reach from its nearest origin.

    With `reverse`, the cost is that of travelling to the nearest origin. On a timetable, give `depart`, or with
    `reverse` give `arrive_by`. Each place then also has its time.

    Returns:
        The places, each with its cost and its nearest origin.

    Raises:
        UnknownPlace: A name matches no place, or several.
        InputError: There is no origin, an origin is also to be avoided, a mode is unknown, or `within` is not a
            number of 0 or more.

    Example:
        >>> import wayfare
        >>> net = wayfare.read([("A", "B", 2), ("B", "C", 3), ("C", "D", 1)], two_way=True)
        >>> wayfare.reach(net, "A", within=5).costs
        {'A': 0, 'B': 2, 'C': 5}
    """
    asked = Asked(depart, arrive_by, None, fastest, change_time, walk)
    if asked.is_timed(net):
        from wayfare.planners.timetables.choosing import Request
        from wayfare.planners.timetables.many import timed_reach

        return timed_reach(net, Request.of(asked, avoid, modes, snap), origins, within, reverse)
    finder = StopFinder(net)
    sources = finder.find_all(origins, "origins", ARRIVES if reverse else LEAVES)
    restricted = finder.question(avoid, modes, snap)
    net = restricted.net
    with concerning("within"):
        budget = measured(math.inf if within is None else within, net.cost.unit, "the budget")
    if not sources:
        raise InputError("name at least one origin", option="origins")
    restricted.check_stops(sources)
    most = net.cost.units_within(budget)
    view, stretches = restricted.view, None
    if isinstance(restricted, AmongPoints):
        places, units, nearest = _in_a_straight_line(restricted, sources, most)
    else:
        with restricted.search() as search:
            places, units, nearest = map(
                np.asarray, search.within(array("i", sources), most, reverse, restricted.sites)
            )
            stretches = stretches_within(view, search, places, most, reverse)
    shown = plain(float(math.inf if budget is None else budget))
    return Reach(view, places, units, nearest, shown, reverse, stretches)
