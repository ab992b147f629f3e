"""Tells the mainland of a network from its cut-off islands, which a point avoids."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from wayfare.kernels.core.constants import UNREACHED
from wayfare.kernels.core.graph import islands
from wayfare.kernels.paths.components import connections, inner_steps, strong_components
from wayfare.kernels.paths.search import Search
from wayfare.model.base.arrays import Ints, Mask
from wayfare.model.geometry import geography
from wayfare.model.network import Network

# What a site is for, and likewise what a place or a link allows: a trip to the mainland, one from it, or both.
LEAVES, ARRIVES, STOPS = 1, 2, 3
MAINLAND = -1
STATES_OF_ANY_MAINLAND = 1000
SHARE_OF_THE_LARGEST = 0.5
"""A part with fewer states is an island, unless it has this share of the size of the largest part."""


@dataclass(frozen=True, eq=False)
class Mainland:
    """For each place and link, LEAVES if it leads to the mainland, plus ARRIVES if the mainland leads to it."""

    places: NDArray[np.uint8]
    links: NDArray[np.uint8]
    island: Ints  # by place: a number that the places of one island share, or MAINLAND


def _mainland_states(net: Network, search: Search) -> Mask:
    """A part is states that all lead to each other. Its size is its length, or its number of links."""
    component = np.asarray(strong_components(search))
    steps, within = map(np.asarray, inner_steps(search, component))
    shapes = net.links.shapes
    lengths = None if shapes is None else geography.kilometres_along(shapes)[steps >> 1]
    size = np.bincount(within, lengths, len(component))
    if not size.any():  # no trip can return anywhere, so no part stands out
        return np.ones(len(component), np.bool_)
    states = np.bincount(component, minlength=len(component))
    is_mainland: Mask = (states >= STATES_OF_ANY_MAINLAND) | (size >= SHARE_OF_THE_LARGEST * size.max())
    return is_mainland.take(component)


def find_mainland(net: Network, search: Search) -> Mainland:
    """Along the links that `search` may take."""
    tail, head = net.links.tail, net.links.head
    seeds = _mainland_states(net, search).view(np.uint8)
    places, links = (np.array(flags, np.uint8) for flags in connections(search, seeds, len(tail)))
    loops = np.flatnonzero(tail == head)  # they have no arcs
    links[loops] = places[tail[loops]]
    is_cut_off = places != STOPS
    weights = np.where(is_cut_off[tail] & is_cut_off[head], 0, UNREACHED)
    island = np.asarray(islands(len(places), tail, head, weights))
    return Mainland(places, links, np.where(is_cut_off, island, MAINLAND))
