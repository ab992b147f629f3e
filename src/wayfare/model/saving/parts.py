"""What a saved network may hold, and what must be true of it before a kernel sees it.

Every field of a class in `PARTS` is saved under its own name, so these names are part of the format. A field may hold
None, numbers, text, dates, tuples, lists, mappings, flat NumPy arrays, Arrow arrays and other parts. A new field needs
a default, so that earlier files open. On opening, each value must match its annotation. If a kernel also relies on
its length or range, a function in `CHECKS` must test that.
"""

from collections.abc import Callable, Sized
from dataclasses import replace
from typing import Any

import numpy as np
import pyarrow as pa

from wayfare.kernels.core.constants import UNREACHED
from wayfare.model.attributes import Attributes
from wayfare.model.base.arrays import Indices
from wayfare.model.geometry.shapes import Shapes
from wayfare.model.indexing.indexes import Index, TreeIndex
from wayfare.model.kinds.benchmark import Benchmark
from wayfare.model.kinds.feed import Calendar, Feed, Patterns, Runs, Transfers
from wayfare.model.kinds.project import KIND_NAMES, TOP_LEVEL, Project
from wayfare.model.kinds.scatter import Scatter
from wayfare.model.links import ANY, TWO_WAY, Changes, Links
from wayfare.model.measures.amounts import Amounts, Decimals
from wayfare.model.measures.units import Unit
from wayfare.model.network import Network
from wayfare.model.places import Places
from wayfare.model.pricing.change_prices import StatedChanges
from wayfare.model.questions.stops import StopCells
from wayfare.model.saving.feeds import feed_is_sound
from wayfare.model.times.timetable import Departures, Timetable, UnreadSchedule
from wayfare.model.turns import Turns

PARTS: tuple[type, ...] = (
    Amounts,
    Attributes,
    Benchmark,
    Calendar,
    Changes,
    Departures,
    Decimals,
    Feed,
    Index,
    Links,
    Network,
    Patterns,
    Places,
    Project,
    Runs,
    Scatter,
    Shapes,
    StatedChanges,
    StopCells,
    Transfers,
    TreeIndex,
    Turns,
    Unit,
    UnreadSchedule,
)
NOT_SAVED = {"sources": Network, "nodes": Places}
"""Fields that describe one reading of a network, and the part that has each."""

_MOST_DIGITS = 400


def need(condition: object, what: str) -> None:
    if not condition:
        raise ValueError(what)


def need_length(count: int, *arrays: Sized | None) -> None:
    need(all(values is None or len(values) == count for values in arrays), "an array has the wrong length")


def need_range(values: Indices, least: int, limit: int) -> None:
    """Every value is at least `least`, and below `limit`."""
    need(not len(values) or least <= int(values.min()) <= int(values.max()) < limit, "a number is out of range")


def _check_attributes(attributes: Attributes, count: int) -> None:
    need_length(count, *attributes.columns.values(), *attributes.written.values())
    need(attributes.faults.keys() <= attributes.columns.keys(), "a fault has no column")


def _check_places(places: Places, _: Network) -> None:
    need(len(places) and (places.x is None) == (places.y is None), "the places are incomplete")
    need(places.x is not None or not places.geographic, "the places have no coordinates")
    for names in (places.names, places.labels):
        need(names is None or (pa.types.is_string(names.type) and not names.null_count), "names must be text")
    need_length(len(places), places.labels, places.x, places.y, places.rows, places.through)
    _check_attributes(places.attributes, len(places))


def _check_shapes(shapes: Shapes, link_count: int) -> None:
    need_length(link_count + 1, shapes.first)
    need_range(shapes.first, 0, len(shapes.x) + 1)
    need(shapes.first[0] == 0 and np.diff(shapes.first).min(initial=2) >= 2, "a shape has no line")
    need_length(int(shapes.first[-1]), shapes.x, shapes.y)
    need(np.isfinite(shapes.x).all() and np.isfinite(shapes.y).all(), "a shape has no coordinates")


def _check_turns(turns: Turns, links: Links) -> None:
    need_range(turns.first, 0, len(turns.steps) + 1)
    need(turns.first[0] == 0 and np.diff(turns.first).min(initial=2) >= 2, "a turn has fewer than two links")
    need_length(int(turns.first[-1]), turns.steps)
    need_range(turns.steps, 0, 2 * len(links))
    later = np.setdiff1d(np.arange(len(turns.steps)), turns.first)
    joined = links.entered(turns.steps[later - 1]) == links.entered(turns.steps[later] ^ 1)
    need(joined.all(), "the links of a turn do not meet")


def _check_links(links: Links, net: Network) -> None:
    need_length(len(links), links.head, links.direction, links.rows)
    need_length(len(links) if links.modes else 0, links.mode)
    need_range(links.tail, 0, len(net.places))
    need_range(links.head, 0, len(net.places))
    need_range(links.direction, 0, TWO_WAY + 1)
    need_range(links.mode, 0, len(links.modes))
    _check_attributes(links.attributes, len(links))
    _check_turns(links.turns, links)
    if links.shapes is not None:
        _check_shapes(links.shapes, len(links))


def _check_changes(changes: Changes, net: Network) -> None:
    need_length(len(changes), changes.from_mode, changes.to_mode)
    need_range(changes.place, ANY, len(net.places))
    need_range(changes.from_mode, ANY, len(net.links.modes))
    need_range(changes.to_mode, ANY, len(net.links.modes))


def _check_stated_changes(stated: StatedChanges, net: Network) -> None:
    _check_changes(stated.rules, net)
    for prices in filter(None, [stated.direct, *stated.measures.values()]):
        need_length(len(stated.rules), prices.mantissa, prices.exponent, prices.status)
        need_range(prices.mantissa, 0, 2**63)
        need_range(prices.exponent, -_MOST_DIGITS, _MOST_DIGITS)
        need(prices.divisor >= 1, "a unit has no size")


def check_amounts(amounts: Amounts, link_count: int, rule_count: int) -> None:
    for units, count in ((amounts.links, link_count), (amounts.changes, rule_count)):
        need_length(count, units)
        need_range(units, 0, UNREACHED + 1)
    need(amounts.divisor >= 1 and (amounts.unit is None or amounts.unit.size > 0), "a unit has no size")
    need(abs(amounts.digits) <= _MOST_DIGITS and amounts.add_up_safely(), "the amounts are too large")


def _check_measure(amounts: Amounts, net: Network) -> None:
    check_amounts(amounts, len(net.links), len(net.changes))


def _check_stated_tour(before: Indices, net: Benchmark) -> None:
    need(len(net.links) == len(net.places) ** 2 > 1, "the tour does not fit the links")
    need_length(len(before), net.after)
    need_range(np.append(before, net.after), 0, len(net.places))


def _check_timetable(timetable: Timetable | None, net: Network) -> None:
    if isinstance(timetable, Departures):
        need_length(len(net.links), *timetable.arrays().values())
        need(timetable.is_in_range(), "a time is out of range")
    elif isinstance(timetable, Feed):
        need(feed_is_sound(timetable, net), "the timetable does not fit together")
        if (streets := timetable.streets) is not None:
            need(
                type(streets) is Network and streets.index is None and streets.timetable is None, "the streets are odd"
            )
            for name in ("places", "links", "changes", "cost"):
                CHECKS[name](getattr(streets, name), streets)


def _check_kinds(kinds: Indices | None, net: Project) -> None:
    if kinds is not None:
        need_length(len(net.links), kinds)
        need_range(kinds, 0, len(KIND_NAMES))


def _check_lags(lags: Indices | None, net: Project) -> None:
    if lags is not None:
        check_amounts(replace(net.durations, links=np.abs(lags)), len(net.links), 0)


def _check_parents(parents: Indices | None, net: Project) -> None:
    if parents is not None:
        need_length(len(net.places), parents)
        need_range(parents, TOP_LEVEL, len(net.places))


CHECKS: dict[str, Callable[[Any, Any], None]] = {
    "places": _check_places,
    "links": _check_links,
    "changes": _check_changes,
    "stated_changes": _check_stated_changes,
    "cost": _check_measure,
    "measures": _check_measure,
    "timetable": _check_timetable,
    "before": _check_stated_tour,
    "durations": lambda durations, net: check_amounts(durations, len(net.places), 0),
    "kinds": _check_kinds,
    "lags": _check_lags,
    "parents": _check_parents,
}
"""By field of a network: a test of its value, or of each part in its tuple or mapping, that raises ValueError.

It is also given the network, of which it may use the fields that are listed before its own. The index has no entry,
because its kernel checks it.
"""
