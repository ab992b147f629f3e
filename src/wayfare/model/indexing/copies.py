"""Copies of an index's weights that are used again, since copying takes longer than following a small change."""

import weakref
from collections import deque

import numpy as np

from wayfare.model.base.arrays import Ints, Units

MOST_IDLE_COPIES = 2


class Copies:
    """Lends copies of the weights of one family: a first pair of arrays, and the pairs that differ from it at few arcs.

    A copy comes back when nothing refers to it any more, and is then mended at the arcs where it may differ.
    """

    def __init__(self) -> None:
        self._idle: deque[tuple[Units, list[Ints]]] = deque(maxlen=MOST_IDLE_COPIES)

    def lend(self, up: Units, down: Units, changed: Ints) -> tuple[Units, Units, list[Ints]]:
        """A copy of a pair that differs from the first at `changed`.

        The list is for the borrower, who must put in it all arcs at which the copy comes to differ from the first.
        """
        try:
            both, stale = self._idle.pop()
        except IndexError:
            both, stale = np.empty((2, len(up)), np.int64), []
        for arcs in [*stale, changed] if stale else [slice(None)]:
            both[0, arcs], both[1, arcs] = up[arcs], down[arcs]
        # Every view of `lent` keeps it alive, which would not be so if it were a view of `both` itself.
        lent = np.frombuffer(both.data, np.int64)
        differing: list[Ints] = []
        weakref.finalize(lent, self._idle.append, (both, differing))
        return lent[: len(up)], lent[len(up) :], differing
