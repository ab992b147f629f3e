"""The part of a customisable index that depends on the links alone: an order of the states, and the arcs it gives."""

from typing import NamedTuple

import numpy as np

from wayfare.kernels.index.elimination import eliminate
from wayfare.kernels.index.peeling import Peeling
from wayfare.kernels.index.tree import Tree
from wayfare.kernels.paths.states import StateGraph
from wayfare.model.base.arrays import Indices, Ints

MOST_PEELED_NEIGHBOURS = 4
LEAST_PEELED_SHARE = 0.03
"""Peeling ends with a round that removes less than this share of the nodes."""
METIS_OPTIONS = {"ufactor": 400, "nseps": 2, "seed": 1}
"""On roads, cuts that may be uneven are smaller, and the better of two tries repays its time."""

WIDE_LEVEL = 10_000
WIDE_LEVEL_SHARE = 0.2
"""A graph with a breadth-first level beyond both has no small cuts, and METIS would take long to find that out."""
ARCS_FOR_EACH_STATE_ARC = 16
ARCS_FOR_ANY_NETWORK = 10**6
MOST_ARCS = 2**30 - 2**4  # MOST_TREE_ARCS of the kernels
TRIANGLES_FOR_EACH_STATE_ARC = 2_000
TRIANGLES_FOR_ANY_NETWORK = 10**8
"""Large grids stay within these. Beyond them, new weights would take as long as contracting the network does."""
TOLERATED_GROWTH = 2
"""An order that is carried over to another graph may give this many times its former triangles."""


class Layout(NamedTuple):
    rank: Ints
    first_out: Ints
    head: Ints


def _nested_dissection(peeling: Peeling) -> Indices:
    """The nodes that peeling has left, in the order in which to contract them."""
    if len(peeling) == 0:
        return np.empty(0, np.int32)
    import pymetis

    first, adjacent = (np.asarray(part).astype(pymetis.zero_copy_dtype()) for part in peeling.edges())
    if len(adjacent) == 0:
        return np.arange(len(peeling))
    order, _ = pymetis.nested_dissection(
        pymetis.CSRAdjacency(first, adjacent), options=pymetis.Options(**METIS_OPTIONS)
    )
    return np.asarray(order)


def _order(graph: StateGraph) -> Indices | None:
    peeling = Peeling(graph)
    while peeling.peel(MOST_PEELED_NEIGHBOURS) > LEAST_PEELED_SHARE * len(peeling):
        pass
    if peeling.widest_level() > max(WIDE_LEVEL, WIDE_LEVEL_SHARE * len(peeling)):
        return None
    peeled, remaining = map(np.asarray, peeling.states())
    return np.concatenate([peeled, remaining[_nested_dissection(peeling)]])


def _contracted(graph: StateGraph, order: Indices, most_triangles: int) -> Layout | None:
    turn = np.empty(graph.node_count, np.int32)
    turn[order] = np.arange(graph.node_count, dtype=np.int32)
    most_arcs = min(ARCS_FOR_EACH_STATE_ARC * graph.arc_count + ARCS_FOR_ANY_NETWORK, MOST_ARCS)
    found = eliminate(graph, turn, most_arcs, most_triangles)
    return None if found is None else Layout(*map(np.asarray, found))


def dissect(graph: StateGraph) -> Layout | None:
    """None if the graph has no cuts small enough for this kind of index to pay."""
    order = _order(graph) if graph.arc_count <= MOST_ARCS else None
    most_triangles = TRIANGLES_FOR_EACH_STATE_ARC * graph.arc_count + TRIANGLES_FOR_ANY_NETWORK
    return None if order is None else _contracted(graph, order, most_triangles)


def dissect_like(graph: StateGraph, tree: Tree, rank: Ints) -> Layout | None:
    """`dissect` for another graph of the same places, by the order of `tree` if that still serves."""
    old_first, first = (np.asarray(states.first_nodes()) for states in (tree.graph, graph))
    place = np.repeat(np.arange(graph.place_count), np.diff(first))
    # A place with as many states as before keeps their ranks. Those of any other take the highest that it had.
    ranks = np.minimum.reduceat(rank, old_first[:-1])[place]
    unchanged = np.flatnonzero((np.diff(old_first) == np.diff(first))[place])
    ranks[unchanged] = rank[unchanged + (old_first - first)[place[unchanged]]]
    order = np.argsort(-ranks, kind="stable")
    return _contracted(graph, order, TOLERATED_GROWTH * tree.triangles) or dissect(graph)
