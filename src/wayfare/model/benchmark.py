"""A network that states its own tour, as a TSPLIB file does."""

from dataclasses import dataclass, fields

from wayfare.model.arrays import Indices, Ints
from wayfare.model.network import Network


@dataclass(frozen=True, eq=False, repr=False, kw_only=True)
class Benchmark(Network):
    """The tour visits each of the n places exactly once. Link i * n + j leads from place i to place j."""

    returns: bool  # to the first place; otherwise the tour ends on the last
    before: Ints  # place before[i] must be visited before place after[i]
    after: Ints

    def with_only_links(self, kept: Indices, note: str) -> Network:
        """The stated tour needs every link, so a part of the links is a plain network."""
        plain = Network(**{part.name: getattr(self, part.name) for part in fields(Network)})
        return plain.with_only_links(kept, note)
