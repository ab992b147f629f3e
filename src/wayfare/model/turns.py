"""Turn restrictions, as sequences of steps that no trip may take in a row."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from itertools import chain, pairwise

import numpy as np

from wayfare.model.base.arrays import Indices, Ints


@dataclass(frozen=True, eq=False)
class Turns:
    """Sequence i is steps[first[i]:first[i + 1]]. A step is 2 * link, plus 1 against the written direction.

    A sequence has two steps or more, each of which begins where the one before ends. "Only straight on" is a
    sequence for each other way out.
    """

    first: Ints = field(default_factory=lambda: np.zeros(1, np.int32))
    steps: Ints = field(default_factory=lambda: np.empty(0, np.int32))

    @classmethod
    def of(cls, sequences: Iterable[Sequence[int]]) -> "Turns":
        listed = list(sequences)
        return cls(np.cumsum([0, *map(len, listed)], dtype=np.int32), np.fromiter(chain(*listed), np.int32))

    def __len__(self) -> int:
        return len(self.first) - 1

    def __iter__(self) -> Iterator[list[int]]:
        steps = self.steps.tolist()
        return (steps[begin:end] for begin, end in pairwise(self.first.tolist()))

    def take(self, kept: Indices, link_count: int) -> "Turns":
        """The sequences that run on the links `kept` alone, for those links' new numbers."""
        if len(self) == 0:
            return self
        new_number = np.full(link_count, -1, np.int32)
        new_number[kept] = np.arange(len(kept))
        steps = 2 * new_number[self.steps >> 1] + (self.steps & 1)
        whole = np.minimum.reduceat(steps, self.first[:-1]) >= 0
        lengths = np.diff(self.first)
        return Turns(np.cumsum([0, *lengths[whole]], dtype=np.int32), steps[np.repeat(whole, lengths)])
