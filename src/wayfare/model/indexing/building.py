"""Chooses the kind of index that pays on a network."""

from wayfare import progress
from wayfare.kernels.paths.states import StateGraph
from wayfare.model.amounts import Amounts
from wayfare.model.indexing.contraction import contract
from wayfare.model.indexing.dissection import dissect, dissect_like
from wayfare.model.indexing.indexes import Index
from wayfare.model.indexing.weights import Customised


def build_index(
    graph: StateGraph, cost: Amounts, threads: int, like: Customised | None = None
) -> Customised | Index | None:
    """A customisable index if the graph has small cuts, else one for this cost alone, or None if neither pays.

    `like` is the index of another graph of the same places, whose order is tried first.
    """
    progress.report("Building the index")
    layout = dissect(graph) if like is None else dissect_like(graph, like.tree, like.index.rank)
    if layout is None:
        return contract(graph, threads)
    return Customised.build(graph, layout, cost.links, cost.changes, threads)
