"""The streets that a trip follows."""

import re
from collections.abc import Iterable
from dataclasses import dataclass
from itertools import pairwise
from typing import Any

from wayfare.model.base.arrays import Indices, take
from wayfare.model.base.spelling import squeezed
from wayfare.model.geometry.geography import kilometres_along
from wayfare.model.measures.amounts import Number
from wayfare.model.network import Network

_NAME_HEADERS = ("name", "street", "streetname", "stname", "roadname", "fullname")
_ROAD_WORDS = {
    **{kind: f"{kind} road" for kind in ("trunk", "primary", "secondary", "tertiary", "residential", "service")},
    **{f"{kind}_link": "slip road" for kind in ("motorway", "trunk", "primary", "secondary", "tertiary")},
    "unclassified": "road",
    "pedestrian": "pedestrian street",
}
_KM_DECIMALS = 5
_QUOTED = re.compile(r"""'([^']*)'|"([^"]*)\"""")


@dataclass(frozen=True, slots=True)
class Street:
    """The legs of a `Trip` that follow one street, with no stop between them.

    Attributes:
        name: Its name or number, or else the kind of road, in brackets.
        cost: The cost of those legs.
        km: Their length, or None if the network's coordinates are no latitudes and longitudes.
        legs: Their positions in `Trip.legs`.
    """

    name: str
    cost: Number
    km: float | None
    legs: range

    def to_dict(self) -> dict[str, Any]:
        """Converts the street to plain values.

        Returns:
            The keys `street`, `cost`, `km`, `first_leg` and `last_leg`, which count from 0.
        """
        legs = {"first_leg": self.legs[0], "last_leg": self.legs[-1]}
        return {"street": self.name, "cost": self.cost, "km": self.km, **legs}


def _values(cell: object) -> list[str]:
    """OpenStreetMap has `;` between values, and OSMnx writes a Python list where it has merged ways."""
    text = "" if cell is None else str(cell).strip()
    if text.startswith(("['", '["')):
        return sorted(single or double for single, double in _QUOTED.findall(text))
    return [part.strip() for part in text.split(";") if part.strip()]


def _street(name: object, ref: object, highway: object, junction: object) -> str:
    if known := _values(name) or _values(ref):
        return " / ".join(known)
    if junction in ("roundabout", "circular"):
        return "(roundabout)"
    kind = next(iter(_values(highway)), "unnamed")
    return f"({_ROAD_WORDS.get(kind, kind.replace('_', ' '))})"


def street_names(net: Network, links: Indices) -> list[str] | None:
    """Each link's street, or its kind in brackets where it has no name. None if the links are no streets."""
    if net.links.shapes is None:
        return None
    columns = {squeezed(header): values for header, values in net.links.attributes.columns.items()}
    name = next((header for header in _NAME_HEADERS if header in columns), None)
    # Between places with labels, such as stations, those say more than the names of the lines do.
    if "highway" not in columns and (name is None or net.places.labels is not None):
        return None
    cells = [
        take(columns[header], links).to_pylist() if header in columns else [None] * len(links)
        for header in (name or "name", "ref", "highway", "junction")
    ]
    return [_street(*tags) for tags in zip(*cells, strict=True)]


def streets_along(net: Network, links: Indices, breaks: Iterable[int]) -> list[Street]:
    """A new one also begins at each of the legs `breaks`."""
    names = street_names(net, links)
    if not names or net.links.shapes is None:
        return []
    turns = (leg for leg in range(1, len(names)) if names[leg] != names[leg - 1])
    units = net.cost.links[links].tolist()
    lengths = kilometres_along(net.links.shapes.take(links)).tolist() if net.places.geographic else None
    return [
        Street(
            names[start],
            net.cost.value(sum(units[start:end])),
            None if lengths is None else round(sum(lengths[start:end]), _KM_DECIMALS),
            range(start, end),
        )
        for start, end in pairwise(sorted({0, len(names), *turns, *map(int, breaks)}))
    ]
