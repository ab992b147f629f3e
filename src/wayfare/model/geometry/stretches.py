"""Parts of links, by their shares of the links' lengths."""

from dataclasses import dataclass
from typing import Literal

import numpy as np

from wayfare.model.base.arrays import Floats, Indices
from wayfare.model.geometry.geography import great_circle
from wayfare.model.geometry.shapes import Shapes, firsts_of, runs


def _between(values: Floats, after: Indices, share: Floats, period: float = np.inf) -> Floats:
    """That share of the way from the point before to the point `after`, the short way round."""
    gap = values[after] - values[after - 1]
    gap = np.where(np.abs(gap) > period / 2, gap - np.copysign(period, gap), gap)
    between = values[after - 1] + share * gap
    between = np.where(np.abs(between) > period / 2, between - np.copysign(period, between), between)
    return np.where(share >= 1, values[after], between)


@dataclass(frozen=True, eq=False)
class Stretches:
    """Stretch i is the part of link[i] from the share begin[i] of its length to end[i], which may be the smaller."""

    link: Indices
    begin: Floats
    end: Floats

    def lines(self, shapes: Shapes) -> Shapes:
        """Each from its `begin` to its `end`. The shapes are in longitude and latitude."""
        backwards = self.end < self.begin
        whole = shapes.take(self.link, backwards)
        x, y, first, last = whole.x, whole.y, whole.first[:-1], whole.first[1:] - 1
        gaps = great_circle(x[:-1], y[:-1], x[1:], y[1:])
        gaps[last[:-1]] = 0
        along = np.append(0, np.cumsum(gaps))

        def locate(shares: Floats, side: Literal["left", "right"]) -> tuple[Indices, Floats]:
            """The point at or after each share, and how much of the gap before that point is covered."""
            shares = np.where(backwards, 1 - shares, shares)
            wanted = np.where(shares < 1, along[first] + shares * (along[last] - along[first]), along[last])
            after = np.clip(np.searchsorted(along, wanted, side), first + 1, last)
            gap = along[after] - along[after - 1]
            covered = np.divide(wanted - along[after - 1], gap, out=shares.copy(), where=gap > 0)
            return after, covered

        (start, start_share), (finish, finish_share) = locate(self.begin, "right"), locate(self.end, "left")
        counts = np.maximum(finish - start, 0) + 2
        points, cuts = runs(start - 1, counts), firsts_of(counts)
        cut_x, cut_y = x[points], y[points]
        for at, after, share in ((cuts[:-1], start, start_share), (cuts[1:] - 1, finish, finish_share)):
            cut_x[at], cut_y[at] = _between(x, after, share, period=360), _between(y, after, share)
        return Shapes(cuts, cut_x, cut_y)
