"""A network that states its own tour, as a TSPLIB file does."""

from collections.abc import Callable, Sequence
from dataclasses import MISSING, dataclass, fields, replace
from typing import TYPE_CHECKING, Any

from wayfare.model.base.arrays import Indices, Ints
from wayfare.model.network import Network
from wayfare.model.places import Places

MOST_POINTS_IN_A_MATRIX = 1000
"""A tour of more points than this is searched on their coordinates."""
_MADE_ON_DEMAND = ("links", "cost", "measures")


@dataclass(frozen=True, eq=False)
class Plane:
    """Distances that follow from the places' coordinates: straight lines over the root of `divisor`, rounded."""

    divisor: int
    rounds_up: bool  # otherwise to the nearest whole number
    only: Callable[[Ints, Ints], Network]  # the network with just the links from these places to those
    complete: Callable[[], "Benchmark"]


@dataclass(frozen=True, eq=False, repr=False, kw_only=True)
class Benchmark(Network):
    """The tour visits each of the n places exactly once. Link i * n + j leads from place i to place j."""

    returns: bool  # to the first place; otherwise the tour ends on the last
    before: Ints  # place before[i] must be visited before place after[i]
    after: Ints

    @classmethod
    def in_plane(cls, places: Places, plane: Plane, **given: Any) -> "Benchmark":
        """Its own tour needs none of the n * n links, so they are made only when something else asks for them."""
        net = object.__new__(cls)
        defaults = {part.name: part.default_factory() for part in fields(cls) if part.default_factory is not MISSING}
        net.__setstate__({**defaults, **given, "places": places, "_plane": plane})
        return net

    @property
    def plane(self) -> Plane | None:
        """None unless `in_plane` made it. A changed copy has none, since its costs may be others."""
        plane: Plane | None = self.__dict__.get("_plane")
        return plane

    if not TYPE_CHECKING:

        def __getattr__(self, name: str) -> object:
            if name not in _MADE_ON_DEMAND or self.plane is None:
                raise AttributeError(name)
            return getattr(self.derived("complete", self.plane.complete), name)

    def __repr__(self) -> str:
        return super().__repr__() if self.plane is None else f"<Network of {len(self.places):,} points in a plane>"

    def read_from(self, sources: Sequence[str]) -> Network:
        """The same with other `sources`. Unlike `replace`, this makes no links."""
        if self.plane is None:
            return replace(self, sources=tuple(sources))
        given = {name: value for name, value in vars(self).items() if not name.startswith("_")}
        return self.in_plane(plane=self.plane, **{**given, "sources": tuple(sources)})

    def with_only_links(self, kept: Indices, note: str) -> Network:
        """The stated tour needs every link, so a part of the links is a plain network."""
        plain = Network(**{part.name: getattr(self, part.name) for part in fields(Network)})
        return plain.with_only_links(kept, note)
