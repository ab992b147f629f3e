"""Arrays that are divided into groups, where group g is the items first[g]:first[g + 1]."""

import numpy as np

from wayfare.model.base.arrays import Indices, Ints


def firsts(lengths: Indices) -> Ints:
    """The start of each group, and the end of the last."""
    return np.append(0, np.cumsum(lengths)).astype(np.int32)


def spans(starts: Indices, lengths: Indices) -> Indices:
    """The positions of several stretches, one after another.

    >>> spans(np.array([5, 0]), np.array([2, 3])).tolist()
    [5, 6, 0, 1, 2]
    """
    ends = np.cumsum(lengths)
    return np.asarray(np.repeat(starts - (ends - lengths), lengths) + np.arange(ends[-1] if len(ends) else 0))


def members(first: Indices, groups: Indices) -> tuple[Indices, Indices]:
    """For each item of these groups: which of `groups` it belongs to, and its position."""
    lengths = first[groups + 1] - first[groups]
    return np.repeat(np.arange(len(groups)), lengths), spans(first[groups], lengths)


def grouped(keys: Indices, count: int) -> tuple[Ints, Indices]:
    """The start of the group of each key from 0 to `count`, and the order that sorts the items into their groups."""
    return firsts(np.bincount(keys, minlength=count)), np.argsort(keys, kind="stable")


def matching(sorted_keys: Indices, wanted: Indices) -> tuple[Indices, Indices]:
    """Where the items with each wanted key start, and how many there are."""
    starts = np.searchsorted(sorted_keys, wanted)
    return starts, np.searchsorted(sorted_keys, wanted, "right") - starts
