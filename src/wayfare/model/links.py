"""The links of a network and its change rules, as parallel arrays."""

from dataclasses import dataclass, field, replace

import numpy as np
from numpy.typing import NDArray

from wayfare.kernels.paths.steps import fill_entered
from wayfare.model.attributes import Attributes
from wayfare.model.base.arrays import Indices, Ints
from wayfare.model.geometry.shapes import Shapes
from wayfare.model.turns import Turns

# A link's direction. An unstated one runs as written.
UNSTATED, ONE_WAY, TWO_WAY = range(3)
ANY = -1
"""In a change rule: matches every place, or every mode."""

_SAMPLED_LINKS = 1000
_MANY_LINKS = 0.15  # as a share of the sample


@dataclass(frozen=True, eq=False, repr=False)
class Links:
    """Link i leads from place tail[i] to place head[i], and was read from row rows[i] of `file`."""

    tail: Ints
    head: Ints
    direction: NDArray[np.uint8]
    rows: Ints
    mode: Ints  # empty when there are no modes
    modes: tuple[str, ...] = ()  # "" is the mode of links whose cell is blank
    attributes: Attributes = field(default_factory=Attributes)
    file: str | None = None
    shapes: Shapes | None = None  # the line that each link follows
    turns: Turns = field(default_factory=Turns)
    mode_groups: dict[str, tuple[str, ...]] = field(default_factory=dict)  # by a name in lower case, its modes

    def __post_init__(self) -> None:
        for values in (self.tail, self.head, self.direction, self.rows, self.mode):
            values.flags.writeable = False

    def __len__(self) -> int:
        return len(self.tail)

    def __repr__(self) -> str:
        return f"<{len(self):,} links>"

    def take(self, kept: Indices) -> "Links":
        return replace(
            self,
            tail=self.tail[kept],
            head=self.head[kept],
            direction=self.direction[kept],
            rows=self.rows[kept],
            mode=self.mode[kept] if self.modes else self.mode,
            attributes=self.attributes.take(kept),
            turns=self.turns.take(kept, len(self)),
            shapes=None if self.shapes is None else self.shapes.take(kept),
        )

    def entered(self, steps: Indices, *, with_start: bool = False) -> Ints:
        """Where each step ends, after where the first starts if that is asked for.

        A step is 2 * link, plus 1 against the written direction.
        """
        places = np.empty(len(steps) + (with_start and len(steps) > 0), np.int32)
        fill_entered(self.tail, self.head, np.ascontiguousarray(steps, np.int32), places)
        return places

    def lacking_returns(self) -> float:
        """The share of links without a return link, if it is large and nobody stated a direction. Otherwise 0."""
        if len(self) == 0 or self.direction.any():
            return 0
        share = 1 - have_returns(self.tail, self.head)
        return share if share >= _MANY_LINKS else 0


def have_returns(tails: Ints, heads: Ints) -> float:
    """The share of the links that have a return link, estimated from a sample."""
    stride = max(len(tails) // _SAMPLED_LINKS, 1)
    tail, head = tails[::stride], heads[::stride]
    no_loop = tail != head
    tail, head = tail[no_loop], head[no_loop]
    candidates = np.isin(tails, head, kind="table")
    has_return = np.isin(_pair_keys(head, tail), _pair_keys(tails[candidates], heads[candidates]))
    return float(has_return.mean()) if len(has_return) else 1.0


def _pair_keys(tail: Ints, head: Ints) -> NDArray[np.int64]:
    """One number for each pair of places."""
    return tail.astype(np.int64) << 32 | head


@dataclass(frozen=True, eq=False)
class Changes:
    """Rule r applies at place[r] from from_mode[r] to to_mode[r], where ANY matches all. `Amounts` has its prices."""

    place: Ints
    from_mode: Ints
    to_mode: Ints

    def __len__(self) -> int:
        return len(self.place)
