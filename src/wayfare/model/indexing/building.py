"""Builds a customisable index, where one pays."""

from wayfare import progress
from wayfare.kernels.paths.states import StateGraph
from wayfare.model.indexing.dissection import dissect, dissect_like
from wayfare.model.indexing.weights import Customised
from wayfare.model.measures.amounts import Amounts


def customisable_index(graph: StateGraph, cost: Amounts, threads: int, like: Customised | None) -> Customised | None:
    """None if the graph has no small cuts. The order of `like`, for the same places, is tried first."""
    progress.report("Building the index")
    layout = dissect(graph) if like is None else dissect_like(graph, like.tree, like.index.rank)
    return None if layout is None else Customised.build(graph, layout, cost, threads)
