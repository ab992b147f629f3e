"""The measures that every network has without a column: `hops`, and with coordinates `km`."""

import numpy as np

from wayfare.errors import InputError
from wayfare.model.geometry import geography
from wayfare.model.links import Links
from wayfare.model.measures.amounts import Amounts
from wayfare.model.places import Places


def built_in_measures(places: Places) -> list[str]:
    return ["hops", "km"] if places.geographic else ["hops"]


def built_in_measure(name: str, places: Places, links: Links, rule_count: int) -> Amounts:
    if name == "hops":
        return Amounts(np.ones(len(links), np.int64), np.zeros(rule_count, np.int64))
    if links.shapes is not None and places.geographic:
        return geography.as_measure(geography.kilometres_along(links.shapes), rule_count)
    lengths = geography.kilometres(places, links.tail, links.head)
    unknown = np.flatnonzero(np.isnan(lengths))
    if len(unknown):
        row = int(links.rows[unknown[0]])
        raise InputError("km needs the coordinates of both ends", links.file, row, option="places")
    return geography.as_measure(lengths, rule_count)
