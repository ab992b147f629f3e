"""Works out the price of a change in each measure on its own, as one list of rules for the searches.

A search looks up one rule for a change, the most specific. But the price may come from a rule about the place, and
the hours from a rule about the modes. So wherever two such rules overlap, their overlap gets a rule of its own, and
each rule takes what it does not state from the next that covers it.
"""

from collections import defaultdict
from collections.abc import Hashable, Iterable, Mapping, Sequence
from dataclasses import dataclass
from itertools import combinations
from typing import Generic, TypeVar

import numpy as np

from wayfare import limits
from wayfare.kernels.text.decimals import BLANK
from wayfare.model.base.arrays import Indices, Ints, Units
from wayfare.model.links import ANY
from wayfare.model.measures.amounts import Decimals

Measure = TypeVar("Measure", bound=Hashable)
_Key = tuple[int, ...]

_PRECEDENCE = np.array([(1, 1, 1), (1, 1, 0), (1, 0, 1), (0, 1, 1), (0, 1, 0), (0, 0, 1), (1, 0, 0), (0, 0, 0)], bool)
"""Whether a rule names the place, the mode before and the mode after, in the order in which `Rules` tries them."""


@dataclass(frozen=True)
class StatedRules(Generic[Measure]):
    """Rules from one source. A price with the status BLANK is not stated."""

    keys: Ints  # three rows: the place, the mode before and the mode after
    prices: Mapping[Measure, Decimals]


def _ranks(keys: Ints) -> Indices:
    return np.asarray(((keys.T != ANY)[:, None] == _PRECEDENCE).all(axis=2).argmax(axis=1))


def _has_gaps(keys: Ints, stating: Iterable[Indices]) -> bool:
    """Whether a rule leaves a measure to a less specific one, other than the rule for all changes."""
    ranks = _ranks(keys)
    for stated in stating:
        narrow = ranks[stated][ranks[stated] < len(_PRECEDENCE) - 1]
        if (np.delete(ranks, stated) < narrow.max(initial=0)).any():
            return True
    return False


def _overlaps(firsts: Sequence[_Key], seconds: Sequence[_Key]) -> Iterable[_Key]:
    """The changes that a key of each list covers. Within a list, all keys name the same parts."""
    shared = [part for part in range(3) if ANY not in (firsts[0][part], seconds[0][part])]
    agreeing: dict[_Key, list[_Key]] = defaultdict(list)
    for key in seconds:
        agreeing[tuple(key[part] for part in shared)].append(key)
    partners = [agreeing[tuple(key[part] for part in shared)] for key in firsts]
    limits.CHANGE_RULES.check(sum(map(len, partners)), "the overlaps of the change rules")
    return (tuple(map(max, key, other)) for key, others in zip(firsts, partners, strict=True) for other in others)


def _with_overlaps(keys: Ints) -> Ints:
    known: dict[_Key, None] = dict.fromkeys(map(tuple, keys.T.tolist()))
    for _ in range(2):  # three rules may each name one part
        by_parts: dict[tuple[bool, ...], list[_Key]] = defaultdict(list)
        for key in known:
            by_parts[tuple(part != ANY for part in key)].append(key)
        for (parts, firsts), (other_parts, seconds) in combinations(by_parts.items(), 2):
            if tuple(map(max, parts, other_parts)) not in (parts, other_parts):
                known.update((key, None) for key in _overlaps(firsts, seconds) if key[1] != key[2] or key[1] == ANY)
    return np.array(list(known), np.int32).T


def _codes(keys: Ints, among: Ints) -> Units:
    """One number for each key, whose parts must all occur in `among` or be ANY."""
    codes = np.zeros(keys.shape[1], np.int64)
    for part, all_of_part in zip(keys, among, strict=True):
        values = np.unique(np.append(all_of_part, ANY))
        codes = codes * len(values) + np.searchsorted(values, part)
    return codes


def _first_covering(wanted: Ints, stated: Ints) -> Indices:
    """For each wanted key, the position of the most specific stated key that covers it, or -1. The earlier wins."""
    codes, positions = np.unique(_codes(stated, wanted), return_index=True)
    found = np.full(wanted.shape[1], -1)
    for named in _PRECEDENCE[np.unique(_ranks(stated))]:
        widened = _codes(np.where(named[:, None], wanted, ANY), wanted)
        at = np.searchsorted(codes, widened).clip(max=len(codes) - 1)
        fresh = (found < 0) & (codes[at] == widened) & (wanted[named] != ANY).all(axis=0)
        found[fresh] = positions[at[fresh]]
    return found


def resolve(sources: Sequence[StatedRules[Measure]]) -> StatedRules[Measure]:
    """Distinct rules that state every measure. Of two rules for the same change, that of the earlier source counts."""
    keys = np.concatenate([source.keys for source in sources], axis=1)
    starts = np.cumsum([0, *(source.keys.shape[1] for source in sources)])
    stating: dict[Measure, Indices] = {}
    prices: dict[Measure, Decimals] = {}
    for measure in dict.fromkeys(measure for source in sources for measure in source.prices):
        parts = [
            (start, source.prices[measure])
            for start, source in zip(starts, sources, strict=False)
            if measure in source.prices
        ]
        stating[measure] = np.concatenate([start + np.flatnonzero(part.status != BLANK) for start, part in parts])
        # The last price is that of a change which no rule covers.
        prices[measure] = Decimals.joined([*(part.take(part.status != BLANK) for _, part in parts), Decimals.zeros(1)])
    distinct = keys[:, np.sort(np.unique(_codes(keys, keys), return_index=True)[1])]
    if _has_gaps(keys, stating.values()):
        distinct = _with_overlaps(distinct)
    covering = {measure: _first_covering(distinct, keys[:, stated]) for measure, stated in stating.items()}
    return StatedRules(np.ascontiguousarray(distinct), {name: prices[name].take(at) for name, at in covering.items()})
