"""Finds where lines meet, and cuts them there.

Lines meet at a point that they share, and where the end of one lies within the tolerance of another. Lines that only
cross do not meet: one may be a bridge.
"""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from wayfare.kernels.core.graph import islands
from wayfare.model.base.arrays import Floats, Indices, Mask
from wayfare.model.geometry.shapes import Shapes, firsts_of, runs
from wayfare.readers.formats.gis.nearness import (
    Near,
    distances,
    eastward,
    gaps_along,
    line_of_each_point,
    lines_near,
)


@dataclass(frozen=True)
class Pieces:
    """The lines, cut at every junction. Piece i runs from junction tail[i] to junction head[i]."""

    shapes: Shapes
    line: Indices  # that each piece is cut from
    length: Floats  # before its ends were moved onto their junctions
    tail: Indices
    head: Indices
    x: Floats  # of each junction
    y: Floats
    closed_gaps: Floats  # that the tolerance bridged, one for each end that it joined


class NearMiss(NamedTuple):
    junction: int  # a dead end
    piece: int  # that it nearly meets
    gap: float


def number_points(x: Floats, y: Floats, geographic: bool) -> Indices:
    """The same number for points that coincide, also on the two sides of the date line."""
    if geographic:
        x = np.where(x == 180, -180, x)
    return np.unique(x + 1j * y, return_inverse=True)[1]


def ends_of(lines: Shapes) -> tuple[Indices, Indices]:
    """The positions of each line's first and last point."""
    return lines.first[:-1], lines.first[1:] - 1


def _without_repeats(lines: Shapes) -> Shapes:
    """Without a point that repeats the one before it. A line of no length keeps its two ends."""
    starts, ends = ends_of(lines)
    kept = np.append(True, (lines.x[1:] != lines.x[:-1]) | (lines.y[1:] != lines.y[:-1]))
    kept[starts] = True
    kept[ends[np.add.reduceat(kept, starts, dtype=np.int64) == 1]] = True
    return Shapes(firsts_of(np.add.reduceat(kept, starts, dtype=np.int64)), lines.x[kept], lines.y[kept])


def _joined(count: int, one: Indices, other: Indices) -> Indices:
    """For each of `count` things, the least one that these pairs connect it to."""
    return np.asarray(islands(count, one.astype(np.int32), other.astype(np.int32), np.zeros(len(one), np.int64)))


def _loose_ends(lines: Shapes, numbers: Indices, tolerance: float, geographic: bool) -> Indices:
    """The position of each end that may be joined. A very short line between two others must not be bridged over."""
    starts, ends = ends_of(lines)
    shared = np.bincount(numbers)[numbers] > 1
    is_short = lines.totals(gaps_along(lines, geographic)) <= tolerance
    bridgeable = is_short & shared[starts] & shared[ends] & (numbers[starts] != numbers[ends])
    positions = np.concatenate([starts, ends])
    positions = positions[~np.isin(numbers[positions], numbers[positions[np.tile(bridgeable, 2)]])]
    return positions[np.unique(numbers[positions], return_index=True)[1]]


def _gaps_to_close(lines: Shapes, numbers: Indices, tolerance: float, geographic: bool) -> Near:
    """Each end, by its position, with each line that is within the tolerance and does not already share that point."""
    loose = _loose_ends(lines, numbers, tolerance, geographic)
    near = lines_near(lines, lines.x[loose], lines.y[loose], tolerance, geographic)
    near = near._replace(point=loose[near.point])
    sharing = np.sort(numbers * len(lines) + line_of_each_point(lines))  # a key for each point with each of its lines
    keys = numbers[near.point] * len(lines) + near.line
    return near.take(np.flatnonzero(sharing.take(np.searchsorted(sharing, keys), mode="clip") != keys))


def _targets(lines: Shapes, near: Near, tolerance: float, geographic: bool) -> Indices:
    """The position of the point that each end joins: the line's own end if it is near enough. -1 for a new point."""
    targets = np.select([near.share == 0, near.share == 1], [near.segment, near.segment + 1], -1)
    least = np.full(len(targets), tolerance)
    for ends in ends_of(lines):
        end = ends[near.line]
        gap = distances(lines.x[near.point], lines.y[near.point], lines.x[end], lines.y[end], geographic)
        targets = np.where(gap <= least, end, targets)
        least = np.minimum(least, gap)
    return targets


def _with_gaps_closed(lines: Shapes, tolerance: float, geographic: bool) -> tuple[Shapes, Indices, Floats]:
    """The lines with a new point wherever an end meets one midway, a number for each point, and the gaps closed."""
    numbers = number_points(lines.x, lines.y, geographic)
    near = _gaps_to_close(lines, numbers, tolerance, geographic)
    targets = _targets(lines, near, tolerance, geographic)
    group = _joined(int(numbers.max()) + 1, numbers[near.point[targets >= 0]], numbers[targets[targets >= 0]])
    numbers = group[numbers].astype(np.int64)

    midway = near.take(np.flatnonzero(targets < 0))
    midway = midway.take(np.unique(numbers[midway.point] * len(lines) + midway.line, return_index=True)[1])
    midway = midway.take(np.lexsort((midway.share, midway.segment)))
    before, after = midway.segment, midway.segment + 1
    x = lines.x[before] + midway.share * eastward(lines.x[before], lines.x[after], geographic)
    y = lines.y[before] + midway.share * (lines.y[after] - lines.y[before])
    counts = np.diff(lines.first) + np.bincount(midway.line, minlength=len(lines))
    longer = Shapes(firsts_of(counts), np.insert(lines.x, after, x), np.insert(lines.y, after, y))
    closed = near.gap[np.unique(near.point, return_index=True)[1]]
    return longer, np.insert(numbers, after, numbers[midway.point]), closed


def _cuts(lines: Shapes, numbers: Indices) -> tuple[Indices, Indices]:
    """The positions of the first and the last point of each piece."""
    starts, ends = ends_of(lines)
    is_cut: Mask = np.bincount(numbers)[numbers] > 1
    is_cut[starts] = is_cut[ends] = True
    begins, finishes = is_cut.copy(), is_cut
    begins[ends] = finishes[starts] = False
    return np.flatnonzero(begins), np.flatnonzero(finishes)


def cut_at_junctions(lines: Shapes, tolerance: float, geographic: bool) -> Pieces:
    """The tolerance is in metres, or in the unit of a plane."""
    lines, numbers, closed_gaps = _with_gaps_closed(_without_repeats(lines), tolerance, geographic)
    first, last = _cuts(lines, numbers)
    ends = np.concatenate([first, last])
    _, example, junctions = np.unique(numbers[ends], return_index=True, return_inverse=True)
    junction_x, junction_y = lines.x[ends[example]], lines.y[ends[example]]

    points = runs(first, last - first + 1)
    unmoved = Shapes(firsts_of(last - first + 1), lines.x[points], lines.y[points])
    x, y = unmoved.x.copy(), unmoved.y.copy()
    moved = np.concatenate(ends_of(unmoved))
    # An end on the date line stays on its own side.
    x[moved] = np.where(geographic & (np.abs(x[moved] - junction_x[junctions]) == 360), x[moved], junction_x[junctions])
    y[moved] = junction_y[junctions]
    tail, head = np.split(junctions, 2)
    length = unmoved.totals(gaps_along(unmoved, geographic))
    line = line_of_each_point(lines)[first]
    return Pieces(Shapes(unmoved.first, x, y), line, length, tail, head, junction_x, junction_y, closed_gaps)


def island_of_each_junction(pieces: Pieces) -> Indices:
    return _joined(len(pieces.x), pieces.tail, pieces.head)


def near_misses(pieces: Pieces, reach: float, geographic: bool) -> list[NearMiss]:
    """The dead ends that lie within reach of a piece, and whose own piece does not lead to it. The closest first."""
    ends = np.concatenate([pieces.tail, pieces.head])
    is_dead = np.bincount(ends)[ends] == 1
    dead, way_out = ends[is_dead], np.concatenate([pieces.head, pieces.tail])[is_dead]
    near = lines_near(pieces.shapes, pieces.x[dead], pieces.y[dead], reach, geographic)
    leads_there = (pieces.tail[near.line] == way_out[near.point]) | (pieces.head[near.line] == way_out[near.point])
    near = near.take(np.flatnonzero(~leads_there))
    near = near.take(np.argsort(near.gap, kind="stable"))
    near = near.take(np.sort(np.unique(near.point, return_index=True)[1]))
    return list(map(NearMiss, dead[near.point].tolist(), near.line.tolist(), near.gap.tolist()))
