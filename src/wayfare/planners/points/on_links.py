"""A question with points. It is searched on the network as it is, with its index; only its answer has cut links."""

from collections.abc import Sequence
from dataclasses import replace
from functools import cached_property
from typing import Any, Self

import numpy as np
import pyarrow as pa

from wayfare.kernels.paths.sites import Sites
from wayfare.model.base.arrays import texts
from wayfare.model.joined import JoinedNetwork, JoinedPoints, with_more_places
from wayfare.model.links import TWO_WAY
from wayfare.model.network import Network
from wayfare.model.pieces import Pieces, in_fine_steps, parts_for
from wayfare.model.places import Places
from wayfare.planners.points.spliced import spliced
from wayfare.planners.restrictions import AnyTrip, RestrictedNetwork
from wayfare.results.trip import Trip


class WithPoints(RestrictedNetwork):
    """Site len(net.places) + p is point p."""

    answers_on_a_view = True
    points: JoinedPoints
    names: Sequence[object] | pa.Array

    @classmethod
    def of(cls, restricted: RestrictedNetwork, points: JoinedPoints, names: Sequence[object] | pa.Array) -> Self:
        question = cls.__new__(cls)
        question.net = restricted.net if restricted.net.links.shapes is None else in_fine_steps(restricted.net)
        question.avoided = restricted.avoided
        question.allowed = restricted.allowed
        question.points = points
        question.names = names
        question.cuts_links = points.cut_links
        return question

    def on(self, net: Network) -> Self:
        other = super().on(net)
        for made_for_the_old in ("sites", "places"):
            vars(other).pop(made_for_the_old, None)
        return other

    @cached_property
    def sites(self) -> Sites:
        net, points = self.net, self.points
        links = net.links
        two_way = net.lasting("two way", lambda: (links.direction == TWO_WAY).view(np.uint8))
        sites = Sites(net.topology())
        on_links = (points.first, points.links, points.shares)
        sites.add_points(points.place, *on_links, links.tail, links.head, two_way, net.cost.links)
        return sites

    @cached_property
    def places(self) -> Places:
        names = self.names if isinstance(self.names, pa.Array) else texts(map(str, self.names))
        return with_more_places(self.net.places, names, self.points.joined_lat, self.points.joined_lon)

    def _view(self, **parts: Any) -> JoinedNetwork:
        return JoinedNetwork.of(self.net, points=self.points, **{"places": self.places, **parts})

    @property
    def view(self) -> Network:
        return self._view()

    def positions(self, sites: Sequence[int]) -> list[int]:
        return list(map(self.sites.position_of, sites))

    def _travelled(self, trip: Trip) -> Pieces:
        steps, first = np.asarray(trip.steps, np.int32), np.array(trip.steps_before, np.int64)
        at = np.array(self.positions(trip.stop_places), np.int32)
        begin, end = map(np.asarray, self.sites.shares(at[:-1], at[1:], first, steps))
        tail, head = self.net.links.entered(steps ^ 1), self.net.links.entered(steps)
        legs = np.flatnonzero(np.diff(first))
        tail[first[legs]] = at[legs]
        head[first[legs + 1] - 1] = at[legs + 1]
        return Pieces(steps >> 1, begin, end, tail, head)

    def shown(self, trip: AnyTrip) -> AnyTrip:
        """On a network of just what it travels."""
        if not self.cuts_links:
            return replace(trip, network=self.view)
        network = self._view(**parts_for(self.net, self._travelled(trip), self.places))
        return replace(trip, network=network, steps=2 * np.arange(len(network.links), dtype=np.int32))

    def as_places(self, stops: Sequence[int]) -> RestrictedNetwork:
        positions = self.positions(range(len(self.net.places), len(self.places)))
        if not self.cuts_links:
            return _AsPlaces(self, self.net, self.view, positions)
        net = self._view(**spliced(self.net, self.points, positions, self.places))
        return _AsPlaces(self, net, net, positions)


class _AsPlaces(RestrictedNetwork):
    """The position of every point is a place of `net`, and `view` has the same links."""

    answers_on_a_view = True

    def __init__(self, question: WithPoints, net: Network, view: Network, positions: list[int]) -> None:
        self.net = net
        self.avoided = question.avoided
        self.allowed = question.allowed
        self._view = view
        self._positions = dict(enumerate(positions, len(question.net.places)))

    @property
    def places(self) -> Places:
        return self._view.places

    @property
    def view(self) -> Network:
        return self._view

    def positions(self, sites: Sequence[int]) -> list[int]:
        return [self._positions.get(site, site) for site in sites]

    def shown(self, trip: AnyTrip) -> AnyTrip:
        return replace(trip, network=self._view)
