"""A result as the JSON that the command line prints."""

from collections.abc import Iterable
from typing import Any

import numpy as np

from wayfare.kernels.text.templates import fill
from wayfare.model.base.arrays import Indices, Units, text_buffers, texts
from wayfare.model.measures.amounts import Amounts
from wayfare.results.journey import Journey
from wayfare.results.result import Result
from wayfare.results.trip import Trip
from wayfare.writers.tables import to_json

_LEG = b'{"from": %, "to": %, "mode": %, "cost": %, "change_cost": %, "row": %}, '
MOST_QUOTED_NAMES = 2_000_000

Column = tuple[Any, Any, Any]
"""For `fill`: integers, then the offsets and bytes of the texts that they stand for, or None for plain numbers."""


def _quoted(values: Iterable[str | None]) -> tuple[Any, Any]:
    """The offsets and the bytes of each value as JSON."""
    return text_buffers(texts(map(to_json, values)))


def _integers(values: Indices) -> Column:
    return values.astype(np.int64, copy=False), None, None


def _amounts(units: Units, cost: Amounts) -> Column:
    if cost.is_integral:
        return _integers(units)
    distinct, codes = np.unique(units, return_inverse=True)
    return codes.astype(np.int64), *text_buffers(texts(repr(cost.value(amount)) for amount in distinct.tolist()))


def _legs(trip: Trip) -> bytes:
    net = trip.network
    links = trip.links
    path = trip.path.astype(np.int64)
    place_names = net.derived("quoted names", lambda: _quoted(net.places))
    mode_names = net.derived("quoted modes", lambda: _quoted(mode or None for mode in net.links.modes or [""]))
    modes = net.links.mode[links].astype(np.int64) if net.links.modes else np.zeros(len(links), np.int64)
    paid = np.zeros(len(links), np.int64)
    for leg, units in trip.change_units(net.cost).items():
        paid[leg] = units
    columns = [
        (path[:-1], *place_names),
        (path[1:], *place_names),
        (modes, *mode_names),
        _amounts(net.cost.links.take(links), net.cost),
        _amounts(paid, net.cost),
        _integers(net.links.rows.take(links)),
    ]
    return fill(_LEG, columns).removesuffix(b", ")


def served_json(result: Result) -> bytes:
    """`to_dict` as JSON. A server answers often on one network, so a kernel writes the legs of a trip directly."""
    if not isinstance(result, Trip) or isinstance(result, Journey) or len(result.network.places) > MOST_QUOTED_NAMES:
        return f"{to_json(result.to_dict())}\n".encode()
    unclosed = to_json(result.facts()).removesuffix("}")
    return b'%b, "legs": [%b]}\n' % (unclosed.encode(), _legs(result))
