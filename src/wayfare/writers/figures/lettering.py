"""Finds room for names on a map. Positions and sizes are in pixels."""

from collections.abc import Iterator, Sequence
from itertools import product
from typing import NamedTuple

import numpy as np

from wayfare.model.base.arrays import Floats

_HALF_CHARACTER_WIDTH = 3.5
_HALF_LINE_HEIGHT = 8
_HALF_DOT = np.array([5.0, 5.0])
_GAP_AT_A_CORNER = 7
_GAP_AT_A_SIDE = 12
_CLEARANCE = 3  # around a name, within which a line counts as covered
_PENALTY_FOR_LEAVING = 100  # as many covered points as reaching beyond the picture is worth


class _Box(NamedTuple):
    middle: Floats
    half_size: Floats

    def overlaps(self, box: "_Box") -> bool:
        return bool((np.abs(self.middle - box.middle) < self.half_size + box.half_size).all())


def _boxes_around(point: Floats, rows: Sequence[str]) -> Iterator[_Box]:
    """The eight boxes that a name may take, the preferred first."""
    half_size = np.array([_HALF_CHARACTER_WIDTH * max(map(len, rows)) + 2, _HALF_LINE_HEIGHT * len(rows)])
    for side in product((0, 1, -1), (1, -1, 0)):
        if any(side):
            gap = _GAP_AT_A_CORNER if all(side) else _GAP_AT_A_SIDE
            yield _Box(point + np.multiply(side, half_size + gap), half_size)


class Lettering:
    """Names never cover each other or the `dots`. They cover as few of the `inked` points as they can."""

    def __init__(self, dots: list[Floats], inked: Floats, width: int) -> None:
        self.taken = [_Box(dot, _HALF_DOT) for dot in dots]
        self.inked = inked
        self.width = width

    def _penalty(self, box: _Box) -> int:
        covered = int((np.abs(self.inked - box.middle) < box.half_size + _CLEARANCE).all(axis=1).sum())
        half_width = box.half_size[0]
        inside = half_width <= box.middle[0] <= self.width - half_width
        return covered if inside else covered + _PENALTY_FOR_LEAVING

    def place(self, point: Floats, rows: Sequence[str]) -> Floats | None:
        """Takes room for a name beside `point`, and gives the shift from there to its middle. None if there is none."""
        free = [box for box in _boxes_around(point, rows) if not any(map(box.overlaps, self.taken))]
        if not free:
            return None
        best = min(free, key=self._penalty)
        self.taken.append(best)
        return best.middle - point
