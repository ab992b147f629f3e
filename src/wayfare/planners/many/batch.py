"""Answers a table of from/to rows."""

import math
from dataclasses import dataclass
from functools import partial
from time import perf_counter
from typing import NamedTuple

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from wayfare.kernels.core.constants import UNREACHED
from wayfare.kernels.index.hierarchy_search import HierarchySearch
from wayfare.model.amounts import Amounts
from wayfare.model.arrays import Ints, Mask, Units, take, text, texts, to_arrow
from wayfare.model.network import Network
from wayfare.model.places import AMBIGUOUS
from wayfare.model.queries import Queries
from wayfare.planners.restrictions import RestrictedNetwork
from wayfare.planners.threads import Pace, in_order
from wayfare.results.matrix import STATUSES

SEARCHES_FOR_A_PAIR = 0.3
"""A plain search from both ends covers about this share of a network."""
PAIRS_FOR_A_SUMMIT, LARGEST_SUMMIT = 10_000, 2_000


class Answers(NamedTuple):
    table: pa.Table
    answered: int


def _sums(values: Units | Mask, first: Units) -> Units:
    """Of each run values[first[i]:first[i + 1]]. The running sum may wrap; its differences are exact."""
    running = np.zeros(len(values) + 1, np.int64)
    np.cumsum(values, out=running[1:])
    return np.diff(running[first])


@dataclass
class _Ways:
    """The steps of many pairs, those of pair p being steps[first[p]:first[p + 1]]."""

    net: Network
    first: Units
    steps: Ints

    def __post_init__(self) -> None:
        links = self.net.links
        self.links = self.steps >> 1
        modes = links.mode[self.links] if len(links.mode) else links.mode
        changed = np.append(False, modes[1:] != modes[:-1])
        changed[self.first[self.first < len(changed)]] = False
        at = np.flatnonzero(changed)
        self.first_change = np.searchsorted(at, self.first)
        self.rules = np.asarray(self.net.rules.rules_at(links.entered(self.steps[at] ^ 1), modes[at - 1], modes[at]))

    def total(self, amounts: Amounts) -> Units:
        parts = (amounts.links[self.links], self.first), (np.append(amounts.changes, 0)[self.rules], self.first_change)
        total = _sums(*parts[0]) + _sums(*parts[1])
        for values, first in parts:
            if values.max(initial=0) >= UNREACHED:
                total[_sums(values >= UNREACHED, first) > 0] = UNREACHED
        return total

    def paths(self, origins: Ints, failed: Mask) -> pa.Array:
        entered = self.net.derived(
            "step heads", lambda: np.stack([self.net.links.head, self.net.links.tail], 1).ravel()
        )
        places = np.insert(entered[self.steps], self.first[:-1][~failed], origins[~failed])
        offsets = (self.first + np.append(0, np.cumsum(~failed))).astype(np.int32)
        return pa.ListArray.from_arrays(to_arrow(offsets), take(self.net.places.shown, places), mask=to_arrow(failed))


def _reasons(queries: Queries, ends: list[Ints], avoided: Mask, failed: Mask) -> pa.Array:
    def sentence(*parts: str | pa.Array) -> pa.Array:
        return pc.binary_join_element_wise(*(text(part) if isinstance(part, str) else part for part in (*parts, "")))

    rows = np.flatnonzero(failed)
    if len(rows) == 0:
        return pa.nulls(len(failed), pa.string())
    origin, destination = (take(names, rows) for names in queries.ends)
    reasons = sentence("'", destination, "' cannot be reached from '", origin, "'")
    reasons = pc.if_else(to_arrow(avoided[rows]), text("an end is among the avoided places"), reasons)
    for names, places in ((destination, ends[1][rows]), (origin, ends[0][rows])):
        reasons = pc.if_else(to_arrow(places < 0), sentence("no place is named '", names, "'"), reasons)
        reasons = pc.if_else(to_arrow(places == AMBIGUOUS), sentence("'", names, "' could be several places"), reasons)
    return take(reasons, np.where(failed, np.cumsum(failed) - 1, -1))


def _answer(restricted: RestrictedNetwork, queries: Queries, paths: bool, many: bool = False) -> Answers:
    net = restricted.net
    ends = [net.places.find_all(names) for names in queries.ends]
    avoided = np.isin(ends[0], restricted.avoided) | np.isin(ends[1], restricted.avoided)
    with_steps = paths or len(net.links.modes) > 1 or any(one is not net.cost for one in net.measures.values())
    with restricted.engine() as engine:
        if many and not with_steps and isinstance(engine, HierarchySearch):
            size = min(3 * math.isqrt(net.states().node_count), LARGEST_SUMMIT)
            engine.summit = net.derived("summit", partial(engine.map_summit, size))
        units, first, steps = map(np.asarray, engine.pairs(np.where(avoided, -1, ends[0]), ends[1], with_steps))
    ways, failed = _Ways(net, first, steps), units >= UNREACHED
    added = {"cost": net.cost.column(units), "changes": to_arrow(np.diff(ways.first_change), failed)}
    for name, amounts in net.measures.items():
        total = units if amounts is net.cost else np.where(failed, UNREACHED, ways.total(amounts))
        added[f"total_{name}"] = amounts.column(total)
    added["status"] = take(texts(STATUSES), failed.astype(np.int8) + ((ends[0] < 0) | (ends[1] < 0)))
    added["reason"] = _reasons(queries, ends, avoided, failed)
    if paths:
        added["path"] = ways.paths(ends[0], failed)
    names = queries.table.column_names
    for name in added:
        while name in names:  # the user's own column keeps its name
            name = f"wayfare_{name}"
        names.append(name)
    return Answers(pa.Table.from_arrays([*queries.table.columns, *added.values()], names), int((~failed).sum()))


def answer_queries(restricted: RestrictedNetwork, queries: Queries, paths: bool, workers: int | None) -> Answers:
    restricted = restricted.for_searches(int(len(queries) * SEARCHES_FOR_A_PAIR), workers)
    pace = Pace(len(queries), workers, first=32)

    def answer(rows: slice) -> Answers:
        started = perf_counter()
        answers = _answer(restricted, queries[rows], paths, many=len(queries) >= PAIRS_FOR_A_SUMMIT)
        pace.record(rows, perf_counter() - started)
        return answers

    parts = list(in_order(answer, pace.slices(), workers)) or [_answer(restricted, queries, paths)]
    return Answers(pa.concat_tables(part.table for part in parts), sum(part.answered for part in parts))
