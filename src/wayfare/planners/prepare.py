"""Builds the index that makes many questions on one network quick."""

from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace

import numpy as np

from wayfare import progress
from wayfare.kernels.index.contraction import Contraction, Scratch
from wayfare.kernels.paths.states import StateGraph
from wayfare.model.network import Index, Network, need_network
from wayfare.planners.threads import thread_count

DENSE_DEGREE = 12
CORE_SHARE = 1 / 3
"""An index pays only if it leaves no more than this share of the arcs to be searched plainly."""
SCANS_FOR_EACH_ARC = 3_000
"""Several times what road networks and grids take. Past it, the nodes that are left stay as they are."""


def contract(graph: StateGraph, threads: int, most_rounds: int | None = None) -> Index | None:
    """None where the network is too dense for an index to pay."""
    contraction, scratches = Contraction(graph), [Scratch() for _ in range(threads)]
    rounds, budget = 0, SCANS_FOR_EACH_ARC * graph.arc_count + 10**7

    def run_pass(tidying: bool = False) -> None:
        helpers = scratches[1 : contraction.begin_pass()]
        if not helpers:
            contraction.share(scratches[0], tidying)
        for share in [pool.submit(contraction.share, one, tidying) for one in [scratches[0], *helpers] if helpers]:
            share.result()

    with ThreadPoolExecutor(threads) as pool:
        try:
            while True:
                run_pass(tidying=True)
                nodes, arcs = contraction.left()
                progress.report("Building the index", 1 - (nodes / graph.node_count) ** 0.25)
                spent = sum(scratch.scans for scratch in scratches) > budget
                if spent or rounds == most_rounds or arcs > max(DENSE_DEGREE * nodes, CORE_SHARE * graph.arc_count):
                    break
                rated = contraction.shortlist()
                run_pass()
                if not contraction.pick() and not rated:
                    break
                run_pass()
                contraction.apply()
                rounds += 1
        finally:
            contraction.stop()
    if arcs > CORE_SHARE * graph.arc_count and rounds != most_rounds:
        return None
    rank, core, first, second, kept = contraction.finish()
    return Index(np.asarray(rank), core, np.asarray(first), np.asarray(second), np.asarray(kept))


def prepare(net: Network, workers: int | None = None) -> Network:
    """The same network with an index, which every trip question uses unless it has `avoid` or `modes`.

    On a dense network no index pays, and the result searches plainly.

    >>> import wayfare
    >>> net = wayfare.prepare(wayfare.read([("A", "B", 2), ("B", "C", 3)], two_way=True))
    >>> wayfare.route(net, "A", "C").cost
    5
    """
    need_network(net)
    if net.prepared:
        return net
    prepared = replace(net, index=contract(net.states(), thread_count(workers)), prepared=True)
    prepared.derived(("states", True), net.states)
    prepared.hierarchy()
    return prepared
