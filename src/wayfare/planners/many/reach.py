"""Every place within a budget."""

import math
from array import array

import numpy as np

from wayfare.errors import InputError
from wayfare.model.amounts import amount_of
from wayfare.model.names import Names
from wayfare.model.network import Network
from wayfare.planners.restrictions import RestrictedNetwork, find_places
from wayfare.results.reach import Reach
from wayfare.results.result import plain


def reach(
    net: Network,
    origins: Names,
    within: float | str | None = None,
    *,
    reverse: bool = False,
    avoid: Names = (),
    modes: Names = None,
) -> Reach:
    """Every place that costs at most `within` from its nearest origin; with `reverse`, to it.

    >>> import wayfare
    >>> net = wayfare.read([("A", "B", 2), ("B", "C", 3), ("C", "D", 1)], two_way=True)
    >>> wayfare.reach(net, "A", within=5).costs
    {'A': 0, 'B': 2, 'C': 5}
    """
    restricted = RestrictedNetwork(net, avoid, modes)
    sources, budget = find_places(net, origins), amount_of(math.inf if within is None else within, "the budget")
    if not sources:
        raise InputError("name at least one origin")
    restricted.check_stops(sources)
    with restricted.search() as search:
        places, units, nearest = search.within(array("i", sources), net.cost.at_most(budget, "the budget"), reverse)
    return Reach(net, np.asarray(places), np.asarray(units), np.asarray(nearest), plain(float(budget)), reverse)
