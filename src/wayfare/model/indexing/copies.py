"""Copies of an index's weights that are used again, since copying takes longer than following a small change."""

import operator
import weakref
from collections import deque
from itertools import takewhile

import numpy as np

from wayfare.model.base.arrays import Ints, Units

MOST_IDLE_COPIES = 2


Lineage = tuple[Ints, ...]
"""For each change that led from the first weights of a family to some others, the arcs that it reached."""


def _differing_arcs(one: Lineage, other: Lineage) -> list[Ints]:
    """The arcs at which two members of a family may differ: those of the changes that they do not share."""
    shared = sum(takewhile(bool, map(operator.is_, one, other)))
    return [*one[shared:], *other[shared:]]


class Copies:
    """Lends copies of the weights of one family: a first pair of arrays, and the pairs that small changes made of it.

    A copy comes back when nothing refers to it any more, and is then mended at the arcs where it may differ.
    """

    def __init__(self) -> None:
        self._idle: deque[tuple[Units, list[Lineage]]] = deque(maxlen=MOST_IDLE_COPIES)

    def lend(self, up: Units, down: Units, changes: Lineage) -> tuple[Units, Units, list[Lineage]]:
        """A copy of the pair that `changes` led to.

        The list is for the borrower, who puts in it the changes that the copy stands for once it is done with it.
        """
        try:
            both, stands_for = self._idle.pop()
        except IndexError:
            both, stands_for = np.empty((2, len(up)), np.int64), []
        for arcs in _differing_arcs(stands_for[0], changes) if stands_for else [slice(None)]:
            both[0, arcs], both[1, arcs] = up[arcs], down[arcs]
        # Every view of `lent` keeps it alive, which would not be so if it were a view of `both` itself.
        lent = np.frombuffer(both.data, np.int64)
        stands_for = []
        weakref.finalize(lent, self._idle.append, (both, stands_for))
        return lent[: len(up)], lent[len(up) :], stands_for
