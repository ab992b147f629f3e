"""Every place within a budget."""

import math
from array import array
from datetime import timedelta

import numpy as np

from wayfare.errors import InputError, concerning
from wayfare.model.amounts import measured
from wayfare.model.names import Names
from wayfare.model.network import Network
from wayfare.options import documented
from wayfare.planners.arguments import find_places
from wayfare.planners.restrictions import RestrictedNetwork
from wayfare.results.reach import Reach
from wayfare.results.result import plain


@documented
def reach(
    net: Network,
    origins: Names,
    within: float | str | timedelta | None = None,
    *,
    reverse: bool = False,
    avoid: Names = (),
    modes: Names = None,
) -> Reach:
    """Every place that costs at most `within` to reach from its nearest origin.

    With `reverse`, the cost is that of travelling to the nearest origin.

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
    restricted = RestrictedNetwork(net, avoid, modes)
    sources = find_places(net.places, origins, "origins")
    with concerning("within"):
        budget = measured(math.inf if within is None else within, net.cost.unit, "the budget")
    if not sources:
        raise InputError("name at least one origin", option="origins")
    restricted.check_stops(sources)
    with restricted.search() as search:
        most = net.cost.units_within(budget)
        places, units, nearest = search.within(array("i", sources), most, reverse, restricted.sites)
    shown = plain(float(math.inf if budget is None else budget))
    return Reach(
        net,
        np.asarray(places),
        np.asarray(units),
        np.asarray(nearest),
        shown,
        reverse,
    )
