"""Answers a table of from/to rows."""

import math
from functools import partial
from time import perf_counter
from typing import NamedTuple

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from wayfare.kernels.core.constants import UNREACHED
from wayfare.kernels.index.hierarchy_search import HierarchySearch
from wayfare.kernels.paths.sites import parts_of
from wayfare.model.base.arrays import Ints, Mask, Units, take, text, texts, to_arrow
from wayfare.model.joined import METRE_DECIMALS
from wayfare.model.measures.amounts import Amounts
from wayfare.model.places import AMBIGUOUS, UNKNOWN
from wayfare.model.questions.queries import Queries
from wayfare.planners.fewest_changes import with_fewest_changes
from wayfare.planners.points.rows import RowEnds, find_row_ends
from wayfare.planners.restrictions import RestrictedNetwork
from wayfare.planners.threads import TimedSlicer, in_order
from wayfare.results.matrix import STATUSES

SEARCHES_FOR_A_PAIR = 0.3
"""A plain search from both ends covers about this share of a network."""
PAIRS_WORTH_A_TOP_TABLE = 10_000
"""From this many pairs on, it pays to tabulate the costs between the highest nodes of the index."""
TOP_NODES_FOR_EACH_ROOT = 3
"""That table has this many nodes, times the square root of the number of all nodes."""
MOST_TOP_NODES = 2_000
ROWS_IN_THE_FIRST_SLICE = 32


class Answers(NamedTuple):
    table: pa.Table
    answered: int  # how many of its rows have a route


def _run_sums(values: Units | Mask, first: Units) -> Units:
    """The sum of each run values[first[i]:first[i + 1]]. The running sum may wrap, but its differences are exact."""
    running = np.zeros(len(values) + 1, np.int64)
    np.cumsum(values, out=running[1:])
    return np.diff(running[first])


class _Routes:
    """The routes of many pairs. The steps of pair p are steps[first[p]:first[p + 1]].

    In the same way, `first_change` divides `rules`, which holds the rule that prices each change of mode.
    """

    def __init__(self, restricted: RestrictedNetwork, ends: Ints, first: Units, steps: Ints) -> None:
        self.restricted = restricted
        self.net = net = restricted.net
        self.ends = ends
        self.shares = restricted.sites.shares(ends[0], ends[1], first, steps) if restricted.cuts_links else None
        self.first = first
        self.steps = steps
        self.links = steps >> 1
        modes = net.links.mode[self.links] if len(net.links.mode) else net.links.mode
        changes_mode = np.append(False, modes[1:] != modes[:-1])
        changes_mode[first[first < len(changes_mode)]] = False  # the step before belongs to another pair
        changes = np.flatnonzero(changes_mode)
        self.first_change = np.searchsorted(changes, first)
        change_places = net.links.entered(steps[changes] ^ 1)  # a step leaves the place that its reverse enters
        self.rules = np.asarray(net.rules.rules_at(change_places, modes[changes - 1], modes[changes]))

    def totals(self, amounts: Amounts) -> Units:
        """Each route's total of one measure, or UNREACHED where that is infinite."""
        on_links = amounts.links[self.links]
        if self.shares is not None:
            on_links = np.asarray(parts_of(on_links, *self.shares))
        on_changes = np.append(amounts.changes, 0)[self.rules]  # the last slot answers for a change without a rule
        totals = _run_sums(on_links, self.first) + _run_sums(on_changes, self.first_change)
        for values, first in ((on_links, self.first), (on_changes, self.first_change)):
            if values.max(initial=0) >= UNREACHED:
                totals[_run_sums(values >= UNREACHED, first) > 0] = UNREACHED
        return totals

    def paths(self, failed: Mask) -> pa.Array:
        """The names of the places that each route passes."""
        links = self.net.links
        entered = self.net.derived("step heads", lambda: np.stack([links.head, links.tail], 1).ravel())[self.steps]
        origins, destinations = (np.asarray(self.restricted.positions(ends), np.int32) for ends in self.ends)
        first = self.first
        has_steps = np.diff(first) > 0
        entered[first[1:][has_steps] - 1] = destinations[has_steps]  # a point ends a step early
        is_straight = ~failed & ~has_steps & (origins != destinations)  # between points alone, there are no steps
        entered = np.insert(entered, first[:-1][is_straight], destinations[is_straight])
        first = first + np.append(0, np.cumsum(is_straight))
        places = np.insert(entered, first[:-1][~failed], origins[~failed])
        offsets = (first + np.append(0, np.cumsum(~failed))).astype(np.int32)
        names = take(self.restricted.places.shown, places)
        return pa.ListArray.from_arrays(to_arrow(offsets), names, mask=to_arrow(failed))


def _sentences(*parts: str | pa.Array) -> pa.Array:
    """Joins fixed words and columns, row by row."""
    pieces = [text(part) if isinstance(part, str) else part for part in parts]
    separator = text("")
    return pc.binary_join_element_wise(*pieces, separator)


def _reasons(queries: Queries, ends: RowEnds, *, avoided: Mask, failed: Mask) -> pa.Array:
    """Why each failed row has no route. A later reason here replaces an earlier one."""
    rows = np.flatnonzero(failed)
    if len(rows) == 0:
        return pa.nulls(len(failed), pa.string())
    origin_names, destination_names = (take(names, rows) for names in queries.ends)
    reasons = _sentences("'", destination_names, "' cannot be reached from '", origin_names, "'")
    reasons = pc.if_else(to_arrow(avoided[rows]), text("an end is among the avoided places"), reasons)
    for names, places in ((destination_names, ends.sites[1, rows]), (origin_names, ends.sites[0, rows])):
        reasons = pc.if_else(to_arrow(places < 0), _sentences("no place is named '", names, "'"), reasons)
        reasons = pc.if_else(
            to_arrow(places == AMBIGUOUS), _sentences("'", names, "' could be several places"), reasons
        )
    if ends.faults is not None:
        reasons = pc.coalesce(*(take(faults, rows) for faults in ends.faults), reasons)
    return take(reasons, np.where(failed, np.cumsum(failed) - 1, -1))


def with_columns(table: pa.Table, added: dict[str, pa.Array]) -> pa.Table:
    names = table.column_names
    for name in added:
        while name in names:  # the user's own column keeps its name
            name = f"wayfare_{name}"
        names.append(name)
    return pa.Table.from_arrays([*table.columns, *added.values()], names)


def _answer(queries: Queries, ends: RowEnds, *, paths: bool, top_table: bool = False) -> Answers:
    restricted = ends.restricted
    net = restricted.net
    origins, destinations = sites = np.ascontiguousarray(ends.sites)
    avoided = np.isin(origins, restricted.avoided) | np.isin(destinations, restricted.avoided)
    has_other_measures = any(amounts is not net.cost for amounts in net.measures.values())
    needs_steps = paths or len(net.links.modes) > 1 or has_other_measures
    with restricted.engine() as engine:
        if top_table and not needs_steps and isinstance(engine, HierarchySearch):
            size = min(TOP_NODES_FOR_EACH_ROOT * math.isqrt(net.states().node_count), MOST_TOP_NODES)
            engine.summit = net.derived("top table", partial(engine.map_summit, size))
        found = engine.pairs(np.where(avoided, UNKNOWN, origins), destinations, needs_steps, restricted.sites)
    units, first, steps = map(np.asarray, found)
    if len(net.links.modes) > 1 and not restricted.cuts_links:
        steps = with_fewest_changes(net, steps, restricted.allowed, first=first)
    routes = _Routes(restricted, sites, first, steps)
    failed = units >= UNREACHED
    unknown = (origins < 0) | (destinations < 0)

    added = {"cost": net.cost.column(units), "changes": to_arrow(np.diff(routes.first_change), failed)}
    for name, amounts in net.measures.items():
        totals = units if amounts is net.cost else np.where(failed, UNREACHED, routes.totals(amounts))
        added[f"total_{name}"] = amounts.column(totals)
    # A row with an unknown place has failed too, so it gets the third status.
    added["status"] = take(texts(STATUSES), failed.astype(np.int8) + unknown)
    added["reason"] = _reasons(queries, ends, avoided=avoided, failed=failed)
    if ends.metres is not None:
        for end, metres in zip(("from", "to"), ends.metres, strict=True):
            added[f"{end}_moved_metres"] = to_arrow(np.round(metres, METRE_DECIMALS), np.isnan(metres))
    if paths:
        added["path"] = routes.paths(failed)
    return Answers(with_columns(queries.table, added), int((~failed).sum()))


def answer_queries(
    restricted: RestrictedNetwork, queries: Queries, paths: bool, workers: int | None, snap: float | None = None
) -> Answers:
    """The rows of `queries`, in order, each with the columns of its answer."""
    ends = find_row_ends(restricted.for_searches(int(len(queries) * SEARCHES_FOR_A_PAIR), workers), queries, snap)
    slicer = TimedSlicer(len(queries), workers, first_size=ROWS_IN_THE_FIRST_SLICE)
    top_table = len(queries) >= PAIRS_WORTH_A_TOP_TABLE

    def answer(rows: slice) -> Answers:
        started = perf_counter()
        answers = _answer(queries[rows], ends[rows], paths=paths, top_table=top_table)
        slicer.record(rows, perf_counter() - started)
        return answers

    parts = list(in_order(answer, slicer.slices(), workers))
    if not parts:  # a table without rows still gets its columns
        return _answer(queries, ends, paths=paths)
    return Answers(pa.concat_tables(part.table for part in parts), sum(part.answered for part in parts))
