"""Costs between many sources and many targets, on threads."""

from time import perf_counter
from typing import Any

import numpy as np

from wayfare import progress
from wayfare.kernels.paths.engine import Targets
from wayfare.kernels.tours.tasks import Groups, Table
from wayfare.model.arrays import Units
from wayfare.planners.restrictions import RestrictedNetwork
from wayfare.planners.threads import Pace, in_order


def fill_table(
    restricted: RestrictedNetwork, sources: Groups, targets: Targets, costs: Units, workers: int | None
) -> None:
    """Fills a row of `costs` for each group of sources."""
    first, nodes = sources
    pace = Pace(len(costs), workers)

    def fill(rows: slice) -> int:
        started = perf_counter()
        with restricted.engine() as engine:
            engine.table(memoryview(first)[rows.start : rows.stop + 1], nodes, targets, costs[rows].reshape(-1))
        pace.record(rows, perf_counter() - started)
        return int(rows.stop)

    for done in in_order(fill, pace.slices(), workers if len(costs) > 4 else 1):
        progress.report("Costs between places", done / len(costs))


def table_filler(restricted: RestrictedNetwork, workers: int | None) -> Table:
    def fill(sources: Groups, targets: Groups, costs: Any) -> None:
        with restricted.engine() as engine:
            aimed = engine.aim(*targets)
        fill_table(restricted, sources, aimed, np.asarray(costs).reshape(len(sources[0]) - 1, -1), workers)

    return fill
