"""Costs between many sources and many targets, on threads."""

from array import array
from time import perf_counter

import numpy as np

from wayfare import progress
from wayfare.kernels.paths.engine import Targets
from wayfare.kernels.tours.tasks import Groups, Table
from wayfare.model.base.arrays import Units
from wayfare.planners.restrictions import RestrictedNetwork
from wayfare.planners.threads import TimedSlicer, in_order

MOST_ROWS_FOR_ONE_THREAD = 4


def aim(restricted: RestrictedNetwork, columns: Groups, row_count: int, backward: bool = False) -> Targets:
    """Groups of states as the columns of a table. Ways lead to them, or from them if `backward`."""
    first, nodes, costs = restricted.sites.nodes_for(*columns, backward)
    with restricted.engine() as engine:
        return engine.aim(first, nodes, backward, costs, row_count)


def fill_table(
    restricted: RestrictedNetwork,
    sources: Groups,
    targets: Targets,
    costs: Units,
    workers: int | None,
    backward: bool = False,
) -> None:
    """Fills a row of `costs` for each group of states."""
    first, nodes, paid = restricted.sites.nodes_for(*sources, not backward)
    slicer = TimedSlicer(len(costs), workers)

    def fill(rows: slice) -> int:
        started = perf_counter()
        with restricted.engine() as engine:
            engine.table(memoryview(first)[rows.start : rows.stop + 1], nodes, targets, costs[rows].reshape(-1), paid)
        slicer.record(rows, perf_counter() - started)
        return int(rows.stop)

    if len(costs) <= MOST_ROWS_FOR_ONE_THREAD:
        workers = 1
    for done in in_order(fill, slicer.slices(), workers):
        progress.report("Costs between places", done / len(costs))


def table_filler(restricted: RestrictedNetwork, workers: int | None) -> Table:
    """`fill_table`, in the form that the set-up of a tour calls."""

    def fill(sources: Groups, targets: Groups, costs: "array[int]") -> None:
        table = np.asarray(costs).reshape(len(sources[0]) - 1, -1)
        fill_table(restricted, sources, aim(restricted, targets, len(table)), table, workers)
        restricted.sites.add_shortcuts(*sources, *targets, table)

    return fill
