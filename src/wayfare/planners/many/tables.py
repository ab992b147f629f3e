"""Costs between many sources and many targets, on threads."""

from array import array
from time import perf_counter

import numpy as np

from wayfare import progress
from wayfare.kernels.paths.engine import Targets
from wayfare.kernels.tours.tasks import Groups, Table
from wayfare.model.arrays import Units
from wayfare.planners.restrictions import RestrictedNetwork
from wayfare.planners.threads import TimedSlicer, in_order

MOST_ROWS_FOR_ONE_THREAD = 4


def fill_table(
    restricted: RestrictedNetwork, sources: Groups, targets: Targets, costs: Units, workers: int | None
) -> None:
    """Fills a row of `costs` for each group of sources."""
    first, nodes = sources
    slicer = TimedSlicer(len(costs), workers)

    def fill(rows: slice) -> int:
        started = perf_counter()
        with restricted.engine() as engine:
            engine.table(memoryview(first)[rows.start : rows.stop + 1], nodes, targets, costs[rows].reshape(-1))
        slicer.record(rows, perf_counter() - started)
        return int(rows.stop)

    if len(costs) <= MOST_ROWS_FOR_ONE_THREAD:
        workers = 1
    for done in in_order(fill, slicer.slices(), workers):
        progress.report("Costs between places", done / len(costs))


def table_filler(restricted: RestrictedNetwork, workers: int | None) -> Table:
    """`fill_table`, in the form that the set-up of a tour calls."""

    def fill(sources: Groups, targets: Groups, costs: "array[int]") -> None:
        with restricted.engine() as engine:
            aimed = engine.aim(*targets)
        row_count = len(sources[0]) - 1
        fill_table(restricted, sources, aimed, np.asarray(costs).reshape(row_count, -1), workers)

    return fill
