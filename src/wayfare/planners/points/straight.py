"""A question on points alone. Every way is one straight line, which is worked out when it is needed."""

from collections.abc import Sequence
from dataclasses import replace
from itertools import accumulate, pairwise
from typing import Any, Self

import numpy as np
import pyarrow as pa

from wayfare import limits
from wayfare.kernels.paths.straight import StraightLines
from wayfare.model.base.arrays import Floats, Ints, texts
from wayfare.model.geometry.geography import degrees_of
from wayfare.model.joined import JoinedNetwork, with_more_places
from wayfare.model.kinds.scatter import RADIUS_IN_UNITS, straight_links
from wayfare.model.network import Network
from wayfare.planners.restrictions import AnyTrip, PooledSearch, RestrictedNetwork


class AmongPoints(RestrictedNetwork):
    """Its engine gives costs and no steps, so `shown` makes the links of a trip."""

    def with_points(self, names: Sequence[object] | pa.Array, lat: Floats, lon: Floats) -> Self:
        """A point that the question names is one more place, and does not move."""
        spelled_out = names if isinstance(names, pa.Array) else texts(map(str, names))
        places = with_more_places(self.net.places, spelled_out, lat, lon)
        return self.on(replace(self.net, places=replace(places, through=None)))

    def engine(self) -> PooledSearch[Any]:
        net = self.net
        idle: list[StraightLines] = net.derived("idle straight lines", list)
        return PooledSearch(idle, lambda: StraightLines(net.states(), *degrees_of(net.places), RADIUS_IN_UNITS))

    def _with_links(self, tail: Ints, head: Ints) -> Network:
        with self.engine() as engine:
            units, _, _ = engine.pairs(tail, head, False)
        places = replace(self.net.places, through=np.zeros(len(self.net.places), np.bool_))
        return JoinedNetwork.of(self.net, places=places, **straight_links(tail, head, np.array(units, np.int64)))

    def shown(self, trip: AnyTrip) -> AnyTrip:
        stops = np.array(trip.stop_places, np.int32)
        moves = stops[:-1] != stops[1:]
        return replace(
            trip,
            network=self._with_links(stops[:-1][moves], stops[1:][moves]),
            steps=2 * np.arange(moves.sum(), dtype=np.int32),
            steps_before=list(accumulate((here != there for here, there in pairwise(trip.stop_places)), initial=0)),
        )

    def as_places(self, stops: Sequence[int]) -> RestrictedNetwork:
        distinct = np.unique(np.array(stops, np.int32))
        limits.MATRIX_CELLS.check(len(distinct) ** 2, f"the lines between {len(distinct):,} points")
        tail, head = (ends.ravel() for ends in np.meshgrid(distinct, distinct))
        placed = RestrictedNetwork(self._with_links(tail[tail != head], head[tail != head]))
        placed.avoided = self.avoided
        return placed
