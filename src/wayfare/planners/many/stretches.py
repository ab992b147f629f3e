"""The parts of links that a budget covers, which give `reach` its area."""

import numpy as np

from wayfare.kernels.paths.search import Search
from wayfare.model.base.arrays import Floats, Ints, Units
from wayfare.model.geometry.stretches import Stretches
from wayfare.model.joined import ON_A_LINK, JoinedNetwork
from wayfare.model.links import TWO_WAY
from wayfare.model.network import Network


def _share_covered(left: Units | int, costs: Units) -> Floats:
    return np.asarray(np.divide(left, costs, out=np.ones(len(costs)), where=costs > left))


def _from_places(net: Network, search: Search, reached: Ints, budget: int, reverse: bool) -> Stretches:
    steps, spent = map(np.asarray, search.steps_within(reached, budget, reverse))
    share = _share_covered(budget - spent, net.cost.links[steps >> 1])
    from_tail = (steps % 2 == 0) != reverse
    return Stretches(steps >> 1, np.where(from_tail, 0, 1 - share), np.where(from_tail, share, 1))


def _from_points(net: JoinedNetwork, budget: int, reverse: bool) -> Stretches:
    assert net.points is not None
    on_links = np.repeat(net.points.place == ON_A_LINK, np.diff(net.points.first))
    links, at = net.points.links[on_links], net.points.shares[on_links]
    share = _share_covered(budget, net.cost.links[links])
    two_way = net.links.direction[links] == TWO_WAY
    begin, end = at - share * (two_way | reverse), at + share * (two_way | (not reverse))
    return Stretches(links, begin.clip(0), end.clip(max=1))


def stretches_within(net: Network, search: Search, reached: Ints, budget: int, reverse: bool) -> Stretches | None:
    """`search` has just found the places `reached`. None unless the links have shapes on the globe."""
    if net.links.shapes is None or not net.places.geographic:
        return None
    parts = [_from_places(net, search, reached, budget, reverse)]
    if isinstance(net, JoinedNetwork) and net.points is not None:
        parts.append(_from_points(net, budget, reverse))
    return Stretches(*map(np.concatenate, zip(*((part.link, part.begin, part.end) for part in parts), strict=True)))
