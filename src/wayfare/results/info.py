"""A description of a network."""

from dataclasses import dataclass
from typing import Any

import numpy as np
import pyarrow as pa

from wayfare.kernels.core.constants import UNREACHED
from wayfare.kernels.core.graph import islands
from wayfare.model.kinds.feed import Feed
from wayfare.model.kinds.scatter import Scatter
from wayfare.model.links import TWO_WAY
from wayfare.model.measures.amounts import Amounts
from wayfare.model.network import Network
from wayfare.model.pricing.built_in import built_in_measures
from wayfare.model.times.clock import date_of
from wayfare.model.times.timetable import FIRST_DAY, LAST_DAY, Departures, UnreadSchedule
from wayfare.results.result import Result, table_of

_LISTED_ISLANDS = 5


def _describe(amounts: Amounts) -> dict[str, Any]:
    finite = amounts.links[amounts.links < UNREACHED]
    least = most = None
    if len(finite):
        least = amounts.value(int(finite.min()))
        most = amounts.value(int(finite.max()))
    unit = amounts.unit and amounts.unit.symbol
    return {"min": least, "max": most, "step": amounts.step, "rounded": amounts.rounded, "unit": unit}


def _describe_islands(net: Network) -> dict[str, Any]:
    if isinstance(net, Scatter):
        return {"islands": 1, "largest_islands": [{"places": len(net.places), "example": net.places[0]}]}
    # Each place is labelled with one place that stands for its island.
    sizes = np.bincount(np.asarray(islands(len(net.places), net.links.tail, net.links.head, net.cost.links)))
    examples = np.flatnonzero(sizes)
    largest = examples[np.argsort(-sizes[examples], kind="stable")][:_LISTED_ISLANDS]
    return {
        "islands": len(examples),
        "largest_islands": [{"places": int(sizes[place]), "example": net.places[place]} for place in largest],
    }


def _describe_timetable(net: Network) -> dict[str, Any]:
    timetable = net.timetable
    if timetable is None:
        return {}
    first, last = timetable.days_covered()
    facts: dict[str, Any] = {
        "first_date": str(date_of(first)) if FIRST_DAY < first <= last else None,
        "last_date": str(date_of(last)) if first <= last < LAST_DAY else None,
    }
    if isinstance(timetable, Feed):
        facts |= {"trips": len(np.unique(timetable.runs.trip)), "transfers": len(timetable.transfers)}
        facts["time_zones"] = list(dict.fromkeys(timetable.zones))
    elif isinstance(timetable, Departures):
        facts["scheduled_links"] = int(timetable.scheduled.sum())
    elif isinstance(timetable, UnreadSchedule):
        facts["fault"] = str(timetable.fault())
    return {"timetable": facts}


@dataclass(eq=False)
class Info(Result):
    """What was read and what was assumed. Made by `Network.info`.

    `to_dict()` has the keys `file`, `places`, `links`, `two_way_links`, `closed_links`, `columns`, `cost`, `measures`,
    `built_in_measures`, `modes`, `change_rules`, `coordinates`, `link_attributes`, `place_attributes`, `index`,
    `prepared`, `islands`, `largest_islands`, `skipped_rows` and `notes`, and `timetable` if there is one.

    Attributes:
        network: The network that is described.
    """

    network: Network
    cost_problem: str | None = None  # why no cost could be chosen

    def __repr__(self) -> str:
        return repr(self.network)

    def to_dict(self) -> dict[str, Any]:
        net, links = self.network, self.network.links
        notes = [self.cost_problem, *net.notes] if self.cost_problem else list(net.notes)
        index = None if net.index is None else net.index.summary()
        per_mode = np.bincount(links.mode, minlength=len(links.modes)).tolist()
        return {
            "file": links.file,
            "places": len(net.places),
            "links": len(links),
            "two_way_links": int(np.count_nonzero(links.direction == TWO_WAY)),
            "closed_links": int(np.count_nonzero(net.cost.links >= UNREACHED)),
            "columns": dict(net.columns),
            "cost": None if self.cost_problem else {"terms": dict(net.cost_terms), **_describe(net.cost)},
            "measures": {
                name: _describe(amounts)
                for name, amounts in net.measures.items()
                if not (self.cost_problem and name in net.cost_terms)
            },
            "built_in_measures": [name for name in built_in_measures(net.places) if name not in net.measures],
            "modes": dict(zip(links.modes, per_mode, strict=True)),
            "change_rules": len(net.changes),
            "coordinates": 0 if net.places.x is None else int(np.count_nonzero(~np.isnan(net.places.x))),
            "link_attributes": list(links.attributes.columns),
            "place_attributes": list(net.places.attributes.columns),
            "index": index,
            "prepared": net.prepared,
            **_describe_islands(net),
            **_describe_timetable(net),
            "skipped_rows": net.skipped_rows,
            "notes": notes,
            **self.credited(),
        }

    def to_arrow(self) -> pa.Table:
        """Converts the result to an Arrow table.

        Returns:
            A row for each key of `to_dict()`, with the columns `fact` and `value`.
        """
        facts = [{"fact": key, "value": str(value)} for key, value in self.to_dict().items()]
        return table_of(facts, {"fact": str, "value": str})
