"""The cost from each of many origins to each of many destinations."""

import numpy as np

from wayfare import limits
from wayfare.kernels.core.constants import UNREACHED
from wayfare.kernels.paths.engine import Targets
from wayfare.model.base.arrays import Ints
from wayfare.model.questions.names import Names
from wayfare.planners.many.tables import aim, fill_table
from wayfare.planners.points.finder import StopFinder
from wayfare.planners.restrictions import RestrictedNetwork
from wayfare.results.matrix import Matrix


def sites_or_all(finder: StopFinder, names: Names, option: str, need: int) -> Ints:
    return finder.all_places(need) if names is None else np.array(finder.find_all(names, option, need), np.int32)


def check_matrix_size(origins: Ints, destinations: Ints) -> None:
    limits.MATRIX_CELLS.check(len(origins) * len(destinations), f"{len(origins):,} by {len(destinations):,} places")


def _targets(restricted: RestrictedNetwork, places: Ints, row_count: int, backward: bool) -> Targets:
    """The places as the targets of a table. Those from one place to all are kept, as they are often asked again."""
    net = restricted.net

    def make() -> Targets:
        return aim(restricted, restricted.sites.states_of(places, backward), row_count, backward)

    all_in_order = len(places) == len(net.places) and (places[1:] > places[:-1]).all()
    if all_in_order and row_count == 1 and not (restricted.has_restrictions or restricted.answers_on_a_view):
        return net.derived(("all targets", backward), make)
    return make()


def cost_matrix(
    restricted: RestrictedNetwork, origins: Ints, destinations: Ints, workers: int | None, long: bool = False
) -> Matrix:
    """Searches from the side that has fewer places. An avoided place has no route."""
    view = restricted.view
    check_matrix_size(origins, destinations)
    backward = len(destinations) < len(origins)
    rows, columns = (destinations, origins) if backward else (origins, destinations)
    restricted = restricted.for_searches(len(rows), workers)
    units = np.empty((len(rows), len(columns)), np.int64)
    sources = restricted.sites.states_of(rows, not backward)
    fill_table(restricted, sources, _targets(restricted, columns, len(rows), backward), units, workers, backward)
    if restricted.answers_on_a_view:
        starts, ends = restricted.sites.states_of(origins, True), restricted.sites.states_of(destinations, False)
        restricted.sites.add_shortcuts(*starts, *ends, units.T if backward else units)
    else:
        for costs, place in zip(units, rows.tolist(), strict=True):
            costs[columns == place] = 0
    if restricted.avoided:
        units[np.isin(rows, restricted.avoided)] = UNREACHED
        units[:, np.isin(columns, restricted.avoided)] = UNREACHED
    return Matrix(view, origins, destinations, units.T if backward else units, long)
