"""Parts of links, as links of their own."""

import math
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from wayfare.kernels.core.constants import MAX_TOTAL, UNREACHED
from wayfare.kernels.paths.sites import parts_of
from wayfare.model.base.arrays import Ints
from wayfare.model.geometry import geography
from wayfare.model.geometry.shapes import Shapes
from wayfare.model.geometry.stretches import Stretches
from wayfare.model.links import ONE_WAY, Links
from wayfare.model.measures.amounts import Amounts
from wayfare.model.network import Network
from wayfare.model.places import Places
from wayfare.model.pricing.repricing import Prices
from wayfare.model.turns import Turns

FINE_UNITS = 10**4
"""A usual link has at least this many units, or else a share of it would be rounded too much."""
FINEST_UNITS = 10**7


def _in_fine_steps(amounts: Amounts) -> Amounts:
    usual = amounts.links[(amounts.links > 0) & (amounts.links < UNREACHED)]
    if len(usual) == 0 or (median := float(np.median(usual))) >= FINE_UNITS:
        return amounts
    changes = amounts.changes[amounts.changes < UNREACHED]
    dearest_trip = 2 * (usual.sum(dtype=np.float64) + len(amounts.links) * float(changes.max(initial=0)))
    more = max(math.floor(math.log10(min(FINEST_UNITS / median, MAX_TOTAL / dearest_trip))), 0)
    links, changes = (np.where(part < UNREACHED, part * 10**more, part) for part in (amounts.links, amounts.changes))
    return replace(amounts, links=links, changes=changes, digits=amounts.digits + more)


def in_fine_steps(net: Network) -> Network:
    """The same network and index, with amounts in steps that are fine enough to take a share of."""

    def make() -> Network | None:
        finer = {amounts: _in_fine_steps(amounts) for amounts in {net.cost, *net.measures.values()}}
        if all(fine is amounts for amounts, fine in finer.items()):
            return None
        measures = {name: finer[amounts] for name, amounts in net.measures.items()}
        return net._with_prices(replace(Prices.of(net), cost=finer[net.cost], measures=measures))

    return net.derived("in fine steps", make) or net


@dataclass(frozen=True, eq=False)
class Pieces(Stretches):
    """Stretches that each join the sites tail[i] and head[i]."""

    tail: Ints
    head: Ints

    def amounts(self, amounts: Amounts) -> Amounts:
        return replace(amounts, links=np.array(parts_of(amounts.links[self.link], self.begin, self.end), np.int64))


def _cut_shapes(shapes: Shapes, pieces: Pieces, places: Places) -> Shapes:
    """Each piece's line, as it is travelled. One that is cut ends where its two places are."""
    lon, lat = geography.degrees_of(places)
    lines = pieces.lines(shapes)
    x, y = lines.x.copy(), lines.y.copy()
    is_cut = np.abs(pieces.end - pieces.begin) < 1
    for points, sites in ((lines.first[:-1], pieces.tail), (lines.first[1:] - 1, pieces.head)):
        x[points[is_cut]], y[points[is_cut]] = lon[sites[is_cut]], lat[sites[is_cut]]
    return Shapes(lines.first, x, y)


def _links_of(links: Links, pieces: Pieces, places: Places) -> Links:
    return replace(
        replace(links, shapes=None, turns=Turns()).take(pieces.link),
        tail=pieces.tail,
        head=pieces.head,
        direction=np.full(len(pieces.link), ONE_WAY, np.uint8),
        shapes=None if links.shapes is None else _cut_shapes(links.shapes, pieces, places),
    )


def parts_for(net: Network, pieces: Pieces, places: Places) -> dict[str, Any]:
    """The parts of a network whose links are the pieces, each one-way and with its share of every amount."""
    # Where the cost is one of the measures, the two must remain one object.
    shared = {amounts: pieces.amounts(amounts) for amounts in {net.cost, *net.measures.values()}}
    return {
        "places": places,
        "links": _links_of(net.links, pieces, places),
        "cost": shared[net.cost],
        "measures": {name: shared[amounts] for name, amounts in net.measures.items()},
        "timetable": None,
    }
