"""The links of a trip that a visitor can close, to see what changes. Each closure is conditions for `where`."""

from typing import Any

import numpy as np

from wayfare.model.base.arrays import take
from wayfare.model.joined import whole_of
from wayfare.model.kinds.feed import Feed
from wayfare.model.links import Links
from wayfare.results.journey import Journey
from wayfare.results.trip import Trip
from wayfare.writers.text.columns import show

MOST_CLOSURES = 150


def _has_one_pair_of_ends(links: Links, row: int) -> bool:
    """A row of a matrix has many, and so cannot stand for one link."""
    in_row = links.rows == row
    return len(np.unique(np.concatenate([links.tail[in_row], links.head[in_row]]))) <= 2


def closures(trip: Trip) -> list[dict[str, Any]]:
    if isinstance(trip, Journey) and isinstance(trip.network.timetable, Feed):
        lines = dict.fromkeys(leg.line for leg in trip.legs if leg.line)
        return [{"title": show(f"Line {line}"), "where": [f"line != {line}"]} for line in lines]
    ways = trip.network.links.attributes.columns.get("way")
    if ways is not None and trip.streets:
        return [
            {
                "title": show(street.name),
                "where": [f"way != {way}" for way in take(ways, trip.links[street.legs]).unique().to_pylist()],
            }
            for street in trip.streets[:MOST_CLOSURES]
        ]
    links = whole_of(trip.network).links
    if "row" in links.attributes.columns:
        return []
    found = {}
    for leg in trip.legs[:MOST_CLOSURES]:
        if leg.row and _has_one_pair_of_ends(links, leg.row):
            title = f"{leg.origin} → {leg.destination}" + (f", {leg.mode}" if leg.mode else "")
            found[leg.row] = {"title": show(title), "where": [f"row != {leg.row}"]}
    return list(found.values())
