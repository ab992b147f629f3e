"""Cuts ways at their junctions, at barriers, and where their nodes are missing."""

from dataclasses import dataclass

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from wayfare.model.base.arrays import Floats, Indices, Ints, Mask, Units, text, to_arrow
from wayfare.model.geometry.shapes import Shapes, firsts_of, runs
from wayfare.readers.formats.osm.opl import Located

_LONGITUDES, _LATITUDES = 180, 90


@dataclass(frozen=True, eq=False)
class Pieces:
    """The stretches of way between one junction and the next. Those of a way stand together, in its order."""

    way: Ints
    tail: Indices  # a position in `ends`
    head: Indices
    shapes: Shapes
    nodes: Units  # the id of each point of `shapes`
    ends: Located  # a barrier is there once for each of its sides, so that nothing leads through it
    clipped: Indices  # the ways that lack some of their nodes

    def __len__(self) -> int:
        return len(self.way)

    def end_names(self) -> pa.Array:
        """The id of each end, and after it the number of the side where a barrier has several."""
        ids = self.ends.id
        side = np.arange(len(ids)) - np.searchsorted(ids, ids)
        has_sides = (side > 0) | (np.append(side[1:], 0) > 0)
        names = to_arrow(ids).cast(pa.string())
        numbered = pc.binary_join_element_wise(names, to_arrow(side + 1).cast(pa.string()), text("/"))
        return pc.if_else(to_arrow(has_sides), numbered, names)

    def counts_of(self, nodes: Units) -> Floats:
        """How many of these nodes each piece has. One at its end counts half, since the next piece has it too."""
        marked = np.isin(self.nodes, nodes).astype(np.float64)
        return self.shapes.totals((marked[:-1] + marked[1:]) / 2)


def _joined_points(way: Ints, points: Located) -> tuple[Ints, Located, Mask]:
    """Without missing nodes, repeats and lone nodes; and whether each point is joined to the one before."""
    repeated = np.zeros(len(way), np.bool_)
    repeated[1:] = (way[1:] == way[:-1]) & (points.id[1:] == points.id[:-1])
    way, points = way[~repeated], points.take(~repeated)
    known = _is_known(points)
    joined = np.zeros(len(way), np.bool_)
    joined[1:] = (way[1:] == way[:-1]) & known[1:] & known[:-1]
    kept = joined | np.roll(joined, -1)
    return way[kept], points.take(kept), joined[kept]


def _is_known(points: Located) -> Mask:
    return (np.abs(points.x) <= _LONGITUDES) & (np.abs(points.y) <= _LATITUDES)


def _is_shared(ids: Units) -> Mask:
    _, number, counts = np.unique(ids, return_inverse=True, return_counts=True)
    return np.asarray(counts[number] > 1)


def _numbered_ends(ends: Located, barriers: Units) -> tuple[Indices, Located]:
    """A number for each end of a piece, and the distinct ends in the order of their ids."""
    order = np.argsort(ends.id, kind="stable")
    ids = ends.id[order]
    is_new = np.isin(ids, barriers)
    is_new[:1] = True
    is_new[1:] |= ids[1:] != ids[:-1]
    numbers = np.empty(len(ids), np.int64)
    numbers[order] = np.cumsum(is_new) - 1
    return numbers, ends.take(order[is_new])


def cut(way: Ints, points: Located, barriers: Units) -> Pieces:
    """`points` are the nodes of all the ways, one way after another, and `way` is the way of each."""
    clipped = np.unique(way[~_is_known(points)])
    way, points, joined = _joined_points(way, points)
    goes_on = np.roll(joined, -1)
    is_end = ~joined | ~goes_on | _is_shared(points.id) | np.isin(points.id, barriers)
    starts, stops = np.flatnonzero(is_end & goes_on), np.flatnonzero(is_end & joined)
    numbers, ends = _numbered_ends(points.take(np.column_stack([starts, stops]).ravel()), barriers)
    counts = stops - starts + 1
    along = points.take(runs(starts, counts))
    shapes = Shapes(firsts_of(counts), along.x, along.y)
    return Pieces(way[starts], numbers[::2], numbers[1::2], shapes, along.id, ends, clipped)
