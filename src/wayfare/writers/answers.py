"""A result as the JSON that `--json` prints."""

from collections.abc import Iterable
from typing import Any

import numpy as np

from wayfare.kernels.text.templates import fill
from wayfare.model.amounts import Amounts
from wayfare.model.arrays import Units, text_buffers, texts
from wayfare.results.result import Result
from wayfare.results.trip import Trip
from wayfare.writers.tables import to_json

_LEG = b'{"from": %, "to": %, "mode": %, "cost": %, "change_cost": %, "row": %}, '
MOST_QUOTED_NAMES = 2_000_000


def _quoted(values: Iterable[str | None]) -> tuple[Any, Any]:
    return text_buffers(texts(map(to_json, values)))


def _amounts(units: Units, cost: Amounts) -> tuple[Any, Any, Any]:
    if cost.digits == 0:
        return units, None, None
    distinct, codes = np.unique(units, return_inverse=True)
    return codes.astype(np.int64), *text_buffers(texts(repr(cost.value(one)) for one in distinct.tolist()))


def _legs(trip: Trip) -> bytes:
    net, links, path = trip.network, trip.links, trip.path.astype(np.int64)
    names = net.derived("quoted names", lambda: _quoted(net.places))
    modes = net.derived("quoted modes", lambda: _quoted(mode or None for mode in net.links.modes or [""]))
    paid = np.zeros(len(links), np.int64)
    for leg, units in trip.change_units(net.cost).items():
        paid[leg] = units
    columns = [
        (path[:-1], *names),
        (path[1:], *names),
        (net.links.mode[links].astype(np.int64) if net.links.modes else np.zeros(len(links), np.int64), *modes),
        _amounts(net.cost.links.take(links), net.cost),
        _amounts(paid, net.cost),
        (net.links.rows.take(links).astype(np.int64), None, None),
    ]
    return fill(_LEG, columns)[:-2]


def served_json(result: Result) -> bytes:
    """What `--json` prints. A server answers often on one network, so trips take a short cut."""
    if not isinstance(result, Trip) or len(result.network.places) > MOST_QUOTED_NAMES:
        return f"{to_json(result.to_dict())}\n".encode()
    return b'%b, "legs": [%b]}\n' % (to_json(result.facts())[:-1].encode(), _legs(result))
