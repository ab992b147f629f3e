"""The cost from each of many origins to each of many destinations."""

import numpy as np

from wayfare import limits
from wayfare.kernels.core.constants import UNREACHED
from wayfare.kernels.paths.engine import Targets
from wayfare.model.arrays import Ints
from wayfare.model.names import Names
from wayfare.model.network import Network
from wayfare.planners.many.tables import fill_table
from wayfare.planners.restrictions import RestrictedNetwork, find_places
from wayfare.results.matrix import Matrix


def places_or_all(net: Network, names: Names) -> Ints:
    return np.arange(len(net.places), dtype=np.int32) if names is None else np.array(find_places(net, names), np.int32)


def _aim(restricted: RestrictedNetwork, places: Ints, backward: bool) -> Targets:
    net = restricted.net

    def aim() -> Targets:
        with restricted.engine() as engine:
            return engine.aim(*net.states().nodes_of(places, backward), backward)

    if len(places) == len(net.places) and not restricted.has_restrictions and (places[1:] > places[:-1]).all():
        return net.derived(("all targets", backward), aim)
    return aim()


def cost_matrix(
    restricted: RestrictedNetwork, origins: Ints, destinations: Ints, workers: int | None, long: bool = False
) -> Matrix:
    """Searches from the side that has fewer places. An avoided place has no route."""
    net, backward = restricted.net, len(destinations) < len(origins)
    limits.MATRIX_CELLS.check(len(origins) * len(destinations), f"{len(origins):,} by {len(destinations):,} places")
    rows, columns = (destinations, origins) if backward else (origins, destinations)
    restricted = restricted.for_searches(len(rows), workers)
    units = np.empty((len(rows), len(columns)), np.int64)
    fill_table(
        restricted, net.states().nodes_of(rows, not backward), _aim(restricted, columns, backward), units, workers
    )
    for costs, place in zip(units, rows.tolist(), strict=True):
        costs[columns == place] = 0
    if restricted.avoided:
        units[np.isin(rows, restricted.avoided)] = units[:, np.isin(columns, restricted.avoided)] = UNREACHED
    return Matrix(net, origins, destinations, units.T if backward else units, long)
