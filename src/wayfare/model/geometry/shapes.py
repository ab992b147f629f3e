"""The lines that links follow on the map."""

from dataclasses import dataclass

import numpy as np

from wayfare.model.base.arrays import Floats, Indices, Mask, Units


def firsts_of(counts: Indices | Mask) -> Units:
    """Where each run starts when runs of these lengths are laid end to end, and then where the last one ends."""
    first = np.zeros(len(counts) + 1, np.int64)
    np.cumsum(counts, out=first[1:])
    return first


def runs(starts: Indices, counts: Indices, backwards: Mask | None = None) -> Units:
    """The positions of each run `start, start + 1, ...` in turn. A run that is `backwards` begins at its last."""
    first = firsts_of(counts)
    along = np.arange(first[-1]) - np.repeat(first[:-1], counts)
    if backwards is not None:
        along = np.where(np.repeat(backwards, counts), np.repeat(counts - 1, counts) - along, along)
    return np.asarray(np.repeat(starts, counts) + along)


@dataclass(frozen=True, eq=False, repr=False)
class Shapes:
    """Line i runs through the points first[i] to first[i + 1] - 1 of `x` and `y`.

    A link's line runs from its tail to its head and includes both, so it has two points or more. The coordinates
    are finite, and in the system of the network's places: longitude and latitude where those are geographic.
    """

    first: Units
    x: Floats
    y: Floats

    def __post_init__(self) -> None:
        for values in (self.first, self.x, self.y):
            values.flags.writeable = False

    def __len__(self) -> int:
        return len(self.first) - 1

    def __repr__(self) -> str:
        return f"<{len(self):,} lines through {len(self.x):,} points>"

    @classmethod
    def straight(cls, x: Floats, y: Floats, tail: Indices, head: Indices) -> "Shapes":
        """A straight line between each pair of the points `x`, `y`."""
        ends = np.column_stack([tail, head]).ravel()
        return cls(np.arange(0, len(ends) + 1, 2, dtype=np.int64), x[ends], y[ends])

    def line(self, index: int) -> tuple[Floats, Floats]:
        points = slice(self.first[index], self.first[index + 1])
        return self.x[points], self.y[points]

    def take(self, kept: Indices, backwards: Mask | None = None) -> "Shapes":
        """The lines at these positions, turned round where `backwards`."""
        starts = self.first[kept]
        counts = self.first[1:][kept] - starts
        points = runs(starts, counts, backwards)
        return Shapes(firsts_of(counts), self.x[points], self.y[points])

    def totals(self, gaps: Floats) -> Floats:
        """The sum along each line, given a number for the gap from each point of `x` and `y` to the next."""
        if len(self) == 0:
            return np.empty(0)
        within = np.append(gaps, 0.0)
        within[self.first[1:] - 1] = 0  # the gap from the end of one line to the start of the next
        return np.add.reduceat(within, self.first[:-1])
