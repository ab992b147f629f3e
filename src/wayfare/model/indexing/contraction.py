"""Builds a contraction hierarchy for one cost. It needs no small cuts, but cannot follow a change of cost."""

from concurrent.futures import ThreadPoolExecutor

import numpy as np

from wayfare import progress
from wayfare.kernels.index.contraction import Contraction, Scratch
from wayfare.kernels.paths.states import StateGraph
from wayfare.model.indexing.indexes import Index

DENSE_DEGREE = 12
"""With more arcs than this for each node that is left, contracting further gains little."""
CORE_SHARE = 1 / 3
"""An index pays only if it leaves no more than this share of the arcs to be searched plainly."""
SCANS_FOR_EACH_ARC = 3_000
"""Several times what road networks and grids take. Past it, the nodes that are left stay as they are."""
SCANS_FOR_ANY_NETWORK = 10**7


def contract(graph: StateGraph, threads: int, most_rounds: int | None = None) -> Index | None:
    """Contracts the graph in rounds. Returns None if the network is too dense for an index to pay."""
    contraction = Contraction(graph)
    scratches = [Scratch() for _ in range(threads)]
    most_scans = SCANS_FOR_EACH_ARC * graph.arc_count + SCANS_FOR_ANY_NETWORK
    largest_core = CORE_SHARE * graph.arc_count
    rounds = 0

    def run_pass(tidying: bool = False) -> None:
        """Shares the pending work among as many threads as it can keep busy."""
        busy = scratches[: contraction.begin_pass()]
        if len(busy) <= 1:
            contraction.share(scratches[0], tidying)
            return
        running = [pool.submit(contraction.share, scratch, tidying) for scratch in busy]
        for future in running:
            future.result()

    with ThreadPoolExecutor(threads) as pool:
        try:
            while True:
                run_pass(tidying=True)
                nodes, arcs = contraction.left()
                progress.report("Building the index", 1 - (nodes / graph.node_count) ** 0.25)
                out_of_scans = sum(scratch.scans for scratch in scratches) > most_scans
                too_dense = arcs > max(DENSE_DEGREE * nodes, largest_core)
                if out_of_scans or too_dense or rounds == most_rounds:
                    break
                rated = contraction.shortlist()
                run_pass()
                picked = contraction.pick()
                if not picked and not rated:
                    break
                run_pass()
                contraction.apply()
                rounds += 1
        finally:
            contraction.stop()
    if arcs > largest_core and rounds != most_rounds:
        return None
    rank, core, first, second, kept = contraction.finish()
    return Index(np.asarray(rank), core, np.asarray(first), np.asarray(second), np.asarray(kept), keeps_closed=True)
